// Package checked solves the continuous model in which ruin is looked for only at certain times.
//
// Under Poisson arrivals the periods between those are independent. Each has a compound total, so the model is a discrete one.
package checked

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

const (
	// mostStages limits the periods that differ, and mostSeasons the seasons within one.
	mostStages, mostSeasons = 60, 400
	// These are about the cost and the size of a period's total.
	tableWork, tableFloats = 1_000_000, 20_000
	// Below this δ·t, claims are taken as paid at the end of their period.
	negligibleDiscount = 1e-9
	// mostDiscount keeps the discounted claim's law within the reach of its quadrature.
	mostDiscount = 20
	// grain is the share of a period, or of a round of seasons, within which two times are one.
	grain = 1e-8
)

// Method needs periods that are independent, given the rate.
var Method = feature.Method{Name: "solver of observation dates", Handles: feature.ContinuousTime | feature.Horizons | feature.ObservationDates |
	feature.Interest | feature.Volatility | feature.MixedRate | feature.Seasons}

// period is a span between two checks. Its start is given within the round of the seasons.
type period struct{ start, span float64 }

func count(s *scenario.Scenario) float64 { return s.Continuous.ChecksBefore(s.Horizon) + 1 }

// periodAt is the i-th period, rounded so that periods which are alike are equal.
func periodAt(s *scenario.Scenario, i float64) period {
	m := s.Continuous
	p := period{span: m.CheckEvery}
	if left := s.Horizon - i*m.CheckEvery; left < m.CheckEvery*(1-grain) {
		p.span = left
	}
	if round := m.Arrivals.Period(); round > 0 {
		seasons := float64(len(m.Arrivals.Seasons()))
		_, share := math.Modf(i*m.CheckEvery/round + grain/seasons/2)
		p.start = round / seasons * (grain * math.Floor(share*seasons/grain))
	}
	return p
}

// Obstacle says why the scenario is not covered, or is empty if it is.
func Obstacle(s *scenario.Scenario) string {
	m := s.Continuous
	switch {
	case !Method.Admits(s):
		return Method.Obstacle(s)
	case s.Infinite() && (periodAt(s, 1) != periodAt(s, 0) || (m.Arrivals.Mixing != nil && m.Interest == 0)):
		return "on an infinite horizon, observation dates are solved only where every period is like the first, and with a random rate only under interest"
	case !s.Infinite() && count(s) > scenario.MaxPeriods, m.Interest*periodAt(s, 0).span > mostDiscount:
		return "the observation dates are too many, or too far apart for this interest"
	case m.Arrivals.Seasonal() && (len(distinct(s)) > mostStages || m.Interest > 0 && seasonsIn(m, periodAt(s, 0).span) > mostSeasons):
		return "the observation dates fall on too many different days of the seasons"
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
			models[p] = periodModel(s.Continuous, p, counts, clock)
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
func periodModel(m *scenario.Continuous, p period, counts func(float64) aggregate.Count, clock *budget.Clock) *scenario.Discrete {
	var total *laws.Law
	variance := m.Volatility * m.Volatility * numerics.Annuity(2*m.Interest, p.span)
	discounted := m.Interest*p.span >= negligibleDiscount
	all, operational := stretches(m, p, discounted)
	if discounted && operational > 0 {
		total = laws.DiscountedSum(counts(operational), laws.Discounted{Claims: m.Claims, Stretches: all}, variance, clock)
	} else {
		total = laws.Compound(counts(operational), m.Claims, variance, clock)
	}
	growth := math.Exp(m.Interest * p.span)
	return &scenario.Discrete{Loss: total.Affine(growth, -m.Premium.Linear*numerics.Annuity(-m.Interest, p.span)), Discount: laws.Point(1 / growth)}
}

// stretches cuts a period where the season changes, and returns its operational time. Each season adds its own share,
// however quiet it is. Without discounting, whole rounds of seasons are not listed.
func stretches(m *scenario.Continuous, p period, discounted bool) (all []laws.Stretch, operational float64) {
	process := m.Arrivals
	if !process.Seasonal() {
		return []laws.Stretch{{To: m.Interest * p.span, Weight: 1}}, p.span
	}
	rates, round := process.Seasons(), process.Period()
	length, tie := round/float64(len(rates)), 2*grain*min(round, p.span)
	if !discounted {
		operational = round * math.Floor(p.span/round)
		p.span -= operational
	}
	first := math.Floor((p.start + tie) / length)
	for season, from := first, 0.0; from < p.span-tie; season++ {
		to := min((season+1)*length-p.start, p.span)
		if time := (to - from) * rates[int(season)%len(rates)] / process.Rate; time > 0 {
			all, operational = append(all, laws.Stretch{From: m.Interest * from, To: m.Interest * to, Weight: time}), operational+time
		}
		from = to
	}
	for i := range all {
		all[i].Weight /= operational
	}
	return all, operational
}
