package copulas

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

var gumbelFamily = Family{
	Entry: fields.Entry{
		Name: "gumbel", Title: "Gumbel", Params: theta("θ", fields.Between(1, 100), 2),
		TeX:  `C=e^{-\left((-\ln u)^\theta+(-\ln v)^\theta\right)^{1/\theta}}`,
		Help: "Large values come together, however large they are. θ = 1 is independence.",
	},
	independentAt: 1,
	build:         func(theta float64) Copula { return &gumbel{theta} },
}

// With x = −ln u, y = −ln v and d = ln(1 + (y/x)^θ)/θ, the conditional cdf is exp(−x·(e^d − 1) − (θ−1)·d).
type gumbel struct{ theta float64 }

func (g *gumbel) exceed(p, given float64) float64 {
	x := -numerics.Log1p(-given)
	z := g.theta * numerics.Log(-numerics.Log1p(-p)/x)
	d := (max(z, 0) + numerics.Log1p(numerics.Exp(-math.Abs(z)))) / g.theta
	return -numerics.Expm1(-x*numerics.Expm1(d) - (g.theta-1)*d)
}

func (g *gumbel) next(w, given float64) float64 {
	x, target := -numerics.Log1p(-given), -numerics.Log1p(-w)
	// Both terms bound d from above, and from above Newton's method cannot overshoot a convex function.
	d := min(target/(x+g.theta-1), numerics.Log1p(target/x))
	for range 50 {
		grown := x * numerics.Expm1(d)
		step := (grown + (g.theta-1)*d - target) / (grown + x + g.theta - 1)
		if d -= step; step <= 1e-7*d {
			break
		}
	}
	y := x * numerics.Exp(d+numerics.Log(-numerics.Expm1(-g.theta*d))/g.theta)
	return -numerics.Expm1(-y)
}

func (g *gumbel) Facts() Facts { return Facts{Tau: 1 - 1/g.theta, UpperTail: 2 - math.Exp2(1/g.theta)} }
