package general

import (
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// faintStep is the chance of one claim with one gap up to which the steps that they leave in ψ count as an error.
const faintStep = 1e-3

// Method is the general solver.
var Method = feature.Method{Name: "solver", Handles: feature.Continuous | feature.Penalty}

// Obstacle says why the solver does not cover a scenario, or is empty if it does.
func Obstacle(s *scenario.Scenario) string {
	if !Method.Admits(s) {
		return Method.Obstacle(s)
	}
	m := s.Continuous
	if s.Question() != scenario.RuinProbability && s.Infinite() && m.Arrivals.Mixing != nil {
		return "at some rates ruin may be certain, and the mesh then has no end"
	}
	if len(m.Claims.Atoms) == 0 || m.Volatility > 0 {
		return ""
	}
	// In each of these cases ψ is a staircase, which polynomials do not follow.
	if gap := m.Arrivals.Gap; gap != nil && gap.HeaviestAtom()*m.Claims.HeaviestAtom() > faintStep && gap.Continuous+m.Claims.Continuous == 0 && m.Premium.Size == nil {
		return "claims and inter-arrival times that both take only a few values are solved only on a common lattice, with no interest"
	}
	if size := m.Premium.Size; m.Premium.Linear == 0 && m.Interest == 0 && m.Claims.Continuous == 0 && (size == nil || size.Continuous == 0) {
		return "claims that take only a list of values need a constant premium rate, or payments with a density"
	}
	return ""
}
