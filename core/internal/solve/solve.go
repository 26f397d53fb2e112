// Package solve computes ruin probabilities without simulation, and says which solver serves what.
//
// The direct solvers below each serve one kind of model, faster or to more digits than the general one in package
// general. That takes every other continuous model, and what a direct solver leaves.
package solve

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/checked"
	"github.com/ruin-calculator/ruin/core/internal/solve/classical"
	"github.com/ruin-calculator/ruin/core/internal/solve/discrete"
	"github.com/ruin-calculator/ruin/core/internal/solve/general"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
	"github.com/ruin-calculator/ruin/core/internal/solve/walk"
)

// Solver improves its answers in place, so that the best so far remains when time runs out.
type Solver func(s *scenario.Scenario, goal refine.Goal, answers []refine.Answer, clock *budget.Clock)

type method struct {
	covers func(*scenario.Scenario) bool
	solve  Solver
}

// The direct solvers. Each that covers a scenario is tried in turn, until the goal is met.
var (
	discreteSolvers = []method{
		{discrete.HasNoLoss, discrete.NoLoss},
		{discrete.HasOnePeriod, discrete.OnePeriod},
		{discrete.HasLattice, discrete.Lattice},
		{discrete.CanEnumerate, discrete.Enumerate},
		{discrete.HasGrid, discrete.Grid},
		{discrete.HasElements, discrete.Elements},
	}
	direct = append([]method{
		{classical.HasClosedForm, classical.ClosedForm},
		{classical.HasIntegralEquation, classical.IntegralEquation},
		{classical.HasMatrixEquation, classical.MatrixEquation},
		{classical.HasLattice, classical.Lattice},
		{classical.HasFineGrid, classical.FineGrid},
		{walk.Covers, walk.Solve},
		{hasSteadyGaps, asPeriods},
	}, discreteSolvers...)
)

// methodsFor keeps a model with checks from the solvers that look for ruin at all times.
func methodsFor(s *scenario.Scenario) []method {
	if !s.Checked() {
		return direct
	}
	return []method{{func(s *scenario.Scenario) bool { return checked.Obstacle(s) == "" }, checked.Periods(betweenChecks).Solve}}
}

// betweenChecks solves the discrete model of the periods between checks. An endless walk may need the general solver.
func betweenChecks(s *scenario.Scenario, goal refine.Goal, clock *budget.Clock) []refine.Answer {
	best := make([]refine.Answer, len(s.Capitals))
	if inTurn(direct, s, goal, best, clock); s.Continuous != nil && !goal.Met(best, clock.Work()) && general.Obstacle(s) == "" {
		for i, answer := range general.Refined(s, goal.After(clock.Work()), nil, clock).Answers() {
			best[i] = refine.Better(best[i], answer)
		}
	}
	return best
}

// HasDirect reports whether a direct solver covers the scenario.
func HasDirect(s *scenario.Scenario) bool {
	return slices.ContainsFunc(methodsFor(s), func(m method) bool { return m.covers(s) })
}

// Obstacle says why no solver covers the scenario, or is empty if one does.
func Obstacle(s *scenario.Scenario) string {
	switch {
	case HasDirect(s):
		return ""
	case s.Checked():
		return checked.Obstacle(s)
	case s.Continuous != nil:
		return general.Obstacle(s)
	case s.Discrete != nil:
		return discrete.Obstacle
	}
	return "the premium is zero"
}

// Directly tries the direct solvers, within the goal's allowance. When that or the time runs out it
// returns the best so far.
func Directly(s *scenario.Scenario, goal refine.Goal, clock *budget.Clock) ([]refine.Answer, error) {
	best := make([]refine.Answer, len(s.Capitals))
	return best, budget.Guard(func() {
		clock.Within(goal.Allowance, func() { inTurn(methodsFor(s), s, goal, best, clock) })
	})
}

func inTurn(methods []method, s *scenario.Scenario, goal refine.Goal, best []refine.Answer, clock *budget.Clock) {
	for _, m := range methods {
		if goal.Met(best, clock.Work()) || !m.covers(s) {
			continue
		}
		for i, answer := range m.solve.Run(s, goal, clock) {
			best[i] = refine.Better(best[i], answer)
		}
	}
}

// Run returns what a solver finds before its clock stops it.
func (solve Solver) Run(s *scenario.Scenario, goal refine.Goal, clock *budget.Clock) []refine.Answer {
	answers := make([]refine.Answer, len(s.Capitals))
	clock.Within(0, func() { solve(s, goal, answers, clock) })
	for i := range answers {
		answers[i] = answers[i].Tidied()
	}
	return answers
}
