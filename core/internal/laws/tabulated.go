package laws

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// tabulated is the part of a sum that its table holds. Past the table it falls like one claim if that is heavy-tailed, and
// otherwise exponentially. The table's error allows for all of that.
type tabulated struct {
	sum      sum
	table    *aggregate.Table
	fullTail Tail
}

func (t tabulated) tail() Tail { return t.fullTail }

func (t tabulated) support() (low, high float64) { return t.table.Low(), t.sum.high() }
func (t tabulated) cdf(x float64) float64        { return 1 - t.survival(x) }

func (t tabulated) survival(x float64) float64 {
	end := t.table.End()
	if x <= end {
		return t.table.Survival(x) / t.table.Mass
	}
	fall, _ := t.pastTheEnd(x)
	return t.table.Survival(end) / t.table.Mass * fall
}

func (t tabulated) logDensity(x float64) float64 {
	end := t.table.End()
	if x <= end {
		return math.Log(t.table.Density(x) / t.table.Mass)
	}
	_, density := t.pastTheEnd(x)
	return math.Log(t.table.Survival(end) / t.table.Mass * density)
}

// pastTheEnd is the survival function and the density, given that the sum exceeds the table.
func (t tabulated) pastTheEnd(x float64) (survival, density float64) {
	end, size := t.table.End(), t.sum.size
	if at := size.Survival(end); size.Tail.Heavy() && at > math.Exp(-2*aggregate.Depth) {
		return size.Survival(x) / at, size.Density(x) / at
	}
	rate := max(t.table.Density(end)/(t.table.Survival(end)+math.SmallestNonzeroFloat64), 1/(end-t.table.Low()))
	survival = math.Exp(-rate * (x - end))
	return survival, min(rate*survival, math.MaxFloat64)
}

func (t tabulated) marks() (kinks, landmarks []float64) {
	for _, w := range t.table.Windows {
		landmarks = append(landmarks, (w.From+w.To)/2, w.To)
	}
	return []float64{t.table.Low()}, landmarks
}

var tableRule = numerics.Gauss(10)

func (t tabulated) partial(k int, x float64) float64 {
	const piecesPerWindow = 6
	power, end, size := float64(k), max(x, t.table.End()), t.sum.size
	sum := math.Pow(x, power) * t.survival(x)
	for _, w := range t.table.Windows[max(0, slices.IndexFunc(t.table.Windows, func(w aggregate.Window) bool { return w.To > x })):] {
		width := (w.To - max(w.From, x)) / piecesPerWindow
		for piece := 0.0; piece < piecesPerWindow && width > 0; piece++ {
			sum += tableRule.Apply(func(y float64) float64 { return power * math.Pow(y, power-1) * t.survival(y) }, w.To-(piece+1)*width, w.To-piece*width)
		}
	}
	if at := size.Survival(end); size.Tail.Heavy() && at > 0 {
		sum += t.survival(end) * (size.Partial(k, end)/at - math.Pow(end, power))
	}
	return sum
}
