package model_test

import (
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/model"
)

// Each mean is the law's closed form, which parameters in the wrong order would miss.
func TestEachConstructorStatesItsLaw(t *testing.T) {
	for _, c := range []struct {
		law  model.Law
		mean float64
	}{
		{model.Exponential(4), 0.25}, {model.Gamma(3, 2), 1.5}, {model.Weibull(0.5, 3), 6}, {model.Lognormal(-2, 2), 1},
		{model.Pareto(3, 4), 2}, {model.Pareto1(3, 4), 6}, {model.Burr(3, 1, 4), 2}, {model.LogLogistic(2, 4), 6.283185307179586},
		{model.InverseGamma(3, 4), 2}, {model.LogGamma(2, 3), 2.25}, {model.Uniform(1, 4), 2.5}, {model.PeterPaul(2, 3), 4},
		{model.PhaseType([]float64{1, 0}, [][]float64{{-2, 2}, {0, -1}}), 1.5}, {model.Atoms([]float64{1, 5}, []float64{0.75, 0.25}), 2},
		{model.Empirical(1, 2, 6), 3}, {model.Mixture([]float64{0.25, 0.75}, model.Exponential(0.25), model.Exponential(1)), 1.75},
		{model.Exponential(1).Exceeding(2).Exceeding(1).Shifted(1).Shifted(-0.5), 3.5},
	} {
		checked := format.ReadLaw(testkit.Must(scenario.Tables.Check(format.WriteLaw(c.law), "law")))
		testkit.Near(t, c.law.Name, testkit.Must(laws.Build(checked, "")).Mean(), c.mean, 1e-12)
	}
}
