package fit

import (
	"math"
	"slices"
	"sort"
)

// A grid matters if its step is at least this share of the median claim. A finer one moves no estimate by much.
const coarseStep = 0.05

// GuessRounding returns the step of a coarse grid that holds every claim, and otherwise 0.
func GuessRounding(sorted []float64) float64 {
	distinct := slices.Compact(slices.Clone(sorted))
	if len(sorted) < FewClaims || 2*len(distinct) > len(sorted) || len(distinct) < LeastClaims {
		return 0
	}
	step := distinct[0]
	for i, x := range distinct[1:] {
		step = min(step, x-distinct[i])
	}
	step = roundest(step*(1-1e-9), step*(1+1e-9))
	offGrid := func(x float64) bool { return math.Abs(math.Remainder(x, step)) > 1e-6*step }
	if step < coarseStep*sorted[len(sorted)/2] || slices.ContainsFunc(distinct, offGrid) {
		return 0
	}
	return step
}

// Unrounded spreads each run of equal claims evenly over the amounts that round to it, for tests that allow no ties.
func (s Sample) Unrounded(sorted []float64) []float64 {
	if s.Step == 0 {
		return sorted
	}
	spread := slices.Clone(sorted)
	for start, end := 0, 0; start < len(sorted) && !s.censored(sorted[start]); start = end {
		x := sorted[start]
		end = sort.Search(len(sorted), func(i int) bool { return sorted[i] > x })
		low, high := max(x-s.Step/2, s.Threshold), x+s.Step/2
		for i := start; i < end; i++ {
			spread[i] = low + (high-low)*(float64(i-start)+0.5)/float64(end-start)
		}
	}
	return spread
}

// BetweenSteps moves an amount to where no claim's interval is cut in two.
func (s Sample) BetweenSteps(x float64) float64 {
	if s.Step == 0 || x == 0 {
		return x
	}
	return (math.Floor(x/s.Step) + 0.5) * s.Step
}
