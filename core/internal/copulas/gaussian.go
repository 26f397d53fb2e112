package copulas

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

var gaussianFamily = Family{
	Entry: fields.Entry{
		Name: "gaussian", Title: "Gaussian",
		Params: theta("Correlation θ", fields.Range{Min: -1, Max: 1, OpenMin: true, OpenMax: true}, 0.5),
		TeX:    `C=\Phi_\theta\left(\Phi^{-1}(u),\Phi^{-1}(v)\right)`,
		Help:   "The dependence of two normal variables. It fades in the tails, but very slowly.",
	},
	build: func(theta float64) Copula { return &gaussian{theta, math.Sqrt((1 - theta) * (1 + theta))} },
}

// gaussian is its own survival copula.
type gaussian struct{ correlation, residual float64 }

func (g *gaussian) exceed(p, given float64) float64 {
	return numerics.NormalSurvival((g.correlation*mathext.NormalQuantile(given) - mathext.NormalQuantile(p)) / g.residual)
}

func (g *gaussian) next(w, given float64) float64 {
	return numerics.NormalSurvival(-g.correlation*mathext.NormalQuantile(given) - g.residual*mathext.NormalQuantile(w))
}

func (g *gaussian) Facts() Facts { return Facts{Tau: 2 / math.Pi * math.Asin(g.correlation)} }
