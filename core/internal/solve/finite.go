package solve

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

const (
	maxTerms    = 8
	maxElements = 260
	// finiteFloor is the least probability that the mesh is refined for.
	finiteFloor = 1e-40
)

// finiteHorizon solves ∂ψ/∂t = (c + ru)·∂ψ/∂u − λ·ψ + λ·P(X > u) + λ·ψ∗dB for Poisson arrivals.
// Each round solves with two degrees and two time steps, and splits the elements where the solution is rough.
func finiteHorizon(s *scenario.Scenario, answers []Answer, clock *budget.Clock) {
	m := s.Continuous
	edges := startingMesh(s)
	firstClaim := make([]float64, len(s.Capitals))
	for i, capital := range s.Capitals {
		firstClaim[i] = ruinAtFirstClaim(m, capital, s.Horizon)
	}
	solveOn := func(terms, steps int) (space elements, solution, values []float64) {
		space = elements{edges, terms, numerics.Gauss(terms)}
		a, b := space.transport(m.Premium.Linear, m.Interest, m.Arrivals.Rate), space.source(m.Claims, m.Arrivals.Rate)
		// The first claim carries the sharpest kinks, and is known exactly: its share is swapped for the true one.
		first := a.evolve(b, s.Horizon, steps, clock)
		space.addClaims(a, m.Claims, m.Arrivals.Rate, clock)
		solution = a.evolve(b, s.Horizon, steps, clock)
		for i, capital := range s.Capitals {
			values = append(values, space.at(solution, capital)-space.at(first, capital)+firstClaim[i])
		}
		return space, solution, values
	}
	steps := 6
	for round := 0; len(edges) <= maxElements && round < 14; round++ {
		space, solution, coarse := solveOn(5, steps)
		finer := splitRough(space, solution, s.Capitals, 2e-2)
		if len(finer) > len(edges) && round < 6 {
			edges = finer
			continue
		}
		space, solution, fine := solveOn(7, 2*steps)
		refined := refinement{solver: "finite elements", target: 5e-5, floor: 1e-6, answers: answers}
		refined.add(coarse, 0)
		refined.add(fine, 0)
		pending := openCapitals(s.Capitals, answers, firstClaim)
		if len(pending) == 0 {
			return
		}
		finer = edges
		for tolerance := 1e-4; len(finer) == len(edges) && tolerance > 1e-9; tolerance /= 4 {
			finer = splitRough(space, solution, pending, tolerance)
		}
		edges, steps = finer, steps*3/2
	}
}

// openCapitals lists the capitals that need another round, and withdraws answers that cannot be trusted.
func openCapitals(capitals []float64, answers []Answer, firstClaim []float64) (pending []float64) {
	for i, a := range answers {
		if math.Abs(a.Value)+a.Error < finiteFloor || a.Value < firstClaim[i]*(1-1e-4) {
			answers[i] = Answer{}
		}
		if !answers[i].Accurate && math.Abs(a.Value)+a.Error >= finiteFloor {
			pending = append(pending, capitals[i])
		}
	}
	return pending
}

func ruinAtFirstClaim(m *scenario.Continuous, capital, horizon float64) float64 {
	rate := m.Arrivals.Rate
	horizon = min(horizon, 700/rate)
	marks := numerics.Graded(0, horizon*1e-10, 8, horizon)
	for _, x := range m.Claims.Breaks() {
		marks = append(marks, scenario.TimeToReach(x, capital, m.Premium.Linear, m.Interest))
	}
	return numerics.Integrate(func(t float64) float64 {
		return rate * math.Exp(-rate*t) * m.Claims.Survival(m.ClaimFreeReserve(capital, t))
	}, numerics.Edges(0, horizon, marks))
}

// startingMesh grows geometrically to well past any reserve that a path can reach, or from which ruin still matters.
func startingMesh(s *scenario.Scenario) []float64 {
	m, largest := s.Continuous, slices.Max(s.Capitals)
	scale := m.Claims.Typical()
	safe := 1e3 * (largest + m.Arrivals.Rate*s.Horizon*scale + m.Claims.Quantile(min(m.Claims.Hazard(largest)+25, 600)))
	top := 4*min(m.ClaimFreeReserve(largest, s.Horizon), safe, 1e200) + scale
	marks := numerics.Graded(0, scale/4, 1.9, top)
	sharp := slices.Clone(m.Claims.Kinks())
	for _, atom := range m.Claims.AtomsIn(0, top) {
		if atom.Mass >= 0.05*(m.Claims.Survival(atom.At)+atom.Mass) && len(sharp) < 24 {
			sharp = append(sharp, atom.At)
		}
	}
	marks = slices.DeleteFunc(marks, func(x float64) bool {
		return slices.ContainsFunc(sharp, func(kink float64) bool { return math.Abs(kink-x) < 0.15*x })
	})
	return numerics.Edges(0, top, marks, sharp)
}

// splitRough halves the elements whose highest terms are large beside the probabilities that they influence.
func splitRough(space elements, solution, capitals []float64, tolerance float64) []float64 {
	largest := slices.Max(capitals)
	least := max(finiteFloor, math.Abs(space.at(solution, largest)))
	edges := []float64{0}
	for i := range space.count() {
		from, to := space.edges[i], space.edges[i+1]
		top, mean := space.roughness(solution, i)
		// The last elements feel the artificial top, which never reaches a capital.
		if top > tolerance*max(mean, least) && to < space.edges[space.count()]/2 && to-from > 1e-6*space.edges[1] {
			edges = append(edges, (from+to)/2)
		}
		edges = append(edges, to)
	}
	return edges
}
