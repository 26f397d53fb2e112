// Package simulate estimates ruin probabilities by Monte Carlo, in batches that can run anywhere.
//
// Package counting is crude Monte Carlo. Packages steering and periods are importance sampling, for the continuous
// and the discrete model. This one plans and runs their batches.
package simulate

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/simulate/counting"
	"github.com/ruin-calculator/ruin/core/internal/simulate/path"
	"github.com/ruin-calculator/ruin/core/internal/simulate/periods"
	"github.com/ruin-calculator/ruin/core/internal/simulate/steering"
	"github.com/ruin-calculator/ruin/core/internal/simulate/tally"
)

// The estimators, by the names that results show.
const (
	Counting = "counting"
	Steered  = "state-dependent tilting"
)

// What each handles. Steering also draws the paths that are shown. Where it refuses, rare-event simulation counts.
var (
	CountingMethod = feature.Method{Name: "simulation", Handles: feature.Continuous | feature.ObservationDates | feature.Discrete}
	SteeringMethod = feature.Method{Name: "sample paths", Handles: feature.Continuous | feature.ObservationDates | feature.Discrete}
)

// Batch is a number of paths with their own random stream.
type Batch struct {
	Plan   Plan
	Stream [3]uint64
	Paths  int
}

// sampler draws weighted paths, one capital at a time.
type sampler interface {
	Use(*budget.Clock)
	Pilot(capital float64) path.Pilot
	Follow(stream *random.Stream, capital float64, record *path.Path) (ruin path.Ruin, doubt float64)
}

// Simulator runs batches of one scenario. It keeps tables between them, which never changes a result.
type Simulator struct {
	scenario *scenario.Scenario
	clock    *budget.Clock
	counter  counting.Counter
	counted  []float64
	steered  sampler
	guidance Guidance
}

// Refusal is the error for a scenario that cannot be simulated, or whose paths are too long, and otherwise nil.
func Refusal(s *scenario.Scenario) error {
	if err := CountingMethod.Refusal(s); err != nil {
		return err
	}
	if m := s.Continuous; m != nil && !s.Infinite() {
		if events := (m.Arrivals.Rate + m.Premium.PaymentRate + fallingChecks(m)) * s.Horizon; events > path.MaxExpectedClaims {
			return fault.Limit("horizon", "a path would have about %.3g claims and payments, and simulation is limited to %d.", events, path.MaxExpectedClaims)
		}
	}
	return nil
}

// fallingChecks is the rate of the checks that a path has to stop at. One that only rises between claims skips most.
func fallingChecks(m *scenario.Continuous) float64 {
	if m.CheckEvery == 0 || m.FallsOnlyAtClaims() {
		return 0
	}
	return 1 / m.CheckEvery
}

// New returns a simulator for a continuous or discrete scenario.
func New(s *scenario.Scenario) (*Simulator, error) {
	if err := Refusal(s); err != nil {
		return nil, err
	}
	return &Simulator{scenario: s}, nil
}

// Use makes the simulator count its work on a clock, from now on.
func (sim *Simulator) Use(clock *budget.Clock) { sim.clock = clock }

func (sim *Simulator) counterOf(capitals []float64) counting.Counter {
	if !slices.Equal(sim.counted, capitals) {
		sim.counter, sim.counted = counting.New(sim.scenario, capitals, sim.clock), capitals
	}
	return sim.counter
}

func (sim *Simulator) steeredBy(g Guidance) sampler {
	if sim.steered != nil && sim.guidance == g {
		sim.steered.Use(sim.clock)
		return sim.steered
	}
	s := sim.scenario
	if s.Continuous == nil && !g.GivenRuin {
		s = s.AtSteadyGaps()
	}
	if s.Continuous == nil {
		sim.steered = periods.New(s, sim.clock)
	} else {
		sim.steered = steering.New(s, g.Capital, g.Tolerance, sim.clock)
	}
	sim.guidance = g
	return sim.steered
}

// natural follows the model's own law.
func (sim *Simulator) natural(horizon float64) sampler {
	if sim.scenario.Continuous == nil {
		return periods.Natural(sim.scenario, horizon, sim.clock)
	}
	return steering.Natural(sim.scenario, horizon, sim.clock)
}

// Run simulates a batch, and returns one tally per capital of its plan.
func (sim *Simulator) Run(batch Batch) ([]tally.Tally, error) {
	return budget.Guarded(func() []tally.Tally { return sim.run(batch.Plan, random.New(batch.Stream[:]...), batch.Paths) })
}

func (sim *Simulator) run(plan Plan, stream *random.Stream, paths int) []tally.Tally {
	tallies := make([]tally.Tally, len(plan.Capitals))
	for i := range tallies {
		tallies[i].Paths = float64(paths)
	}
	if plan.Estimator == Counting {
		sim.counterOf(plan.Capitals).Count(stream, paths, tallies, sim.clock)
		return tallies
	}
	steered := sim.steeredBy(plan.Guidance)
	for range paths {
		ruin, doubt := steered.Follow(stream, plan.Capitals[0], nil)
		tallies[0].Add(ruin.Weight)
		tallies[0].Bias += doubt
	}
	return tallies
}
