package theory

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// Negligible reports whether ruin is proved to be less likely than float64 can tell from 0.
func Negligible(s *scenario.Scenario, capital float64, clock *budget.Clock) (bool, error) {
	if !Chernoff.Admits(s) || s.Inexactness() != nil {
		return false, nil
	}
	// A tilt below this cannot bring e^(−tilt·capital) down far enough.
	leastTilt := laws.MaxHazard / capital
	return budget.Guarded(func() bool { return logChernoffBound(s, capital, leastTilt, clock) < -laws.MaxHazard })
}

// Every tilt gives a true bound, so the search for the best may be coarse.
const (
	tiltRatio = 1.1
	mostTilts = 60
	// transformWork is the cost of a moment generating function that needs a quadrature.
	transformWork = 2000
	// mostPairGrowth keeps the gaps' transform above 1e-11, where its quadrature is sound.
	mostPairGrowth = 25
)

// logChernoffBound is the logarithm of an upper bound on ψ, by Ville's inequality for an exponential supermartingale.
// The bound is convex in the tilt, which rises from the least one while that helps.
func logChernoffBound(s *scenario.Scenario, capital, leastTilt float64, clock *budget.Clock) (best float64) {
	growth := func(tilt float64) float64 {
		if s.Continuous != nil {
			return continuousGrowth(s.Continuous, s.Horizon, tilt, clock)
		}
		return discreteGrowth(s.Discrete, s.Horizon, tilt)
	}
	for step, tilt := 0, leastTilt; step < mostTilts && best >= -laws.MaxHazard; step++ {
		tilt *= tiltRatio
		bound := growth(tilt) - tilt*capital
		clock.Tick(transformWork)
		if !(bound < best) {
			break
		}
		best = bound
	}
	return best
}

// continuousGrowth bounds the logarithm of the factor beside e^(−tilt·capital).
func continuousGrowth(m *scenario.Continuous, horizon, tilt float64, clock *budget.Clock) float64 {
	income := tilt * (tilt*m.Volatility*m.Volatility/2 - m.Premium.Linear) // log E e^(−tilt·income), per unit of time
	if m.Premium.Size != nil {
		income += m.Premium.PaymentRate * mgfExcess(m.Premium.Size, -tilt)
	}
	// Seasons bring the claims at most this much earlier than the average rate would.
	lead := m.Arrivals.Lead()
	if m.Arrivals.Gap == nil && m.Dependence.Independent() {
		// The increments are independent, and by convexity a discount factor shrinks the cumulant at least in proportion.
		claims := m.Arrivals.Rate * mgfExcess(m.Claims, tilt)
		return claims*lead + growthOver(claims+income, numerics.Annuity(m.Interest, horizon))
	}
	if !m.FallsOnlyAtClaims() {
		return math.Inf(1)
	}
	// Interest only helps, and is left out. Each two claims are paid at the start of their two gaps, which makes
	// the steps independent whatever joins a pair. The first two steps, which may be delayed, earn nothing.
	claims := logPairMGF(m.Claims, tilt, m.Dependence.Paired())
	if !(claims <= mostPairGrowth) {
		return math.Inf(1)
	}
	gap := m.Arrivals.GapLaw()
	surplus := func(rate float64) float64 {
		clock.Tick(transformWork)
		return -logPairMGF(gap, -rate, m.Arrivals.Dependence.Paired()) - claims
	}
	rate := numerics.PositiveRoot(surplus, claims*m.Arrivals.Rate) * (1 + transformError)
	if !(surplus(rate) >= 0) { // the proof needs this, and not that a search has ended
		return math.Inf(1)
	}
	return 2*claims + rate*lead + growthOver(rate+income, horizon)
}

// discreteGrowth is the same for the discrete model, where each loss meets a product of discount factors.
func discreteGrowth(m *scenario.Discrete, horizon, tilt float64) float64 {
	largest := max(m.Discount.High, math.Pow(m.Discount.High, horizon))
	gain := mgfExcess(m.Loss, tilt*largest)
	if m.Joint != nil { // a profit may then come with the smallest factors, so it is not counted
		gain += m.Loss.CDF(0)
	}
	return growthOver(math.Log1p(gain), m.LargestAnnuity(horizon)/largest)
}

func growthOver(rate, length float64) float64 {
	if rate <= 0 {
		return 0
	}
	return rate * length
}

// logPairMGF bounds log E e^(s·(X₁ + X₂)), by the Cauchy–Schwarz inequality where the two are joined.
func logPairMGF(law *laws.Law, s float64, joined bool) float64 {
	if joined {
		return math.Log1p(mgfExcess(law, 2*s))
	}
	return 2 * math.Log1p(mgfExcess(law, s))
}

// transformError bounds the relative error of a quadrature over a law.
const transformError = 1e-9

// mgfExcess is an upper bound on E e^(sX) − 1, which keeps its digits for a tiny s. It is infinite unless the integrand
// has died out, by e^−20, where a quadrature has to stop.
func mgfExcess(law *laws.Law, s float64) float64 {
	value := law.MGF(s)
	switch {
	case s > 0 && math.IsInf(law.High, 1) && !(s*law.Quantile(laws.MaxHazard)-laws.MaxHazard < math.Log(value)-20):
		return math.Inf(1)
	case math.Abs(value-1) < 0.01:
		return law.Expect(func(x float64) float64 { return math.Expm1(s*x) + transformError*math.Abs(math.Expm1(s*x)) })
	}
	return value*(1+transformError) - 1
}
