// Package guide computes a rough ψ(time, reserve, state) of the continuous model, by which a simulation is steered.
//
// It is dynamic programming from claim to claim, on log ψ, with claims and gaps cut into cells. It sums over all that can
// happen next, and so holds every way to ruin. It shares nothing with the solvers, and its errors cost time but no bias.
package guide

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/simulate/cells"
	"github.com/ruin-calculator/ruin/core/internal/simulate/income"
	"github.com/ruin-calculator/ruin/core/internal/simulate/remainder"
)

// Guide is for one claim rate, which matters where that is random.
type Guide struct {
	Rate         float64
	Claims, Gaps *Sequence
	// FirstGap has finer cells than Gaps, since every path draws from it.
	FirstGap *cells.Partition
	// Reserves are the nodes, from 0.
	Reserves []float64
	// Ladder is nil where the income is steady.
	Ladder *income.Ladder

	// Unsettled says that the sweeps were given up, so that ψ may be far larger than shown.
	Unsettled bool
	// Work is what the sweeps took.
	Work int64

	timeline
	// span, unless 0, is the step of a lattice that the reserve moves on. Between its points ψ is constant.
	span float64
	// earned is the least that a gap earns. Just before a claim the nodes lie that much higher, so that a fixed gap
	// leads from node to node: each interpolation wears away some of the edge of what is possible.
	earned              float64
	capital, coarseness float64
	model               *scenario.Continuous
	remainder           *remainder.Remainder
	clock               *budget.Clock
	// depth is about −log ψ at the start, and floor the least value that a sheet holds.
	depth, floor float64
	blocks       []block
	after        []*sheet    // just after a claim, by time
	before       [][]*sheet  // just before a block of claims, by block and time
	bends        [][]float64 // in time, by time and node
	landings     [][]*landing
	singleWaits  [][]wait

	chances, logs, values []float64
	arrived               []arrival
}

// State is what the claims and the gaps remember. Its zero value is a fresh start.
type State struct{ Claim, Gap int }

const (
	leastChance = 1e-300
	latticeTie  = 1e-6 // of a span
	// The work of the guide, in the clock's units.
	chancesPerWork, incomeWork = 3, 10
)

// Use makes the guide count its work on a clock, from now on.
func (g *Guide) Use(clock *budget.Clock) { g.clock = clock }

// Top is the largest reserve that the guide knows.
func (g *Guide) Top() float64 { return g.Reserves[len(g.Reserves)-1] }

// Times is the number of times that it has.
func (g *Guide) Times() int { return len(g.times) }

func (g *Guide) states() int { return g.Claims.States() * g.Gaps.States() }

// Start is the chance of ruin from a capital.
func (g *Guide) Start(capital float64) float64 {
	return numerics.Clamp(dot(g.FirstGap.Masses, g.FirstGapChances(capital)), math.Exp(g.floor), 1)
}

// Time finds a time among the guide's, walking from one near it.
func (g *Guide) Time(time float64, near int) Place {
	if len(g.times) == 1 {
		return Place{}
	}
	if g.period > 0 {
		time -= g.period * max(0, math.Ceil(time/g.period*(1-tie))-1)
	}
	return g.place(time, near)
}

// Reserve is the same for a reserve.
func (g *Guide) Reserve(reserve float64, near int) Place {
	return Locate(g.Reserves, g.onLattice(reserve), near)
}

// Exposed finds a reserve that is about to meet a claim, whose nodes lie higher than the others.
func (g *Guide) Exposed(reserve float64, near int) Place { return g.Reserve(reserve-g.earned, near) }

// ExposedAt is the reserve at such a node.
func (g *Guide) ExposedAt(node int) float64 { return g.Reserves[node] + g.earned }

func (g *Guide) onLattice(amount float64) float64 {
	if g.span == 0 {
		return amount
	}
	return g.span * math.Floor(amount/g.span+latticeTie)
}

// LogAfter is log ψ just after a claim.
func (g *Guide) LogAfter(time, reserve Place, state State) float64 {
	index := state.Claim*g.Gaps.States() + state.Gap
	value := g.after[time.Node].at(reserve, index)
	if time.Share == 0 {
		return value
	}
	return g.between(value, g.after[time.Node+1].at(reserve, index), time.Share)
}

// LogBefore is log ψ just before a claim.
func (g *Guide) LogBefore(time, reserve Place, state State) float64 {
	index, last := state.Claim*g.Gaps.States()+state.Gap, len(g.Reserves)-1
	value := g.beforeBlock(0, time.Node, last).at(reserve, index)
	if time.Share == 0 {
		return value
	}
	return g.between(value, g.beforeBlock(0, time.Node+1, last).at(reserve, index), time.Share)
}

func (g *Guide) logOf(chance float64) float64 {
	return numerics.Clamp(numerics.Log(chance+leastChance), g.floor, 0)
}

func (g *Guide) scratch(n int) []float64 {
	if cap(g.chances) < n {
		g.chances = make([]float64, n)
	}
	return g.chances[:n]
}
