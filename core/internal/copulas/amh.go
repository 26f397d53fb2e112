package copulas

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

var amhFamily = Family{
	Entry: fields.Entry{
		Name: "amh", Title: "Ali–Mikhail–Haq", Params: theta("θ", fields.Between(-1, 1), 0.5),
		TeX: `C=\frac{uv}{1-\theta(1-u)(1-v)}`, Help: "Weak dependence of either sign, strongest between small values.",
	},
	build: func(theta float64) Copula { return &amh{theta} },
}

type amh struct{ theta float64 }

func (a *amh) exceed(p, given float64) float64 {
	b := a.theta * given
	return p * (1 + a.theta - 2*b + p*(b*b-a.theta)) / ((1 - b*p) * (1 - b*p))
}

func (a *amh) next(w, given float64) float64 {
	b := a.theta * given
	linear := 1 + a.theta - 2*b*(1-w)
	return 2 * w / (linear + math.Sqrt(math.Abs(linear*linear+4*w*(b*b*(1-w)-a.theta))))
}

func (a *amh) Facts() Facts {
	t := a.theta
	tau := 2 * t / 9 * (1 + t/4)
	if math.Abs(t) > 1e-3 {
		tau = 1 - 2*(t+(1-t)*(1-t)*math.Log1p(-min(t, nearOne)))/(3*t*t)
	}
	return Facts{Tau: tau, LowerTail: numerics.Indicator(t == 1) / 2, BoundedDensity: t < 1, CalmCorner: true, ExtremeSettles: true}
}
