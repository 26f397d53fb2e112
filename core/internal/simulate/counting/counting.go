// Package counting is crude Monte Carlo. One set of paths serves all capitals.
package counting

import (
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/simulate/path"
	"github.com/ruin-calculator/ruin/core/internal/simulate/tally"
)

// Counter counts ruined paths.
type Counter interface {
	// Count adds the ruins of some paths to one tally per capital.
	Count(stream *random.Stream, paths int, tallies []tally.Tally, clock *budget.Clock)
}

// roundingSlack stretches what comes in, so that a reserve within rounding of zero is not ruin.
const roundingSlack = 1 + path.Rounding

// New returns a counter for the rising capitals.
func New(s *scenario.Scenario, capitals []float64, clock *budget.Clock) Counter {
	if s.Continuous == nil {
		return newPeriodCounter(s, capitals, clock)
	}
	if isPlainWalk(s, capitals[0]) {
		return &walkCounter{model: s.Continuous, horizon: s.Horizon, capitals: capitals}
	}
	return newCounter(s.Continuous, capitals, s.Horizon)
}

// grown keeps what the buffer holds.
func grown[T any](buffer []T, n int) []T {
	if buffer = buffer[:cap(buffer)]; len(buffer) < n {
		return append(buffer, make([]T, n)...)
	}
	return buffer
}

func resized(buffer []float64, n int) []float64 {
	if cap(buffer) < n {
		return make([]float64, n, 2*n)
	}
	return buffer[:n]
}
