package copulas

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

var claytonFamily = Family{
	Entry: fields.Entry{
		Name: "clayton", Title: "Clayton", Params: theta("θ", fields.Range{Min: -1, Max: 100, OpenMin: true}, 2),
		TeX:  `C=\left(u^{-\theta}+v^{-\theta}-1\right)^{-1/\theta}`,
		Help: "For positive θ, small values come together. Negative θ gives negative dependence.",
	},
	build: func(theta float64) Copula { return &clayton{theta} },
}

type clayton struct{ theta float64 }

func (c *clayton) exceed(p, given float64) float64 {
	logU, logV := numerics.Log1p(-given), numerics.Log1p(-p)
	ratio := -numerics.Exp(c.theta*(logU-logV)) * numerics.Expm1(c.theta*logV)
	if ratio <= -1 {
		return 1
	}
	return -numerics.Expm1(-(1 + 1/c.theta) * numerics.Log1p(ratio))
}

func (c *clayton) next(w, given float64) float64 {
	ratio := numerics.Expm1(-c.theta / (1 + c.theta) * numerics.Log1p(-w))
	logGain := -c.theta * numerics.Log1p(-given)
	if logGain > 600 {
		return -numerics.Expm1(-(logGain + numerics.Log(ratio+numerics.Exp(-logGain))) / c.theta)
	}
	return -numerics.Expm1(-numerics.Log1p(ratio*numerics.Exp(logGain)) / c.theta)
}

// nextAll works with cdf values, and so has an absolute error like Frank's.
func (c *clayton) nextAll(ws, given []float64) bool {
	if math.Abs(c.theta) < 0.01 || c.theta > 15 || c.theta < -0.9 {
		return false
	}
	given = given[:len(ws)]
	for i, w := range ws {
		ws[i], given[i] = 1-w+1e-18, 1-given[i]+1e-18
	}
	numerics.PowAll(ws, -c.theta/(1+c.theta), 1, -1)
	numerics.PowAll(given, -c.theta, 1, 0)
	for i, ratio := range ws {
		ws[i] = math.Abs(1+ratio*given[i]) + 1e-300
	}
	numerics.PowAll(ws, -1/c.theta, -1, 1)
	return true
}

func (c *clayton) Facts() Facts {
	facts := Facts{Tau: c.theta / (c.theta + 2), CalmCorner: true, ExtremeSettles: true, SharpEdge: c.theta < -1.0/3}
	if c.theta > 0 {
		facts.LowerTail = math.Exp2(-1 / c.theta)
	}
	return facts
}
