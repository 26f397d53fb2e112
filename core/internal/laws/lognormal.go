package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

var lognormalFamily = Family{
	Entry: fields.Entry{
		Name: "lnorm", Title: "Lognormal", TeX: `\ln X\sim N(\text{meanlog},\text{sdlog}^2)`,
		Help: "A heavy tail, although every moment is finite.",
		Params: []fields.Param{
			fields.Num("meanlog", "Mean of ln X", fields.Between(-200, 200), 0),
			fields.Num("sdlog", "Standard deviation of ln X", fields.Between(1e-6, 10), 1),
		},
	},
	ways: []way{byMoments(func(mean, variation float64) (numbers, string) {
		return numbers{"meanlog": math.Log(mean) - math.Log1p(variation)/2, "sdlog": math.Sqrt(math.Log1p(variation))}, ""
	})},
	build: func(p parameters) (shape, error) {
		return lognormal{p.Numbers["meanlog"], p.Numbers["sdlog"]}, nil
	},
	Start: func(s Summary) []float64 { return []float64{s.LogMean, s.LogDeviation} },
}

type lognormal struct{ mean, deviation float64 }

func (l lognormal) score(x float64) float64      { return (numerics.Log(x) - l.mean) / l.deviation }
func (l lognormal) survival(x float64) float64   { return numerics.NormalSurvival(l.score(x)) }
func (l lognormal) cdf(x float64) float64        { return numerics.NormalSurvival(-l.score(x)) }
func (l lognormal) support() (low, high float64) { return 0, math.Inf(1) }
func (l lognormal) tail() Tail                   { return Tail{Weight: Moderate} }

func (l lognormal) logMean() (value, doubt float64) { return l.mean, 0 }

func (l lognormal) logDensity(x float64) float64 {
	if x == 0 {
		return math.Inf(-1)
	}
	z := l.score(x)
	return -z*z/2 - numerics.Log(x*l.deviation*math.Sqrt2*math.SqrtPi)
}

func (l lognormal) quantile(hazard float64) float64 {
	return numerics.Exp(l.mean + l.deviation*numerics.NormalAtHazard(hazard))
}

func (l lognormal) partial(k int, x float64) float64 {
	spread := float64(k) * l.deviation
	return math.Exp(float64(k)*l.mean+spread*spread/2) * numerics.NormalSurvival(l.score(x)-spread)
}
