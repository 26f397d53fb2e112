package counting

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/simulate/path"
)

// blockSize is a number of variates that stays in the first-level cache.
const blockSize = 1024

// block is a run of paths laid end to end. Under wasm a call or a mispredicted branch costs more than the
// arithmetic of a claim, so each stage is one flat loop over the block.
type block struct {
	model   *scenario.Continuous
	horizon float64
	// A Poisson process with a known rate needs only its count at first, and its times only if they matter.
	counts     random.Alias
	leastCount int32
	mean       float64

	ends                     []int32 // path i has the claims from ends[i] up to ends[i+1]
	sizes, rates             []float64
	times, gaps, chosenTimes []float64
	followers, limits        []int32
	given, drawn             []float64
}

func newBlock(m *scenario.Continuous, horizon float64) *block {
	b := &block{model: m, horizon: horizon, mean: m.Arrivals.Rate * m.Arrivals.Operational(horizon)}
	if m.Arrivals.Gap != nil || m.Arrivals.Mixing != nil || b.mean == 0 {
		return b
	}
	reach := 9*math.Sqrt(b.mean) + 20
	b.leastCount = int32(max(0, b.mean-reach))
	masses := make([]float64, int(2*reach))
	for k := range masses {
		masses[k] = distuv.Poisson{Lambda: b.mean}.Prob(float64(b.leastCount) + float64(k))
	}
	floats.Scale(1/floats.Sum(masses), masses)
	b.counts = random.NewAlias(masses)
	return b
}

func (b *block) paths() int { return len(b.ends) - 1 }

// draw lays at least one path and at most the given number. Paths whose rate is hopeless get no claims.
func (b *block) draw(stream *random.Stream, most int, hopeless func(rate float64) bool, clock *budget.Clock) {
	switch {
	case b.counts != nil:
		b.layCounts(stream, min(most, 1+int(blockSize/(0.5+b.mean))))
	case b.model.Arrivals.Gap != nil && b.model.Arrivals.Ordinary():
		b.layRenewals(stream, most, clock)
		b.ends = b.ends[:min(len(b.ends), most+1)]
	default:
		b.layEach(stream, most, hopeless, clock)
	}
	b.sizes = resized(b.sizes, int(b.ends[b.paths()]))
	stream.Exponentials(b.sizes)
	if dependence := b.model.Dependence; dependence.Chain {
		b.joinChains(clock)
	} else if dependence.Paired() {
		b.followers = grown(b.followers, len(b.sizes)+1)
		b.follow(b.followers[:findFollowers(b.ends, b.followers)], clock)
	}
	b.model.Claims.Draw(b.sizes)
	clock.Tick(b.paths()/16 + len(b.sizes)/6 + 1)
}

func (b *block) layCounts(stream *random.Stream, paths int) {
	b.ends = grown(b.ends, paths+1)[:paths+1]
	b.counts.RunningTotals(stream, b.leastCount, b.ends[1:])
}

func (b *block) sizesOf(path int32) []float64 { return b.sizes[b.ends[path]:b.ends[path+1]] }

// timesOf returns the claim times of some paths, end to end. Given their number, Poisson times are sorted
// uniforms, which are sums of exponential spacings over their total.
func (b *block) timesOf(stream *random.Stream, paths []int32) []float64 {
	times, process := b.chosenTimes[:0], b.model.Arrivals
	if b.counts == nil {
		for _, path := range paths {
			times = append(times, b.times[b.ends[path]:b.ends[path+1]]...)
		}
		b.chosenTimes = times
		return times
	}
	claims := 0
	for _, path := range paths {
		claims += len(b.sizesOf(path))
	}
	b.gaps, b.chosenTimes = resized(b.gaps, claims+len(paths)), resized(times, claims)
	stream.Exponentials(b.gaps)
	runningSums(b.gaps, b.gaps)
	sums, rest, start, length := b.gaps, b.chosenTimes, 0.0, process.Operational(b.horizon)
	for _, path := range paths {
		n := b.ends[path+1] - b.ends[path]
		own, unit := rest[:n], length/(sums[n]-start)
		for j, sum := range sums[:n] {
			own[j] = (sum - start) * unit
		}
		start, sums, rest = sums[n], sums[n+1:], rest[n:]
	}
	if times = b.chosenTimes; process.Seasonal() {
		for j, t := range times {
			times[j] = process.Calendar(t)
		}
	}
	return times
}

