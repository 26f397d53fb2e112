package general

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// These are rough sizes, from which meshes and quadratures start. No result rests on them: refinement shows what they miss.

// bodyMoments returns the first two moments of the claims that a path meets within a time, without the rare larger ones.
func bodyMoments(m *scenario.Continuous, duration float64) (mean, square float64) {
	limit := m.Claims.PositiveQuantile(3 + math.Log1p(m.Arrivals.Rate*duration))
	return m.Claims.Limited(1, limit), m.Claims.Limited(2, limit)
}

// safeReserve is a reserve from which, but for a large claim, a path hardly comes back.
func safeReserve(m *scenario.Continuous, capital float64) float64 {
	mean, square := bodyMoments(m, 100/m.Arrivals.Rate)
	drift := m.Premium.Mean() - m.Arrivals.Rate*mean
	variance := m.Arrivals.Rate*square + m.Volatility*m.Volatility
	if m.Premium.Size != nil {
		variance += m.Premium.PaymentRate * m.Premium.Size.Mean() * m.Premium.Size.Mean()
	}
	reserve := capital + m.Claims.Typical() + m.Arrivals.Period()*m.Arrivals.Rate*mean
	if m.Interest > 0 {
		return reserve + max(0, -drift)/m.Interest + variance/(max(0, drift)+math.Sqrt(variance*m.Interest))
	}
	if margin := m.Premium.Mean() - m.ExpectedClaims(); margin > 0 {
		return reserve + variance/margin
	}
	return reserve + 10*variance/max(m.Premium.Mean(), m.Arrivals.Rate*mean)
}

// lingering is about how long a reserve takes to grow away from the capital.
func lingering(m *scenario.Continuous, capital float64) float64 {
	reserve := safeReserve(m, capital)
	speed := max(m.Premium.Mean()-m.ExpectedClaims(), 0) + m.Interest*reserve
	if speed == 0 {
		return 100 * reserve / (m.Arrivals.Rate * m.Claims.Typical())
	}
	return reserve / speed
}
