package classical

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// movingGrid solves for claims that take a list of values, at Poisson or seasonal times, on a finite horizon.
//
// Such claims send kinks through ψ as fast as the premium comes in, and polynomials fit those badly. They stand still
// in the room: the discounted reserve plus the discounted premiums still to come. Only claims change the room, and ruin
// is a room below those premiums, a barrier that falls to 0. While the barrier falls by no more than a claim, only the
// last of j claims can cross it and stay near, and does so if all j came before the barrier passed. So a step is exact.
type movingGrid struct {
	model   *scenario.Continuous
	horizon float64
	// The nodes lie at the rooms origin + i·span, for i below size.
	origin, span float64
	size, steps  int
	// omitted bounds the chance of more claims in a step than are followed.
	omitted float64
	// Every claim above largest ruins from the capitals, so it need not lie on the grid.
	largest float64
}

// barrier is the present value of the premiums after a time.
func (g *movingGrid) barrier(t float64) float64 {
	return g.model.Premium.Linear * math.Exp(-g.model.Interest*t) * numerics.Annuity(g.model.Interest, g.horizon-t)
}

// passes is the time at which the barrier passes a room.
func (g *movingGrid) passes(room float64) float64 {
	m := g.model
	earned := max(0, g.barrier(0)-room) / m.Premium.Linear
	if m.Interest == 0 {
		return earned
	}
	return -math.Log1p(-m.Interest*earned) / m.Interest
}

// firstAbove is the first node that is not below a room.
func (g *movingGrid) firstAbove(room float64) int {
	const tie = 1e-9
	return min(max(0, int(math.Ceil((room-g.origin)/g.span-tie))), g.size)
}

// newMovingGrid has nodes from the given capital up to the largest.
func newMovingGrid(s *scenario.Scenario, horizon, capital, span float64, steps int, omitted float64) *movingGrid {
	g := &movingGrid{model: s.Continuous, horizon: horizon, span: span, steps: steps, omitted: omitted, largest: math.Inf(1)}
	g.origin = math.Mod(g.barrier(0)+capital, span) - span
	g.size = int((g.barrier(0)+slices.Max(s.Capitals)-g.origin)/span) + 4
	return g
}

// tap is a claim that lowers the room by so many nodes.
type tap struct {
	nodes int
	mass  float64
}

// taps returns the positive claims, discounted, and the chance of one that leaves the grid. A claim between two nodes
// is spread over three, so that it keeps its mean and its variance.
func (g *movingGrid) taps(discount float64) (taps []tap, beyond float64) {
	claims, reach := g.model.Claims, min(float64(g.size)*g.span/discount, g.largest)
	positive := claims.Survival(0)
	add := func(nodes, mass float64) {
		i, found := slices.BinarySearchFunc(taps, int(nodes), func(t tap, nodes int) int { return t.nodes - nodes })
		if !found {
			taps = slices.Insert(taps, i, tap{nodes: int(nodes)})
		}
		taps[i].mass += mass / positive
	}
	for _, atom := range claims.AtomsIn(0, reach) {
		position := atom.At * discount / g.span
		nearest := max(1, math.Round(position))
		off := position - nearest
		if math.Abs(off) < 1e-9 {
			add(nearest, atom.Mass)
			continue
		}
		add(nearest-1, atom.Mass*off*(off-1)/2)
		add(nearest, atom.Mass*(1-off*off))
		add(nearest+1, atom.Mass*off*(off+1)/2)
	}
	return taps, claims.Survival(reach) / positive
}

// solve returns ψ at each node, at time 0.
func (g *movingGrid) solve(clock *budget.Clock) []float64 {
	arrivals := g.model.Arrivals
	pad := int(min(float64(g.size), g.model.Claims.High/g.span)) + 3 // nodes below the barrier that a claim can reach
	clock.Reserve(5 * g.size)
	psi, sum, next := make([]float64, g.size), make([]float64, pad+g.size), make([]float64, pad+g.size)
	for step := g.steps; step > 0; step-- {
		from, to := g.horizon*float64(step-1)/float64(g.steps), g.horizon*float64(step)/float64(g.steps)
		start, length := arrivals.Operational(from), arrivals.Operational(to)-arrivals.Operational(from)
		if length <= 0 {
			continue
		}
		low, high := g.firstAbove(g.barrier(to)), g.firstAbove(g.barrier(from))
		early := make([]float64, high-low) // the share of the step's claims that come while the barrier is above each node
		for i := range early {
			early[i] = numerics.Clamp((arrivals.Operational(g.passes(g.origin+float64(low+i)*g.span))-start)/length, 0, 1)
		}
		taps, beyond := g.taps(numerics.Annuity(g.model.Interest, to-from) / (to - from) * math.Exp(-g.model.Interest*from))
		expected := arrivals.Rate * length * g.model.Claims.Survival(0)
		// Horner's rule sums over the number of claims. ruined is the sum's value below the barrier.
		clear(sum)
		ruined := 0.0
		for claims := mostClaims(expected, g.omitted/float64(g.steps)); claims >= 0; claims-- {
			weight, out := math.Exp(claims*math.Log(expected)-expected-numerics.LogGamma(claims+1)), next[pad+low:]
			for i := range out {
				out[i] = beyond*ruined + weight*psi[low+i]
			}
			for i, share := range early {
				if share > 0 && claims > 0 {
					out[i] += weight * numerics.Pow(share, claims) * (1 - psi[low+i])
				}
			}
			for _, t := range taps {
				dense.AddScaled(out, t.mass, sum[pad+low-t.nodes:][:len(out)])
			}
			ruined += weight
			for i := low; i < pad+low; i++ {
				next[i] = ruined
			}
			sum, next = next, sum
			clock.TickProducts((len(taps)+2)*len(out) + pad + 40*len(early))
		}
		copy(psi[low:], sum[pad+low:])
	}
	return psi
}

// mostClaims is a count that a Poisson law exceeds with less than the given probability.
func mostClaims(expected, omitted float64) float64 {
	count := math.Ceil(2 * expected)
	for (count+1)*math.Log(expected)-expected-numerics.LogGamma(count+2) > math.Log(omitted/2) {
		count++
	}
	return count
}

// at reads a solution at a capital, by a parabola through three nodes from the origin's capital on.
func (g *movingGrid) at(psi []float64, capital float64) float64 {
	position := (g.barrier(0) + capital - g.origin) / g.span
	nearest := math.Round(position)
	if math.Abs(position-nearest) < 1e-9 {
		return psi[int(nearest)]
	}
	i := max(int(nearest), g.firstAbove(g.barrier(0))+1)
	off := position - float64(i)
	return psi[i-1]*off*(off-1)/2 + psi[i]*(1-off*off) + psi[i+1]*off*(off+1)/2
}

// positiveAtoms lists the claims above 0 that are within reach.
func positiveAtoms(claims *laws.Law, reach float64) (values []float64) {
	for _, atom := range claims.AtomsIn(0, reach) {
		values = append(values, atom.At)
	}
	return values
}
