package theory

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// LowerBound is the chance of the likeliest of a few events that each imply ruin. It owes nothing to simulation or to a
// solver, so a result below it has missed a way to ruin.
func LowerBound(s *scenario.Scenario, capital float64, clock *budget.Clock) float64 {
	const roundingMargin = 1 - 1e-6
	if !LowerBounds.Admits(s) {
		return 0
	}
	if s.Continuous == nil {
		return roundingMargin * firstPeriod(s, capital)
	}
	m := s.Continuous
	best := firstClaim(m, capital, s.Horizon)
	if mixing := m.Arrivals.Mixing; mixing != nil && s.Infinite() && m.Interest == 0 {
		best = max(best, mixing.Survival(m.Premium.Mean()/m.Claims.Mean()))
	}
	for _, t := range trialTimes(m, capital, s.Horizon) {
		t = m.NextCheck(t, s.Horizon)
		best = max(best, brownianDeficit(m, capital, t), claimsDeficit(m, capital, t, clock))
	}
	return roundingMargin * best
}

// firstPeriod is a first loss that ruins beside a discount factor above its median.
func firstPeriod(s *scenario.Scenario, capital float64) float64 {
	m := s.Discrete
	if m.Joint != nil || (m.Terminal && s.Horizon > 1) {
		return 0
	}
	return m.Loss.Survival(capital/m.Discount.Quantile(math.Ln2)*(1+tieMargin)+tieMargin*math.Abs(m.Loss.Low)) / 2
}

// tieMargin keeps a claim that equals the reserve but for rounding out of a bound.
const tieMargin = 1e-9

// reserveCeiling returns a level that the reserve would stay below until t without claims, at any one time, and the least
// chance of that: a Brownian term is negative half the time, and by Markov's inequality so are payments below twice their mean.
func reserveCeiling(m *scenario.Continuous, capital, t float64) (level, chance float64) {
	income, chance := max(m.Premium.Linear, 0), 1.0
	if m.Volatility > 0 {
		chance /= 2
	}
	if m.Premium.Size != nil {
		income, chance = income+2*m.Premium.PaymentRate*m.Premium.Size.Mean(), chance/2
	}
	return scenario.Accumulate(capital, income, m.Interest, t) * (1 + tieMargin), chance
}

// firstClaim is ruin by the first claim, which no dependence touches.
func firstClaim(m *scenario.Continuous, capital, horizon float64) (sum float64) {
	const firstHazard, hazardRatio, lastHazard = 1e-6, 2, 8
	if m.Arrivals.Mixing != nil {
		return 0
	}
	gap := m.Arrivals.FirstGap
	if gap == nil {
		gap = m.Arrivals.GapLaw()
	}
	counted := 0.0
	for hazard := firstHazard; hazard < lastHazard; hazard *= hazardRatio {
		operational := min(gap.Quantile(hazard), m.Arrivals.Operational(horizon))
		level, chance := reserveCeiling(m, capital, m.NextCheck(m.Arrivals.Calendar(operational), horizon))
		by := gap.CDF(operational)
		sum += (by - counted) * chance * m.Claims.Survival(level)
		counted = by
	}
	return sum
}

// trialTimes are the times at which a deficit is looked for: about when the premium has doubled the capital, and the
// ends of the first seasons.
func trialTimes(m *scenario.Continuous, capital, horizon float64) (times []float64) {
	const mostSeasons = 12
	doubled := (capital + m.Claims.Typical()) / (math.Abs(m.Premium.Mean()) + m.Interest*capital + m.Claims.Typical()*m.Arrivals.Rate)
	for _, factor := range []float64{1, 4, 16} {
		times = append(times, factor*doubled)
	}
	rates := m.Arrivals.Seasons()
	for i := range min(len(rates), mostSeasons) {
		if rates[i] > 2*rates[(i+1)%len(rates)] {
			times = append(times, m.Arrivals.Period()*float64(i+1)/float64(len(rates)))
		}
	}
	return numerics.Edges(0, min(horizon, 64*doubled+m.Arrivals.Period()), times)[1:]
}

// brownianDeficit is a deficit at t by the Brownian term alone.
func brownianDeficit(m *scenario.Continuous, capital, t float64) float64 {
	if m.Volatility == 0 {
		return 0
	}
	level, chance := reserveCeiling(m, capital, t)
	return 2 * chance * numerics.NormalSurvival(level/(m.Volatility*math.Sqrt(numerics.Annuity(-2*m.Interest, t))))
}

// claimsDeficit is a deficit at t under Poisson arrivals, with each claim rounded down to a lattice and left without
// interest. Panjer's recursion sums all the ways to that: one claim, many, or some of each.
func claimsDeficit(m *scenario.Continuous, capital, t float64, clock *budget.Clock) (sum float64) {
	const steps, mostClaims = 128, 600
	if m.Arrivals.Gap != nil || !m.Dependence.Independent() {
		return 0
	}
	level, chance := reserveCeiling(m, capital, t)
	expected := m.Arrivals.Rate * m.Arrivals.Operational(t)
	if mixing := m.Arrivals.Mixing; mixing != nil {
		expected, chance = mixing.Quantile(math.Ln2)*t, chance/2
	}
	// above[k] is the expected number of claims that exceed k steps.
	var above, totals [steps + 1]float64
	for k := range above {
		above[k] = expected * m.Claims.Survival(level*float64(k)/steps)
	}
	if !(above[1] < mostClaims) {
		return 0
	}
	// n·P(S = n) = Σ k·(the expected claims of k steps)·P(S = n − k).
	totals[0] = math.Exp(-above[1])
	for n := 1; n < steps; n++ {
		for k := 1; k <= n; k++ {
			totals[n] += float64(k) * (above[k] - above[k+1]) * totals[n-k]
		}
		totals[n] /= float64(n)
	}
	// Of the totals n ≥ steps, Panjer's terms with n − k < steps are kept, with k/n at its least.
	for rest, mass := range totals[:steps] {
		sum += mass * above[steps-rest] * float64(steps-rest) / steps
	}
	clock.Tick(3 * steps)
	clock.TickProducts(steps * steps)
	return chance * sum
}
