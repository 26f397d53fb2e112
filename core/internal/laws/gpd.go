package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
)

var gpdFamily = Family{
	Entry: fields.Entry{
		Name: "gpd", Title: "Generalised Pareto (ξ)", TeX: `\bar F(x)=\left(1+\text{shape}\cdot x/\text{scale}\right)^{-1/\text{shape}}`,
		Help:   "The excesses of extreme-value theory. A positive shape ξ gives a power tail of index 1/ξ, 0 the exponential, and a negative one an upper end.",
		Params: []fields.Param{fields.Num("shape", "Shape ξ", fields.Between(-1, 50), 0.25), fields.Num("scale", "Scale", fields.Positive, 1)},
	},
	ways: []way{byMoments(func(mean, variation float64) (numbers, string) {
		shape := (1 - 1/variation) / 2
		return numbers{"shape": shape, "scale": mean * (1 - shape)}, ""
	})},
	build: func(p parameters) (shape, error) {
		switch xi, scale := p.Numbers["shape"], p.Numbers["scale"]; {
		case xi == 0:
			return newExponential(1 / scale), nil
		case math.Abs(xi) < 1/shapeRange.Max:
			return nil, p.invalid("shape", "is too near 0 to be told from it. Give 0, or at least %g in size.", 1/shapeRange.Max)
		case xi > 0:
			return pareto{burr{1 / xi, 1, scale / xi}}, nil
		default:
			return boundedPareto{-1 / xi, -scale / xi}, nil
		}
	},
	Start:   func(s Summary) []float64 { return []float64{0.3, 0.7 * s.Mean} },
	Repeats: true,
}

// boundedPareto has the survival function (1 − x/end)^power.
type boundedPareto struct{ power, end float64 }

func (b boundedPareto) hazard(x float64) float64        { return -b.power * math.Log1p(-x/b.end) }
func (b boundedPareto) survival(x float64) float64      { return math.Exp(-b.hazard(x)) }
func (b boundedPareto) cdf(x float64) float64           { return -math.Expm1(-b.hazard(x)) }
func (b boundedPareto) quantile(hazard float64) float64 { return -b.end * math.Expm1(-hazard/b.power) }
func (b boundedPareto) support() (low, high float64)    { return 0, b.end }
func (b boundedPareto) tail() Tail                      { return Tail{Weight: Bounded} }

func (b boundedPareto) logDensity(x float64) float64 {
	return math.Log(b.power/b.end) + logPower(1-x/b.end, b.power-1)
}

// partial uses that the excess over x has the same power, and a nearer end.
func (b boundedPareto) partial(k int, x float64) float64 {
	return b.survival(x) * binomialSum(k, func(j int) float64 {
		moment := 1.0
		for i := 1.0; i <= float64(j); i++ {
			moment *= (b.end - x) * i / (b.power + i)
		}
		return math.Pow(x, float64(k-j)) * moment
	})
}
