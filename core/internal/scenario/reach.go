package scenario

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// RoughCapital is about the capital with a given ruin probability: one claim that is as rare as that, or such a swing of many small ones, and some of the other.
func (s *Scenario) RoughCapital(target float64) float64 {
	const soon = 100 // claims
	switch hazard, m := -math.Log(target), s.Continuous; {
	case s.Discrete != nil:
		return math.Abs(s.Discrete.Loss.Quantile(hazard))
	case m != nil:
		swing := math.Sqrt(2 * hazard * m.BodyVariance() * numerics.Annuity(2*m.Interest, s.Horizon))
		if margin := m.Premium.Mean() - m.ExpectedClaims(); margin > 0 {
			swing = min(swing, hazard*m.BodyVariance()/(2*margin))
		} else if numerics.Finite(margin) {
			swing -= margin * numerics.Annuity(m.Interest, s.Horizon)
		}
		claim := m.Claims.Quantile(hazard + math.Log1p(min(m.Arrivals.Rate*s.Horizon, soon)))
		if !numerics.Finite(swing) {
			return claim
		}
		return max(claim, swing) + min(claim, swing)/2
	default:
		return s.Classical.Law.Quantile(hazard)
	}
}

// RoughTime is about the horizon by which most ruins from a capital have come: the time in which the drift covers it and the
// usual swing, or without a drift the time in which the swing does, unless interest ends the risk sooner. It may be infinite or NaN.
func (s *Scenario) RoughTime(capital float64) float64 {
	const margin, foldsOfInterest = 2, 4
	var drift, variance, interest float64
	switch m := s.Continuous; {
	case s.Discrete != nil:
		drift, variance, interest = s.Discrete.Loss.Mean(), math.Pow(s.Discrete.Loss.Scale(), 2), -math.Log(s.Discrete.Discount.Typical())
	case m != nil:
		drift, variance, interest = m.Premium.Mean()-m.ExpectedClaims(), m.BodyVariance(), m.Interest
	}
	byDrift := (capital + margin*variance/math.Abs(drift)) / math.Abs(drift)
	bySwing := math.Pow(margin*foldsOfInterest*(capital/math.Sqrt(variance)+1), 2)
	return min(margin*min(byDrift, bySwing), foldsOfInterest/math.Abs(interest))
}

// Reach is the capital up to which a direct solver solves. It is the same for all usual capitals, so they share one solution.
func (s *Scenario) Reach() float64 {
	const usual, margin, ratio = 1e-4, 2, 4
	reach, largest := margin*s.RoughCapital(usual), slices.Max(s.Capitals)
	if !(reach > 0 && reach < fields.Largest) {
		return largest
	}
	return reach * math.Pow(ratio, max(0, math.Ceil(math.Log(largest/reach)/math.Log(ratio))))
}
