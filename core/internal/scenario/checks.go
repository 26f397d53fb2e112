package scenario

import (
	"math"
)

// checkTie is the share of the time between checks within which two times are one, so that ten checks of 0.1 end at 1.
const checkTie = 1e-9

// mostChecks between two claims keeps the ties below one check.
const mostChecks = 1e5

// Checked reports whether ruin is looked for only now and then.
func (s *Scenario) Checked() bool { return s.Continuous != nil && s.Continuous.CheckEvery > 0 }

// ChecksBefore is the number of multiples of CheckEvery before a time. A claim at the time of a check comes first.
func (m *Continuous) ChecksBefore(t float64) float64 {
	return max(0, math.Ceil(t/m.CheckEvery*(1-checkTie))-1)
}

// NextCheck is the first time from t on at which ruin is looked for.
func (m *Continuous) NextCheck(t, horizon float64) float64 {
	if m.CheckEvery == 0 {
		return t
	}
	return min((m.ChecksBefore(t)+1)*m.CheckEvery, horizon)
}
