package totals

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
)

// wantedError is the relative one above which a finer table is worth its time. Most totals under a limit stay below it.
const wantedError = 5e-4

type table struct {
	*laws.Law
	clock *budget.Clock
}

// tabulated is the total that has the law of a sum of a count of terms.
func tabulated(sum *laws.Law, count aggregate.Count, term *laws.Law, clock *budget.Clock) *Total {
	moments := standardised(aggregate.Cumulants(count.Cumulants(), term.Cumulants()))
	return &Total{Moments: newMoments(moments, [3]float64{}, term.MomentError()), law: table{sum, clock}, least: sum.Low}
}

func (t table) survival(x float64) Figure {
	if atoms := t.AtomsIn(x, tied(x)); len(atoms) > 0 {
		x = atoms[len(atoms)-1].At
	}
	value, miss := t.Read(x, wantedError, t.clock)
	return Figure{value, miss}
}

// moved is the survival function plus so many of its errors.
func (t table) moved(x, errors float64) float64 {
	f := t.survival(x)
	return f.Value + errors*f.Error
}

// quantile starts from the error of the whole table, and narrows that by the errors at single points.
func (t table) quantile(level float64) Quantile {
	const narrowEnough = 1e-6 // of the distance from the median
	above, miss := 1-level, 0.0
	if t.Inexact != nil {
		miss = t.Inexact(above)
	}
	at := func(level float64) float64 { return t.Quantile(-math.Log1p(-level)) }
	q := Quantile{Figure: Figure{Value: at(level)}, Lower: at(level - miss), Upper: math.Inf(1)}
	if miss < above {
		q.Upper = at(level + miss)
	}
	if t.Continuous == 0 {
		return q
	}
	// The whole table's error is that of a mean of its values, which a single point may exceed.
	narrow := narrowEnough * (math.Abs(q.Value-at(0.5)) + t.Scale())
	for step := narrow; t.Inexact != nil && q.Lower > t.Low && t.moved(q.Lower-narrow, -1) <= above; step *= 4 {
		q.Lower = max(t.Low, q.Lower-step)
	}
	for step := narrow; t.Inexact != nil && q.Upper < math.Inf(1) && t.moved(q.Upper+narrow, 1) > above; step *= 4 {
		q.Upper += step
	}
	if q.Upper-q.Lower <= narrow {
		return q
	}
	// crossing brackets where the survival function, moved by so many errors, passes the level.
	crossing := func(errors float64) (low, high float64) {
		const halvings, farHazard = 45, 10
		low, high = q.Lower, min(q.Upper, t.Quantile(farHazard-math.Log(above)))
		top := high
		for range halvings {
			middle := low + (high-low)/2
			if t.moved(middle, errors) > above {
				low = middle
			} else {
				high = middle
			}
		}
		if high == top && errors > 0 {
			return low, q.Upper
		}
		return low, high
	}
	lower, _ := crossing(-1)
	_, upper := crossing(1)
	if before, value := crossing(0); q.Value < before || q.Value > value { // otherwise it is exact, as at an atom
		q.Value = value
	}
	q.Lower, q.Upper = min(lower, q.Value), max(upper, q.Value)
	return q
}
