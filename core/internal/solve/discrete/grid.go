// Package discrete holds the solvers of the discrete-time model.
package discrete

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/kept"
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

// gridSolution is ψ on one grid, after so many periods. The two errors are relative.
type gridSolution struct {
	at                 func(capital float64) float64
	curve              recursion.Curve
	periods            int
	unsettled, ofKinks float64
}

func solveOnGrid(s *scenario.Scenario, reach float64, level int, clock *budget.Clock) (g gridSolution, floats int) {
	const settled, watched, watchedRatio = 2e-6, 5, 4
	r := recursion.New(s.Discrete, reach, s.Horizon, level, clock)
	if stages := s.Discrete.Stages; stages != nil {
		g.ofKinks = r.Through(stages)
	} else {
		_, g.unsettled = r.Advance(s.Horizon, settled, func() []float64 {
			values := []float64{r.At(0)}
			for k := range watched {
				values = append(values, r.At(reach/math.Pow(watchedRatio, float64(k))))
			}
			return values
		})
		g.ofKinks = r.KinkError()
	}
	g.at, g.curve, g.periods = r.Solution(), r.Curve(), r.Periods
	return g, 2 * r.Size()
}

func refineGrid(s *scenario.Scenario, answers []refine.Answer, clock *budget.Clock) {
	const cellsPerWave, ofQuadrature = 4, 5e-7
	refined, reach := refine.Sequence{Solver: "recursion", Target: refine.FourDigits, Answers: answers}, s.Reach()
	class := refine.Analytic
	if numerics.Finite(s.Discrete.Loss.High) { // the end of the loss leaves kinks, which the grid does not follow
		class = refine.FaintlyKinked
	} else if len(s.Discrete.Loss.Atoms) > 0 {
		class = refine.Smooth
	}
	var coarser gridSolution
	for level := range recursion.Levels {
		g := kept.Result(s.Kept.Part(refined.Solver, reach, level), clock, func() (gridSolution, int) { return solveOnGrid(s, reach, level, clock) })
		done := refined.Add(func(i int) refine.Reading {
			capital := s.Capitals[i]
			value := g.at(capital)
			ripple := g.ofKinks*value + rippleError(s.Discrete, capital, cellsPerWave*g.curve.Cell(capital), g.at)
			reading := refine.Reading{Value: value, Class: class, Unseen: refine.Unseen{Truncation: g.unsettled * value, Ripple: ripple, Rounding: ofQuadrature * value}}
			if level > 0 && class != refine.Analytic {
				reading.Nearby = refine.ChangeNear(capital, g.curve.Cell(capital), coarser.at, g.at)
			}
			return reading
		})
		coarser = g
		for i, a := range answers {
			// A zero may be the end of a bounded support misplaced, or not yet reached. A tiny value may lie beyond the quadrature over Y.
			doubtfulZero := numerics.Finite(s.Discrete.Loss.High) || float64(g.periods) < s.Horizon
			if (doubtfulZero && a.Value < refine.Smallest) || (recursion.Truncates(s.Discrete.Discount) && a.Value < 1e-20) {
				answers[i] = refine.Answer{}
			}
			// Until it is accurate, the grid may not have seen the kinks of a bounded loss.
			if !a.Accurate && numerics.Finite(s.Discrete.Loss.High) {
				answers[i] = refine.Answer{}
			}
		}
		if done {
			return
		}
	}
}
