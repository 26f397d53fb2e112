package simulate

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// riskyWindow is the time after which premiums and interest have made a single ruinous claim twenty times rarer.
func riskyWindow(s *scenario.Scenario, capitals []float64) float64 {
	m, window := s.Continuous, s.Horizon
	for _, capital := range capitals {
		safer := m.Claims.Quantile(min(m.Claims.Hazard(capital)+3, 690))
		if t := scenario.TimeToReach(safer, capital, m.Premium.Mean(), m.Interest); t > 0 {
			window = min(window, t)
		}
	}
	return window
}

// rushes speeds up a Poisson process early on, on some paths. If few claims fall in the window where they can
// ruin, the paths with two there carry a part of the probability that no sample of natural paths would show.
type rushes []arrivals.Rush

const rushShare = 0.8

func newRushes(s *scenario.Scenario, capitals []float64, wanted float64) (all rushes) {
	process := s.Continuous.Arrivals
	if process.Gap != nil {
		return nil
	}
	last := process.Operational(s.Horizon)
	if !process.Seasonal() {
		last = min(last, 8*riskyWindow(s, capitals[len(capitals)-1:]))
	}
	for until := max(process.Operational(riskyWindow(s, capitals)), 1e-12*min(last, 1/process.Rate)); until > 0; until *= 8 {
		if until > last/4 {
			until = last
		}
		expected := process.Rate * until
		if expected >= wanted {
			break
		}
		if all = append(all, arrivals.Rush{Until: until, Factor: wanted / expected}); until == last {
			break
		}
	}
	return all
}

// weight undoes the mixture, for a path with the given rate that was followed to the end.
func (all rushes) weight(process *arrivals.Process, rate float64, times []float64, end float64) float64 {
	ratio, inside := 0.0, 0
	for _, rush := range all {
		for inside < len(times) && process.Operational(times[inside]) <= rush.Until {
			inside++
		}
		exposure := rate * math.Min(rush.Until, process.Operational(end))
		ratio += numerics.Exp(float64(inside)*numerics.Log(rush.Factor) - (rush.Factor-1)*exposure)
	}
	return 1 / (1 - rushShare + rushShare*ratio/float64(len(all)))
}
