package guide

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/simulate/income"
)

// wait is a cell of the gaps, or the part of one on one side of the horizon or of a change of season. It is the same at all reserves.
type wait struct {
	cell        int
	share, span float64
	// arrives says that a claim ends it, at the given place in time. Otherwise the horizon does.
	arrives bool
	time    Place
	// A reserve grows to growth·reserve + gain, less the centre of the block of claims.
	growth, gain float64
}

// waits lists what can follow a time of the guide's.
func (g *Guide) waits(k *kernel, claims float64, time int) (all []wait) {
	process, now := g.model.Arrivals, g.times[time]
	seasonal := process.Seasonal() && !g.averaged[time]
	start, left := now, arrivals.Reach(g.horizon)-now // both in operational time, like the gaps
	if seasonal {
		start = process.Operational(now)
		left = process.Operational(arrivals.Reach(g.horizon)) - start
	}
	near := time
	add := func(cell int, share, gap float64) {
		w := wait{cell: cell, share: share, span: min(max(gap, 0), LongestWait), arrives: true}
		if seasonal {
			w.span = max(0, process.Calendar(start+w.span)-now)
		}
		if w.time = g.place(now+w.span, near); w.time.Node < time { // a gap too short to leave the check just passed
			w.time = Place{Node: time}
		}
		near = w.time.Node
		w.growth, w.gain = g.accumulation(w.span, claims)
		if claims == 0 {
			w.gain -= g.earned
		}
		if w.gain -= w.growth * g.prepaidFrom(time); g.checkEvery > 0 && !g.averaged[w.time.Node] {
			w.gain += g.prepaid(now+w.span, max(g.checkAfter(now), g.model.NextCheck(now+w.span, g.horizon)))
		}
		all = append(all, w)
	}
	for cell, mean := range k.means {
		low, high := k.lows[cell]+k.centre, k.highs[cell]+k.centre
		limit := left
		if seasonal {
			limit = min(left, g.nextSeason(start+low)-start)
		}
		if g.checkEvery > 0 && !g.averaged[time] {
			if check := g.checkAfter(max(now, process.Calendar(start+low)*(1-2*tie))); check < g.horizon {
				limit = min(limit, process.Operational(check)-start)
			}
		}
		share := 0.0
		switch {
		case high <= limit:
			add(cell, 1, mean+k.centre)
			continue
		case low <= limit:
			share = numerics.Clamp((limit-low)/(min(high, 2*(mean+k.centre)-low)-low), leastShare, 1)
			add(cell, share, min((low+limit)/2, mean+k.centre))
		}
		if limit < left && share < 1 {
			add(cell, 1-share, (limit+min(high, left, 2*(mean+k.centre)))/2)
		} else if share < 1 && !g.model.FallsOnlyAtClaims() {
			all = append(all, wait{cell: cell, share: 1 - share, span: g.horizon - now})
		}
	}
	return all
}

const (
	// LongestWait stands in for the endless gap of a rate of 0.
	LongestWait = 1e100
	// leastShare of a cell lies before a horizon that it only touches, as with an atom at its lower end.
	leastShare = 0.1
)

// nextSeason is the operational time at which the season ends that is under way at the given one.
func (g *Guide) nextSeason(operational float64) float64 {
	process := g.model.Arrivals
	length := process.Period() / float64(len(process.Seasons()))
	return process.Operational(length * (math.Floor(process.Calendar(operational*(1+tie))/length) + 1))
}

// accumulation is what a span does to a reserve, where claims of the given amount are spread over it.
func (g *Guide) accumulation(span, claims float64) (growth, gain float64) {
	m := g.model
	if m.Interest > 0 {
		span = min(span, -math.Log(leastChance)/2/m.Interest)
	}
	if claims != 0 && span > 0 {
		claims *= numerics.Annuity(-m.Interest, span) / span
	}
	return numerics.Exp(m.Interest * span), scenario.Accumulate(0, m.Premium.Linear, m.Interest, span) - claims
}

// arrival is where a wait leaves one reserve.
type arrival struct {
	earlier, later []piece
	share          float64 // between the nodes of the reserve
	// cost is the logarithm of how unlikely the income is that leads there, and dip the chance of ruin on the way.
	cost, dip float64
}

