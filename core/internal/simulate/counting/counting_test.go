package counting

import (
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/simulate/tally"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
)

func TestPathsAllocateNothing(t *testing.T) {
	s := scenariotest.Continuous(`"capital":[5,50],"interest":0.02,"claims":{"law":"pareto","shape":2,"scale":1},"claimDependence":{"copula":"frank","theta":1,"structure":"pairs"}`)
	clock, stream, tallies := testkit.Clock(t), random.New(1), make([]tally.Tally, 2)
	counter := New(s, s.Capitals, clock)
	counter.Count(stream, 20_000, tallies, clock) // grows the buffers
	if allocations := testing.AllocsPerRun(3, func() { counter.Count(stream, 5000, tallies, clock) }); allocations > 1 {
		t.Errorf("%g allocations in 5000 paths", allocations)
	}
}
