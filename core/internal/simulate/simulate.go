// Package simulate estimates ruin probabilities by Monte Carlo, in batches that can run anywhere.
package simulate

import (
	"fmt"
	"math"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// The estimators, by the names that results show.
const (
	Counting    = "counting"
	Conditional = "conditional"
	BigJump     = "big jump"
	Tilting     = "tilting"
	Guided      = "state-dependent tilting"
)

// MaxExpectedClaims limits the expected claims of one path. One that draws ten times as many is refused too.
const (
	MaxExpectedClaims = 1_000_000
	maxClaims         = 10 * MaxExpectedClaims
)

// Plan says how one set of paths estimates the probability at some capitals.
type Plan struct {
	Estimator string
	Capitals  []float64 // rising
	// Offsets holds the known mean of the control variate at each capital, if one is subtracted.
	Offsets []float64
	// Floors holds values that another estimator's pilot run showed the probabilities to exceed.
	Floors []float64
	// Cost is the work of one path, in the clock's units.
	Cost float64
}

// Batch is a number of paths with their own random stream.
type Batch struct {
	Plan   Plan
	Stream [3]uint64
	Paths  int
}

type estimator interface {
	// run adds paths to one tally per capital.
	run(stream *random.Stream, paths int, tallies []Tally)
	// witness draws a path that is ruined at the first capital, with the weight that gives the law conditional on
	// ruin and the probability of ruin as its mean. The weight may be 0.
	witness(stream *random.Stream, path *trail) float64
}

// Simulator runs batches of one scenario. It keeps tables between them, which never changes a result.
type Simulator struct {
	scenario   *scenario.Scenario
	clock      *budget.Clock
	estimators map[string]estimator
	steering   *steering
	guide      *guide
}

// Refusal is the error for a scenario whose paths are too long, and otherwise nil.
func Refusal(s *scenario.Scenario) error {
	if m := s.Continuous; m != nil && !s.Infinite() {
		if events := (m.Arrivals.Rate + m.Premium.PaymentRate) * s.Horizon; events > MaxExpectedClaims {
			return fault.Limit("horizon", "a path would have about %.3g claims and payments, and simulation is limited to %d.", events, MaxExpectedClaims)
		}
	}
	return nil
}

// New returns a simulator for a continuous or discrete scenario.
func New(s *scenario.Scenario) (*Simulator, error) {
	if err := Refusal(s); err != nil {
		return nil, err
	}
	return &Simulator{scenario: s, estimators: map[string]estimator{}}, nil
}

// Use makes the simulator count its work on a clock, from now on.
func (sim *Simulator) Use(clock *budget.Clock) { sim.clock = clock }

func (sim *Simulator) estimator(plan Plan) estimator {
	key := fmt.Sprint(plan.Estimator, plan.Capitals, plan.Offsets != nil)
	if sim.estimators[key] == nil {
		sim.estimators[key] = sim.build(plan)
	}
	return sim.estimators[key]
}

func (sim *Simulator) build(plan Plan) estimator {
	switch {
	case plan.Estimator == Guided:
		return newGuided(sim, plan.Capitals)
	case plan.Estimator == Tilting:
		return newTilted(sim, plan.Capitals)
	case plan.Estimator != Counting:
		return newConditional(sim, plan)
	case sim.scenario.Continuous == nil:
		return newPeriodCounter(sim, plan.Capitals)
	}
	return newCounter(sim, plan.Capitals, sim.scenario.Horizon)
}

// Run simulates a batch, and returns one tally per capital of its plan.
func (sim *Simulator) Run(batch Batch) ([]Tally, error) {
	tallies := make([]Tally, len(batch.Plan.Capitals))
	err := budget.Guard(func() { sim.estimator(batch.Plan).run(random.New(batch.Stream[:]...), batch.Paths, tallies) })
	for i := range tallies {
		tallies[i].Paths = float64(batch.Paths)
	}
	return tallies, err
}

// BatchSize is the number of paths in a plan's k-th batch. It grows to about 15 ms of work, and depends on
// nothing but the plan and k.
func (plan Plan) BatchSize(k int) int {
	const first, last = 20_000, 200_000
	return int(max(1, min(first*math.Exp2(float64(min(k, 20))/2), last)/plan.Cost))
}

func checkLength(claims int) {
	if claims >= maxClaims {
		budget.Unwind(fault.Limit("arrivals", "one path reached %d claims, which is the limit of simulation.", maxClaims))
	}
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
