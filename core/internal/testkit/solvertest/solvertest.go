// Package solvertest holds a solver against known values.
package solvertest

import (
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
)

// Solver is the form that the direct solvers share.
type Solver = func(*scenario.Scenario, refine.Goal, []refine.Answer, *budget.Clock)

// Thorough is the goal of method "exact" with a few seconds.
var Thorough = refine.Goal{RelativeError: 0.01, Patience: 60_000_000, Allowance: 100_000_000}

// Answers runs a solver thoroughly.
func Answers(t *testing.T, solve Solver, s *scenario.Scenario) []refine.Answer {
	answers, clock := make([]refine.Answer, len(s.Capitals)), testkit.Clock(t)
	clock.Within(0, func() { solve(s, Thorough, answers, clock) })
	return answers
}

// Check asks for the promised relative error at each capital, and that it covers the truth, which is known to 1e-12.
func Check(t *testing.T, solve Solver, s *scenario.Scenario, promised float64, truth func(capital float64) float64) {
	t.Helper()
	for i, a := range Answers(t, solve, s) {
		want := truth(s.Capitals[i])
		if !a.Accurate || a.Error > promised*a.Value || !(math.Abs(a.Value-want) <= a.Error+1e-12*want) {
			t.Errorf("capital %g: got %+v, want %g to a relative %g", s.Capitals[i], a, want, promised)
		}
	}
}
