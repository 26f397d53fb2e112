package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// logMeanDoubt is ten times the relative error of At, which is the absolute error of its logarithm.
const logMeanDoubt = 1e-9

// LogMean is E ln X for a positive law. Its sign is certain where it is at least as large as the doubt.
func (l *Law) LogMean() (value, doubt float64) {
	if closed, ok := l.shape.(logarithmic); ok {
		return closed.logMean()
	}
	logarithm := func(x float64) float64 { return math.Log(numerics.Clamp(x, 1e-300, 1e300)) }
	value = l.Expect(logarithm)
	switch {
	case l.Low >= 1:
		return max(value, 0), 0
	case l.High <= 1:
		return min(value, -math.SmallestNonzeroFloat64), 0
	case l.Continuous > 0:
		return value, logMeanDoubt
	}
	// Typed values such as 0.8 and 1.25 cancel exactly, although their rounded logarithms do not.
	if math.Abs(value) <= numerics.Rounding*l.Expect(func(x float64) float64 { return math.Abs(logarithm(x)) }) {
		return 0, 0
	}
	return value, 0
}
