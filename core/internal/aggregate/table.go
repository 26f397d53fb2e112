package aggregate

import (
	"math"
	"slices"
	"sort"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// stencil is the number of points that are interpolated through.
const stencil = 6

// lagrange returns the weights of the points 0 … 5 at a place.
func lagrange(t float64) [stencil]float64 {
	ab, cd, ef := t*(t-1), (t-2)*(t-3), (t-4)*(t-5)
	return [stencil]float64{-cd * ef * (t - 1) / 120, cd * ef * t / 24, -ab * ef * (t - 3) / 12, ab * ef * (t - 2) / 12, -ab * cd * (t - 5) / 24, ab * cd * (t - 4) / 120}
}

// around returns the points that serve x, and its place among them.
func (w *Window) around(x float64) (values []float64, place float64) {
	place = (x - w.Origin) / w.Step
	first := min(max(int(place)-stencil/2+1, 0), len(w.Values)-stencil)
	return w.Values[first : first+stencil], place - float64(first)
}

func interpolate(values []float64, place float64) (sum float64) {
	for k, weight := range lagrange(place) {
		sum += weight * values[k]
	}
	return sum
}

// thinned drops every other point while the rest still give them. That smooths the rounding out of the density.
func (w Window) thinned() Window {
	for len(w.Values) > 4*stencil {
		half := w
		half.Step, half.Values = 2*w.Step, nil
		for j := 0; j < len(w.Values); j += 2 {
			half.Values = append(half.Values, w.Values[j])
		}
		for j := 1; j < len(w.Values); j += 2 {
			x := w.Origin + float64(j)*w.Step
			if x >= w.From && x <= w.To && math.Abs(interpolate(half.around(x))-w.Values[j]) > tolerance/100*max(w.Values[j], w.Level) {
				return w
			}
		}
		w = half
	}
	return w
}

// Low and End are the ends of the table.
func (t *Table) Low() float64 { return t.Windows[0].From }

// End goes with Low.
func (t *Table) End() float64 { return t.Windows[len(t.Windows)-1].To }

// WindowAt is for an x between the ends.
func (t *Table) WindowAt(x float64) *Window {
	return &t.Windows[sort.Search(len(t.Windows)-1, func(i int) bool { return t.Windows[i].To >= x })]
}

// Survival is for an x between the ends.
func (t *Table) Survival(x float64) float64 {
	return numerics.Clamp(interpolate(t.WindowAt(x).around(x)), 0, t.Mass)
}

// Read is the survival function at one point of the window, and its error there.
func (w *Window) Read(x float64) (value, miss float64) {
	value = max(0, interpolate(w.around(x)))
	if len(w.misses) < 2 {
		return value, w.Level
	}
	at := int((x - w.From) / (w.To - w.From) * float64(len(w.misses)-1))
	miss = slices.Max(w.misses[max(0, at-ringing):min(at+ringing+1, len(w.misses))])
	return value, miss + (lowestMass+tolerance/10)*value
}

// Density is the slope of Survival.
func (t *Table) Density(x float64) float64 { return t.WindowAt(x).density(x) }

func (w *Window) density(x float64) float64 {
	const nudge = 1e-3 // of a step
	values, place := w.around(x)
	var rises [stencil]float64
	for k, value := range values {
		rises[k] = value - values[0]
	}
	return max(0, interpolate(rises[:], place-nudge)-interpolate(rises[:], place+nudge)) / (2 * nudge * w.Step)
}

// EachAtom visits the points of a Lattice that have a mass above the rounding. The last takes what lies beyond.
func (t *Table) EachAtom(visit func(x, mass float64)) {
	above, step := 1.0, t.Windows[0].Step
	for _, w := range t.Windows {
		for j, value := range w.Values {
			x := step * math.Round(w.Origin/step+float64(j))
			if x > w.From+step/2 && x < w.To+step/2 && above-value > 2*min(w.AbsoluteError, w.RelativeError*above) {
				visit(x, above-max(value, 0))
				above = max(value, 0)
			}
		}
	}
	visit(t.End(), above)
}

// Error is that of a probability which is a mean of the survival function: the least, over the windows, of the relative
// error up to one and the absolute error after it.
func (t *Table) Error(probability float64) float64 {
	last := len(t.Windows) - 1
	after := make([]float64, last+2)
	after[last+1] = t.Windows[last].Level
	for i := last; i >= 0; i-- {
		after[i] = max(after[i+1], t.Windows[i].AbsoluteError)
	}
	least, relative := after[0], 0.0
	for i, w := range t.Windows {
		relative = max(relative, w.RelativeError)
		least = min(least, relative*probability+after[i+1])
	}
	return least + (lowestMass+tolerance/10)*probability
}
