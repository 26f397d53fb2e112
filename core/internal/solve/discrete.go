package solve

import (
	"cmp"
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/recursion"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

func chooseDiscrete(s *scenario.Scenario) (chosen solver, obstacle string) {
	m := s.Discrete
	listed := func(law *laws.Law) bool { return law.Continuous == 0 && law.Tail.Weight == laws.Bounded }
	switch {
	case listed(m.Loss) && listed(m.Discount) && !s.Infinite():
		return enumerate, ""
	case len(m.Loss.Atoms) > 0:
		return nil, "a loss with atoms is solved only on a finite horizon, with a discrete discount factor"
	case len(m.Discount.AtomsIn(0, m.Discount.Quantile(60))) > recursion.MaxAtoms:
		return nil, "the discount factor has too many atoms"
	}
	return onGrid, ""
}

func onGrid(s *scenario.Scenario, answers []Answer, clock *budget.Clock) {
	refined := refinement{solver: "recursion", target: fourDigits, floor: 5e-7, answers: answers}
	for level := range recursion.Levels {
		r := recursion.New(s.Discrete, slices.Max(s.Capitals), s.Horizon, level, clock)
		values, unsettled := r.Advance(s.Horizon, 2e-6, func() []float64 {
			values := make([]float64, len(s.Capitals))
			for i, capital := range s.Capitals {
				values[i] = r.At(capital)
			}
			return values
		})
		done := refined.add(values, unsettled+r.KinkError())
		for i, a := range answers {
			// A zero may be the end of a bounded support misplaced, or not yet reached. A tiny value may lie beyond the quadrature over Y.
			doubtfulZero := numerics.Finite(s.Discrete.Loss.High) || float64(r.Periods) < s.Horizon
			if (doubtfulZero && a.Value < Smallest) || (recursion.Truncates(s.Discrete.Discount) && a.Value < 1e-20) {
				answers[i] = Answer{}
			}
		}
		if done {
			return
		}
	}
}

type outcome struct{ loss, discount, mass float64 }

func outcomes(m *scenario.Discrete, clock *budget.Clock) (all []outcome) {
	for _, x := range m.Loss.Atoms {
		for _, y := range m.Discount.Atoms {
			mass := x.Mass * y.Mass
			clock.Tick(10)
			if m.Joint != nil {
				xLow, yLow := m.Loss.Survival(x.At), m.Discount.Survival(y.At)
				band := scenario.Band{Value: y.At, Low: yLow, High: yLow + y.Mass}
				mass = y.Mass * numerics.Integrate(func(p float64) float64 {
					clock.Tick(2)
					return m.Joint.Density(x.At, p, band)
				}, []float64{xLow, xLow + x.Mass})
			}
			all = append(all, outcome{x.At, y.At, mass})
		}
	}
	return all
}

// tieAfterPeriods is how nearly a reserve has to equal a loss to pay it, once rounding has added up over many periods.
const tieAfterPeriods = 1e-11

// enumerate follows every reserve that two discrete laws can lead to. ψ is then a step function, which no grid holds.
func enumerate(s *scenario.Scenario, answers []Answer, clock *budget.Clock) {
	const maxReserves = 3_000_000
	m := s.Discrete
	all := outcomes(m, clock)
	least := math.Inf(1) // of the losses that are not 0
	for _, atom := range m.Loss.Atoms {
		if atom.At != 0 {
			least = min(least, math.Abs(atom.At))
		}
	}
	for i, capital := range s.Capitals {
		reserves, ruined := []laws.Atom{{At: capital, Mass: 1}}, 0.0
		for period := 1.0; period <= s.Horizon; period++ {
			if len(reserves)*len(all) > maxReserves {
				return
			}
			var next []laws.Atom
			for _, reserve := range reserves {
				for _, o := range all {
					after, mass := reserve.At/o.discount-o.loss, reserve.Mass*o.mass
					if math.Abs(after) <= tieAfterPeriods*math.Abs(o.loss) {
						after = 0
					}
					if after < 0 && (!m.Terminal || period == s.Horizon) {
						ruined += mass
					} else if period < s.Horizon {
						next = append(next, laws.Atom{At: after, Mass: mass})
					}
				}
				clock.Tick(4 * len(all))
			}
			reserves = mergeClose(next, numerics.Rounding*least)
		}
		answers[i] = Answer{Value: ruined, Error: max(ruined*1e-10*s.Horizon, Smallest), Solver: "enumeration", Accurate: true}
	}
}

func mergeClose(atoms []laws.Atom, rounding float64) []laws.Atom {
	slices.SortFunc(atoms, func(a, b laws.Atom) int { return cmp.Compare(a.At, b.At) })
	merged := atoms[:0]
	for _, atom := range atoms {
		if last := len(merged) - 1; last >= 0 && atom.At-merged[last].At <= rounding+1e-14*math.Abs(atom.At) {
			merged[last].Mass += atom.Mass
		} else {
			merged = append(merged, atom)
		}
	}
	return merged
}
