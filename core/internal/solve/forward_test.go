package solve

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// forward is an oracle for Poisson or seasonal claims on a lattice of eighths, with no interest. It carries the law of the total.
// Between two times at which capital and premiums reach a lattice point, ruin is only a matter of the total by then.
func forward(s *scenario.Scenario, _ refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	m, span := s.Continuous, 0.125
	reach := slices.Max(s.Capitals) + m.Premium.Linear*s.Horizon // a larger claim ruins, whatever its size
	step := span / m.Premium.Linear
	whole := newTotalLaw(m.Claims, span, m.Arrivals.Rate*step, reach, clock)
	for i, capital := range s.Capitals {
		level := math.Floor(capital / span * (1 + 1e-12))
		alive, ruined := []float64{1}, 0.0 // by the total so far
		for t := 0.0; t < s.Horizon; level++ {
			end, total := min(((level+1)*span-capital)/m.Premium.Linear, s.Horizon), whole
			if length := m.Arrivals.Operational(end) - m.Arrivals.Operational(t); math.Abs(length-step) > 1e-11*step {
				total = newTotalLaw(m.Claims, span, max(m.Arrivals.Rate*length, 1e-300), reach, clock)
			}
			next := make([]float64, int(level)+1)
			for paid, mass := range alive {
				room := len(next) - 1 - paid
				ruined += mass * total.above[room]
				for more, p := range total.masses[:min(room+1, len(total.masses))] {
					next[paid+more] += mass * p
				}
				clock.Tick(1 + min(room, len(total.masses))/20)
			}
			alive, t = next, end
		}
		answers[i] = refine.Answer{Value: ruined, Error: max(1e-9*ruined, refine.Smallest), Solver: "lattice recursion", Accurate: true}
	}
}

// totalLaw is the compound Poisson law of the claims in an interval, in spans.
type totalLaw struct{ masses, above []float64 }

// newTotalLaw adds up the powers of the claim law. Panjer's recursion would give the tail only by subtraction.
func newTotalLaw(claims *laws.Law, span, expected, reach float64, clock *budget.Clock) totalLaw {
	points := int(reach/span) + 2
	masses, power := make([]float64, points+1), make([]float64, points+1) // the last holds all beyond
	power[0] = 1
	atoms, beyond := claims.AtomsIn(-1, reach), claims.Survival(reach)
	for count := 0.0; ; count++ {
		weight := math.Exp(count*math.Log(expected) - expected - numerics.LogGamma(count+1))
		if count > expected && weight < 1e-30*masses[points]+refine.Smallest*1e-10 {
			break
		}
		next := make([]float64, points+1)
		for k, mass := range power {
			if masses[k] += weight * mass; mass > 0 {
				next[points] += mass * beyond
				for _, atom := range atoms {
					next[min(k+int(math.Round(atom.At/span)), points)] += mass * atom.Mass
				}
				clock.Tick(1 + len(atoms)/4)
			}
		}
		power = next
	}
	above := make([]float64, points+1)
	for k := points - 1; k >= 0; k-- {
		above[k] = above[k+1] + masses[k+1]
	}
	used := points
	for used > 1 && masses[used-1] == 0 {
		used--
	}
	return totalLaw{masses[:used], above}
}