// arrivals follows each wait from a reserve. The sheets are needed up to the last node.
func (g *Guide) arrivals(waits []wait, reserve float64, b, last, near int) []arrival {
	g.arrived = append(g.arrived[:0], make([]arrival, len(waits))...)
	for i := range waits {
		w, a := &waits[i], &g.arrived[i]
		var outlook income.Outlook
		if g.Ladder != nil {
			outlook = g.Ladder.Over(reserve, w.span)
			a.dip = numerics.Exp(outlook.Dip().LogChance)
			g.clock.Tick(incomeWork)
		}
		if !w.arrives {
			continue
		}
		earlier := g.beforeBlock(b, w.time.Node, last)
		later := earlier
		if w.time.Share > 0 {
			later = g.beforeBlock(b, w.time.Node+1, last)
		}
		end := w.growth*reserve + w.gain
		if g.Ladder != nil {
			_, steady := g.accumulation(w.span, 0)
			claims := steady - w.gain
			ways := outlook.Toward(func(reserve float64) float64 {
				place := g.Reserve(reserve-claims, near)
				return g.between(earlier.at(place, 0), later.at(place, 0), w.time.Share)
			})
			end = outlook.End(ways[0].Tilt) - claims
			a.cost = outlook.Cost(ways[0].Tilt) - numerics.Log1p(numerics.Exp(ways[1].LogChance-ways[0].LogChance))
		}
		place := g.Reserve(end, near)
		if bends := g.bends[w.time.Node]; bends != nil {
			a.cost += w.time.Share * (1 - w.time.Share) * (bends[place.Node] + place.Share*(bends[min(place.Node+1, len(bends)-1)]-bends[place.Node]))
		}
		near = place.Node
		a.earlier, a.share = earlier.row(place)
		a.later, _ = later.row(place)
	}
	return g.arrived
}

// afterGap fills in the chance of ruin after each cell of the gaps' kernel.
func (g *Guide) afterGap(chances []float64, waits []wait, arrived []arrival, memory []int, claimState, gapStates int) {
	g.logs = append(g.logs[:0], make([]float64, len(waits))...)
	logs, arrived := g.logs[:len(waits)], arrived[:len(waits)]
	for i := range waits {
		w, a := &waits[i], &arrived[i]
		if !w.arrives {
			logs[i] = g.floor
			continue
		}
		state := claimState * gapStates
		if memory != nil {
			state += memory[w.cell]
		}
		logs[i] = g.between(a.earlier[state].at(a.share), a.later[state].at(a.share), w.time.Share) - a.cost
	}
	numerics.ExpAll(logs, 1, 1, 0)
	clear(chances)
	for i := range waits {
		chances[waits[i].cell] += waits[i].share * (logs[i] + arrived[i].dip*(1-logs[i]))
	}
	g.clock.Tick(len(waits)/chancesPerWork + 1)
}

// gapStage computes ψ at one node just after a claim, from ψ just before the next block. It serves the fresh state
// alone, or else all.
func (g *Guide) gapStage(values []float64, waits []wait, b, node, last int) {
	k := g.Gaps.blocks[b]
	arrived := g.arrivals(waits, g.Reserves[node], b, last, node)
	chances, sheetStates, rows := g.scratch(len(k.means)), len(k.rows), k.rows
	if b > 0 {
		sheetStates = 1
	}
	if len(values) == 1 {
		rows = rows[:1]
	}
	for claimState := range len(values) / len(rows) {
		for state, row := range rows {
			if state == 0 || k.remembers(state) != k.remembers(state-1) {
				g.afterGap(chances, waits, arrived, k.memoryIn(state), claimState, sheetStates)
			}
			values[claimState*len(rows)+state] = g.logOf(dot(row, chances) + g.earlyRuin(b, node))
		}
	}
	g.clock.TickProducts(len(values) * len(chances))
}

// GapChances returns the chance of ruin after a gap in each cell, at a time and a reserve of the guide's.
// The slice is good until the next call.
func (g *Guide) GapChances(time, node int, state State) []float64 {
	if g.singleWaits[time] == nil {
		g.singleWaits[time] = g.waits(g.Gaps.single, 0, time)
	}
	return g.gapChances(g.Gaps.single, g.singleWaits[time], g.Reserves[node], state)
}

// FirstGapChances is the same for the cells of FirstGap, from a capital.
func (g *Guide) FirstGapChances(capital float64) []float64 {
	k := g.Gaps.first(g.FirstGap)
	return g.gapChances(k, g.waits(k, 0, 0), capital+g.prepaidFrom(0), State{})
}

func (g *Guide) gapChances(k *kernel, waits []wait, reserve float64, state State) []float64 {
	arrived := g.arrivals(waits, reserve, 0, len(g.Reserves)-1, nodeBelow(g.Reserves, reserve))
	chances := g.scratch(len(k.means))
	g.afterGap(chances, waits, arrived, k.memoryIn(state.Gap), state.Claim, g.Gaps.States())
	return chances
}
