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
	// closeness is the relative width at which the search about the best trial ends, if the errors do not end it sooner.
	closeness  = 2e-5
	mostRounds = 20
)

// Minimise narrows down the least of the trials at a grid of positive values, two new ones at a time. While that is at an
// end of the grid it goes on beyond it, between two limits.
func Minimise(grid []float64, least, most float64, evaluate func(at []float64) ([]Trial, error), expired func() bool) (Least, error) {
	var trials []Trial
	for round := 0; len(grid) > 0 && round <= mostRounds && (round == 0 || !expired()); round++ {
		more, err := evaluate(grid)
		if more = slices.DeleteFunc(more, func(t Trial) bool { return math.IsNaN(t.Value) }); err != nil || len(more) == 0 {
			return leastOf(trials), err
		}
		trials = append(trials, more...)
		slices.SortFunc(trials, func(a, b Trial) int { return cmp.Compare(a.At, b.At) })
		if grid = beyond(trials, least, most); grid == nil {
			grid = nextTrials(trials)
		}
	}
	return leastOf(trials), nil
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

// nextTrials goes to the vertex of the parabola through the best and its neighbours, and into the wider side.
func nextTrials(trials []Trial) (next []float64) {
	i := bestIndex(trials)
	low, best, high := trials[max(i-1, 0)], trials[i], trials[min(i+1, len(trials)-1)]
	if math.IsInf(best.Value, 1) || i == 0 || high.At-low.At < closeness*best.At || (!worse(low, best) && !worse(high, best)) {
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
	low, high := i, i
	for low > 0 && !worse(trials[low], trials[i]) {
		low--
	}
	for high < len(trials)-1 && !worse(trials[high], trials[i]) {
		high++
	}
	none := func(k int) bool { return k < 0 || k == len(trials) || math.IsInf(trials[k].Value, 1) }
	from := trials[low].At
	if !worse(trials[low], trials[i]) { // nothing bounds it from below
		from = 0
	}
	return Least{trials[i], max(trials[i].At-from, trials[high].At-trials[i].At), none(i-1) || none(i+1)}
}
