package counting

import (
	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// Totals draws the sum of the claims by a finite horizon, for at most so many paths and about so much work.
func Totals(s *scenario.Scenario, stream *random.Stream, paths int, work int64, clock *budget.Clock) (totals []float64) {
	b, start := newBlock(s.Continuous, s.Horizon), clock.Work()
	for len(totals) < paths && clock.Work()-start < work {
		b.draw(stream, paths-len(totals), func(float64) bool { return false }, clock)
		for path := range int32(b.paths()) {
			totals = append(totals, floats.Sum(b.sizesOf(path)))
		}
	}
	return totals
}
