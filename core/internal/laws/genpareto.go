package laws

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/model"
)

// Beyond this range the continued fraction of the incomplete beta function does not settle.
var betaShapeRange = fields.Between(0.02, 1e4)

var generalisedParetoFamily = Family{
	Entry: fields.Entry{
		Name: "genpareto", Title: "Generalised Pareto (beta prime)", TeX: `f(x)\propto x^{\text{shape2}-1}(\text{scale}+x)^{-\text{shape1}-\text{shape2}}`,
		Help: "That of Loss Models and actuar: a power tail. Only moments of order below shape1 are finite.",
		Params: []fields.Param{
			fields.Num("shape1", "Shape 1", betaShapeRange, 3.5), fields.Num("shape2", "Shape 2", betaShapeRange, 2),
			fields.Num("scale", "Scale", fields.Positive, 1),
		},
	},
	ways: []way{byRate("shape1", "shape2")},
	like: func(mean, sd float64, _ bool) (model.Law, bool) {
		// The squared variation is (shape1 + shape2 − 1)/(shape2·(shape1 − 2)).
		variation := sd * sd / (mean * mean)
		second := 2 / variation
		first := second + 3
		return model.GeneralisedPareto(first, second, mean*(first-1)/second), mean > 0 && betaShapeRange.Holds(first) && betaShapeRange.Holds(second)
	},
	build: func(p parameters) (shape, error) {
		first, second := p.Numbers["shape1"], p.Numbers["shape2"]
		return betaPrime{first, second, p.Numbers["scale"], mathext.Lbeta(first, second)}, nil
	},
	Start: func(s Summary) []float64 {
		shape := min(0.5+2/(s.LogDeviation*s.LogDeviation), betaShapeRange.Max/2)
		return []float64{shape, shape, math.Exp(s.LogMean)}
	},
}

// betaPrime is the law of X where X/(X + scale) is Beta(body, index).
type betaPrime struct{ index, body, scale, logBeta float64 }

func (b betaPrime) survival(x float64) float64   { return betaPrimeAbove(b.index, b.body, x/b.scale) }
func (b betaPrime) cdf(x float64) float64        { return betaPrimeAbove(b.body, b.index, b.scale/x) }
func (b betaPrime) support() (low, high float64) { return 0, math.Inf(1) }
func (b betaPrime) tail() Tail                   { return Tail{Weight: Power, Index: b.index} }

// betaPrimeAbove is the survival function at a scale of 1. Near 0, 1/(1 + x) would lose the digits of x.
func betaPrimeAbove(index, body, x float64) float64 {
	if x < 1 {
		if below := mathext.RegIncBeta(body, index, x/(1+x)); below < 0.5 {
			return 1 - below
		}
	}
	return mathext.RegIncBeta(index, body, 1/(1+x))
}

func (b betaPrime) logDensity(x float64) float64 {
	return logPower(x/b.scale, b.body-1) - (b.index+b.body)*numerics.Log1p(x/b.scale) - b.logBeta - math.Log(b.scale)
}

func (b betaPrime) logMean() (value, doubt float64) {
	return math.Log(b.scale) + mathext.Digamma(b.body) - mathext.Digamma(b.index), logMeanDoubt * numerics.Indicator(b.body != b.index)
}

func (b betaPrime) partial(k int, x float64) float64 {
	moment := 1.0
	for j := range k {
		moment *= b.scale * (b.body + float64(j)) / (b.index - float64(j+1))
	}
	return moment * betaPrimeAbove(b.index-float64(k), b.body+float64(k), x/b.scale)
}
