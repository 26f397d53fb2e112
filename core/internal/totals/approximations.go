package totals

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Approximation is a law with the total's first moments. Its functions give NaN where those do not allow it.
type Approximation struct {
	Survival, Quantile func(float64) float64
}

// Normal has the total's mean and deviation.
func (t Moments) Normal() Approximation {
	deviation := t.Deviation.Value
	if !(deviation > 0 && numerics.Finite(deviation)) {
		deviation = math.NaN()
	}
	return Approximation{
		func(x float64) float64 { return numerics.NormalSurvival((x - t.Mean.Value) / deviation) },
		func(level float64) float64 { return t.Mean.Value + deviation*mathext.NormalQuantile(level) },
	}
}

// TranslatedGamma has its skewness too, which must be positive.
func (t Moments) TranslatedGamma() Approximation {
	const leastSkewness = 0.002 // below that it is the normal law, and its shape would pass a million
	if !(t.Skewness.Value > leastSkewness && numerics.Finite(t.Skewness.Value)) {
		if math.Abs(t.Skewness.Value) <= leastSkewness {
			return t.Normal()
		}
		none := func(float64) float64 { return math.NaN() }
		return Approximation{none, none}
	}
	shape, scale := 4/(t.Skewness.Value*t.Skewness.Value), t.Deviation.Value*t.Skewness.Value/2
	start := t.Mean.Value - shape*scale
	return Approximation{
		func(x float64) float64 { return numerics.GammaUpper(shape, max(x-start, 0)/scale) },
		func(level float64) float64 {
			return start + scale*numerics.PositiveRoot(func(y float64) float64 { return numerics.GammaLower(shape, y) - level }, shape)
		},
	}
}
