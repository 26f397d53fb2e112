package simulate

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/simulate/tally"
	"github.com/ruin-calculator/ruin/core/internal/theory"
)

// Plan says how one set of paths estimates the probability. Counted paths serve many capitals, and steered ones a single one.
//
// A plan is made from pilot paths with a stream of their own, which are measured in work and not in time. So it is the
// same on every machine and for every seed.
type Plan struct {
	Estimator string
	Capitals  []float64 // rising
	// Cost is the work of one path, in the clock's units.
	Cost float64

	// The rest is for steered paths. Guess is the guide's ψ, and LowerBound a proved one.
	Guidance          Guidance
	Guess, LowerBound float64
	// Shortfall is the factor by which a pilot found the guide too low, at its largest capital.
	Shortfall float64
}

// Guidance says which guide steers the paths.
type Guidance struct {
	// Capital is the largest that it serves.
	Capital float64
	// Tolerance is the share of ψ that may be left to an approximation.
	Tolerance float64
	// GivenRuin says that the paths themselves are wanted, and must be those of the model as stated.
	GivenRuin bool
}

const (
	// pilotWork is that of a pilot of counted paths.
	pilotWork = 20_000
	// Steering takes about this much work for its guide, and paths that cost this many counted ones and have this relative variance.
	guideWork, steeredCost, steeredVariance = 1_000_000, 30, 0.1
	// toleratedBias is the share of the wanted error that an approximation may take. Its square is lost to the noise.
	toleratedBias = 0.3
	leastCost     = 0.25
)

// Crude returns the plan that counts ruined paths at the rising capitals.
func (sim *Simulator) Crude(capitals []float64) (Plan, error) {
	return budget.Guarded(func() Plan {
		plan, _ := sim.countingPlan(capitals)
		return plan
	})
}

// countingPlan also returns the pilot's tallies.
func (sim *Simulator) countingPlan(capitals []float64) (Plan, []tally.Tally) {
	plan, stream, pilot := Plan{Estimator: Counting, Capitals: capitals}, random.New(0), make([]tally.Tally, len(capitals))
	sim.counterOf(capitals)
	start := sim.clock.Work()
	for paths := 1; sim.clock.Work()-start < pilotWork; paths += (paths + 1) / 2 {
		for i, more := range sim.run(plan, stream, paths) {
			pilot[i].Merge(more)
		}
	}
	plan.Cost = max(leastCost, float64(sim.clock.Work()-start)/pilot[0].Paths)
	return plan, pilot
}

// pathsFor is the number of paths that brings a score of the given relative variance to the relative error.
func pathsFor(relativeVariance, relativeError float64) float64 {
	return relativeVariance * (numerics.Z95 / relativeError) * (numerics.Z95 / relativeError)
}

// countingWork is what counting would take to reach the relative error, if ruin is no rarer than a pilot allows.
func (plan Plan) countingWork(pilot tally.Tally, relativeError float64) float64 {
	return plan.Cost * pathsFor(1/pilot.Count().Lower-1, relativeError)
}

// CountingWork is that for all the rising capitals, and +Inf if the pilot saw no ruin at one.
func (sim *Simulator) CountingWork(capitals []float64, relativeError float64) (float64, error) {
	return budget.Guarded(func() float64 {
		plan, pilot := sim.countingPlan(capitals)
		return plan.countingWork(pilot[len(pilot)-1], relativeError)
	})
}

// RareEvent returns plans that between them serve the rising capitals, to the relative error. It counts where ruin within
// a horizon is so common that this is the cheaper, and steers elsewhere.
func (sim *Simulator) RareEvent(capitals []float64, relativeError float64) ([]Plan, error) {
	return budget.Guarded(func() (plans []Plan) {
		counted := 0
		if !sim.scenario.Infinite() {
			plan, pilot := sim.countingPlan(capitals)
			steering := guideWork + steeredCost*plan.Cost*max(tally.LeastPaths, pathsFor(steeredVariance, relativeError))
			for counted < len(capitals) && plan.countingWork(pilot[counted], relativeError) < steering {
				counted++
			}
			if plan.Capitals = capitals[:counted]; counted > 0 {
				plans = append(plans, plan)
			}
		}
		for _, capital := range capitals[counted:] {
			plan, found := sim.steeredPlan(capital, Guidance{capitals[len(capitals)-1], toleratedBias * relativeError, false})
			if !found { // counting may see no ruin, but its interval holds
				plan, _ = sim.countingPlan(capitals)
				return []Plan{plan}
			}
			plans = append(plans, plan)
		}
		return plans
	})
}

// steeredPlan finds none if the guide could not be computed.
func (sim *Simulator) steeredPlan(capital float64, g Guidance) (plan Plan, found bool) {
	if !SteeringMethod.Admits(sim.scenario) {
		return Plan{}, false
	}
	pilot := sim.steeredBy(g).Pilot(capital)
	if pilot.Guess == 0 {
		return Plan{}, false
	}
	farthest := sim.steered.Pilot(g.Capital)
	return Plan{
		Estimator: Steered, Capitals: []float64{capital}, Cost: pilot.Cost, Guidance: g,
		Guess: pilot.Guess, Shortfall: min(farthest.Found/farthest.Guess, math.MaxFloat64), LowerBound: theory.LowerBound(sim.scenario, capital, sim.clock),
	}, true
}

// BatchSize is the number of paths in a plan's k-th batch. It grows to about 15 ms of work, and depends on
// nothing but the plan and k.
func (plan Plan) BatchSize(k int) int {
	const first, last, doublings = 20_000, 200_000, 10
	return int(max(1, min(first*math.Exp2(min(float64(k)/2, doublings)), last)/plan.Cost))
}

// Estimate reads a tally of the plan's.
func (plan Plan) Estimate(t tally.Tally) tally.Estimate {
	if plan.Estimator == Counting {
		return t.Count()
	}
	// With a true guide no weight exceeds the guess. Where the guide proves too low, it may be as much too low again
	// on paths that are seldom drawn.
	shortfall := max(1, t.Mean()/plan.Guess)
	return t.Weighted(plan.Guess * max(shortfall*shortfall, plan.Shortfall)).AtLeast(plan.LowerBound)
}
