package search

import (
	"cmp"
	"math"
	"slices"
)

// Trial is a value of an objective, which is +Inf where it has none and NaN where that is not known.
type Trial struct{ At, Value, Error float64 }

// Least is where an objective is least.
type Least struct {
	Trial
	// Reach is how far from there the true least may lie, given the errors and the spacing of the trials.
	Reach float64
	// AtEdge says that it is the first or the last trial that has a value.
	AtEdge bool
}

const (
	// closeness is the relative width at which the search about a trial ends, if the errors do not end it sooner.
	closeness  = 2e-5
	mostRounds = 24
	// Local leasts are followed, the best first, up to so many. One that is so many times the best is no rival.
	mostFollowed, rivalFactor = 3, 4
	// Where the objective has steps, each of so many rounds also halves so many of the widest gaps beside rivals.
	combingRounds, combedGaps = 12, 6
)

// Minimisation seeks the least of an objective over positive values.
type Minimisation struct {
	// Grid lists rising values to begin with. While an end is the best, the search goes on beyond it, up to the Limits.
	Grid   []float64
	Limits [2]float64
	// Stepped says that the objective may jump, and so have many narrow local leasts.
	Stepped  bool
	Evaluate func(at []float64) ([]Trial, error)
	Expired  func() bool
}

// Run narrows down each local least that rivals the best.
func (m Minimisation) Run() (Least, error) {
	var trials []Trial
	for round, next := 0, m.Grid; len(next) > 0 && round <= mostRounds && (round == 0 || !m.Expired()); round++ {
		more, err := m.Evaluate(next)
		if more = slices.DeleteFunc(more, func(t Trial) bool { return math.IsNaN(t.Value) }); err != nil || len(more) == 0 {
			return leastOf(trials), err
		}
		trials = append(trials, more...)
		slices.SortFunc(trials, func(a, b Trial) int { return cmp.Compare(a.At, b.At) })
		next = beyond(trials, m.Limits[0], m.Limits[1])
		for _, i := range localLeasts(trials) {
			next = append(next, nextTrials(trials, i)...)
		}
		if m.Stepped && round < combingRounds {
			next = append(next, comb(trials)...)
		}
		slices.Sort(next)
		next = slices.Compact(next)
	}
	return leastOf(trials), nil
}

func rivals(t, best Trial) bool { return t.Value-best.Value <= (rivalFactor-1)*math.Abs(best.Value) }

// localLeasts lists the best trial, and the rivals that are clearly better than a neighbour and no worse than the other.
func localLeasts(trials []Trial) []int {
	best := bestIndex(trials)
	leasts := []int{best}
	for i := 1; i < len(trials)-1; i++ {
		before, t, after := trials[i-1], trials[i], trials[i+1]
		if i != best && rivals(t, trials[best]) && t.Value < before.Value && t.Value <= after.Value && (worse(before, t) || worse(after, t)) {
			leasts = append(leasts, i)
		}
	}
	slices.SortStableFunc(leasts[1:], func(i, j int) int { return cmp.Compare(trials[i].Value, trials[j].Value) })
	return leasts[:min(len(leasts), mostFollowed)]
}

// comb halves the gaps that are widest, in proportion, and have the lowest ends.
func comb(trials []Trial) (next []float64) {
	best := trials[bestIndex(trials)]
	var gaps []Trial
	for i, t := range trials[1:] {
		if lower := (Trial{Value: min(t.Value, trials[i].Value)}); rivals(lower, best) && best.Value > 0 {
			gaps = append(gaps, Trial{At: math.Sqrt(t.At * trials[i].At), Value: math.Log(t.At/trials[i].At) * (best.Value / lower.Value) * (best.Value / lower.Value)})
		}
	}
	slices.SortStableFunc(gaps, func(a, b Trial) int { return cmp.Compare(b.Value, a.Value) })
	for _, gap := range gaps[:min(len(gaps), combedGaps)] {
		next = append(next, gap.At)
	}
	return next
}

// bestIndex takes the last among equals.
func bestIndex(trials []Trial) (best int) {
	for i, t := range trials {
		if t.Value+t.Error <= trials[best].Value+trials[best].Error {
			best = i
		}
	}
	return best
}

func worse(t, best Trial) bool { return t.Value-t.Error > best.Value+best.Error }

// beyond is the next trial past an end of the trials that is clearly the best.
func beyond(trials []Trial, least, most float64) []float64 {
	const downward, upward = 4, 2
	i, last := bestIndex(trials), len(trials)-1
	switch best := trials[i]; {
	case i == 0 && last > 0 && best.At > least && worse(trials[1], best):
		return []float64{max(best.At/downward, least)}
	case i == last && last > 0 && best.At < most && worse(trials[last-1], best):
		return []float64{min(best.At*upward, most)}
	}
	return nil
}

// nextTrials goes to the vertex of the parabola through a trial and its neighbours, and into the wider side.
func nextTrials(trials []Trial, i int) (next []float64) {
	low, best, high := trials[max(i-1, 0)], trials[i], trials[min(i+1, len(trials)-1)]
	if math.IsInf(best.Value, 1) || i == 0 || best.Value == 0 || high.At-low.At < closeness*best.At || (!worse(low, best) && !worse(high, best)) {
		return nil
	}
	left, right := best.At-low.At, high.At-best.At
	rise, fall := (high.Value-best.Value)/right, (best.Value-low.Value)/left
	if shift := -(fall*right + rise*left) / (2 * (rise - fall)); shift > -left/2 && shift < right/2 && math.Abs(shift) > closeness*best.At/4 {
		if left < right {
			return []float64{best.At + shift, best.At + max(right/6, 2*shift+right/1e3)}
		}
		return []float64{best.At + shift, best.At + min(-left/6, 2*shift-left/1e3)}
	}
	for _, step := range []float64{-left / 3, right / 3} {
		if step != 0 {
			next = append(next, best.At+step)
		}
	}
	return next
}

func leastOf(trials []Trial) Least {
	if len(trials) == 0 {
		return Least{Trial: Trial{Value: math.Inf(1)}}
	}
	i := bestIndex(trials)
	asGood := func(t Trial) bool { return !worse(t, trials[i]) }
	low, high := max(slices.IndexFunc(trials, asGood)-1, 0), len(trials)-1
	for high > i && !asGood(trials[high-1]) {
		high--
	}
	if asGood(trials[len(trials)-1]) {
		high = len(trials) - 1
	}
	none := func(k int) bool { return k < 0 || k == len(trials) || math.IsInf(trials[k].Value, 1) }
	from := trials[low].At
	if !worse(trials[low], trials[i]) { // nothing bounds it from below
		from = 0
	}
	return Least{trials[i], max(trials[i].At-from, trials[high].At-trials[i].At), none(i-1) || none(i+1)}
}
