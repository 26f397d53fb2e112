package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

var uniformFamily = Family{
	Entry: fields.Entry{
		Name: "unif", Title: "Uniform", TeX: `f(x)=\frac{1}{\text{max}-\text{min}}`,
		Help:   "Bounded, and so the lightest of tails.",
		Params: []fields.Param{fields.Num("min", "Minimum", fields.Any, 0.5), fields.Num("max", "Maximum", fields.Any, 1.5)},
	},
	ways: []way{{[]string{"mean", "sd"}, []fields.Param{meanParam, deviationParam}, func(n numbers) (numbers, string) {
		reach := math.Sqrt(3) * n["sd"]
		if math.Abs(n["mean"]-reach) < 1e-9*reach { // as when an exercise gives the deviation of a law from 0, rounded
			reach = n["mean"]
		}
		return numbers{"min": n["mean"] - reach, "max": n["mean"] + reach}, ""
	}}},
	build: func(p parameters) (shape, error) {
		u := uniform{p.Numbers["min"], p.Numbers["max"]}
		if u.high <= u.low {
			return nil, p.invalid("max", "must be greater than min, which is %g.", u.low)
		}
		return u, nil
	},
}

type uniform struct{ low, high float64 }

func (u uniform) width() float64             { return u.high - u.low }
func (u uniform) survival(x float64) float64 { return (u.high - x) / u.width() }
func (u uniform) cdf(x float64) float64      { return (x - u.low) / u.width() }
func (u uniform) logDensity(float64) float64 { return -math.Log(u.width()) }
func (u uniform) quantile(hazard float64) float64 {
	return min(u.high, u.low-u.width()*math.Expm1(-hazard))
}
func (u uniform) draw(hazards []float64)       { numerics.ExpAll(hazards, -1, -u.width(), u.high) }
func (u uniform) support() (low, high float64) { return u.low, u.high }
func (u uniform) tail() Tail                   { return Tail{Weight: Bounded} }

// logMGF is that of the midpoint, and log(sinh z/z).
func (u uniform) logMGF(s float64) float64 {
	const small = 0.01
	z := math.Abs(s) * u.width() / 2
	if z < small {
		return s*(u.low+u.high)/2 + z*z/6*(1-z*z/30)
	}
	return max(s*u.low, s*u.high) + math.Log(-math.Expm1(-2*z)/(2*z))
}

func (u uniform) cumulants() [3]float64 {
	return [3]float64{(u.low + u.high) / 2, u.width() * u.width() / 12, 0}
}

func (u uniform) partial(k int, x float64) (sum float64) {
	for j := range k + 1 {
		sum += math.Pow(x, float64(j)) * math.Pow(u.high, float64(k-j))
	}
	return u.survival(x) * sum / float64(k+1)
}
