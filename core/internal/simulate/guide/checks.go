package guide

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// Where ruin is looked for only at checks and the premium is steady, each period's premium may as well be paid at its start.
// The reserve with that only falls until the check, so ruin is again its falling below zero. Where the timeline cannot
// follow the checks, the guide is that of ruin at any time, which errs upward.

// mostChecksInRound is the most that a round of the timeline follows.
const mostChecksInRound = 24

// roundOfChecks is the period in which both the seasons and the checks repeat, or 0 if the checks are not to be followed.
func roundOfChecks(m *scenario.Continuous, horizon float64) float64 {
	if m.CheckEvery == 0 || !m.FallsOnlyAtClaims() || m.Premium.Size != nil {
		return 0
	}
	round := min(m.CheckEvery, horizon)
	if seasons := m.Arrivals.Period(); seasons > 0 {
		ratio := max(seasons, round) / min(seasons, round)
		if round = max(seasons, round); math.Abs(ratio-math.Round(ratio)) > tie*ratio {
			round = horizon
		}
	}
	if !(round/m.CheckEvery <= mostChecksInRound) {
		return 0
	}
	return round
}

// checkNodes crowds nodes towards each check of a round.
func (t *timeline) checkNodes(round, rate, coarseness float64) (times []float64) {
	for start := 0.0; start < round*(1-tie); start += t.checkEvery {
		times = append(times, crowded(start, min(start+t.checkEvery, round), rate, coarseness)...)
	}
	return times
}

// checkAfter is the first check that is later than a time of the timeline's.
func (t *timeline) checkAfter(time float64) float64 {
	return min(t.checkEvery*(math.Floor(time/t.checkEvery+tie)+1), t.horizon)
}

// FollowsChecks reports whether the guide knows, at a time, that ruin has to wait for a check.
func (g *Guide) FollowsChecks(time float64) bool {
	return g.checkEvery > 0 && !g.averaged[g.Time(time, nodeBelow(g.times, time)).Node]
}

// Prepaid is the premium that counts as paid in advance, for a claim at a time.
func (g *Guide) Prepaid(time float64) float64 {
	if !g.FollowsChecks(time) {
		return 0
	}
	return g.prepaid(time, g.model.NextCheck(time, g.horizon))
}

func (g *Guide) prepaid(time, check float64) float64 {
	return g.model.Premium.Linear * numerics.Annuity(g.model.Interest, max(check-time, 0))
}

// prepaidFrom is that for a time of the timeline's, which comes after a check on it.
func (g *Guide) prepaidFrom(time int) float64 {
	if g.checkEvery == 0 || g.averaged[time] {
		return 0
	}
	return g.prepaid(g.times[time], g.checkAfter(g.times[time]))
}
