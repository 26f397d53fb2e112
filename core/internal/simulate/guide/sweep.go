package guide

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// block says where a block of claims may be taken in one step.
type block struct {
	// leastReserve keeps ruin within the block, which the step would miss, unlikely.
	leastReserve float64
	// drift is what the reserve gains over the block, before interest.
	drift float64
	// firstNode is the lowest that the block's gaps can bring such a reserve to.
	firstNode int
	early     []float64 // by node, for earlyRuin
}

const (
	// A block's deviation is at most a third of the reserve, and its drift a sixth. A path to ruin then takes six blocks or more.
	deviationsInReserve, driftsInReserve = 3, 6
	// The gaps of a block move a reserve by less than these factors, but for a negligible chance.
	leastFactor, largestFactor = 0.125, 3
	// A sheet has settled when no value changes by more than this in a sweep. For ever, a change may recur for hundreds of sweeps.
	settled, settledForEver       = 0.01, 0.0005
	mostSweeps, mostSweepsForEver = 300, 5000
	// A change of this many times that, after the last sweep, is more than the flicker of a cliff.
	unsettled = 10
	// At a node that steps by blocks, the states other than the fresh one follow it, and are brought up to date only now and then.
	followEvery = 8
	// relevant is how far below the probability at the start, as a logarithm, a value can still matter.
	relevant = 8
)

// planBlocks lists the blocks that some reserve and time can use.
func (g *Guide) planBlocks() {
	m := g.model
	longest := 0.0
	for time := range g.times {
		longest = max(longest, g.longestBlock(time))
	}
	g.blocks = []block{{}}
	for b := 1; blockLength(b) <= longest; b++ {
		if b < g.Claims.base {
			g.blocks = append(g.blocks, block{leastReserve: math.Inf(1)})
			continue
		}
		claims, gaps := g.Claims.block(b, g.clock), g.Gaps.block(b, g.clock)
		_, claimSpread := claims.body()
		_, gapSpread := gaps.body()
		noise := m.Volatility * m.Volatility
		if size := m.Premium.Size; size != nil {
			noise += m.Premium.PaymentRate * size.Typical() * size.Mean()
		}
		spread := math.Sqrt(claimSpread*claimSpread + math.Pow(m.Premium.Mean()*gapSpread, 2) + noise*gaps.centre)
		next := block{drift: m.Premium.Mean()*gaps.centre - claims.centre}
		next.leastReserve = max(deviationsInReserve*spread, driftsInReserve*math.Abs(next.drift), m.Claims.Typical())
		if g.checkEvery > 0 { // no premium comes in between checks
			next.leastReserve = max(next.leastReserve, driftsInReserve*claims.centre)
		}
		if !(next.leastReserve < g.Top()) {
			return
		}
		next.firstNode = nodeBelow(g.Reserves, leastFactor*next.leastReserve)
		g.blocks = append(g.blocks, next)
	}
}

// longestBlock is the most claims that one step from a time may take: those until the next time, and few enough
// for interest to be a small part of the drift.
func (g *Guide) longestBlock(time int) float64 {
	const mostClaims = 1e15
	claims := min(g.Rate/(driftsInReserve*g.model.Interest), mostClaims)
	next := g.horizon
	if time+1 < len(g.times) {
		next = g.times[time+1]
	}
	span := next - g.times[time]
	if !g.averaged[time] {
		span = g.model.Arrivals.Operational(next) - g.model.Arrivals.Operational(g.times[time])
	}
	return min(claims, g.Rate*span)
}

// earlyRuin is what a block's step misses of ruin by one claim, which meets the reserve before the whole drift is earned.
func (g *Guide) earlyRuin(b, node int) float64 {
	if b == 0 {
		return 0
	}
	block := &g.blocks[b]
	if block.early == nil {
		block.early = make([]float64, len(g.Reserves))
		for k, reserve := range g.Reserves {
			if drift := block.drift + g.model.Interest*reserve*blockLength(b)/g.Rate; drift > 0 && reserve >= block.leastReserve {
				tail := g.Claims.Law.Survival
				block.early[k] = blockLength(b) * (tail(reserve) + 4*tail(reserve+drift/2) - 5*tail(reserve+drift)) / 6 // Simpson's rule
			}
		}
	}
	return block.early[node]
}

// stage is the work of one time: which block each node steps by, and what can follow.
type stage struct {
	time   int
	blocks []int    // by node
	lasts  []int    // by block, the highest node that it is needed at
	waits  [][]wait // by block
	// turns counts, by node, how often the value has changed direction, with the sign of the last change.
	turns []int
}

func (g *Guide) newStage(time int) stage {
	n := len(g.Reserves)
	s := stage{time: time, blocks: make([]int, n), lasts: make([]int, len(g.blocks)), waits: make([][]wait, len(g.blocks)), turns: make([]int, n)}
	longest := g.longestBlock(time)
	for node, reserve := range g.Reserves {
		for b, block := range g.blocks {
			if reserve >= block.leastReserve && blockLength(b) <= longest {
				s.blocks[node] = b
			}
		}
		b := s.blocks[node]
		s.lasts[b] = min(nodeBelow(g.Reserves, largestFactor*reserve)+2, n-1)
		if b > 0 && g.states() > 1 {
			s.lasts[g.Claims.base] = n - 1
		}
	}
	s.lasts[0] = n - 1
	for b, last := range s.lasts {
		if last > 0 {
			s.waits[b] = g.waits(g.Gaps.blocks[b], g.Claims.blocks[b].centre, time)
		}
	}
	return s
}

