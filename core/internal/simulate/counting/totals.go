package counting

import (
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// EachPath visits the claims by a finite horizon, for at most so many paths and about so much work.
func EachPath(s *scenario.Scenario, stream *random.Stream, paths int, work int64, clock *budget.Clock, visit func(claims []float64)) {
	b, start := newBlock(s.Continuous, s.Horizon), clock.Work()
	for paths > 0 && clock.Work()-start < work {
		b.draw(stream, paths, func(float64) bool { return false }, clock)
		for path := range int32(b.paths()) {
			visit(b.sizesOf(path))
		}
		paths -= b.paths()
	}
}
