// Package tally sums the scores of paths, and turns the sums into intervals.
package tally

// Tally sums the scores of paths at one capital. Powers are taken of score/Scale, so that 1e-100 does not underflow.
type Tally struct {
	Paths float64
	Scale float64 // the largest score
	Sums  [4]float64
	// Bias is the sum over paths of an allowance for what the estimator leaves out.
	Bias float64
}

// Add takes one path's score. Paths is left to the caller.
func (t *Tally) Add(score float64) {
	if score == 0 {
		return
	}
	if score > t.Scale {
		t.rescale(score)
	}
	z := score / t.Scale
	square := z * z
	t.Sums[0] += z
	t.Sums[1] += square
	t.Sums[2] += square * z
	t.Sums[3] += square * square
}

// Mean is the mean score, or NaN before any path.
func (t *Tally) Mean() float64 { return t.Sums[0] / t.Paths * t.Scale }

// AddCount takes a number of scores of 1.
func (t *Tally) AddCount(ruins float64) {
	t.Scale = 1
	for k := range t.Sums {
		t.Sums[k] += ruins
	}
}

func (t *Tally) rescale(scale float64) {
	if scale == t.Scale {
		return
	}
	factor := 1.0
	for k := range t.Sums {
		factor *= t.Scale / scale
		t.Sums[k] *= factor
	}
	t.Scale = scale
}

// Merge adds another tally. Rounding depends on the order, so batches are merged in theirs.
func (t *Tally) Merge(other Tally) {
	scale := max(t.Scale, other.Scale)
	t.rescale(scale)
	other.rescale(scale)
	t.Paths += other.Paths
	t.Bias += other.Bias
	for k := range t.Sums {
		t.Sums[k] += other.Sums[k]
	}
}
