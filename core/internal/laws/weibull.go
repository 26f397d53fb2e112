package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

var weibullFamily = Family{
	Entry: fields.Entry{
		Name: "weibull", Title: "Weibull", TeX: `\bar F(x)=e^{-(x/\text{scale})^{\text{shape}}}`,
		Help:   "Heavy-tailed for a shape below 1, light-tailed otherwise. Every moment is finite.",
		Params: []fields.Param{fields.Num("shape", "Shape", shapeRange, 0.5), fields.Num("scale", "Scale", fields.Positive, 0.5)},
	},
	ways: []way{byMoments(func(mean, variation float64) (numbers, string) {
		inverse := numerics.PositiveRoot(func(b float64) float64 {
			return numerics.LogGamma(1+2*b) - 2*numerics.LogGamma(1+b) - math.Log1p(variation)
		}, 1)
		if variation == 1 {
			inverse = 1
		}
		return numbers{"shape": 1 / inverse, "scale": mean / math.Gamma(1+inverse)}, ""
	})},
	build: func(p parameters) (shape, error) {
		w := weibull{p.Numbers["shape"], p.Numbers["scale"]}
		if w.shape == 1 {
			return newExponential(1 / w.scale), nil
		}
		return w, nil
	},
	Start: func(s Summary) []float64 {
		return []float64{1 / s.LogDeviation, math.Exp(s.LogMean + s.LogDeviation/2)}
	},
}

type weibull struct{ shape, scale float64 }

func (w weibull) hazard(x float64) float64        { return numerics.Pow(x/w.scale, w.shape) }
func (w weibull) survival(x float64) float64      { return numerics.Exp(-w.hazard(x)) }
func (w weibull) cdf(x float64) float64           { return -math.Expm1(-w.hazard(x)) }
func (w weibull) quantile(hazard float64) float64 { return w.scale * numerics.Pow(hazard, 1/w.shape) }
func (w weibull) support() (low, high float64)    { return 0, math.Inf(1) }

func (w weibull) logDensity(x float64) float64 {
	return numerics.Log(w.shape/w.scale) + logPower(x/w.scale, w.shape-1) - w.hazard(x)
}

func (w weibull) partial(k int, x float64) float64 {
	order := 1 + float64(k)/w.shape
	return math.Exp(float64(k)*math.Log(w.scale)+numerics.LogGamma(order)) * numerics.GammaUpper(order, w.hazard(x))
}

func (w weibull) tail() Tail {
	if w.shape > 1 {
		return Tail{Weight: SuperExponential}
	}
	return Tail{Weight: Moderate, Stretch: w.shape}
}
