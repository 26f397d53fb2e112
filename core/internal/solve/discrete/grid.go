// Package discrete holds the solvers of the discrete-time model.
package discrete

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/recursion"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// Method is the grid, which handles every feature that any solver here does.
var Method = feature.Method{Name: "solver in discrete time", Handles: feature.Discrete}

// Obstacle says why no solver here covers a discrete model.
const Obstacle = "Sarmanov's dependence is solved only for a loss with a density, or for two lists of values on a finite horizon"

// HasGrid holds for a loss with a density. A profit that is an atom, as when no claim comes, leaves no step in ψ.
func HasGrid(s *scenario.Scenario) bool {
	const negligible = 1e-12
	m := s.Discrete
	stepped := func(stage *scenario.Discrete) bool {
		loss := stage.Loss
		return slices.ContainsFunc(loss.Atoms, func(a laws.Atom) bool {
			return (a.At > loss.Low || a.At > 0 || m.Terminal || m.Joint != nil) && a.Mass > negligible*loss.Survival(a.At)
		})
	}
	return s.Continuous == nil && m.Loss.Continuous > 0 && !slices.ContainsFunc(m.Distinct(), stepped) &&
		len(m.Discount.AtomsIn(0, m.Discount.Quantile(60))) <= recursion.MaxAtoms
}

// gridWork is what the grid may use where finite elements could take over. It needs far less wherever it suits.
const gridWork = 6_000_000

// Grid iterates the recursion on ever finer grids.
func Grid(s *scenario.Scenario, _ refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	allowance := int64(0)
	if HasElements(s) && (s.Discrete.Joint == nil || s.Discrete.Copula() != nil) {
		allowance = gridWork * int64(len(s.Discrete.Distinct()))
	}
	clock.Within(allowance, func() { refineGrid(s, answers, clock) })
}

func refineGrid(s *scenario.Scenario, answers []refine.Answer, clock *budget.Clock) {
	refined := refine.Sequence{Solver: "recursion", Target: refine.FourDigits, Floor: 5e-7, Luck: refine.HighOrderLuck, Answers: answers}
	if numerics.Finite(s.Discrete.Loss.High) || len(s.Discrete.Loss.Atoms) > 0 { // its kinks make lucky agreements more common
		refined.Luck, refined.Floor, refined.Wary = 1.0/12, 2e-5, len(s.Discrete.Loss.Atoms) > 0
	}
	for level := range recursion.Levels {
		r := recursion.New(s.Discrete, slices.Max(s.Capitals), s.Horizon, level, clock)
		watch := func() []float64 {
			values := make([]float64, len(s.Capitals))
			for i, capital := range s.Capitals {
				values[i] = r.At(capital)
			}
			return values
		}
		var values []float64
		var unseen float64
		if stages := s.Discrete.Stages; stages != nil {
			unseen = r.Through(stages)
			values = watch()
		} else {
			values, unseen = r.Advance(s.Horizon, 2e-6, watch)
			unseen += r.KinkError()
		}
		refined.Unseen = make([]float64, len(values))
		for i, capital := range s.Capitals {
			const cellsPerWave = 4
			refined.Unseen[i] = rippleError(s.Discrete, capital, cellsPerWave*r.Cell(capital), r.At)
		}
		done := refined.Add(values, unseen)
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
