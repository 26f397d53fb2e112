package totals

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruin-calculator/ruin/core/internal/budget"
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
	atMost, _ := slices.BinarySearch(s, math.Nextafter(x, math.Inf(1)))
	n, above := float64(len(s)), float64(len(s)-atMost)
	adjusted := (above + added/2) / (n + added)
	return Figure{above / n, math.Sqrt(adjusted * (1 - adjusted) / (n + added))}
}

// quantile has the limits that hold for any law: the number of draws up to the true quantile is binomial.
func (s sample) quantile(level float64) Quantile {
	const eachSide = 0.025
	below := distuv.Binomial{N: float64(len(s)), P: level}
	rank := func(chance float64) int {
		return sort.Search(len(s), func(k int) bool { return below.CDF(float64(k)) >= chance })
	}
	q := Quantile{Figure: Figure{Value: stat.Quantile(level, stat.Empirical, s, nil)}, Lower: math.Inf(-1), Upper: math.Inf(1)}
	if low := rank(eachSide) - 1; low >= 0 {
		q.Lower = min(s[low], q.Value)
	}
	if high := rank(1 - eachSide); high < len(s) {
		q.Upper = max(s[high], q.Value)
	}
	return q
}
