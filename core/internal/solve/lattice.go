package solve

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

const mostLatticePoints = 1500

// latticeSpan is the largest amount of which every claim is a multiple, or 0 if that makes too many points.
func latticeSpan(s *scenario.Scenario) float64 {
	m := s.Continuous
	if m.Interest > 0 || m.Claims.Continuous > 0 || len(m.Claims.Atoms) > mostLatticePoints {
		return 0
	}
	reach := slices.Max(s.Capitals) + m.Premium.Linear*s.Horizon
	span := 0.0
	for _, atom := range m.Claims.AtomsIn(0, reach) {
		for other := atom.At; other > 1e-10*atom.At; { // Euclid's algorithm
			span, other = other, math.Abs(math.Remainder(span, other))
		}
		if span = atom.At / math.Round(atom.At/span); reach >= mostLatticePoints*span {
			return 0
		}
	}
	for _, atom := range m.Claims.AtomsIn(0, reach) {
		if math.Abs(math.Remainder(atom.At, span)) > 1e-12*atom.At {
			return 0
		}
	}
	return span
}

// onLattice is exact for claims on a lattice and no interest, where ψ has kinks that polynomials fit badly.
// Between two times at which capital and premiums reach a lattice point, ruin is only a matter of the total by then.
func onLattice(s *scenario.Scenario, answers []Answer, clock *budget.Clock) {
	m, span := s.Continuous, latticeSpan(s)
	reach := slices.Max(s.Capitals) + m.Premium.Linear*s.Horizon // a larger claim ruins, whatever its size
	step := span / m.Premium.Linear
	whole := newTotalLaw(m.Claims, span, m.Arrivals.Rate*step, reach, clock)
	for i, capital := range s.Capitals {
		level := math.Floor(capital / span * (1 + 1e-12))
		alive, ruined := []float64{1}, 0.0 // by the total so far
		for t := 0.0; t < s.Horizon; level++ {
			end, total := min(((level+1)*span-capital)/m.Premium.Linear, s.Horizon), whole
			if math.Abs(end-t-step) > 1e-11*step {
				total = newTotalLaw(m.Claims, span, m.Arrivals.Rate*(end-t), reach, clock)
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
		answers[i] = Answer{Value: ruined, Error: max(1e-9*ruined, Smallest), Solver: "lattice recursion", Accurate: true}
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
		if count > expected && weight < 1e-30*masses[points]+Smallest*1e-10 {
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
