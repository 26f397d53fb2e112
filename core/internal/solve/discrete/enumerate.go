package discrete

import (
	"cmp"
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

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

// CanEnumerate holds for two lists of values, on a finite horizon.
func CanEnumerate(s *scenario.Scenario) bool {
	return s.Discrete.Stages == nil && s.Discrete.Loss.Listed() && s.Discrete.Discount.Listed()
}

// spread is the law of the reserve after some periods, and the chance of ruin in them.
type spread struct {
	reserves []laws.Atom
	ruined   float64
}

// expect is the chance of ruin, given that from each reserve.
func (s spread) expect(psi func(reserve float64) float64) float64 {
	sum := s.ruined
	for _, reserve := range s.reserves {
		sum += reserve.Mass * psi(reserve.At)
	}
	return sum
}

type enumeration struct {
	outcomes []outcome
	terminal bool
	// grain is the difference below which two reserves are one.
	grain float64
	clock *budget.Clock
}

func newEnumeration(m *scenario.Discrete, clock *budget.Clock) enumeration {
	e := enumeration{outcomes(m, clock), m.Terminal, math.Inf(1), clock}
	for _, atom := range m.Loss.Atoms {
		if atom.At != 0 {
			e.grain = min(e.grain, numerics.Rounding*math.Abs(atom.At))
		}
	}
	return e
}

// step adds a period. After the last, it keeps no reserves.
func (e enumeration) step(from spread, last bool) spread {
	to := spread{ruined: from.ruined}
	for _, reserve := range from.reserves {
		for _, o := range e.outcomes {
			after, mass := reserve.At/o.discount-o.loss, reserve.Mass*o.mass
			if math.Abs(after) <= tieAfterPeriods*math.Abs(o.loss) {
				after = 0
			}
			if after < 0 && (!e.terminal || last) {
				to.ruined += mass
			} else if !last {
				to.reserves = append(to.reserves, laws.Atom{At: after, Mass: mass})
			}
		}
		e.clock.Tick(4 * len(e.outcomes))
	}
	to.reserves = mergeClose(to.reserves, e.grain)
	return to
}

// Enumerate follows every reserve that two discrete laws can lead to. ψ is then a step function, which no grid holds.
func Enumerate(s *scenario.Scenario, _ refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	const mostReserves = 1_500_000
	e := newEnumeration(s.Discrete, clock)
	for i, capital := range s.Capitals {
		now := spread{reserves: []laws.Atom{{At: capital, Mass: 1}}}
		for period := 1.0; period <= s.Horizon; period++ {
			if len(now.reserves)*len(e.outcomes) > mostReserves && period < s.Horizon {
				return
			}
			now = e.step(now, period == s.Horizon)
		}
		answers[i] = refine.Answer{Value: now.ruined, Error: max(now.ruined*1e-10*s.Horizon, refine.Smallest), Solver: "enumeration", Accurate: true}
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
