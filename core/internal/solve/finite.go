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
	maxElements = 420
	// finiteFloor is the least probability that the mesh is refined for.
	finiteFloor = 1e-40
)

// finiteProblem is ∂ψ/∂t = (c + ru)·∂ψ/∂u − λ·ψ + λ·P(X > u) + λ·ψ∗dB, for Poisson arrivals.
type finiteProblem struct {
	*scenario.Scenario
	firstClaim []float64 // the probability of ruin at the first claim, by capital
	clock      *budget.Clock
}

type finiteSolution struct {
	space      elements
	psi, rate  []float64 // ψ and ∂ψ/∂t at the horizon
	atCapitals []float64
	// overswapped is what the swap of the first claim may have added in error. At an atom that claim's share has
	// a full kink, and ψ has only 1 − ψ(0) of it.
	overswapped []float64
}

func (p finiteProblem) solve(edges []float64, terms, steps int) finiteSolution {
	m, space := p.Continuous, elements{edges, terms, numerics.Gauss(terms)}
	a, b := space.transport(m.Premium.Linear, m.Interest, m.Arrivals.Rate), space.source(m.Claims, m.Arrivals.Rate)
	// The first claim carries the sharpest kinks, and is known exactly: its share is swapped for the true one.
	first := a.evolve(b, p.Horizon, steps, p.clock)
	space.addClaims(a, m.Claims, m.Arrivals.Rate, p.clock)
	solution := finiteSolution{space: space, psi: a.evolve(b, p.Horizon, steps, p.clock), rate: b}
	for r, row := range a {
		solution.rate[r] += dot(row, solution.psi)
	}
	for i, capital := range p.Capitals {
		swap := p.firstClaim[i] - space.at(first, capital)
		solution.atCapitals = append(solution.atCapitals, space.at(solution.psi, capital)+swap)
		solution.overswapped = append(solution.overswapped, math.Abs(swap*space.at(solution.psi, 0)))
	}
	return solution
}

// finiteHorizon solves with two degrees and two time steps in each round, and splits the rough elements.
func finiteHorizon(s *scenario.Scenario, answers []Answer, clock *budget.Clock) {
	p := finiteProblem{Scenario: s, clock: clock}
	for _, capital := range s.Capitals {
		p.firstClaim = append(p.firstClaim, ruinAtFirstClaim(s.Continuous, capital, s.Horizon))
		clock.Tick(5000)
	}
	edges, steps, kinked := startingMesh(s), 6, len(sharpAtoms(s.Continuous.Claims, math.Inf(1))) > 0
	var earlier []float64
	for round := 0; len(edges) <= maxElements && round < 14; round++ {
		coarse := p.solve(edges, 5, steps)
		if finer := splitRough(coarse, s.Capitals, 2e-2); len(finer) > len(edges) && round < 6 && earlier == nil {
			edges = finer
			continue
		}
		fine := p.solve(edges, 7, 2*steps)
		ripples := p.ripples(fine, steps)
		var pending, rippled []float64
		for i, value := range fine.atCapitals {
			miss := 2*max(math.Abs(value-coarse.atCapitals[i]), fine.overswapped[i]) + 1e-6*math.Abs(value)
			// Across a kink two solutions agree by luck too often, so a third, on another mesh, has to agree too.
			settled := !kinked || earlier != nil
			if kinked && settled {
				miss = max(miss, 2*math.Abs(value-earlier[i])) + 2e-5*math.Abs(value)
			}
			if kinked && miss+ripples[i] > fourDigits*value { // not yet converging, so even three solutions say little
				miss *= 3
			} else if kinked { // and when they agree, no more than four digits are claimed
				miss = 0.9999*fourDigits*value - ripples[i]
			}
			if math.Abs(value)+miss < finiteFloor || answers[i].Accurate {
				continue
			}
			if settled && value >= p.firstClaim[i]*(1-1e-4) {
				answers[i] = Answer{Value: value, Error: miss + ripples[i], Solver: "finite elements", Accurate: miss+ripples[i] <= fourDigits*value}
			}
			if !answers[i].Accurate {
				pending = append(pending, s.Capitals[i])
			}
			if ripples[i] > fourDigits*value/2 {
				rippled = append(rippled, s.Capitals[i])
			}
		}
		if len(pending) == 0 {
			return
		}
		finer := edges
		for tolerance := 1e-4; len(finer) == len(edges) && tolerance > 1e-9; tolerance /= 4 {
			finer = splitRough(fine, pending, tolerance)
		}
		if kinked {
			finer = shifted(splitAlongReserves(finer, pending, s), s.Continuous.Claims, 0.3*math.Pow(-1, float64(round)))
		}
		if steps += steps / 2; len(rippled) > 0 {
			finer, steps = splitWidest(finer, s.Continuous.ClaimFreeReserve(slices.Max(rippled), s.Horizon)), steps*4/3
		}
		edges, steps, earlier = finer, min(steps, 128), fine.atCapitals
	}
}

func (p finiteProblem) ripples(solution finiteSolution, steps int) (sizes []float64) {
	var slopes []float64
	typical := p.Continuous.Claims.Typical()
	for _, capital := range p.Capitals {
		slope := math.Log(solution.space.at(solution.psi, capital)/solution.space.at(solution.psi, capital+typical)) / typical
		if !numerics.Finite(slope) {
			slope = 0
		}
		slopes = append(slopes, slope)
	}
	r := newRipple(p.Scenario, slices.Max(slopes))
	p.clock.Tick(100_000)
	for i, capital := range p.Capitals {
		reach := p.Continuous.ClaimFreeReserve(capital, p.Horizon)
		resolved := min(6/widestBelow(solution.space.edges, reach), 2*float64(steps)/(reach-capital))
		sizes = append(sizes, r.size(solution.space.at(solution.rate, capital), slopes[i], resolved))
		p.clock.Tick(2000)
	}
	return sizes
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
