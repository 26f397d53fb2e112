package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

var inverseGammaFamily = Family{
	Entry: fields.Entry{
		Name: "invgamma", Title: "Inverse gamma", TeX: `f(x)\propto x^{-\text{shape}-1}e^{-\text{scale}/x}`,
		Help:   "A power tail. Only moments of order below the shape are finite.",
		Params: []fields.Param{fields.Num("shape", "Shape", shapeRange, 3), fields.Num("scale", "Scale", fields.Positive, 2)},
	},
	ways: []way{byRate("shape"), byMoments(func(mean, variation float64) (numbers, string) {
		return numbers{"shape": 2 + 1/variation, "scale": mean * (1 + 1/variation)}, ""
	})},
	build: func(p parameters) (shape, error) {
		return inverseGamma{newGamma(p.Numbers["shape"], p.Numbers["scale"])}, nil
	},
	Start: func(s Summary) []float64 {
		shape := 0.5 + 1/(s.LogDeviation*s.LogDeviation)
		return []float64{shape, shape * math.Exp(s.LogMean)}
	},
}

type inverseGamma struct{ reciprocal gamma }

func (g inverseGamma) survival(x float64) float64   { return g.reciprocal.cdf(1 / x) }
func (g inverseGamma) cdf(x float64) float64        { return g.reciprocal.survival(1 / x) }
func (g inverseGamma) support() (low, high float64) { return 0, math.Inf(1) }
func (g inverseGamma) tail() Tail                   { return Tail{Weight: Power, Index: g.reciprocal.shape} }

func (g inverseGamma) logDensity(x float64) float64 {
	if x < 1e-300 {
		return math.Inf(-1)
	}
	return g.reciprocal.logDensity(1/x) - 2*numerics.Log(x)
}

func (g inverseGamma) partial(k int, x float64) float64 {
	shape, scale, moment := g.reciprocal.shape, g.reciprocal.rate, 1.0
	for j := range k {
		moment *= scale / (shape - float64(j+1))
	}
	return moment * numerics.GammaLower(shape-float64(k), scale/x)
}
