package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

var exponentialFamily = Family{
	Entry: fields.Entry{
		Name: "exp", Title: "Exponential", TeX: `\bar F(x)=e^{-\text{rate}\cdot x}`,
		Help:   "A light tail, with mean 1/rate.",
		Params: []fields.Param{fields.Num("rate", "Rate", fields.Positive, 1)},
	},
	ways:  []way{byMean(func(mean float64) numbers { return numbers{"rate": 1 / mean} })},
	build: func(p parameters) (shape, error) { return newExponential(p.Numbers["rate"]), nil },
	Start: func(s Summary) []float64 { return []float64{1 / s.Mean} },
}

// exponential is the gamma law of shape 1, with the closed forms that it allows.
type exponential struct{ gamma }

func newExponential(rate float64) exponential { return exponential{newGamma(1, rate)} }

// Exponential is the exponential law with the given rate.
func Exponential(rate float64) *Law { return newLaw(newExponential(rate)) }

func (e exponential) survival(x float64) float64      { return numerics.Exp(-e.rate * x) }
func (e exponential) cdf(x float64) float64           { return -math.Expm1(-e.rate * x) }
func (e exponential) quantile(hazard float64) float64 { return hazard / e.rate }

func (e exponential) draw(hazards []float64) { numerics.AffineAll(hazards, 1/e.rate, 0) }
