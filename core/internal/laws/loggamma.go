package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

var logGammaFamily = Family{
	Entry: fields.Entry{
		Name: "lgamma", Title: "Log-gamma", TeX: `\ln X\sim\text{Gamma}(\text{shapelog},\text{ratelog})`,
		Help: "A power tail on values above 1. Only moments of order below ratelog are finite.",
		Params: []fields.Param{
			fields.Num("shapelog", "Shape of ln X", shapeRange, 2), fields.Num("ratelog", "Rate of ln X", shapeRange, 4),
		},
	},
	ways: []way{byMoments(func(mean, variation float64) (numbers, string) {
		if mean <= 1 {
			return nil, notAboveOne
		}
		// E Xᵏ is (1 − k·b)^−shapelog, for b = 1/ratelog.
		b := numerics.Root(func(b float64) float64 {
			return math.Log1p(-2*b)/math.Log1p(-b) - 2 - math.Log1p(variation)/math.Log(mean)
		}, 1e-12, 0.5, 1e-17)
		return numbers{"shapelog": -math.Log(mean) / math.Log1p(-b), "ratelog": 1 / b}, ""
	})},
	build: func(p parameters) (shape, error) {
		g := logGamma{newGamma(p.Numbers["shapelog"], p.Numbers["ratelog"])}
		if g.log.shape/g.log.rate > 200 {
			return nil, p.invalid("shapelog", "gives typical values above 1e86. Lower it, or raise ratelog.")
		}
		return g, nil
	},
	Start: func(s Summary) []float64 {
		rate := s.LogMean / (s.LogDeviation * s.LogDeviation)
		return []float64{rate * s.LogMean, rate}
	},
}

type logGamma struct{ log gamma }

func (g logGamma) survival(x float64) float64   { return g.log.survival(math.Log(x)) }
func (g logGamma) cdf(x float64) float64        { return g.log.cdf(math.Log(x)) }
func (g logGamma) logDensity(x float64) float64 { return g.log.logDensity(math.Log(x)) - math.Log(x) }
func (g logGamma) support() (low, high float64) { return 1, math.Inf(1) }
func (g logGamma) tail() Tail                   { return Tail{Weight: Power, Index: g.log.rate} }

func (g logGamma) partial(k int, x float64) float64 {
	return math.Exp(g.log.logMGF(float64(k))) * numerics.GammaUpper(g.log.shape, (g.log.rate-float64(k))*math.Log(x))
}
