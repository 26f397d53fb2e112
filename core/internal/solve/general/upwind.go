package general

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/elements"
)

// Premiums carry a reserve up across an edge, and claims carry it down. Galerkin's method upwinds each flow by itself.
// Between elements much wider than a claim, an error then climbs from one to the next, damped only by the ratio of the
// two flows, and soon buries a tail that falls faster. So the part of the flows that cancels is taken out at the edge.
// That changes nothing for a continuous ψ.

// crossing describes the flows across an edge, on the scale of the narrower element beside it.
type crossing struct {
	up, claim float64 // the income per unit of time, and the mean claim
	// spread is the claims' second moment, and reach the terms squared over the width: together they give the penalty
	// that a diffusion needs on a jump.
	spread, reach float64
}

func newCrossing(m *scenario.Continuous, space elements.Space, edge int) crossing {
	if edge == 0 || edge == space.Count() || m.Premium.Linear <= 0 && m.Premium.Size == nil {
		return crossing{}
	}
	width := min(space.Width(edge-1), space.Width(edge))
	c := crossing{up: m.Premium.Linear + m.Interest*space.Edges[edge], reach: float64(space.Terms*space.Terms) / width}
	if c.reach*m.Claims.Typical() > 1 {
		return crossing{}
	}
	small := 1 / c.reach
	c.claim = m.Claims.Limited(1, small)
	c.spread = m.Claims.Limited(2, small) * clustering(m.Dependence) * clustering(m.Arrivals.Dependence)
	if size := m.Premium.Size; size != nil {
		c.up += m.Premium.PaymentRate * size.Limited(1, small)
	}
	return c
}

// clustering is about the factor by which a chain raises the variance of a long sum.
func clustering(s copulas.Sequence) float64 {
	if !s.Chain {
		return 1
	}
	correlation := math.Sin(math.Pi / 2 * math.Abs(s.Tau))
	return (1 + correlation) / (1 - correlation)
}

// cancelled is the flow that is taken out at a rate of claims, where no wait lasts much longer than the given time.
func (c crossing) cancelled(rate, longestWait float64) float64 {
	if c.reach == 0 || rate == 0 {
		return 0
	}
	cancelling := min(c.up, rate*c.claim)
	return max(0, cancelling-c.reach*penaltyFactor*(rate*c.spread+cancelling*cancelling*longestWait))
}

// penaltyFactor keeps the operator dissipative, by the usual bound for an interior penalty.
const penaltyFactor = 0.5
