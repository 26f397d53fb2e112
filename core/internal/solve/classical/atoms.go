package classical

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/kept"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// Both solvers here use the moving grid: one exactly, on the claims' own lattice, and one on ever finer grids.

// mostProducts is about what either may spend on one grid. A larger portfolio has fainter kinks, and suits finite elements.
const mostProducts = 4e8

// claimsPerStep is about how many a step has to follow.
const claimsPerStep = 12

func hasOnlyAtoms(s *scenario.Scenario) bool {
	m := s.Continuous
	return m.Premium.Linear > 0 && m.Claims.Continuous == 0
}

func largestSurvived(s *scenario.Scenario, horizon float64) float64 {
	return slices.Max(s.Capitals) + s.Continuous.Premium.Linear*horizon
}

// lattice returns the claims' span and the steps that make a horizon exact, or 0 if there is none or it costs too much.
func lattice(s *scenario.Scenario, horizon float64) (span float64, steps int) {
	m, reach := s.Continuous, largestSurvived(s, horizon)
	atoms := positiveAtoms(m.Claims, reach)
	if len(atoms) == 0 { // every claim ruins
		return reach, 1
	}
	count := math.Ceil(m.Premium.Linear * horizon / atoms[0])
	perNode := (count*claimsPerStep + 2*m.Arrivals.Rate*horizon) * float64(len(atoms)+2)
	return numerics.CommonSpan(atoms, reach*perNode/mostProducts), int(min(count, mostProducts))
}

// HasLattice holds for claims on a lattice at Poisson or seasonal times, with no interest. For ever it takes only seasons.
func HasLattice(s *scenario.Scenario) bool {
	if !hasOnlyAtoms(s) {
		return false
	}
	horizon := s.Horizon
	if s.Infinite() {
		if !s.Continuous.Arrivals.Seasonal() || !s.Continuous.Claims.Listed() {
			return false
		}
		horizon = longEnough(s.Continuous, slices.Max(s.Capitals), latticeError*math.Exp(-AdjustmentCoefficient(s.Continuous)*slices.Max(s.Capitals)))
	}
	span, _ := lattice(s, horizon)
	return span > 0 && numerics.Finite(horizon)
}

// latticeError is the relative error of the lattice recursion, from what it omits and from rounding.
const latticeError = 1e-8

// Lattice solves each capital on the lattice through it. Capitals on one lattice share a solution.
func Lattice(s *scenario.Scenario, _ refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	for first, capital := range s.Capitals {
		for least := 1e-6; !answers[first].Accurate; least = max(min(answers[first].Value/2, least/100), least*least) {
			omitted, horizon := max(latticeError/10*least, refine.Smallest*1e-10), s.Horizon
			if s.Infinite() {
				horizon = longEnough(s.Continuous, capital, omitted)
			}
			span, steps := lattice(s, horizon)
			if span == 0 {
				return
			}
			g := newMovingGrid(s, horizon, capital, span, steps, omitted)
			g.largest = largestSurvived(s, horizon)
			psi := g.solve(clock)
			for i := first; i < len(answers); i++ {
				if math.Abs(math.Remainder(s.Capitals[i]-capital, span)) < 1e-10*span && !answers[i].Accurate {
					value := g.at(psi, s.Capitals[i])
					miss := 2*omitted + latticeError/10*value
					answers[i] = refine.Answer{Value: value, Error: miss, Solver: "lattice recursion", Accurate: miss <= latticeError*value || value+miss < refine.Smallest}
				}
			}
		}
	}
}

// longEnough is a horizon after which ruin has at most the given probability, by the martingale of a tilt below the
// adjustment coefficient. Any such tilt gives a true bound, and half the coefficient is nearly the best.
func longEnough(m *scenario.Continuous, capital, omitted float64) float64 {
	tilt := AdjustmentCoefficient(m) / 2
	claims := m.Arrivals.Rate * (m.Claims.MGF(tilt) - 1)
	return max(m.Arrivals.Period(), (claims*m.Arrivals.Lead()-tilt*capital-math.Log(omitted))/(tilt*m.Premium.Linear-claims))
}

const (
	// The first grid has so many nodes for each mean claim, and so many steps while one is earned. Each next one has more.
	firstNodes, nodesRatio = 24, 2.1
	firstSteps, stepsRatio = 2, 1.5
	gridLevels             = 8
	// Discounting shrinks late claims towards the span, by at most e^this.
	mostDiscounting = 2
)

// fineGrid is the grid of a level, with its cost in products.
func fineGrid(s *scenario.Scenario, level int, omitted float64) (g *movingGrid, cost float64) {
	m := s.Continuous
	reach := s.Reach() + m.Premium.Linear*s.Horizon
	typical := m.Claims.Limited(1, min(reach, m.Claims.Quantile(m.Claims.Hazard(0)+3))) / m.Claims.Survival(0)
	span := typical / firstNodes / math.Pow(nodesRatio, float64(level))
	steps := math.Ceil(max(m.Premium.Linear/typical, 10*m.Interest) * s.Horizon * firstSteps * math.Pow(stepsRatio, float64(level)))
	atoms := float64(len(m.Claims.AtomsIn(0, reach)))
	if cost = (steps*claimsPerStep + 2*m.Arrivals.Rate*s.Horizon) * (3*atoms + 2) * reach / span; cost > 100*mostProducts {
		return nil, cost
	}
	return newMovingGrid(s.At([]float64{s.Reach()}), s.Horizon, 0, span, int(steps), omitted), cost
}

// HasFineGrid holds for claims that take a list of values at Poisson or seasonal times, on a finite horizon with few of them.
func HasFineGrid(s *scenario.Scenario) bool {
	if !hasOnlyAtoms(s) || s.Continuous.Interest*s.Horizon > mostDiscounting {
		return false
	}
	_, cost := fineGrid(s, 3, 1)
	return cost <= mostProducts
}

// FineGrid refines the moving grid. Its error falls with the square of the span, and beside a kink with the span itself.
func FineGrid(s *scenario.Scenario, goal refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	// The claims that a step leaves out have this chance, and a value is trusted from so many times that.
	const usuallyOmitted, leastOmitted, trusted = 1e-20, 1e-47, 1e6
	refined, omitted := refine.Sequence{Solver: "moving grid", Target: refine.FourDigits, Answers: answers}, usuallyOmitted
	for level := range gridLevels {
		g, _ := fineGrid(s, level, omitted)
		if g == nil {
			return
		}
		psi := kept.Result(s.Kept.Part(refined.Solver, s.Reach(), level, omitted), clock, func() ([]float64, int) { return g.solve(clock), g.size })
		accurate := refined.Add(func(i int) refine.Reading {
			value := g.at(psi, s.Capitals[i])
			if value < trusted*g.omitted {
				value, omitted = math.NaN(), leastOmitted
			}
			return refine.Reading{Value: value, Class: refine.Kinked, Unseen: refine.Unseen{Truncation: g.omitted}}
		})
		if accurate || (omitted == g.omitted && refined.Meets(goal, clock.Work())) {
			return
		}
	}
}
