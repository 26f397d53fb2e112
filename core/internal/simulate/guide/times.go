package guide

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// timeline holds the times at which the guide has sheets. The last stands for all later ones.
type timeline struct {
	times   []float64
	horizon float64
	// averaged marks the times from which seasons are left out, and the long-run rate is taken.
	averaged []bool
	// ends holds, for each time, the horizon or the fall of the rate that it is running up to.
	ends []float64
	// rates are those of the seasons, as shares of the long-run rate.
	rates []float64
	// period, unless 0, says that the first round of seasons stands for all.
	period float64
	// checkEvery is 0 unless the timeline follows the checks, where it is not averaged.
	checkEvery float64
	// stepped says that the number of claims that fit into the time left changes by jumps.
	stepped bool
}

const (
	// Near an end, ψ goes like a power of the time left, so that shrinks by a factor at each node.
	shrink = 0.7
	// lastClaims is the number of claims expected after the last node. Ruin can make them ten times as frequent.
	lastClaims = 0.03
	// evenNodes cut the horizon, or a season, where its end is far.
	evenNodes = 20
	// mostTimes bounds the work where seasons or the steps of the gaps would need more.
	mostTimes = 240
	// settlingPeriods are solved before the one that stands for all, on an endless horizon.
	settlingPeriods = 6
	// Seasons pass unnoticed where a whole round has fewer claims than this.
	unnoticedRound = 0.2
)

// newTimeline is for claims at the given long-run rate. Coarseness widens the steps.
func newTimeline(m *scenario.Continuous, rate, horizon, coarseness float64) timeline {
	process := m.Arrivals
	t := timeline{times: []float64{0}, horizon: horizon}
	if gap := process.Gap; gap != nil {
		t.stepped = gap.Low > 0 || len(gap.Atoms) > 0
	}
	if numerics.Finite(horizon) {
		t.times = towardsEnd(0, horizon, rate, evenNodes/coarseness, coarseness)
		if step := latticeStep(process, horizon); step > 0 {
			t.times = t.times[:1]
			for left := step * math.Floor(arrivals.Reach(horizon)/step); left > -step/2; left -= step {
				t.times = append(t.times, numerics.Clamp(horizon-left, 0, horizon))
			}
			t.times = slices.CompactFunc(t.times, func(a, b float64) bool { return math.Abs(a-b) < tie*step })
		}
	}
	t.averaged = make([]bool, len(t.times))
	period, round := process.Period(), []float64(nil)
	if checks := roundOfChecks(m, horizon); checks > 0 {
		period, t.checkEvery = checks, m.CheckEvery
		round = t.checkNodes(period, rate, coarseness)
	}
	if process.Seasonal() {
		round = append(round, seasonNodes(process, period, coarseness)...)
	}
	if round != nil {
		t.addRounds(round, period, rate, coarseness)
	}
	for i, time := range t.times {
		rate, end := 1.0, horizon
		if process.Seasonal() && !t.averaged[i] {
			var falls bool
			if rate, end, falls = seasonAt(process, time); !falls || end > horizon {
				end = horizon
			}
			rate /= process.Rate
		}
		if t.checkEvery > 0 && !t.averaged[i] {
			end = min(end, t.checkAfter(time))
		}
		t.rates, t.ends = append(t.rates, rate), append(t.ends, end)
	}
	return t
}

// tie is the relative distance within which two times are the same but for rounding.
const tie = 1e-9

// latticeStep is the step of which all gaps are multiples, if a sheet for each multiple is affordable.
func latticeStep(process *arrivals.Process, horizon float64) float64 {
	if process.Gap == nil || !process.Gap.Listed() {
		return 0
	}
	var values []float64
	for _, atom := range process.Gap.Atoms {
		values = append(values, atom.At)
	}
	return numerics.CommonSpan(values, horizon/mostTimes)
}

// towardsEnd spaces nodes from a start to just short of an end, with claims at the given rate.
func towardsEnd(start, end, rate, even, coarseness float64) (times []float64) {
	length, factor := end-start, math.Pow(shrink, coarseness)
	least := max(lastClaims*min(length, 1/rate), tie*end)
	for left := length; ; left = max(left*factor, left-length/even) {
		if times = append(times, end-left); left < least {
			return times
		}
	}
}

// addRounds repeats the nodes of a round of seasons or checks for the first rounds, and for the last before a horizon, as far as mostTimes allows.
func (t *timeline) addRounds(round []float64, period, rate, coarseness float64) {
	rounds, affordable := math.Ceil(t.horizon/period*(1-tie)), max(1, math.Floor(mostTimes/coarseness/float64(len(round))))
	early, late := math.Ceil(affordable/2), math.Floor(affordable/2)
	switch {
	case rounds <= affordable:
		early, late = rounds, 0
	case rate*period < unnoticedRound:
		early, late = 0, 0
	case math.IsInf(rounds, 1):
		early, late, t.period = min(affordable, settlingPeriods), 0, period
		t.times = append(t.times, early*period)
	}
	last := t.times[len(t.times)-1]
	add := func(from, count float64) {
		for i := range int(count) {
			for _, time := range round {
				if time += (from + float64(i)) * period; time < last {
					t.times = append(t.times, time)
				}
			}
		}
	}
	add(0, early)
	add(rounds-late, late)
	if early*period < last {
		t.times = append(t.times, early*period)
	}
	slices.Sort(t.times)
	t.times = slices.CompactFunc(t.times, func(a, b float64) bool { return math.Abs(a-b) <= tie*min(period, t.horizon-last) })
	t.averaged = make([]bool, len(t.times))
	for i, time := range t.times {
		t.averaged[i] = time >= early*period*(1-tie) && time < (rounds-late)*period*(1-tie)
	}
}

