// Package solve computes ruin probabilities without simulation, where the mathematics allows.
package solve

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// Smallest is the least probability that is told apart from zero.
const Smallest = 1e-280

// fourDigits is the relative error wanted of the solvers that promise four digits.
const fourDigits = 9e-5

// Answer is the result at one capital.
type Answer struct {
	Value, Error float64
	Solver       string // empty if no solver gave a value
	Accurate     bool   // the solver reached its stated accuracy
}

// solver refines its answers in place, so that the best so far remains when time runs out.
type solver func(s *scenario.Scenario, answers []Answer, clock *budget.Clock)

// Reach says why no solver covers the scenario, or is empty if one does.
func Reach(s *scenario.Scenario) string {
	_, obstacle := choose(s)
	return obstacle
}

func choose(s *scenario.Scenario) (chosen solver, obstacle string) {
	m := s.Continuous
	switch {
	case m != nil && !m.Dependence.Independent():
		return nil, "the claims depend on each other"
	case m != nil && m.Premium.Size != nil:
		return nil, "the premium is random"
	case s.Classical != nil:
		return chooseClassical(s)
	case m == nil:
		return chooseDiscrete(s)
	case !m.Arrivals.IndependentGaps():
		return nil, "the arrivals are neither Poisson nor renewal with independent gaps"
	case !s.Infinite() || m.Interest > 0 || m.Volatility > 0:
		return nil, "renewal arrivals are solved only for an infinite horizon, with no interest and no volatility"
	case m.Claims.Phases() == nil:
		return nil, "renewal arrivals are solved only for phase-type claims (exponential, Erlang and their mixtures)"
	}
	return renewal, ""
}

func chooseClassical(s *scenario.Scenario) (chosen solver, obstacle string) {
	c := s.Classical
	exponential := c.Law.ExponentialRate() > 0 && c.Volatility == 0
	switch {
	case c.Volatility > 0 && (c.Interest > 0 || !s.Infinite()):
		return nil, "volatility is solved only for an infinite horizon with no interest"
	case c.Premium == 0:
		return nil, "the premium is zero"
	case exponential && (s.Infinite() || c.Interest == 0):
		return exponentialClaims, ""
	case s.Infinite():
		return ultimate, ""
	case latticeSpan(s) > 0:
		return onLattice, ""
	}
	return finiteHorizon, ""
}

// Solve runs the solver for a scenario within Reach, for at most the given work (0 for any).
// When that or the time runs out it returns the best so far.
func Solve(s *scenario.Scenario, allowance int64, clock *budget.Clock) ([]Answer, error) {
	chosen, _ := choose(s)
	return budget.Guarded(func() []Answer { return run(chosen, s, allowance, clock) })
}

func run(chosen solver, s *scenario.Scenario, allowance int64, clock *budget.Clock) []Answer {
	answers := make([]Answer, len(s.Capitals))
	clock.Within(allowance, func() { chosen(s, answers, clock) })
	for i, a := range answers {
		switch {
		case math.IsNaN(a.Value+a.Error) || math.IsInf(a.Value+a.Error, 0):
			answers[i] = Answer{}
		case a.Accurate && a.Value < Smallest && a.Error > 0:
			answers[i].Value, answers[i].Error = 0, Smallest
		default:
			answers[i].Value, answers[i].Error = min(max(a.Value, 0), 1), min(a.Error, 1)
		}
	}
	return answers
}

// refinement turns a sequence of ever finer solutions into answers with errors.
type refinement struct {
	solver        string
	target, floor float64 // relative: the accuracy wanted, and the least error ever claimed
	answers       []Answer
	previous      []float64
	changes       []float64
}

// add takes the next solution, with a relative error that refinement cannot see, and reports whether all are accurate.
// The error is the change from the solution before, which is much the coarser. Two solutions can agree by luck,
// so it is never put below a fraction of the change before that.
func (r *refinement) add(values []float64, unseen float64) bool {
	if r.previous == nil {
		r.previous, r.changes = values, make([]float64, len(values))
		return false
	}
	for i, value := range values {
		change := math.Abs(value - r.previous[i])
		miss := 2*max(change, r.changes[i]/40) + (r.floor+unseen)*math.Abs(value)
		accurate := miss <= r.target*value && value > 0
		if value < Smallest && r.previous[i] < Smallest && value >= 0 && r.previous[i] >= 0 {
			accurate, miss = true, Smallest
		}
		if accurate || !r.answers[i].Accurate {
			r.answers[i] = Answer{Value: value, Error: miss, Solver: r.solver, Accurate: accurate}
		}
		r.changes[i] = change
	}
	r.previous = values
	return !slices.ContainsFunc(r.answers, func(a Answer) bool { return !a.Accurate })
}
