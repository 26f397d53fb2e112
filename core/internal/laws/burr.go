package laws

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/model"
)

var burrFamily = Family{
	Entry: fields.Entry{
		Name: "burr", Title: "Burr", TeX: `\bar F(x)=\left(1+(x/\text{scale})^{\text{shape2}}\right)^{-\text{shape1}}`,
		Help: "A power tail. Only moments of order below shape1 × shape2 are finite.",
		Params: []fields.Param{
			fields.Num("shape1", "Shape 1", shapeRange, 1.5), fields.Num("shape2", "Shape 2", shapeRange, 1.4),
			fields.Num("scale", "Scale", fields.Positive, 1),
		},
	},
	ways: []way{byRate("shape1", "shape2")},
	like: func(mean, sd float64, _ bool) (model.Law, bool) {
		own, err := parameters{Law: model.ByMoments("llogis", mean, sd)}.own(logLogisticFamily)
		return model.Burr(1, own["shape"], own["scale"]), err == nil
	},
	build: func(p parameters) (shape, error) {
		return burr{p.Numbers["shape1"], p.Numbers["shape2"], p.Numbers["scale"]}, nil
	},
	Start: func(s Summary) []float64 { return []float64{1, 1.8 / s.LogDeviation, math.Exp(s.LogMean)} },
}

type burr struct{ outer, inner, scale float64 }

// logBase is log(1 + (x/scale)^inner), without overflow.
func (b burr) logBase(x float64) float64 {
	z := b.inner * numerics.Log(x/b.scale)
	return max(z, 0) + numerics.Log1p(numerics.Exp(-math.Abs(z)))
}

func (b burr) survival(x float64) float64   { return numerics.Exp(-b.outer * b.logBase(x)) }
func (b burr) cdf(x float64) float64        { return -math.Expm1(-b.outer * b.logBase(x)) }
func (b burr) support() (low, high float64) { return 0, math.Inf(1) }
func (b burr) tail() Tail                   { return Tail{Weight: Power, Index: b.outer * b.inner} }

func (b burr) logMean() (value, doubt float64) {
	skew := (mathext.Digamma(1) - mathext.Digamma(b.outer)) / b.inner
	return math.Log(b.scale) + skew, logMeanDoubt * numerics.Indicator(b.outer != 1) / b.inner
}

func (b burr) logDensity(x float64) float64 {
	return numerics.Log(b.outer*b.inner/b.scale) + logPower(x/b.scale, b.inner-1) - (b.outer+1)*b.logBase(x)
}

func (b burr) quantile(hazard float64) float64 {
	z := hazard / b.outer
	return b.scale * numerics.Exp((z+numerics.Log(-math.Expm1(-z)))/b.inner)
}

func (b burr) partial(k int, x float64) float64 {
	ratio := float64(k) / b.inner
	first, second, logBase := b.outer-ratio, 1+ratio, b.logBase(x)
	factor := b.outer * math.Pow(b.scale, float64(k))
	if logBase > 40 { // the incomplete beta function's leading term; its argument would underflow
		return factor * math.Exp(-first*logBase) / first
	}
	if below := mathext.RegIncBeta(second, first, -math.Expm1(-logBase)); logBase < 0.5 && below < 0.5 {
		return factor * mathext.Beta(first, second) * (1 - below)
	}
	return factor * mathext.Beta(first, second) * mathext.RegIncBeta(first, second, math.Exp(-logBase))
}
