package copulas

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
)

var fgmFamily = Family{
	Entry: fields.Entry{
		Name: "fgm", Title: "Farlie–Gumbel–Morgenstern", Params: theta("θ", fields.Between(-1, 1), 0.5),
		TeX: `C=uv\,(1+\theta(1-u)(1-v))`, Help: "Weak dependence of either sign.",
	},
	build: func(theta float64) Copula { return &fgm{theta} },
}

// fgm is its own survival copula.
type fgm struct{ theta float64 }

func (f *fgm) exceed(p, given float64) float64 {
	a := f.theta * (1 - 2*given)
	return p * (1 + a - a*p)
}

func (f *fgm) next(w, given float64) float64 {
	a := f.theta * (1 - 2*given)
	return 2 * w / (1 + a + math.Sqrt(math.Abs((1+a)*(1+a)-4*a*w)))
}

func (f *fgm) nextAll(ws, given []float64) bool {
	given = given[:len(ws)]
	for i, w := range ws {
		ws[i] = f.next(w, given[i])
	}
	return true
}

func (f *fgm) Facts() Facts {
	return Facts{Tau: 2 * f.theta / 9, BoundedDensity: true, CalmCorner: true, ExtremeSettles: true}
}
