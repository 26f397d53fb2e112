package fit

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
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
	step = numerics.Roundest(step*(1-1e-9), step*(1+1e-9))
	offGrid := func(x float64) bool { return math.Abs(math.Remainder(x, step)) > 1e-6*step }
	if step < coarseStep*sorted[len(sorted)/2] || slices.ContainsFunc(distinct, offGrid) {
		return 0
	}
	return step
}

// unrounded spreads each run of rounded claims evenly over the amounts that round to it, for tests that allow no ties.
func (s Sample) unrounded() Sample {
	if s.Step == 0 {
		return s
	}
	spread := Sample{Threshold: s.Threshold}
	for _, c := range s.Claims {
		if c.Censored() {
			spread.Claims = append(spread.Claims, c)
			continue
		}
		for k := 0.5; k < c.Count; k++ {
			one := Exact(c.Low + (c.High-c.Low)*k/c.Count)
			one.From = c.From
			spread.Claims = append(spread.Claims, one)
		}
	}
	spread.Claims = merged(spread.Claims)
	return spread
}

// BetweenIntervals moves an amount up to where no claim's interval is cut in two.
func (s Sample) BetweenIntervals(x float64) float64 {
	if s.Step > 0 && x > 0 {
		return (math.Floor(x/s.Step) + 0.5) * s.Step
	}
	for _, c := range s.Claims {
		if c.Banded() && c.Low < x && x < c.High {
			x = c.High
		}
	}
	return x
}

// Amounts lists the amount of each claim of a kind, rising.
func (s Sample) Amounts(is func(Claim) bool) (sorted []float64) {
	for _, c := range s.Claims {
		for k := 0.0; k < c.Count && is(c); k++ {
			sorted = append(sorted, c.At)
		}
	}
	return sorted
}

// Settled reports whether a claim is not censored.
func Settled(c Claim) bool { return !c.Censored() }
