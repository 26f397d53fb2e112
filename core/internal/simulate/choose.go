package simulate

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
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
func (sim *Simulator) Crude(capitals []float64) (Plan, error) {
	plan := Plan{Estimator: Counting, Capitals: capitals}
	err := budget.Guard(func() { plan.Cost, _ = sim.pilot(plan, pilotWork/50) })
	return plan, err
}

// RareEvent returns plans that between them serve the rising capitals. The pilot runs have streams of their own
// and are measured in work, not time, so the choice is the same on every machine and for every seed.
func (sim *Simulator) RareEvent(capitals []float64) ([]Plan, error) {
	return budget.Guarded(func() []Plan { return sim.choosePlans(capitals) })
}

func (sim *Simulator) choosePlans(capitals []float64) []Plan {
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
	for size := 2; paths < pilotPaths && (sim.clock.Work()-start < work || timed == 0 || (paths < 500 && sim.clock.Work()-start < 6*work)); size = min(paths, 512) {
		if paths >= leastPaths && plan.Estimator != Counting && rich(plan, tallies, paths) {
			break
		}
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

// rich reports whether more pilot paths would tell nothing new.
func rich(plan Plan, tallies []Tally, paths int) bool {
	for i, tally := range tallies {
		if tally.Paths = float64(paths); plan.Estimate(i, tally).richness < 100 {
			return false
		}
	}
	return true
}

func (c *chooser) try(plan Plan) {
	cost, tallies := c.sim.pilot(plan, pilotWork)
	plan.Cost = cost
	c.plans = append(c.plans, &plan)
	for i, capital := range plan.Capitals {
		e, work := plan.Estimate(i, tallies[i]), math.MaxFloat64
		if e.Value > 0 {
			noise, bias := e.Error/e.Value, e.Bias/e.Value
			work = cost * max(leastPaths, tallies[i].Paths*4e4*(noise*noise-bias*bias)) * (1 + math.Pow(400*bias, 4))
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
		// What the control leaves needs two claims in the risky window, and only a Poisson process can be rushed.
		crowded := m.Arrivals.Ordinary() && m.Arrivals.Rate*riskyWindow(c.sim.scenario, capitals) > 1
		if !c.sim.scenario.Infinite() && (m.Arrivals.Gap == nil || crowded) && len(m.Claims.Atoms) < 3000 {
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

// tryTilting gives each capital paths of its own, unless one tilt suits them all.
func (c *chooser) tryTilting(capitals []float64) {
	m := c.sim.scenario.Continuous
	size := 1
	if c.sim.scenario.Infinite() && !m.Claims.Tail.Heavy() && m.Interest == 0 && m.Arrivals.Mixing == nil {
		size = max(1, len(capitals))
	}
	for group := range slices.Chunk(capitals, size) {
		c.attempt(group, func() { c.try(Plan{Estimator: Tilting, Capitals: group}) })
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

func (t trial) sound() bool {
	return t.estimate.Error < t.estimate.Value*numerics.Clamp(t.estimate.richness/100, 0.01, 0.3)
}

// best keeps to the first estimator, which theory favours, unless a later one is soundly cheaper or finds much more.
func (c *chooser) best(capital float64) trial {
	floor := c.floor(capital)
	best := trial{work: math.Inf(1)}
	for _, t := range c.trials[capital] {
		found, held := t.estimate.Value, best.estimate.Value
		if found+5*t.estimate.Error < floor {
			continue
		}
		margin := 1.0
		if t.plan.Estimator == Tilting { // a pilot understates its variance more than the others'
			margin = 2.5
		}
		cheaper := t.sound() && found > held/10 && (margin*t.work < best.work || !best.sound())
		if best.plan == nil || cheaper || (!best.sound() && found > 5*held) {
			best = t
		}
	}
	return best
}

func (c *chooser) open(capitals []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(capitals), func(capital float64) bool {
		best := c.best(capital)
		return best.sound() && best.work < goodWork
	})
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
