package laws

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// The cumulant generating function is kept in logarithms throughout, since E e^(sX) of a large portfolio is far beyond
// float64. A law that is cut at a threshold, a limit or a layer adds up its pieces, each from the law that was cut.

type (
	// generating is a shape with a closed form for log E e^(sX), at an s that is not past the abscissa.
	generating interface{ logMGF(s float64) float64 }
	// tiltable is a shape that knows log E[e^(sX); a < X ≤ b] better than a quadrature of its density.
	tiltable interface {
		tilted(s, a, b float64) float64
	}
)

var infinity = math.Inf(1)

// MGF is E e^(sX), and +Inf where that diverges.
func (l *Law) MGF(s float64) float64 { return math.Exp(l.LogMGF(s)) }

// LogMGF is log E e^(sX), with relative accuracy near s = 0. It is +Inf where that diverges, and NaN where it rests on
// values past the end of a table.
func (l *Law) LogMGF(s float64) float64 {
	const small, ofQuadrature = 0.01, 1e-9
	switch closed, ok := l.shape.(generating); {
	case s == 0:
		return 0
	case s >= l.Tail.Abscissa():
		return infinity
	case ok:
		return closed.logMGF(s)
	}
	value := l.tilted(s, -infinity, infinity)
	if math.Abs(value) < small { // this has more digits, but may miss a far tail
		if near := math.Log1p(l.Expect(func(x float64) float64 { return math.Expm1(s * x) })); math.Abs(near-value) < ofQuadrature {
			return near
		}
	}
	return value
}

// tilted is log E[e^(sX); a < X ≤ b].
func (l *Law) tilted(s, a, b float64) float64 {
	switch own, ok := l.shape.(tiltable); {
	case a >= b:
		return -infinity
	case b == infinity && s > 0 && s >= l.Tail.Abscissa():
		return infinity
	case ok:
		return own.tilted(s, a, b)
	case l.Continuous == 0:
		return tiltedAtoms(s, l.AtomsIn(a, b))
	}
	if closed, ok := l.shape.(generating); ok && b == infinity {
		return tiltedTail(closed.logMGF(s), a, func(a, b float64) float64 { return l.tiltedDensity(s, a, b) })
	}
	return l.tiltedDensity(s, a, b)
}

// tiltedTail is the part of a whole that lies above a. Near the abscissa that reaches too far to be added up, but then
// it is most of the whole, and the rest can be taken away.
func tiltedTail(whole, a float64, within func(a, b float64) float64) float64 {
	const mostBodyShare = 0.9
	if body := within(-infinity, a); body-whole < math.Log(mostBodyShare) {
		return numerics.LogSubtract(whole, body)
	}
	return within(a, infinity)
}

func tiltedAtoms(s float64, atoms []Atom) float64 {
	if len(atoms) == 0 {
		return -infinity
	}
	anchor, sum := max(s*atoms[0].At, s*atoms[len(atoms)-1].At), 0.0
	for _, atom := range atoms {
		sum += atom.Mass * numerics.Exp(s*atom.At-anchor)
	}
	return anchor + math.Log(sum)
}

// tiltedDensity integrates over the values themselves, since the logarithm of a density reaches further than a survival function.
func (l *Law) tiltedDensity(s, a, b float64) float64 {
	const ratio, sliverShare, farthest, negligible = 4, 1e-15, 1e300, 50
	if a, b = max(a, l.Low), min(b, l.High); a >= b {
		return -infinity
	}
	logF := func(x float64) float64 { return s*x + l.LogDensity(x) }
	unit, sliver := min(l.Scale(), 1/math.Abs(s), b-a), -infinity
	marks := slices.Clone(l.Landmarks())
	if a == l.Low && l.LogDensity(a) == infinity {
		width := max(sliverShare*unit, numerics.Rounding*math.Abs(a))
		marks = append(marks, numerics.Graded(a, width, ratio*ratio, unit)...)
		sliver, a = s*a+math.Log(l.CDF(a+width)), a+width
	}
	if b == infinity {
		best, lastMark := -infinity, slices.Max(marks)
		for width := unit; ; width *= ratio {
			b = a + width
			share := logF(b) + math.Log(width)
			if best = max(best, share); b > lastMark && !(share > best-negligible) {
				break
			}
			if width > farthest {
				return infinity
			}
		}
	}
	return numerics.LogAdd(sliver, numerics.LogIntegrate(logF, numerics.Edges(a, b, marks, numerics.Graded(a, unit, ratio, b-a))))
}

// logSurvival reaches below the range of float64, where the law is known there.
func (l *Law) logSurvival(x float64) float64 {
	const wellInRange = 1e-30 // and within the list of every count
	if above := l.Survival(x); above > wellInRange {
		return math.Log(above)
	}
	if far := l.tilted(0, x, infinity); !math.IsNaN(far) {
		return far
	}
	return math.Log(l.Survival(x))
}
