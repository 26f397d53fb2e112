package fit

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Truncation is what a sample shows of a threshold below which no claim is on record.
type Truncation struct {
	// Threshold is a round amount just under the least claim, or 0 if there is no sign of one.
	Threshold float64
	// Doubtful says that the sign is weak, so the user should be asked.
	Doubtful bool
}

const (
	// Without a threshold, the log-likelihood gained by putting one at the least claim is about a standard exponential. So
	// these gains come by chance in one sample of 150, and of 12.
	clearGain, doubtfulGain = 5, 2.5
	// The comparison is made on so many groups of claims, which leave the smallest ones apart.
	comparedGroups = 300
)

// Between them these families have every usual shape below the mode.
var comparedFamilies = []string{"lnorm", "gamma", "weibull", "llogis", "pareto"}

// GuessThreshold looks for claims that crowd against the least one. Below the mode they do not, but the laws then fit
// far better with a threshold than without.
func GuessThreshold(sample Sample, clock *budget.Clock) (Truncation, error) {
	least := sample.Claims[0]
	if sample.InBands() {
		return Truncation{Threshold: least.Low}, nil
	}
	if sample.Step > 0 && least.At < 1.5*sample.Step { // the claims below half a step were rounded to 0
		return Truncation{Threshold: least.Low}, nil
	}
	sorted := sample.unrounded().Amounts(func(Claim) bool { return true })
	if len(sorted) < FewClaims {
		return Truncation{}, nil
	}
	tenth := len(sorted) / 10
	first, second := sorted[tenth]-sorted[0], sorted[2*tenth]-sorted[tenth]
	const usualGaps = 5 // by which the least claim may exceed the threshold
	found := Truncation{Threshold: roundBelow(least.Low, usualGaps*first/float64(tenth)*numerics.Indicator(sample.Step == 0))}
	if crowded := first <= 1.6*second && sorted[0] >= 2*first; crowded {
		return found, nil
	}
	gain, err := gainByThreshold(sample, clock)
	if found.Doubtful = gain < clearGain; !(gain >= doubtfulGain) {
		return Truncation{}, err
	}
	return found, err
}

// roundBelow is the roundest positive amount that is at most x, and within a reach of it.
func roundBelow(x, reach float64) float64 {
	const mostDigits = 9
	for digit, unit := 0, math.Pow(10, math.Floor(math.Log10(x))); digit < mostDigits; digit, unit = digit+1, unit/10 {
		if round := math.Floor(x/unit) * unit; x-round <= reach && round <= x {
			return round
		}
	}
	return x
}

func gainByThreshold(sample Sample, clock *budget.Clock) (float64, error) {
	best := [2]float64{math.Inf(-1), math.Inf(-1)}
	sample.Claims = grouped(sample.Claims, comparedGroups)
	for i, threshold := range [2]float64{0, sample.Claims[0].Low} {
		sample.Threshold = threshold
		for _, name := range comparedFamilies {
			e, err := One(named(name), sample, nil, clock)
			if err != nil {
				return 0, err
			}
			if e != nil {
				best[i] = max(best[i], e.LogLikelihood)
			}
		}
	}
	return best[1] - best[0], nil
}