// seasonAt returns the rate at a time, when that next changes, and whether it then falls by half or more.
func seasonAt(process *arrivals.Process, time float64) (rate, end float64, falls bool) {
	rates := process.Seasons()
	length := process.Period() / float64(len(rates))
	count := math.Floor(time/length + tie)
	season := int(math.Mod(count, float64(len(rates))))
	for rate = rates[season]; rates[season] == rate; season = (season + 1) % len(rates) {
		count++
	}
	return rate, count * length, rate > 2*rates[season]
}

// evenNodesFor is the number of even steps that a span needs, by its claims.
func evenNodesFor(claims, coarseness float64) float64 {
	return math.Ceil(numerics.Clamp(2*math.Sqrt(claims), 1, evenNodes) / coarseness)
}

// crowded spaces nodes over a span that ends like a horizon. With few claims they need not crowd as closely.
func crowded(start, end, rate, coarseness float64) []float64 {
	even := evenNodesFor(rate*(end-start), coarseness)
	return towardsEnd(start, end, rate, even, coarseness*min(2, evenNodes/even))
}

// seasonNodes spaces nodes over a round. Before the rate falls, they crowd.
func seasonNodes(process *arrivals.Process, round, coarseness float64) (times []float64) {
	for start := 0.0; start < round*(1-tie) && len(times) < mostTimes*mostTimes; {
		rate, end, falls := seasonAt(process, start)
		if falls {
			times = append(times, crowded(start, end, rate, coarseness)...)
		} else {
			even := evenNodesFor(rate*(end-start), coarseness)
			for k := range int(even) {
				times = append(times, start+(end-start)*float64(k)/even)
			}
		}
		start = end
	}
	times = slices.DeleteFunc(times, func(time float64) bool { return time >= round })
	if stride := int(math.Ceil(float64(len(times)) * 2 * coarseness / mostTimes)); stride > 1 {
		for k := 0; k*stride < len(times); k++ {
			times[k] = times[k*stride]
		}
		times = times[:(len(times)+stride-1)/stride]
	}
	return times
}

// place finds a time, with the share that suits log ψ: towards a horizon, that is in the logarithm of the time left.
func (t *timeline) place(time float64, near int) Place {
	p := Locate(t.times, time*(1-tie*numerics.Indicator(t.checkEvery > 0)), near) // a claim at a check comes before it
	switch {
	case t.checkEvery > 0 && !t.averaged[p.Node] && p.Share > 0 && t.times[p.Node+1] >= t.checkAfter(t.times[p.Node])*(1-tie):
		p.Share = 0 // ψ jumps there
	case p.Share < tie*float64(len(t.times)):
		p.Share = 0
	case p.Share > 1-tie*float64(len(t.times)):
		p = Place{Node: p.Node + 1}
	case t.logarithmic(p.Node):
		p.Share = t.distance(p.Node, time) / t.distance(p.Node, t.times[p.Node+1])
	}
	return p
}

func (t *timeline) logarithmic(node int) bool {
	return numerics.Finite(t.ends[node]) && t.ends[node]-t.times[node+1] > tie*t.ends[node]
}

// distance is that from a node to a later time, on the scale that the node's interval is interpolated in.
func (t *timeline) distance(node int, time float64) float64 {
	if !t.logarithmic(node) {
		return time - t.times[node]
	}
	return -numerics.Log1p((t.times[node] - time) / (t.ends[node] - t.times[node]))
}

// ratio is the length of the interval after a node's, over that of its own. It is 0 where log ψ is not smooth across the two.
func (t *timeline) ratio(node int) float64 {
	if node+2 >= len(t.times) || t.stepped || t.rates[node] != t.rates[node+1] || (t.checkEvery > 0 && (t.ends[node] != t.ends[node+1] || !t.logarithmic(node))) || t.logarithmic(node) != t.logarithmic(node+1) {
		return 0
	}
	return t.distance(node, t.times[node+2])/t.distance(node, t.times[node+1]) - 1
}

// between interpolates log ψ in time. A fall by a step is put at the later node, like a cliff of a sheet.
func (t *timeline) between(earlier, later, share float64) float64 {
	if t.stepped && later < earlier-cliffFall {
		later = earlier - cliffFall
	}
	return earlier + share*(later-earlier)
}
