// Package checked solves the continuous model in which ruin is looked for only at certain times.
//
// Under Poisson arrivals the periods between those are independent. Each has a compound total, so the model is a discrete one.
package checked

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

const (
	// mostStages limits the periods that differ, and mostSeasons the seasons within one.
	mostStages, mostSeasons = 60, 400
	// tableWork is the cost of a period's total.
	tableWork = 1_000_000
	// Below this δ·t, claims are taken as paid at the end of their period.
	negligibleDiscount = 1e-9
	// mostDiscount keeps the discounted claim's law within the reach of its quadrature.
	mostDiscount = 20
)

// period is a span between two checks. Its start is given within the round of the seasons.
type period struct{ start, span float64 }

func count(s *scenario.Scenario) float64 { return s.Continuous.ChecksBefore(s.Horizon) + 1 }

// periodAt is the i-th period, rounded so that periods which are alike are equal.
func periodAt(s *scenario.Scenario, i float64) period {
	const grain = 1e-8
	m := s.Continuous
	p := period{span: m.CheckEvery}
	if left := s.Horizon - i*m.CheckEvery; left < m.CheckEvery*(1-grain) {
		p.span = left
	}
	if round := m.Arrivals.Period(); round > 0 {
		_, share := math.Modf(i*m.CheckEvery/round + grain/2)
		p.start = round * grain * math.Floor(share/grain)
	}
	return p
}

// Obstacle says why the scenario is not covered, or is empty if it is.
func Obstacle(s *scenario.Scenario) string {
	m := s.Continuous
	switch {
	case m.Arrivals.Gap != nil || !m.Plain():
		return "checks at fixed times are solved only for Poisson arrivals, independent claims and a steady premium"
	case s.Infinite() && (periodAt(s, 1) != periodAt(s, 0) || (m.Arrivals.Mixing != nil && m.Interest == 0)):
		return "for ever, checks at fixed times are solved only where every period is like the first, and with a random rate only under interest"
	case !s.Infinite() && count(s) > scenario.MaxPeriods, m.Interest*periodAt(s, 0).span > mostDiscount:
		return "the checks are too many, or too far apart for this interest"
	case m.Arrivals.Seasonal() && (len(distinct(s)) > mostStages || m.Interest > 0 && seasonsIn(m, periodAt(s, 0).span) > mostSeasons):
		return "the checks fall on too many different days of the seasons"
	}
	return ""
}

func seasonsIn(m *scenario.Continuous, span float64) float64 {
	return span / m.Arrivals.Period() * float64(len(m.Arrivals.Seasons()))
}

func distinct(s *scenario.Scenario) map[period]bool {
	all := map[period]bool{periodAt(s, 0): true}
	for i := 1.0; !s.Infinite() && i < count(s) && len(all) <= mostStages; i++ {
		all[periodAt(s, i)] = true
	}
	return all
}

// asDiscrete states the scenario by its periods. counts gives the law of their claims, from the operational time.
func asDiscrete(s *scenario.Scenario, counts func(operational float64) aggregate.Count, clock *budget.Clock) *scenario.Scenario {
	models := map[period]*scenario.Discrete{}
	modelAt := func(i float64) *scenario.Discrete {
		p := periodAt(s, i)
		if models[p] == nil {
			clock.Tick(tableWork)
			models[p] = periodModel(s.Continuous, p, counts)
		}
		return models[p]
	}
	widest := *modelAt(0)
	periods := &scenario.Scenario{Capitals: s.Capitals, Horizon: count(s), Discrete: &widest}
	if s.Infinite() {
		periods.Horizon = s.Horizon
		periods.AddEndlessWalk()
	} else if len(distinct(s)) > 1 {
		var stages []*scenario.Discrete
		for i := range int(count(s)) {
			if stages = append(stages, modelAt(float64(i))); stages[i].Loss.Scale() > widest.Loss.Scale() {
				widest = *stages[i]
			}
		}
		widest.Stages = stages
	}
	return periods
}

// periodModel values a period's claims and income at its start, and then carries them to its end.
func periodModel(m *scenario.Continuous, p period, counts func(float64) aggregate.Count) *scenario.Discrete {
	process := m.Arrivals
	operational := process.Operational(p.start+p.span) - process.Operational(p.start)
	variance := m.Volatility * m.Volatility * numerics.Annuity(2*m.Interest, p.span)
	total := laws.Point(0)
	switch idle := operational < numerics.Rounding*1e7*p.span; {
	case idle && variance > 0:
		total = laws.Compound(aggregate.Poisson(0), m.Claims, variance)
	case idle:
	case m.Interest*p.span < negligibleDiscount:
		total = laws.Compound(counts(operational), m.Claims, variance)
	default:
		total = laws.DiscountedSum(counts(operational), laws.Discounted{Claims: m.Claims, Stretches: stretches(m, p, operational)}, variance)
	}
	growth := math.Exp(m.Interest * p.span)
	return &scenario.Discrete{Loss: total.Affine(growth, -m.Premium.Linear*numerics.Annuity(-m.Interest, p.span)), Discount: laws.Point(1 / growth)}
}

// stretches cuts a period where the season changes.
func stretches(m *scenario.Continuous, p period, operational float64) (all []laws.Stretch) {
	const sliver = 1e-7
	process := m.Arrivals
	var changes []float64
	if process.Seasonal() {
		length := process.Period() / float64(len(process.Seasons()))
		for t := length*math.Ceil(p.start/length+sliver) - p.start; t < p.span*(1-sliver); t += length {
			changes = append(changes, t)
		}
	}
	edges := numerics.Edges(0, p.span, changes)
	for i := 1; i < len(edges); i++ {
		if weight := (process.Operational(p.start+edges[i]) - process.Operational(p.start+edges[i-1])) / operational; weight > sliver {
			all = append(all, laws.Stretch{From: m.Interest * edges[i-1], To: m.Interest * edges[i], Weight: weight})
		}
	}
	total := 0.0
	for _, s := range all {
		total += s.Weight
	}
	for i := range all {
		all[i].Weight /= total
	}
	return all
}
