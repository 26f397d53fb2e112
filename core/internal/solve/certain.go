package solve

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

const noLoading = "Ruin is certain: the horizon is infinite, there is no interest, and the premium does not exceed the expected claims."

// Certain returns 0 or 1 with the reason, where theory alone settles the probability. Otherwise the reason is empty.
func Certain(s *scenario.Scenario, capital float64) (probability float64, reason string) {
	switch c := s.Classical; {
	case s.Continuous != nil:
		return certainContinuous(s, capital)
	case c == nil:
		return certainDiscrete(s, capital)
	case c.Interest == 0 && !c.Profitable():
		return 1, noLoading
	}
	return 0, ""
}

func certainContinuous(s *scenario.Scenario, capital float64) (probability float64, reason string) {
	m := s.Continuous
	lowestRate := m.Arrivals.Rate
	if m.Arrivals.Mixing != nil {
		lowestRate = m.Arrivals.Mixing.Low
	}
	hopeless := scenario.Loading(m.Premium.Mean(), lowestRate*m.Claims.Mean()) <= 0 && lowestRate > 0
	if lowestRate == 0 && m.Arrivals.Mixing.CDF(0) == 0 {
		hopeless = m.Premium.Mean() == 0 || math.IsInf(m.Claims.Mean(), 1)
	}
	switch {
	case m.Volatility > 0 && capital == 0:
		return 1, "Ruin is certain at capital 0: a Brownian term dips below its start at once."
	case survivesTheWorst(m, capital, s.Horizon):
		return 0, "Ruin is impossible at some of these capitals: even the largest claims, at the shortest gaps, leave a reserve."
	case s.Infinite() && m.Interest == 0 && hopeless:
		if steadyAtZeroLoading(m) && m.Arrivals.FirstGap.Low < m.Arrivals.FirstGap.High {
			panic(fault.Unsupported("horizon", "constant claims that exactly use up the premium are settled at the first claim. Use a finite horizon."))
		}
		return 1, noLoading
	}
	return 0, ""
}

func steadyAtZeroLoading(m *scenario.Continuous) bool {
	gap := m.Arrivals.Gap
	return gap != nil && gap.Low == gap.High && m.Claims.Low == m.Claims.High && m.Volatility == 0 && m.Premium.Size == nil &&
		scenario.Loading(m.Premium.Linear, m.ExpectedClaims()) == 0
}

// survivesTheWorst follows the path with the largest claims at the shortest gaps.
func survivesTheWorst(m *scenario.Continuous, capital, horizon float64) bool {
	if m.Arrivals.Gap == nil || !m.FallsOnlyAtClaims() {
		return false
	}
	gap, reserve, t := m.Arrivals.FirstGap.Low, capital, 0.0
	for claim := range 1_000_000 {
		if t += gap; t > arrivals.Reach(horizon) {
			return true
		}
		after := scenario.Accumulate(reserve, m.Premium.Linear, m.Interest, gap)*(1+1e-13) - m.Claims.High
		if after < 0 || m.Arrivals.Gap.Low == 0 {
			return false
		}
		if claim > 0 && after >= reserve {
			return true
		}
		reserve, gap = after, m.Arrivals.Gap.Low
	}
	return false
}

func certainDiscrete(s *scenario.Scenario, capital float64) (probability float64, reason string) {
	m := s.Discrete
	if m.Loss.High <= 0 {
		return 0, "Ruin is impossible: the net loss is never positive."
	}
	if s.Infinite() && m.LogDrift() >= 0 {
		return unboundedDiscounting(m)
	}
	top := m.Discount.High
	worst := m.Loss.High * s.Horizon
	if top != 1 {
		worst = m.Loss.High * top * (math.Pow(top, s.Horizon) - 1) / (top - 1)
	}
	if worst <= capital*(1+1e-13) {
		return 0, "Ruin is impossible at some of these capitals: even the largest losses, least discounted, stay within them."
	}
	return 0, ""
}

// unboundedDiscounting answers for E ln Y ≥ 0. The reserve, x/Y − X each period, then keeps coming back to a
// bounded set, so ruin is certain as long as some run of periods leads from there to ruin.
func unboundedDiscounting(m *scenario.Discrete) (probability float64, reason string) {
	switch {
	case m.Terminal:
		panic(fault.Unsupported("horizon", "with E ln Y ≥ 0 the discounted losses do not converge, so there is no terminal value. Use a finite horizon."))
	case m.Joint != nil && !math.IsInf(m.Loss.High, 1) && m.Joint.Density(m.Loss.High, m.Loss.Survival(0)/2,
		scenario.Band{Value: m.Discount.High, High: m.Discount.Survival(1)}) <= 0:
		panic(fault.Unsupported("horizon", "with E ln Y ≥ 0 and a dependence that keeps losses and high discount factors apart, no theorem settles the infinite horizon."))
	}
	return 1, "Ruin is certain: with E ln Y ≥ 0 the reserve does not grow in the long run, and some run of losses exhausts it."
}
