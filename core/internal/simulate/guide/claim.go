package guide

import (
	"sort"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/simulate/path"
)

// landing is where the cells of a claim, or of a block of them, leave a reserve. It is the same at all times.
type landing struct {
	// places has one for each cell that does not surely ruin. Of the last, the share ruinous does.
	places  []Place
	ruinous float64
}

func (g *Guide) landing(b, node int) *landing {
	for len(g.landings) <= b {
		g.landings = append(g.landings, make([]*landing, len(g.Reserves)))
	}
	if known := g.landings[b][node]; known != nil {
		return known
	}
	k, reserve, l := g.Claims.blocks[b], g.Reserves[node], &landing{}
	if b == 0 {
		reserve += g.earned
	}
	covered := reserve * (1 + path.Rounding)
	near := node
	for cell := range sort.Search(len(k.lows), func(cell int) bool { return k.lows[cell] > covered }) {
		size := k.means[cell]
		if k.highs[cell] > covered {
			size, l.ruinous = (k.lows[cell]+reserve)/2, (k.highs[cell]-reserve)/(k.highs[cell]-k.lows[cell])
			if p := g.Claims.Cells; b == 0 {
				l.ruinous = numerics.Clamp((g.Claims.Law.Survival(covered)-numerics.Exp(-p.Edges[cell+1]))/p.Masses[cell], 0, 1)
			}
		}
		place := g.Reserve(reserve-size, near)
		l.places, near = append(l.places, place), place.Node
		if k.highs[cell] > covered {
			break
		}
	}
	g.landings[b][node] = l
	return l
}

// afterClaim fills in the chance of ruin, at once or later, after each cell of the claims' kernel.
func (g *Guide) afterClaim(chances []float64, after *sheet, l *landing, memory []int, gapState int) {
	open := chances[:len(l.places)]
	for cell, place := range l.places {
		state := gapState
		if memory != nil {
			state += memory[cell] * g.Gaps.States()
		}
		open[cell] = after.pieces[place.Node*after.states+state].at(place.Share)
	}
	numerics.ExpAll(open, 1, 1, 0)
	if last := len(open) - 1; last >= 0 {
		open[last] += l.ruinous * (1 - open[last])
	}
	for cell := len(open); cell < len(chances); cell++ {
		chances[cell] = 1
	}
}

// claimStage computes ψ just before a block of claims, up to a node, from ψ just after it.
func (g *Guide) claimStage(before *sheet, b, time int) {
	k, gapStates := g.Claims.blocks[b], before.states/len(g.Claims.blocks[b].rows)
	chances := g.scratch(len(k.means))
	for node := before.first; node <= before.last; node++ {
		l, pieces := g.landing(b, node), before.pieces[node*before.states:]
		for gapState := range gapStates {
			for state, row := range k.rows {
				if state == 0 || k.remembers(state) != k.remembers(state-1) {
					g.afterClaim(chances, g.after[time], l, k.memoryIn(state), gapState)
					g.clock.Tick(len(l.places)/chancesPerWork + 1)
				}
				pieces[state*gapStates+gapState].value = g.logOf(dot(row, chances))
			}
		}
		g.clock.TickProducts(before.states * len(chances))
	}
	before.fit(g.Reserves)
}

// beforeBlock returns ψ just before a block of claims, at least up to a node.
func (g *Guide) beforeBlock(b, time, last int) *sheet {
	for len(g.before) <= b {
		g.before = append(g.before, make([]*sheet, len(g.times)))
	}
	before := g.before[b][time]
	if before == nil {
		states := len(g.Claims.blocks[b].rows)
		if b == 0 {
			states = g.states()
		}
		before = newSheet(len(g.Reserves), states)
		before.first, before.last = g.blocks[b].firstNode, -1
		g.before[b][time] = before
	}
	if before.last < last {
		before.last = last
		g.claimStage(before, b, time)
	}
	return before
}

// ClaimChances returns the chance of ruin after a claim in each cell, at a time and a reserve of the guide's.
// The slice is good until the next call.
func (g *Guide) ClaimChances(time, node int, state State) []float64 {
	chances := g.scratch(g.Claims.Cells.Len())
	g.afterClaim(chances, g.after[time], g.landing(0, node), g.Claims.single.memoryIn(state.Claim), state.Gap)
	return chances
}
