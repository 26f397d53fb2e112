package aggregate

import (
	"math"
	"math/bits"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

const (
	// The lattice is halved until two agree this closely, within these numbers of points, and this many in all.
	tolerance                           = 2e-7
	fewestPoints, mostPoints, mostInAll = 1 << 10, 1 << 15, 1 << 19
	// A window that is exact, or is read at single points, may have this many.
	mostFinePoints = 1 << 19
	// Where the change from one lattice to the next falls this many times over, the law is smooth, and the change far exceeds the error.
	smoothFall = 8
	// Elsewhere the error is this many changes. That holds in the worst case, a step in the law, which leaves an error of half its
	// height on every lattice, and changes by a fifth of it from one to the next.
	errorPerChange = 3
	// A step rings for this many points, so the error at one is the largest so near it.
	ringing = 12
)

// window tabulates from a point, where the whole sum has the given survival, as far towards the end as that is sound.
func (t *tabulation) window(from, end, level float64) (w Window, fits bool) {
	period := periodInWindows * (end - t.low)
	if t.Lattice {
		if !(period/t.Span < mostFinePoints) {
			return w, false
		}
		exact := t.transform(from, end, level, t.Span, 1<<bits.Len(uint(period/t.Span)))
		return t.compare(from, end, level, exact, exact, false), true
	}
	coarse, change := t.transform(from, end, level, period/fewestPoints, fewestPoints), 0.0
	for points := 2 * fewestPoints; ; points *= 2 {
		fine, before := t.transform(from, end, level, period/float64(points), points), change
		w = t.compare(from, end, level, coarse, fine, false)
		change = w.change
		settled := change <= tolerance || (before > 0 && before < 10*tolerance && change > before/2)
		exhausted := points == mostPoints || t.workDone > mostInAll
		if smooth := change < before/smoothFall && t.spectrum.revivals == nil; exhausted && !settled && !smooth {
			w = t.compare(from, end, level, coarse, fine, true)
		}
		if settled || exhausted {
			ripple := t.addRipple(&w, fine)
			if exhausted || ripple <= tolerance || w.hidden[0].frequency > t.resolved(period/mostPoints) {
				return w.thinned(), true
			}
		}
		coarse = fine
	}
}

// Sharpened is a window of the sum's table again, on a lattice that shows as much of its ripple and its kinks as time allows. It
// returns the window itself where there is nothing to gain.
func (s Sum) Sharpened(table *Table, w *Window, clock *budget.Clock) *Window {
	t := &tabulation{Sum: s, Table: *table, clock: clock}
	period, points, highest := periodInWindows*(w.To-t.low), 4*mostPoints, 0.0
	if w.hidden != nil && w.hidden[0].frequency > t.resolved(period/mostFinePoints) {
		return w
	}
	for _, r := range t.spectrum.revivals {
		highest = r.frequency
	}
	// Far below what a lattice resolves, it is accurate too.
	const accurateShare = 0.125
	for points < mostFinePoints && accurateShare*t.resolved(period/float64(points)) < highest {
		points *= 2
	}
	coarse := t.transform(w.From, w.To, w.startLevel, 2*period/float64(points), points/2)
	fine := t.transform(w.From, w.To, w.startLevel, period/float64(points), points)
	sharp := t.compare(w.From, w.To, w.startLevel, coarse, fine, true)
	t.addRipple(&sharp, fine)
	return &sharp
}

// compare makes a window of the fine samples, up to where rounding sets in. A step or a kink may hide between the
// points of the coarse lattice, so a rough law is compared there too.
func (t *tabulation) compare(from, end, level float64, coarse, fine samples, rough bool) Window {
	stride := int(math.Round(coarse.step / fine.step))
	first, last := int((from-t.low)/coarse.step+tie), int((end-t.low)/coarse.step+tie)
	w := Window{From: from, To: from, Step: fine.step, Level: level, startLevel: level}
	between := Window{Step: 1, Values: coarse.values}
	for j := first; j <= last; j++ {
		x, value := t.low+float64(j)*coarse.step, fine.values[stride*j]
		whole, noise := value+t.Apart.Survival(t.Size, x), fine.noise[stride*j]
		if j > first+1 && (level > t.bodyLevel && w.Level <= t.bodyLevel || w.Level < math.Exp(-Depth) || noise > tolerance*whole && whole < level/2) {
			break
		}
		change := math.Abs(value - coarse.values[j])
		miss := noise + change
		if rough {
			miss = noise + errorPerChange*max(change, math.Abs(fine.values[stride*j+1]-interpolate(between.around(float64(j)+0.5))))
		}
		if !numerics.Finite(miss) {
			break
		}
		if t.Span > 0 && !t.Lattice { // the steps of a finer lattice are smoothed away
			miss += math.Abs(fine.values[stride*j+1]-value) * min(t.Span/fine.step, 1) / 2
		}
		w.To, w.Level = max(x, from), max(whole, noise+change, math.SmallestNonzeroFloat64)
		w.RelativeError, w.AbsoluteError = max(w.RelativeError, miss/w.Level), max(w.AbsoluteError, miss)
		w.misses, w.change = append(w.misses, miss), max(w.change, (noise+change)/w.Level)
	}
	start := max(0, stride*first-stencil)
	w.Origin, w.Values = t.low+float64(start)*fine.step, fine.values[start:int((w.To-t.low)/fine.step+tie)+stencil+1]
	return w
}