// solve goes back in time. A short gap ends before the next time, so each sheet depends on itself, and is swept until it settles.
func (g *Guide) solve(earlier *Guide) {
	g.planBlocks()
	for time := len(g.times) - 1; time >= 0; time-- {
		g.after[time] = g.firstGuess(time, earlier)
		s, tolerance, sweeps := g.newStage(time), settled, mostSweeps
		if g.endless(time) {
			tolerance, sweeps = settledForEver, mostSweepsForEver
		}
		change := math.Inf(1)
		for sweep := 1; sweep <= sweeps && change > tolerance && (sweep == 1 || s.dependsOnItself()); sweep++ {
			change = g.sweep(s, sweep%followEvery == 1)
		}
		if change > unsettled*tolerance && s.dependsOnItself() {
			g.Unsettled = true
			for ; time > 0; time-- {
				g.after[time-1] = g.after[time]
			}
			break
		}
		if g.states() > 1 && s.blocks[len(s.blocks)-1] > 0 {
			g.sweep(s, true)
		}
	}
	g.before = g.before[:1]
}

func (g *Guide) endless(time int) bool { return time == len(g.times)-1 && math.IsInf(g.horizon, 1) }

func (s stage) dependsOnItself() bool {
	for _, waits := range s.waits {
		if len(waits) > 0 && waits[0].arrives && waits[0].time.Node == s.time {
			return true
		}
	}
	return false
}

// firstGuess continues the trend of the two later sheets. For ever, it is an earlier guide's, or else the asymptote.
func (g *Guide) firstGuess(time int, earlier *Guide) *sheet {
	const mostTrend = 2
	guess, ratio := newSheet(len(g.Reserves), g.states()), g.ratio(time)
	for node, reserve := range g.Reserves {
		value := g.floor
		if g.endless(time) && earlier != nil {
			value = max(value, earlier.after[earlier.Times()-1].at(earlier.Reserve(reserve, 0), 0))
		} else if g.endless(time) {
			value = g.logOf(g.remainder.At(reserve, g.Rate))
		}
		for i := node * guess.states; i < (node+1)*guess.states; i++ {
			if time+1 < len(g.times) {
				value = g.after[time+1].pieces[i].value
			}
			if ratio > 0 && g.after[time+2].pieces[i].value > g.floor {
				value = numerics.Clamp(value+min(1/ratio, mostTrend)*(value-g.after[time+2].pieces[i].value), g.floor, value/2)
			}
			guess.pieces[i].value = value
		}
	}
	guess.fit(g.Reserves)
	return guess
}

// bendInTime finds how log ψ bends between a time and the next, in the fresh state. A straight line would err by as much
// at every one of the many short gaps that fit between them.
func (g *Guide) bendInTime(time int) {
	near, far := g.ratio(time), g.ratio(time+1)
	if near == 0 || far == 0 {
		return
	}
	if g.bends[time] == nil {
		g.bends[time] = make([]float64, len(g.Reserves))
	}
	for node := range g.Reserves {
		var w [4]float64
		for k := range w {
			w[k] = g.after[time+k].pieces[node*g.states()].value
		}
		first, second, third := w[1]-w[0], (w[2]-w[1])/near, (w[3]-w[2])/(near*far)
		g.bends[time][node] = monotone(min((second-first)/(1+near), (third-second)/(near+near*far)), first)
	}
}

// mostTurns is how often a value may change direction. Beside a cliff it can flicker for ever, and then it may only rise.
const mostTurns = 8

func (s stage) noteTurn(node int, change float64) {
	switch turns := s.turns[node]; {
	case change > settled && turns <= 0:
		s.turns[node] = 1 - turns
	case change < -settled && turns >= 0:
		s.turns[node] = -1 - turns
	}
}

// sweep applies one step to every node, and returns the largest change that matters.
func (g *Guide) sweep(s stage, followers bool) (change float64) {
	after, n := g.after[s.time], g.states()
	g.bendInTime(s.time)
	nodes := len(g.Reserves)
	if g.endless(s.time) { // the top node keeps its asymptotic value
		nodes--
	}
	g.values = append(g.values[:0], make([]float64, nodes*n)...)
	for node, b := range s.blocks[:nodes] {
		values := g.values[node*n:][:n]
		for state := range values {
			values[state] = after.pieces[node*n+state].value
		}
		if base := min(b, g.Claims.base); b == 0 || (followers && n > 1) {
			g.gapStage(values, s.waits[base], base, node, s.lasts[base])
		}
		if b > 0 {
			g.gapStage(values[:1], s.waits[b], b, node, s.lasts[b])
		}
	}
	matters := -g.depth - relevant
	if g.endless(s.time) {
		matters = max(matters, after.at(g.Reserve(g.capital, 0), 0)-relevant)
	}
	for i, value := range g.values {
		if i >= n {
			value = min(value, after.pieces[i-n].value) // ψ falls with the reserve
		}
		if i%n == 0 {
			s.noteTurn(i/n, value-after.pieces[i].value)
		}
		if turns := s.turns[i/n]; turns > mostTurns || turns < -mostTurns {
			value = max(value, after.pieces[i].value)
		}
		if i%n == 0 && max(value, after.pieces[i].value) > matters {
			change = max(change, math.Abs(value-after.pieces[i].value))
		}
		after.pieces[i].value = value
	}
	after.fit(g.Reserves)
	for _, sheets := range g.before {
		if stale := sheets[s.time]; stale != nil {
			stale.last = -1
		}
	}
	return change
}
