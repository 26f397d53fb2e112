package simulate

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/random"
)

const (
	pilotPaths = 4096
	pilotWork  = 250_000
	// setupWork limits the tables of a candidate that is not the first choice.
	setupWork = 6_000_000
	// An estimator that needs less work than this for 1% ends the search.
	goodWork = 1_500_000
)

// trial is what a pilot run showed of one estimator at one capital.
type trial struct {
	plan     *Plan
	index    int
	estimate Estimate
	// work is what 1% would take, raised where the pilot's variance rests on few paths.
	work float64
}

// chooser tries estimators in turn, each on the capitals that have no good one yet.
type chooser struct {
	sim    *Simulator
	trials map[float64][]trial
	plans  []*Plan
}

// Crude returns the plan that counts ruined paths at the rising capitals.
func (sim *Simulator) Crude(capitals []float64) Plan {
	plan := Plan{Estimator: Counting, Capitals: capitals}
	plan.Cost, _ = sim.pilot(plan, pilotWork/50)
	return plan
}

// RareEvent returns plans that between them serve the rising capitals. The pilot runs have streams of their own
// and are measured in work, not time, so the choice is the same on every machine and for every seed.
func (sim *Simulator) RareEvent(capitals []float64) []Plan {
	c := &chooser{sim: sim, trials: map[float64][]trial{}}
	switch m := sim.scenario.Continuous; {
	case m == nil:
		for _, capital := range capitals {
			c.try(Plan{Estimator: Guided, Capitals: []float64{capital}})
		}
	case m.Claims.Tail.Heavy():
		c.tryConditional(capitals)
		if open := c.open(capitals); m.Volatility > 0 { // only tilting sees a rare ruin by diffusion alone
			c.tryTilting(capitals)
		} else if m.Claims.Tail.Matuszewska() > 3 || !sim.scenario.Infinite() {
			c.tryTilting(open)
		}
	default:
		c.tryTilting(capitals)
		c.tryConditional(c.open(capitals))
	}
	common := slices.DeleteFunc(slices.Clone(capitals), func(capital float64) bool { return c.best(capital).estimate.Value < 0.01 })
	if len(common) > 0 && !sim.scenario.Infinite() {
		c.try(Plan{Estimator: Counting, Capitals: common})
	}
	return c.assign(capitals)
}

// pilot returns the work per path and the tallies. Building tables counts as work, so a plan is repeatable only if
// it is made by a new Simulator.
func (sim *Simulator) pilot(plan Plan, work int64) (cost float64, tallies []Tally) {
	e := sim.estimator(plan)
	stream, paths, start := random.New(0), 0, sim.clock.Work()
	tallies = make([]Tally, len(plan.Capitals))
	timed := 0 // the cost is that of the later paths, when the tables are there
	for size := 2; paths < pilotPaths && (sim.clock.Work()-start < work || timed == 0); size = min(paths, 512) {
		e.run(stream, size, tallies)
		if paths += size; timed == 0 && paths > 2 || paths == 64 {
			start, timed = sim.clock.Work(), paths
			e.run(stream, size, tallies)
			paths += size
		}
	}
	for i := range tallies {
		tallies[i].Paths = float64(paths)
	}
	return max(0.25, float64(sim.clock.Work()-start)/float64(paths-timed)), tallies
}

func (c *chooser) try(plan Plan) {
	cost, tallies := c.sim.pilot(plan, pilotWork)
	plan.Cost = cost
	c.plans = append(c.plans, &plan)
	for i, capital := range plan.Capitals {
		e, work := plan.Estimate(i, tallies[i]), math.MaxFloat64
		if e.Value > 0 {
			noise := math.Sqrt(max(0, e.Error*e.Error-e.Bias*e.Bias))
			work = cost * max(leastPaths, tallies[i].Paths*math.Pow(200*noise/e.Value, 2)) * (1 + math.Pow(400*e.Bias/e.Value, 4))
		}
		c.trials[capital] = append(c.trials[capital], trial{&plan, i, e, work})
	}
}

// attempt gives up on a candidate whose set-up or paths are too long, unless there is no other.
func (c *chooser) attempt(capitals []float64, candidate func()) {
	if len(capitals) == 0 {
		return
	}
	if c.trials[capitals[0]] == nil {
		candidate()
		return
	}
	c.sim.clock.Within(setupWork, candidate)
}

