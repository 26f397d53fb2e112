package solve

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// hasSteadyGaps holds for independent claims at constant gaps, which make a discrete model. An endless walk is left to
// the general solver.
func hasSteadyGaps(s *scenario.Scenario) bool {
	m := s.Continuous
	if m.Arrivals.Gap == nil || (s.Infinite() && m.Interest == 0) {
		return false
	}
	gap, first := m.Arrivals.Gap, m.Arrivals.FirstGap
	return gap.Low == gap.High && first.Low == first.High && (s.Infinite() || s.Horizon <= scenario.MaxPeriods*gap.Low)
}

// asPeriods solves that discrete model. A first gap of another length changes the capital that it starts from.
func asPeriods(s *scenario.Scenario, goal refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	m := s.Continuous
	gap, first := m.Arrivals.Gap.Low, m.Arrivals.FirstGap.Low
	periods := &scenario.Scenario{Kept: s.Kept.Part("periods"), Horizon: 1 + math.Floor((arrivals.Reach(s.Horizon)-first)/gap), Discrete: &scenario.Discrete{
		Loss: m.Claims.Affine(1, -m.ClaimFreeReserve(0, gap)), Discount: laws.Point(math.Exp(-m.Interest * gap)),
	}}
	for _, capital := range s.Capitals {
		periods.Capitals = append(periods.Capitals, m.ClaimFreeReserve(capital, first-gap))
	}
	if periods.Capitals[0] >= 0 && periods.Discrete.Discount.Low > 0 {
		inTurn(periods, goal, answers, clock)
	}
}
