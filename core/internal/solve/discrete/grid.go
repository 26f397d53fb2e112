// Package discrete holds the solvers of the discrete-time model.
package discrete

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/recursion"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// Obstacle says why no solver here covers a discrete model.
const Obstacle = "Sarmanov's dependence is solved only for a loss with a density, or for two lists of values on a finite horizon"

// HasGrid holds for a loss with a density.
func HasGrid(s *scenario.Scenario) bool {
	m := s.Discrete
	return m != nil && s.Continuous == nil && len(m.Loss.Atoms) == 0 && len(m.Discount.AtomsIn(0, m.Discount.Quantile(60))) <= recursion.MaxAtoms
}

// gridWork is what the grid may use where finite elements could take over. It needs far less wherever it suits.
const gridWork = 6_000_000

// Grid iterates the recursion on ever finer grids.
func Grid(s *scenario.Scenario, _ refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	allowance := int64(0)
	if HasElements(s) {
		allowance = gridWork
	}
	clock.Within(allowance, func() { refineGrid(s, answers, clock) })
}

func refineGrid(s *scenario.Scenario, answers []refine.Answer, clock *budget.Clock) {
	refined := refine.Sequence{Solver: "recursion", Target: refine.FourDigits, Floor: 5e-7, Luck: refine.HighOrderLuck, Answers: answers}
	if numerics.Finite(s.Discrete.Loss.High) { // its kinks make lucky agreements more common
		refined.Luck, refined.Floor = 1.0/12, 2e-5
	}
	for level := range recursion.Levels {
		r := recursion.New(s.Discrete, slices.Max(s.Capitals), s.Horizon, level, clock)
		values, unsettled := r.Advance(s.Horizon, 2e-6, func() []float64 {
			values := make([]float64, len(s.Capitals))
			for i, capital := range s.Capitals {
				values[i] = r.At(capital)
			}
			return values
		})
		done := refined.Add(values, unsettled+r.KinkError())
		for i, a := range answers {
			// A zero may be the end of a bounded support misplaced, or not yet reached. A tiny value may lie beyond the quadrature over Y.
			doubtfulZero := numerics.Finite(s.Discrete.Loss.High) || float64(r.Periods) < s.Horizon
			if (doubtfulZero && a.Value < refine.Smallest) || (recursion.Truncates(s.Discrete.Discount) && a.Value < 1e-20) {
				answers[i] = refine.Answer{}
			}
			// Until it is accurate, the grid may not have seen the kinks of a bounded loss, and a large error may be noise.
			if !a.Accurate && (numerics.Finite(s.Discrete.Loss.High) || a.Error > refine.LargestError*a.Value) {
				answers[i] = refine.Answer{}
			}
		}
		if done {
			return
		}
	}
}
