package remainder

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

const (
	// A practical horizon is a few times as long as the remaining risk takes to fall by riskFall, within mostClaims.
	riskFall, fallTimes, mostClaims = 1e-3, 3, 10_000
	// The approximation knows the claims only by their average flow, which it takes this many claims and periods to see.
	settlingClaims, settlingPeriods = 60, 4
	// After this many times 1/δ, everything is discounted to nothing.
	discountedAway = 20
	// Of a random rate, the horizon suits this share of those that do not outrun the premium.
	suitedRates = 0.9
)

// PracticalHorizon stands in for infinity where paths are counted.
func (r *Remainder) PracticalHorizon(capital float64) float64 {
	m := r.model
	gap := 1 / m.Arrivals.Rate
	settled := max(settlingClaims*clustering(m.Dependence)*gap, min(settlingPeriods*m.Arrivals.Period(), mostClaims*gap))
	t := max(fallTimes*r.timeToFall(capital), min(settled, fallTimes*mostClaims*gap, discountedAway/m.Interest))
	if first := m.Arrivals.FirstGap; first != nil {
		t += first.Quantile(1)
	}
	return m.NextCheck(t, math.Inf(1))
}

func (r *Remainder) timeToFall(capital float64) float64 {
	const firstGaps, firstDiscount, step, overflow = 0.25, 0.1, 1.25, 400
	m := r.model
	rate := m.Arrivals.Rate
	if mixing := m.Arrivals.Mixing; mixing != nil && m.Interest == 0 {
		rate = mixing.Quantile(-math.Log1p(-mixing.CDF(m.Premium.Mean()/m.Claims.Mean()) * suitedRates))
	}
	t, start := min(firstGaps/m.Arrivals.Rate, firstDiscount/m.Interest), r.At(capital, rate)
	for t*m.Arrivals.Rate < mostClaims && m.Interest*t < overflow && r.At(r.expectedReserve(capital, rate, t), rate) > riskFall*start {
		t *= step
	}
	if drift := r.Drift(rate); m.Interest == 0 && drift > 0 { // small claims take as long to use up the capital as to earn it
		t = max(t, min(t+capital/drift, mostClaims/m.Arrivals.Rate))
	}
	return t
}

// expectedReserve is where the reserve tends to be at time t.
func (r *Remainder) expectedReserve(capital, rate, t float64) float64 {
	margin := r.Drift(rate)
	if margin <= 0 { // only the paths that interest carries off survive
		capital, margin = max(capital, r.model.Claims.Typical()), 0
	}
	return scenario.Accumulate(capital, margin, r.model.Interest, t)
}
