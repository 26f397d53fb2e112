// Package solve computes ruin probabilities without simulation, and says which solver serves what.
//
// The direct solvers below each serve one kind of model, faster or to more digits than the general one in package
// general. That takes every other continuous model, and what a direct solver leaves.
package solve

import (
	"cmp"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/feature"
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

// Direct is a solver, with the features that it handles and what else it needs of a scenario.
type Direct struct {
	feature.Method
	needs func(*scenario.Scenario) bool
	Solve Solver
}

// Covers reports whether the solver takes a scenario.
func (d Direct) Covers(s *scenario.Scenario) bool { return d.Admits(s) && d.needs(s) }

func direct(name string, handles feature.Set, needs func(*scenario.Scenario) bool, solve Solver) Direct {
	return Direct{feature.Method{Name: name, Handles: handles}, needs, solve}
}

// Directs lists the direct solvers. Each that covers a scenario is tried in turn, until the goal is met.
func Directs() []Direct {
	poisson, finite, infinite := feature.ContinuousTime|feature.Horizons, feature.FiniteHorizon, feature.InfiniteHorizon
	return []Direct{
		direct("closed form", poisson|feature.Equilibrium|feature.Interest, classical.HasClosedForm, classical.ClosedForm),
		direct("integral equation", poisson&^finite|feature.Equilibrium|feature.Interest|feature.Volatility, classical.HasIntegralEquation, classical.IntegralEquation),
		direct("matrix equation", poisson&^finite|feature.Renewals, classical.HasMatrixEquation, classical.MatrixEquation),
		direct("lattice recursion", poisson|feature.Seasons, classical.HasLattice, classical.Lattice),
		direct("moving grid", poisson&^infinite|feature.Seasons|feature.Interest, classical.HasFineGrid, classical.FineGrid),
		direct("random walk", poisson|feature.Renewals|feature.Copulas, walk.Covers, walk.Solve),
		direct("periods between claims", poisson|feature.Renewals|feature.GapDependence|feature.MarkovChain|feature.Interest, hasSteadyGaps, asPeriods),
		{checked.Method, func(s *scenario.Scenario) bool { return s.Checked() && checked.Obstacle(s) == "" }, checked.Periods(betweenChecks).Solve},
		direct("check for a loss", feature.Discrete, discrete.HasNoLoss, discrete.NoLoss),
		direct("single period", feature.Discrete&^infinite, discrete.HasOnePeriod, discrete.OnePeriod),
		direct("lattice recursion in discrete time", feature.DiscreteTime|finite, discrete.HasLattice, discrete.Lattice),
		direct("enumeration", feature.Discrete&^infinite, discrete.CanEnumerate, discrete.Enumerate),
		{discrete.Method, discrete.HasGrid, discrete.Grid},
		direct("finite elements in discrete time", feature.Discrete&^feature.Sarmanov, discrete.HasElements, discrete.Elements),
	}
}

// betweenChecks solves the discrete model of the periods between checks. An endless walk may need the general solver.
func betweenChecks(s *scenario.Scenario, goal refine.Goal, clock *budget.Clock) []refine.Answer {
	best := make([]refine.Answer, len(s.Capitals))
	if inTurn(s, goal, best, clock); !goal.Met(best, clock.Work()) && general.Obstacle(s) == "" {
		for i, answer := range general.Refined(s, goal.After(clock.Work()), clock).Answers() {
			best[i] = refine.Better(best[i], answer)
		}
	}
	return best
}

// HasDirect reports whether a direct solver covers the scenario.
func HasDirect(s *scenario.Scenario) bool {
	return slices.ContainsFunc(Directs(), func(d Direct) bool { return d.Covers(s) })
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
		return cmp.Or(discrete.Method.Obstacle(s), discrete.Obstacle)
	}
	return cmp.Or(Directs()[0].Obstacle(s), "the premium is zero")
}

// Directly tries the direct solvers, within the goal's allowance. When that or the time runs out it
// returns the best so far.
func Directly(s *scenario.Scenario, goal refine.Goal, clock *budget.Clock) ([]refine.Answer, error) {
	best := make([]refine.Answer, len(s.Capitals))
	return best, budget.Guard(func() {
		clock.Within(goal.Allowance, func() { inTurn(s, goal, best, clock) })
	})
}

func inTurn(s *scenario.Scenario, goal refine.Goal, best []refine.Answer, clock *budget.Clock) {
	for _, m := range Directs() {
		if goal.Met(best, clock.Work()) || !m.Covers(s) {
			continue
		}
		for i, answer := range m.Solve.Run(s, goal, clock) {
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