// runningSums is floats.CumSum, unrolled because each turn of a loop goes through a jump table under wasm.
func runningSums(sums, terms []float64) {
	total := 0.0
	for len(terms) >= 4 && len(sums) >= 4 {
		a, b, c, d := terms[0], terms[1], terms[2], terms[3]
		sums[0], sums[1], sums[2] = total+a, total+(a+b), total+(a+b+c)
		total += a + b + c + d
		sums[3] = total
		terms, sums = terms[4:], sums[4:]
	}
	for i, term := range terms {
		total += term
		sums[i] = total
	}
}

// layRenewals cuts a stream of gaps into paths: a block's worth, and then on to the end of the path under way.
func (b *block) layRenewals(stream *random.Stream, most int, clock *budget.Clock) {
	var at cursor
	for size := int(min(blockSize, float64(most)*(b.mean+1))); at.paths == 0 || at.claims > int(b.ends[at.paths]); size = min(blockSize, 16+at.claims-int(b.ends[at.paths])) {
		b.gaps = resized(b.gaps, size)
		stream.Exponentials(b.gaps)
		b.model.Arrivals.Gap.Draw(b.gaps)
		b.times, b.ends = grown(b.times, at.claims+size), grown(b.ends, at.paths+size+2)
		at = cut(b.gaps, arrivals.Reach(b.horizon), at, b.times, b.ends, at.claims > 0)
		path.CheckLength(at.claims - int(b.ends[at.paths]))
		clock.Tick(size / 4)
	}
	b.ends = b.ends[:at.paths+1]
}

type cursor struct {
	time          float64
	claims, paths int
}

// cut stops at the end of a path only if told to finish. Stopping anywhere else would favour short paths.
func cut(gaps []float64, horizon float64, at cursor, times []float64, ends []int32, finish bool) cursor {
	t, claims, paths := at.time, at.claims, at.paths
	for _, gap := range gaps {
		if t += gap; t <= horizon {
			times[claims] = t
			claims++
			continue
		}
		t, paths = 0, paths+1
		if ends[paths] = int32(claims); finish {
			break
		}
	}
	return cursor{t, claims, paths}
}

func (b *block) layEach(stream *random.Stream, most int, hopeless func(rate float64) bool, clock *budget.Clock) {
	process := b.model.Arrivals
	b.times, b.ends, b.rates = b.times[:0], append(b.ends[:0], 0), b.rates[:0]
	for b.paths() < most && len(b.ends)+len(b.times) < blockSize {
		start, rate := len(b.times), process.DrawRate(stream)
		if !hopeless(rate) {
			b.times = process.Draw(b.times, stream, rate, b.horizon, path.MaxClaims, clock)
		}
		path.CheckLength(len(b.times) - start)
		b.ends, b.rates = append(b.ends, int32(len(b.times))), append(b.rates, rate)
	}
	clock.Tick((b.paths() + len(b.times)) / 2)
}

// joinChains draws the second claims of all paths together, then the third, and so on.
func (b *block) joinChains(clock *budget.Clock) {
	b.followers, b.limits = append(b.followers[:0], b.ends[:b.paths()]...), append(b.limits[:0], b.ends[1:]...)
	for followers, limits := b.followers, b.limits; len(followers) > 0; b.follow(followers, clock) {
		kept := 0
		for k, claim := range followers {
			followers[kept], limits[kept] = claim+1, limits[k]
			kept += int(uint32(claim+1-limits[k]) >> 31)
		}
		followers = followers[:kept]
	}
}

// follow draws each of the given claims given the one before it.
func (b *block) follow(followers []int32, clock *budget.Clock) {
	clock.Tick(len(followers)/2 + 1)
	b.given, b.drawn = resized(b.given, len(followers)), resized(b.drawn, len(followers))
	sizes, given, drawn := b.sizes, b.given[:len(followers)], b.drawn[:len(followers)]
	for k, i := range followers {
		given[k], drawn[k] = sizes[i-1], sizes[i]
	}
	copulas.NextHazards(b.model.Dependence.Copula, drawn, given)
	for k, i := range followers {
		sizes[i] = drawn[k]
	}
}

// findFollowers lists the second claim of every pair. Whether a path has a first pair is hard to predict,
// so that slot is always written, and kept or not by arithmetic.
//
//go:noinline
func findFollowers(ends, followers []int32) (n int) {
	second := 1
	for _, end := range ends[1:] {
		followers[n] = int32(second)
		n += int(uint64(second-int(end)) >> 63)
		for second += 2; second < int(end); second += 2 {
			followers[n] = int32(second)
			n++
		}
		second = int(end) + 1
	}
	return n
}
