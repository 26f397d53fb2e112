package walk

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/dense"
)

// finite goes back from the horizon, with time measured by the spans earned, of which there are so many.
func (w *walk) finite(levels []int, horizon float64) []float64 {
	longest := max(w.gaps.moves[len(w.gaps.moves)-1].spans, w.gaps.firsts[len(w.gaps.firsts)-1].spans)
	ones, stride, offset := w.ones(), 0, w.gaps.firsts[0].spans
	for _, gap := range w.gaps.moves {
		stride = greatestDivisor(stride, gap.spans)
	}
	for _, gap := range w.gaps.firsts {
		stride = greatestDivisor(stride, gap.spans-offset)
	}
	w.clock.Reserve(int(min((horizon+float64(slices.Max(levels)))*float64(len(ones)*(3+2*longest/stride)), 1e9)))
	// Each layer has a row for each state and a column for each level: just after a claim at that time, and just before it.
	after, before := map[int]dense.Matrix{}, map[int]dense.Matrix{}
	for earned := offset + (int(horizon)-offset)/stride*stride; earned >= offset && offset <= int(horizon); earned -= stride {
		after[earned] = w.throughAGap(before, earned, slices.Max(levels)+earned+1)
		before[earned] = w.throughAClaim(after[earned], ones)
		delete(before, earned+longest/stride*stride+stride)
		if earned > longest {
			delete(after, earned)
		}
	}
	values := make([]float64, len(levels))
	for i, level := range levels {
		values[i] = w.first(level, func(earned, level int) []float64 {
			switch layer, inTime := after[earned]; {
			case !inTime:
				return nil
			case level < 0:
				return ones
			default:
				return layer.Columns(level, 1).Data
			}
		})
	}
	return values
}

func greatestDivisor(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func (w *walk) throughAGap(before map[int]dense.Matrix, earned, levels int) dense.Matrix {
	claimStates := len(w.claims.ones)
	layer := dense.New(len(w.gaps.ones)*claimStates, levels)
	for _, gap := range w.gaps.moves {
		later, inTime := before[earned+gap.spans]
		for k := 0; k < len(gap.Data) && inTime; k++ {
			for c := 0; c < claimStates && gap.Data[k] != 0; c++ {
				dense.AddScaled(layer.Row(k/gap.Cols*claimStates+c), gap.Data[k], later.Row(k%gap.Cols*claimStates + c)[gap.spans:])
				w.clock.TickProducts(levels)
			}
		}
	}
	return layer
}

func (w *walk) throughAClaim(after dense.Matrix, ones []float64) dense.Matrix {
	layer, claimStates := dense.New(after.Rows, after.Cols), len(w.claims.ones)
	for _, claim := range w.claims.moves {
		moved, ruined := dense.New(after.Rows, after.Cols), min(claim.spans, after.Cols)
		for state, one := range ones {
			row := moved.Row(state)
			for level := range ruined {
				row[level] = one
			}
			copy(row[ruined:], after.Row(state))
		}
		for first := 0; first < after.Rows; first += claimStates {
			layer.Slice(first, claimStates).AddProduct(1, claim.Matrix, moved.Slice(first, claimStates))
		}
		w.clock.TickProducts(len(layer.Data) * (4 + claimStates/len(w.claims.moves)))
	}
	return layer
}
