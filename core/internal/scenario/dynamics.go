package scenario

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/premiums"
)

// Dynamics is how the surplus U moves between claims: dU = Drift(U) dt + √Variance(U) dW, plus any random premiums.
// It starts at the capital, and is stopped below 0.
type Dynamics struct {
	// Premium is net of reinsurance.
	Premium              premiums.Process
	Interest, Volatility float64
}

// Drift is smooth between the Breakpoints.
func (d Dynamics) Drift(surplus float64) float64 { return d.Premium.Linear + d.Interest*surplus }

// Variance is per unit of time.
func (d Dynamics) Variance(float64) float64 { return d.Volatility * d.Volatility }

// Breakpoints lists the surpluses at which the drift jumps or changes its sign.
func (d Dynamics) Breakpoints() []float64 {
	if d.Premium.Linear < 0 && d.Interest > 0 {
		return []float64{-d.Premium.Linear / d.Interest}
	}
	return nil
}

// Ceiling is the upper boundary: a surplus that no path from the capital passes by a finite horizon, but for a negligible few.
func (d Dynamics) Ceiling(capital, horizon float64) float64 {
	const deviations, payments, rare = 8, 20, 14 // the last is a hazard
	windfall := deviations * d.Volatility * math.Sqrt(horizon)
	if size := d.Premium.Size; size != nil {
		windfall += payments*size.Mean() + size.Quantile(rare+math.Log1p(d.Premium.PaymentRate*horizon))
	}
	return max(capital, d.ClaimFreeReserve(capital, horizon)) + Accumulate(windfall, 0, d.Interest, horizon)
}

// FallsOnlyAtClaims reports whether the surplus cannot fall between claims.
func (d Dynamics) FallsOnlyAtClaims() bool { return d.Volatility == 0 && d.Premium.Linear >= 0 }

// ClaimFreeReserve is the expected surplus at time t, had there been no claim.
func (d Dynamics) ClaimFreeReserve(capital, t float64) float64 {
	return Accumulate(capital, d.Premium.Mean(), d.Interest, t)
}

// Accumulate is what a capital and a steady income grow to by time t.
func Accumulate(capital, income, interest, t float64) float64 {
	start := income + interest*capital
	if start == 0 {
		return capital
	}
	return capital + start*numerics.Annuity(-interest, t)
}

// TimeToReach inverts Accumulate for a level above the capital.
func TimeToReach(level, capital, income, interest float64) float64 {
	t := (level - capital) / (income + interest*capital)
	if interest == 0 || t <= 0 {
		return t
	}
	return math.Log1p(interest*t) / interest
}
