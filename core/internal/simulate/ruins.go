package simulate

import (
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/simulate/path"
	"github.com/ruin-calculator/ruin/core/internal/simulate/steering"
)

// GivenRuin is a weighted sample of ruins at one capital.
type GivenRuin struct {
	Ruins []path.Ruin
	// Paths holds at most one, which is drawn from the sample in proportion to weight.
	Paths []path.Path
}

// PlanGivenRuin says how to draw ruins, or is nil if there is no way. Where ruin is certain, the model's own law does.
func (sim *Simulator) PlanGivenRuin(capital float64, certain bool) (*Plan, error) {
	const tolerance = 0.003 // quantiles are good to about 1%
	return budget.Guarded(func() *Plan {
		if !certain {
			if plan, found := sim.steeredPlan(capital, Guidance{capital, tolerance, true}); found {
				return &plan
			} else if sim.scenario.Infinite() {
				return nil
			}
		}
		return &Plan{Estimator: Counting, Capitals: []float64{capital}, Cost: sim.natural(sim.scenario.Horizon).Pilot(capital).Cost}
	})
}

// GivenRuin draws a batch for a plan with one capital.
func (sim *Simulator) GivenRuin(batch Batch) (GivenRuin, error) {
	return budget.Guarded(func() (sample GivenRuin) {
		from, stream := sim.natural(sim.scenario.Horizon), random.New(batch.Stream[:]...)
		if batch.Plan.Estimator == Steered {
			from = sim.steeredBy(batch.Plan.Guidance)
		}
		var record path.Path
		whole := 0.0
		for range batch.Paths {
			ruin, _ := from.Follow(stream, batch.Plan.Capitals[0], &record)
			if !(ruin.Weight > 0) {
				continue
			}
			if sample.Ruins = append(sample.Ruins, ruin); ruin.Censored {
				continue
			}
			if whole += ruin.Weight; stream.Uniform()*whole <= ruin.Weight {
				sample.Paths = []path.Path{record.Thinned()}
			}
		}
		return sample
	})
}

// Typical draws paths from the model itself, up to a finite horizon.
func (sim *Simulator) Typical(capital, horizon float64, count int, seed uint64) ([]path.Path, error) {
	return budget.Guarded(func() []path.Path {
		from, stream, paths := sim.natural(horizon), random.New(seed), make([]path.Path, count)
		if continuous, is := from.(*steering.Sampler); is {
			continuous.ForDrawing()
		}
		var record path.Path
		for i := range paths {
			from.Follow(stream, capital, &record)
			paths[i] = record.Thinned()
		}
		return paths
	})
}
