package simulate

import (
	"math"
	"sort"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// blockSize is a number of variates that stays in the first-level cache.
const blockSize = 1024

// counter is crude Monte Carlo for the continuous model.
//
// Under wasm a call or a mispredicted branch costs more than the arithmetic of a claim. So a block of paths is laid
// end to end, and each stage is one flat loop over the block. Only a path whose claims add up to more than the least
// capital can be ruined, and only such a path is discounted.
type counter struct {
	ledger
	capitals []float64
	horizon  float64
	// remainder bounds the risk left at the horizon, where that stands in for infinity.
	remainder *remainder
	gap       *laws.Law // set if all gaps are independent and alike

	gaps, times, sizes, rates []float64
	places                    []int32 // the place of each claim in its path
	ends                      []int32 // where each path ends
	followers                 []int32
	given, drawn              []float64
	ruins                     []float64 // by how many of the capitals were exceeded
}

func newCounter(sim *Simulator, capitals []float64) *counter {
	m := sim.scenario.Continuous
	c := &counter{ledger: newLedger(sim), capitals: capitals, horizon: sim.scenario.Horizon, ruins: make([]float64, len(capitals)+1)}
	if sim.scenario.Infinite() {
		c.remainder = newRemainder(m)
		c.horizon = c.remainder.practicalHorizon(capitals[len(capitals)-1])
	}
	if m.Arrivals.Ordinary() {
		c.gap = m.Arrivals.GapLaw()
	}
	return c
}

func (c *counter) run(stream *random.Stream, paths int, tallies []Tally) {
	clear(c.ruins)
	for left := paths; left > 0; {
		if c.gap != nil {
			c.layRenewals(stream)
		} else {
			c.layPaths(stream, left)
		}
		c.ends = c.ends[:min(len(c.ends), left)]
		left -= len(c.ends)
		c.drawSizes(stream)
		c.count(stream, tallies)
		c.sim.clock.Tick(len(c.ends)/8 + len(c.sizes)/4 + 1)
	}
	ruined := 0.0
	for i := len(tallies) - 1; i >= 0; i-- {
		ruined += c.ruins[i+1]
		tallies[i].addCount(ruined)
		tallies[i].Bias += ruined * c.relativeBias()
	}
}

// layRenewals cuts a stream of gaps into paths: at least a block's worth, and then to the end of the path under way.
func (c *counter) layRenewals(stream *random.Stream) {
	var at cursor
	for size := blockSize; at.paths == 0 || at.place > 0; size = min(blockSize, 16+int(at.place)) {
		c.gaps = resized(c.gaps, size)
		stream.Exponentials(c.gaps)
		c.gap.Draw(c.gaps)
		c.reserve(int(at.claims+at.paths) + size)
		if at.paths == 0 && at.place == 0 {
			at = cut(c.gaps, arrivals.Reach(c.horizon), at, c.times, c.places, c.ends)
			continue
		}
		for i := 0; i < size && at.place > 0; i++ {
			at = cut(c.gaps[i:i+1], arrivals.Reach(c.horizon), at, c.times, c.places, c.ends)
		}
		checkLength(int(at.place))
		c.sim.clock.Tick(size / 4)
	}
	c.ends = c.ends[:at.paths]
}

type cursor struct {
	time                 float64
	claims, paths, place int32
}

// cut has no branch that depends on the data: it writes every slot, and advances the cursors by 0 or 1.
func cut(gaps []float64, horizon float64, at cursor, times []float64, places, ends []int32) cursor {
	t, claims, paths, place := at.time, int(at.claims), int(at.paths), int(at.place)
	for _, gap := range gaps {
		t += gap
		times[claims], places[claims], ends[paths] = t, int32(place), int32(claims)
		inside := 0
		if t <= horizon {
			inside = 1
		}
		claims, paths, place = claims+inside, paths+1-inside, (place+1)&-inside
		t = math.Float64frombits(math.Float64bits(t) & uint64(-inside))
	}
	return cursor{t, int32(claims), int32(paths), int32(place)}
}

func (c *counter) reserve(n int) {
	c.times, c.places, c.ends = grown(c.times, n), grown(c.places, n), grown(c.ends, n)
}

// grown keeps what the buffer holds.
func grown[T any](buffer []T, n int) []T {
	if buffer = buffer[:cap(buffer)]; len(buffer) < n {
		return append(buffer, make([]T, n)...)
	}
	return buffer
}

func (c *counter) layPaths(stream *random.Stream, most int) {
	process := c.model.Arrivals
	c.times, c.places, c.ends, c.rates = c.times[:0], c.places[:0], c.ends[:0], c.rates[:0]
	for len(c.ends) < most && len(c.ends)+len(c.times) < blockSize {
		start, rate := len(c.times), process.DrawRate(stream)
		if c.remainder == nil || !c.remainder.hopeless(rate) {
			c.times = process.Draw(c.times, stream, rate, c.horizon, maxClaims, c.sim.clock)
		}
		checkLength(len(c.times) - start)
		for place := range len(c.times) - start {
			c.places = append(c.places, int32(place))
		}
		c.ends, c.rates = append(c.ends, int32(len(c.times))), append(c.rates, rate)
	}
	c.sim.clock.Tick(len(c.times) / 2)
}

func (c *counter) drawSizes(stream *random.Stream) {
	c.sizes = resized(c.sizes, int(c.ends[len(c.ends)-1]))
	stream.Exponentials(c.sizes)
	if dependence := c.model.Dependence; dependence.Chain {
		start := int32(0)
		for _, end := range c.ends {
			dependence.Join(c.sizes[start:end], 0, c.sim.clock)
			start = end
		}
	} else if !dependence.Independent() {
		c.joinPairs(dependence.Copula)
	}
	c.model.Claims.Draw(c.sizes)
}

func (c *counter) joinPairs(copula copulas.Copula) {
	c.followers = grown(c.followers, len(c.sizes)+1)
	followers, n := c.followers, 0
	for i, place := range c.places[:len(c.sizes)] {
		followers[n] = int32(i)
		n += int(place & 1)
	}
	c.given, c.drawn = resized(c.given, n), resized(c.drawn, n)
	sizes, given, drawn := c.sizes, c.given, c.drawn
	for k, i := range followers[:n] {
		given[k], drawn[k] = sizes[i-1], sizes[i]
	}
	copulas.NextHazards(copula, drawn, given)
	for k, i := range followers[:n] {
		sizes[i] = drawn[k]
	}
	c.sim.clock.Tick(n / 2)
}

// nextSuspect returns the first claim from the given one at which its path's claims exceed the capital.
func nextSuspect(sizes []float64, places []int32, from int, capital float64) int {
	sum := 0.0
	places = places[:len(sizes)]
	for i := from; i < len(sizes); i++ {
		sum = sizes[i] + math.Float64frombits(math.Float64bits(sum)&uint64(-int64(places[i])>>63))
		if sum > capital {
			return i
		}
	}
	return len(sizes)
}

func (c *counter) count(stream *random.Stream, tallies []Tally) {
	screened := c.model.FallsOnlyAtClaims() && c.remainder == nil
	for path, start := 0, 0; path < len(c.ends); path++ {
		if screened {
			suspect := nextSuspect(c.sizes, c.places, start, c.capitals[0])
			if suspect == len(c.sizes) {
				return
			}
			start = suspect - int(c.places[suspect])
			for int(c.ends[path]) <= suspect {
				path++
			}
		}
		end := int(c.ends[path])
		c.book(stream, c.times[start:end], c.sizes[start:end], c.horizon, nil)
		shortfall := c.shortfall(end - start)
		if c.remainder != nil {
			shortfall = c.addRemainder(path, c.times[start:end], shortfall, tallies)
		}
		exceeded := 0
		for exceeded < len(c.capitals) && shortfall > c.capitals[exceeded] {
			exceeded++
		}
		c.ruins[exceeded]++
		c.sim.clock.Tick((end - start + 4) / 4)
		start = end
	}
}

// addRemainder charges each surviving capital twice the estimated risk that lies beyond the horizon. That estimate
// knows little of dependence, so each ruin in the second half of the horizon is charged twice too.
func (c *counter) addRemainder(path int, times []float64, shortfall float64, tallies []Tally) float64 {
	early := c.shortfall(sort.SearchFloat64s(times, c.horizon/2))
	rate := c.model.Arrivals.Rate
	if c.gap == nil {
		rate = c.rates[path]
	}
	if c.remainder.hopeless(rate) {
		return math.Inf(1)
	}
	income := c.income
	if c.steady {
		income = c.model.Premium.Linear * numerics.Annuity(c.model.Interest, c.horizon)
	}
	for i, capital := range c.capitals {
		if shortfall <= capital {
			reserve := scenario.Accumulate(capital+income-c.paid, 0, c.model.Interest, c.horizon)
			tallies[i].Bias += min(1, 2*c.remainder.at(reserve, rate))
		} else if early <= capital {
			tallies[i].Bias += 2
		}
	}
	return shortfall
}

func (c *counter) witness(stream *random.Stream, path *trail) float64 {
	c.natural(stream, c.horizon, path)
	return numerics.Indicator(c.shortfall(len(c.times)) > c.capitals[0])
}

func (c *counter) natural(stream *random.Stream, horizon float64, path *trail) {
	m := c.model
	c.times = m.Arrivals.Draw(c.times[:0], stream, m.Arrivals.DrawRate(stream), horizon, maxClaims, c.sim.clock)
	c.sizes = resized(c.sizes, len(c.times))
	stream.Exponentials(c.sizes)
	m.Dependence.Join(c.sizes, 0, c.sim.clock)
	m.Claims.Draw(c.sizes)
	c.book(stream, c.times, c.sizes, horizon, path)
	c.sim.clock.Tick(1)
}
