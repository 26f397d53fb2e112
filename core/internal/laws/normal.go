package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/model"
)

var normalFamily = Family{
	Entry: fields.Entry{
		Name: "norm", Title: "Normal", TeX: `X\sim N(\text{mean},\text{sd}^2)`,
		Help:   "For a period's net loss. As claims it needs a threshold of 0, unless hardly any of it is negative.",
		Params: []fields.Param{fields.Num("mean", "Mean", fields.Any, 1), fields.Num("sd", "Standard deviation", fields.Positive, 0.15)},
	},
	like: func(mean, sd float64, positive bool) (model.Law, bool) {
		return model.Normal(mean, sd), !positive || numerics.NormalSurvival(mean/sd) < mostNegative
	},
	build: func(p parameters) (shape, error) { return normal{p.Numbers["mean"], p.Numbers["sd"]}, nil },
}

// normal ends at a score below which lies less than the rounding of 1, since every law here is bounded below.
type normal struct{ mean, deviation float64 }

const lowestScore = -8.5

func (n normal) score(x float64) float64    { return (x - n.mean) / n.deviation }
func (n normal) survival(x float64) float64 { return numerics.NormalSurvival(n.score(x)) }
func (n normal) tail() Tail                 { return Tail{Weight: SuperExponential} }
func (n normal) logMGF(s float64) float64   { return s * (n.mean + s*n.deviation*n.deviation/2) }
func (n normal) cumulants() [3]float64      { return [3]float64{n.mean, n.deviation * n.deviation, 0} }

func (n normal) cdf(x float64) float64 {
	return max(0, numerics.NormalSurvival(-n.score(x))-numerics.NormalSurvival(-lowestScore))
}

func (n normal) support() (low, high float64) { return n.mean + lowestScore*n.deviation, math.Inf(1) }

func (n normal) logDensity(x float64) float64 {
	return -n.score(x)*n.score(x)/2 - math.Log(n.deviation*math.Sqrt2*math.SqrtPi)
}

func (n normal) quantile(hazard float64) float64 {
	return n.mean + n.deviation*max(numerics.NormalAtHazard(hazard), lowestScore)
}

func (n normal) partial(k int, x float64) float64 {
	z := n.score(x)
	above, density := numerics.NormalSurvival(z), math.Exp(-z*z/2)/(math.Sqrt2*math.SqrtPi)
	standard := [4]float64{above, density, above + z*density, (z*z + 2) * density}
	return binomialSum(k, func(j int) float64 {
		return math.Pow(n.deviation, float64(j)) * math.Pow(n.mean, float64(k-j)) * standard[j]
	})
}
