package simulate

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/random"
)

// event is a step of the income or a claim, valued at time 0.
type event struct {
	time, discount float64
	income         float64 // after the event
	low, variance  float64 // the least income during a step, and the variance of its Brownian part
	claim          float64
	isClaim        bool
}

// trail records one path, for display and for the time and depth of ruin.
type trail []event

func (t *trail) add(e event) { *t = append(*t, e) }

func (t *trail) addClaim(time, discount, income, amount float64) {
	t.add(event{time: time, discount: discount, income: income, low: income, claim: amount, isClaim: true})
}

func (t trail) setClaim(index int, amount float64) {
	for i := range t {
		if t[i].isClaim {
			if index--; index < 0 {
				t[i].claim = amount
				return
			}
		}
	}
}

// ruin returns the index of the event that ruins, or len(t), with the number of claims by then.
func (t trail) ruin(capital float64) (index, claims int) {
	paid := 0.0
	for i, e := range t {
		if paid += e.claim; e.isClaim {
			claims++
		}
		if (capital+e.low)*roundingSlack < paid {
			return i, claims
		}
	}
	return len(t), claims
}

// Path is the reserve along one path, in the money of the day. It ends at the horizon, or at ruin.
type Path struct {
	Times, Reserves []float64
	Ruined          bool
}

// replay turns a trail into a path. With terminal, only a deficit at the end is ruin.
func (t trail) replay(stream *random.Stream, capital float64, terminal, jumps bool) Path {
	path := Path{Times: []float64{0}, Reserves: []float64{capital}}
	point := func(time, reserve, discount float64) {
		path.Times, path.Reserves = append(path.Times, time), append(path.Reserves, max(-1e300, min(reserve/max(discount, 1e-300), 1e300)))
	}
	end, _ := t.ruin(capital)
	if terminal {
		end = len(t)
	}
	before, paid := event{}, 0.0
	for i, e := range t {
		if i == end && !e.isClaim {
			point(before.time+(e.time-before.time)*crossing(stream, capital+before.income-paid, capital+e.income-paid, e.variance), 0, 1)
			break
		}
		if e.isClaim && jumps && path.Times[len(path.Times)-1] != e.time {
			point(e.time, capital+e.income-paid, e.discount)
		}
		paid += e.claim
		if point(e.time, capital+e.income-paid, e.discount); i == end {
			break
		}
		before = e
	}
	path.Ruined = end < len(t) || path.Reserves[len(path.Reserves)-1] < 0
	return path
}

// crossing is the share of a step at which a Brownian bridge that reaches zero first does so.
// The odds of that share are inverse Gaussian, drawn by the method of Michael, Schucany and Haas.
func crossing(stream *random.Stream, start, end, variance float64) float64 {
	if start <= 0 {
		return 0
	}
	odds := start / max(math.Abs(end), 1e-9*start)
	z := stream.Normal()
	w := odds * z * z * variance / (2 * start * start)
	factor := 1 + w + math.Sqrt(w*(w+2))
	if stream.Uniform()*(1+factor) < factor {
		factor = 1 / factor
	}
	return odds * factor / (1 + odds*factor)
}