func (c *chooser) tryConditional(capitals []float64) {
	m, horizon := c.sim.scenario.Continuous, c.sim.scenario.Horizon
	c.attempt(capitals, func() {
		if m.Dependence.Chain {
			c.try(Plan{Estimator: BigJump, Capitals: capitals})
			return
		}
		if !c.sim.scenario.Infinite() && (m.Arrivals.Gap == nil || m.Arrivals.Ordinary()) && len(m.Claims.Atoms) < 3000 {
			mean, offsets, exact := m.Arrivals.Mean(horizon, c.sim.clock), make([]float64, len(capitals)), true
			for i, capital := range capitals {
				var noise float64
				offsets[i], noise = mean(m.SingleClaimRisk(capital, m.Premium.Mean(), horizon))
				exact = exact && noise == 0
			}
			if exact {
				c.try(Plan{Estimator: Conditional, Capitals: capitals, Offsets: offsets})
			}
		}
		if open := c.open(capitals); len(open) > 0 {
			c.try(Plan{Estimator: Conditional, Capitals: open})
		}
	})
}

// tryTilting lets capitals share paths as long as the tilt of the largest is nearly right for the others.
func (c *chooser) tryTilting(capitals []float64) {
	m := c.sim.scenario.Continuous
	for rest := capitals; len(rest) > 0; {
		first := len(rest) - 1
		c.attempt(rest[first:], func() {
			largest := rest[first]
			family := c.sim.tiltFamily(largest)
			index, _ := family.best(largest, m.Arrivals.Rate)
			for ; first > 0 && m.Arrivals.Mixing == nil; first-- {
				_, own := family.best(rest[first-1], m.Arrivals.Rate)
				apart := m.Claims.Tail.Heavy() && m.Claims.Hazard(largest)-m.Claims.Hazard(rest[first-1]) > 1.5
				if apart || own < -laws.MaxHazard || family.bound(index, rest[first-1], m.Arrivals.Rate) > own+0.7 {
					break
				}
			}
			c.try(Plan{Estimator: Tilting, Capitals: rest[first:]})
		})
		rest = rest[:first]
	}
}

// floor is a value that some pilot showed the probability to exceed. An estimator fails by missing the paths that
// matter, and so by being too low with a small variance.
func (c *chooser) floor(capital float64) (floor float64) {
	for _, t := range c.trials[capital] {
		if t.estimate.richness >= 5 {
			floor = max(floor, t.estimate.Value-5*t.estimate.Error)
		}
	}
	return floor
}

func (c *chooser) best(capital float64) trial {
	floor := c.floor(capital)
	best := trial{work: math.Inf(1)}
	for _, t := range c.trials[capital] {
		if t.estimate.Value+5*t.estimate.Error >= floor && (best.plan == nil || t.work < best.work) {
			best = t
		}
	}
	return best
}

func (c *chooser) open(capitals []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(capitals), func(capital float64) bool { return c.best(capital).work < goodWork })
}

func (c *chooser) assign(capitals []float64) (plans []Plan) {
	for _, tried := range c.plans {
		plan := Plan{Estimator: tried.Estimator, Cost: tried.Cost}
		for _, capital := range capitals {
			if best := c.best(capital); best.plan == tried {
				plan.Capitals, plan.Floors = append(plan.Capitals, capital), append(plan.Floors, c.floor(capital))
				if tried.Offsets != nil {
					plan.Offsets = append(plan.Offsets, tried.Offsets[best.index])
				}
			}
		}
		if len(plan.Capitals) > 0 {
			plans = append(plans, plan)
		}
	}
	return plans
}

// Negligible reports whether a light tail makes ruin less likely than float64 can tell from 0.
func (sim *Simulator) Negligible(capital float64) bool {
	m := sim.scenario.Continuous
	if m == nil || m.Claims.Survival(capital) > 1e-300 || m.Claims.Tail.Heavy() || m.Arrivals.Mixing != nil || m.Dependence.Chain {
		return false
	}
	_, bound := sim.tiltFamily(capital).best(capital, m.Arrivals.Rate)
	return bound < -laws.MaxHazard
}
