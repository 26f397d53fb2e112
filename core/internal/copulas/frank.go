package copulas

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

var frankFamily = Family{
	Entry: fields.Entry{
		Name: "frank", Title: "Frank", Params: theta("θ", fields.Between(-200, 200), 1),
		TeX:  `C=-\tfrac1\theta\ln\left(1+\tfrac{(e^{-\theta u}-1)(e^{-\theta v}-1)}{e^{-\theta}-1}\right)`,
		Help: "Dependence of either sign and any strength, which fades in the tails.",
	},
	build: func(theta float64) Copula { return &frank{theta, math.Exp(-theta), math.Expm1(-theta)} },
}

// frank is its own survival copula.
type frank struct{ theta, decay, decayLess1 float64 }

func (f *frank) exceed(p, given float64) float64 {
	own := numerics.Expm1(-f.theta * p)
	return own / (own + numerics.Exp(f.theta*(given-p))*numerics.Expm1(-f.theta*(1-p)))
}

func (f *frank) next(w, given float64) float64 {
	rest := (1 - w) * numerics.Exp(-f.theta*given)
	if ratio := w * f.decayLess1 / (w + rest); math.Abs(ratio) < 0.01 {
		return -numerics.Log1p(ratio) / f.theta
	}
	return -numerics.Log((rest+w*f.decay)/(w+rest)) / f.theta
}

// nextAll has an absolute error of 1e-16/θ, which is too little for counted paths to see.
func (f *frank) nextAll(ws, given []float64) bool {
	if math.Abs(f.theta) < 0.01 {
		return false
	}
	numerics.ExpAll(given, -f.theta, 1, 0)
	given = given[:len(ws)]
	for i, w := range ws {
		rest := (1 - w) * given[i]
		ws[i] = (rest + w*f.decay) / (w + rest)
	}
	numerics.LogAll(ws, -1/f.theta)
	return true
}

func (f *frank) Facts() Facts {
	size := math.Abs(f.theta)
	tau := size / 9
	if size > 1e-3 {
		debye := numerics.Integrate(func(t float64) float64 { return t / math.Expm1(t) }, []float64{0, size}) / size
		tau = 1 + 4*(debye-1)/size
	}
	return Facts{Tau: math.Copysign(tau, f.theta), BoundedDensity: true, CalmCorner: true, ExtremeSettles: true}
}
