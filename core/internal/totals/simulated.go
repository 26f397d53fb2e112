package totals

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/simulate/counting"
)

const (
	// A simulated law takes this many paths, unless they would take more work, which is about a second's.
	usualPaths, usualWork = 400_000, 20_000_000
	// MostPaths keeps the draws within a worker's memory.
	MostPaths = 4_000_000
)

// simulated returns what it has when time runs out, unless that is too little for an error.
func simulated(s *scenario.Scenario, simulation Simulation, clock *budget.Clock) (*Total, error) {
	moments := newMomentSums(s, clock)
	wanted, work := max(simulation.Paths, groups), int64(math.MaxInt64)
	if simulation.Paths == 0 {
		wanted, work = usualPaths, usualWork
	}
	var draws sample
	clock.Within(0, func() {
		counting.EachPath(s, random.New(simulation.Seed), wanted, work, clock, func(claims []float64) {
			moments.add(len(draws), claims)
			draws = append(draws, floats.Sum(claims))
		})
	})
	if len(draws) < groups {
		return nil, budget.ErrTimeUp
	}
	slices.Sort(draws)
	return &Total{Moments: moments.estimate(), Paths: len(draws), law: draws}, nil
}

// sample is a rising list of totals.
type sample []float64

// survival has the error of Agresti and Coull, which does not vanish where no path exceeds x.
func (s sample) survival(x float64) Figure {
	const added = 4
	atMost, _ := slices.BinarySearch(s, math.Nextafter(tied(x), math.Inf(1)))
	n, above := float64(len(s)), float64(len(s)-atMost)
	adjusted := (above + added/2) / (n + added)
	return Figure{above / n, math.Sqrt(adjusted * (1 - adjusted) / (n + added))}
}

// quantile has the limits that hold for any law: the number of draws up to the true quantile is binomial. Where the law has
// steps, a miss of the 95% limits can be a whole step, so the standard error also reaches the limits that four errors stand for.
func (s sample) quantile(level float64) Quantile {
	const far = 4
	q := Quantile{Figure: Figure{Value: stat.Quantile(level, stat.Empirical, s, nil)}}
	q.Lower, q.Upper = s.limits(level, numerics.Z95)
	q.Lower, q.Upper = min(q.Lower, q.Value), max(q.Upper, q.Value)
	low, high := s.limits(level, far)
	q.Error = max(q.reach()/numerics.Z95, (q.Value-max(low, s[0]))/far, (min(high, s[len(s)-1])-q.Value)/far)
	return q
}

// limits are infinite where they lie past the draws.
func (s sample) limits(level, score float64) (lower, upper float64) {
	below, eachSide := distuv.Binomial{N: float64(len(s)), P: level}, numerics.NormalSurvival(score)
	rank := func(chance float64) int {
		return sort.Search(len(s), func(k int) bool { return below.CDF(float64(k)) >= chance })
	}
	lower, upper = math.Inf(-1), math.Inf(1)
	if low := rank(eachSide) - 1; low >= 0 {
		lower = s[low]
	}
	if high := rank(1 - eachSide); high < len(s) {
		upper = s[high]
	}
	return lower, upper
}
