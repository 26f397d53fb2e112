package scenario

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/laws"
)

// SingleClaimRisk is the integrand F̄(x·e^(δt) + income·(e^(δt) − 1)/δ), cut off at the horizon or where it has
// become negligible. Against λ(dt) it gives the expected number of claims that would ruin on their own.
func (m *Continuous) SingleClaimRisk(capital, income, horizon float64) arrivals.Integrand {
	f := arrivals.Integrand{
		At:  func(t float64) float64 { return m.Claims.Survival(Accumulate(capital, income, m.Interest, t)) },
		End: horizon,
	}
	if income+m.Interest*capital == 0 {
		return f
	}
	level := capital
	if first := m.Arrivals.FirstGap; first != nil {
		level = Accumulate(capital, income, m.Interest, min(first.Quantile(1), horizon))
	}
	hazard := m.Claims.Hazard(level) + 40
	if index := m.Claims.Tail.Matuszewska(); m.Interest == 0 && index < 5 { // the reserve grows only linearly
		hazard += 40 / max(index-1, 0.01)
	}
	if !m.Arrivals.Seasonal() { // a seasonal process may be idle for long
		negligible := math.Min(m.Claims.Quantile(min(hazard, laws.MaxHazard)), 1e290)
		f.End = min(horizon, max(0, TimeToReach(negligible, capital, income, m.Interest)))
	} else {
		f.End = min(horizon, TimeToReach(1e290, capital, income, m.Interest))
	}
	for _, x := range m.Claims.Breaks() {
		if x > capital {
			f.Marks = append(f.Marks, TimeToReach(x, capital, income, m.Interest))
		}
	}
	if m.Interest == 0 && f.End > 0 {
		for t := f.End / 1e12; t > m.Claims.Typical()/income; t /= 16 {
			f.Marks = append(f.Marks, t)
		}
	}
	return f
}
