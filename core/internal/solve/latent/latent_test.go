package latent

import (
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/model"
)

// allBeyond is the chance that the first terms exceed their levels.
func allBeyond(s *Sequence, levels ...float64) float64 {
	measures, after, before := s.Split(laws.Exponential(1)), s.Ones, []float64(nil)
	for i := len(levels) - 1; i >= 0; i-- {
		masses := measures.Beyond(levels[i])
		before = make([]float64, s.States())
		for _, term := range s.Terms {
			before[term.Before] += term.Factor * masses[term.Measure] * after[term.After]
		}
		after = make([]float64, s.States())
		s.Mix.AddApplied(after, 1, before)
	}
	return dense.Dot(s.Start, before)
}

func resolved(t *testing.T, copula string, theta float64, structure string, level int) *Sequence {
	dependence := copulas.BuildSequence(&model.Dependence{Copula: model.Copula(copula), Theta: theta, Structure: model.Structure(structure)})
	return New(dependence, Resolution{Level: level, Lower: 12, Upper: 16}, testkit.Clock(t), laws.Exponential(1))
}

func TestTwoTermsFollowTheCopula(t *testing.T) {
	for name, c := range map[string]struct {
		theta float64
		cdf   func(u, v float64) float64
	}{
		"fgm":     {-0.8, func(u, v float64) float64 { return u * v * (1 - 0.8*(1-u)*(1-v)) }},
		"frank":   {4, func(u, v float64) float64 { return -math.Log1p(math.Expm1(-4*u)*math.Expm1(-4*v)/math.Expm1(-4)) / 4 }},
		"clayton": {1, func(u, v float64) float64 { return 1 / (1/u + 1/v - 1) }},
		"gumbel":  {2, func(u, v float64) float64 { return math.Exp(-math.Hypot(math.Log(u), math.Log(v))) }},
	} {
		for _, structure := range []string{"pairs", "chain"} {
			s := resolved(t, name, c.theta, structure, 5)
			for _, levels := range [][]float64{{0.2, 1}, {3, 0.7}, {8, 7}} {
				u, v := -math.Expm1(-levels[0]), -math.Expm1(-levels[1])
				testkit.Near(t, name+" "+structure, allBeyond(s, levels...), 1-u-v+c.cdf(u, v), 2e-4)
			}
		}
	}
}

func TestEachMarginIsExactAtTheCoarsestLevel(t *testing.T) {
	s := resolved(t, "gaussian", 0.9, "chain", 0)
	testkit.Near(t, "the first term", allBeyond(s, 30, 0, 0), math.Exp(-30), 1e-9)
	testkit.Near(t, "the third term", allBeyond(s, 0, 0, 9), math.Exp(-9), 1e-9)
}

func TestOnePairIsIndependentOfTheNext(t *testing.T) {
	testkit.Near(t, "the second and third terms", allBeyond(resolved(t, "gumbel", 3, "pairs", 1), 0, 2, 3), math.Exp(-5), 1e-9)
}
