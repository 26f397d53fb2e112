package solve

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/classical"
	"github.com/ruin-calculator/ruin/core/internal/solve/discrete"
	"github.com/ruin-calculator/ruin/core/internal/solve/general"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
)

var (
	validate  = flag.Bool("validate", false, "run the whole study of the solvers' errors, as make validate does")
	studySeed = flag.Uint64("seed", 1, "the seed of the study")
	rounds    = flag.Int("rounds", 100, "the scenarios of each trial in the whole study")
)

// dice draws the members of a scenario, and remembers them.
type dice struct {
	*rand.Rand
	stated []string
}

func (d *dice) spread(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }

func (d *dice) pick(choices ...string) string { return choices[d.IntN(len(choices))] }

func (d *dice) capitals(top float64) string {
	return fmt.Sprintf(`"capital":[%g,%g,%g]`, top*float64(d.IntN(2))/100, top*(0.1+d.Float64())/8, top*(0.15+0.85*d.Float64()))
}

func (d *dice) continuous(members ...string) *scenario.Scenario {
	d.stated = members
	return scenariotest.Continuous(members...)
}

func (d *dice) discrete(members ...string) *scenario.Scenario {
	d.stated = members
	return scenariotest.Discrete(members...)
}

// law has a mean of 1, and is never constant.
func (d *dice) law() string {
	shape, index, sdlog, half := d.spread(0.3, 30), d.spread(1.5, 6), d.spread(0.2, 1.5), d.Float64()
	return d.pick(
		fmt.Sprintf(`{"law":"gamma","shape":%g,"rate":%g}`, shape, shape),
		fmt.Sprintf(`{"law":"weibull","shape":%g,"scale":%g}`, index/2, 1/math.Gamma(1+2/index)),
		fmt.Sprintf(`{"law":"lnorm","meanlog":%g,"sdlog":%g}`, -sdlog*sdlog/2, sdlog),
		fmt.Sprintf(`{"law":"pareto","shape":%g,"scale":%g}`, index, index-1),
		fmt.Sprintf(`{"law":"unif","min":%g,"max":%g}`, 1-half, 1+half),
		fmt.Sprintf(`{"law":"empirical","values":[%g,%g]}`, 1-half, 1+half),
	)
}

// eighths is an empirical law on a lattice.
func (d *dice) eighths(counts ...int) string {
	values := make([]string, counts[d.IntN(len(counts))])
	for i := range values {
		values[i] = fmt.Sprint(math.Ceil(8*d.ExpFloat64()) / 8)
	}
	return `"claims":{"law":"empirical","values":[` + strings.Join(values, ",") + `]}`
}

func (d *dice) seasons(longest float64) string {
	return fmt.Sprintf(`"arrivals":{"process":"seasonal-poisson","rates":%s,"period":%g}`, d.pick("[1.2,0.9,0.8,1.1]", "[4,0,0,0]", "[0,0,3]", "[0.2,1.8]"), d.spread(0.5, longest))
}

func member(key string, value float64) string { return fmt.Sprintf("%q:%g", key, value) }

func premium(rate float64) string {
	return `"premium":{"process":"linear",` + member("rate", rate) + `}`
}

func renewal(gap string, more ...string) string {
	return `"arrivals":{"process":"renewal",` + strings.Join(append(more, `"gap":`+gap), ",") + `}`
}

func asRenewal(s *scenario.Scenario) *scenario.Scenario {
	s.Continuous.Arrivals = arrivals.Renewal(s.Continuous.Arrivals.GapLaw())
	return s
}

const (
	endless = `"horizon":"infinite"`
	one     = `{"law":"discrete","values":[1],"probs":[1]}`
	// With this interest no lattice is seen, and ψ moves by less than a relative 1e-6.
	faintInterest = `"interest":1e-10`
)

// auto is what method "auto" tries, but for simulation.
func auto(s *scenario.Scenario, goal refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	inTurn(s, goal, answers, clock)
	if s.Continuous != nil && !goal.Met(answers, math.MaxInt64) {
		for i, answer := range Solver(generally).Run(s, goal, clock) {
			answers[i] = refine.Better(answers[i], answer)
		}
	}
}

// fromLongerHorizon reads the scenario's horizon off the solution for one that is so many times as long.
func fromLongerHorizon(ratio float64) Solver {
	return func(s *scenario.Scenario, goal refine.Goal, answers []refine.Answer, clock *budget.Clock) {
		longer := *s
		longer.Horizon *= ratio
		copy(answers, general.Refined(&longer, goal, clock, s.Horizon).Answers()[len(answers):])
	}
}

type trial func(*dice) (s *scenario.Scenario, tested, oracle Solver)

var trials = map[string]trial{
	"Integral equation | closed forms": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		return d.continuous(endless, premium(1+d.spread(1e-3, 5)), member("interest", d.spread(1e-6, 1)*float64(d.IntN(2))), d.capitals(80)),
			classical.IntegralEquation, classical.ClosedForm
	},
	"Integral equation | the matrix equation": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		shape := 1 + d.IntN(15)
		claims := fmt.Sprintf(`"claims":{"law":"gamma","shape":%d,"rate":%d}`, shape, shape)
		return asRenewal(d.continuous(endless, claims, premium(1+d.spread(0.01, 3)), d.capitals(40))), classical.IntegralEquation, classical.MatrixEquation
	},
	"Matrix equation | closed forms": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		return asRenewal(d.continuous(endless, premium(1+d.spread(1e-3, 20)), d.capitals(80))), classical.MatrixEquation, classical.ClosedForm
	},
	"General: Poisson, up to 100,000 claims | closed forms": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		horizon := d.spread(0.05, 1e5)
		deviation := math.Sqrt(2*horizon + 10)
		return d.continuous(member("horizon", horizon), premium(1+(4*d.Float64()-1.5)/deviation), d.capitals(6*deviation)), generally, classical.ClosedForm
	},
	"General: an earlier horizon | closed forms": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		horizon := d.spread(0.05, 1e4)
		deviation := math.Sqrt(2*horizon + 10)
		return d.continuous(member("horizon", horizon), premium(1+(4*d.Float64()-1.5)/deviation), d.capitals(4*deviation)), fromLongerHorizon(d.spread(1, 16)), classical.ClosedForm
	},
	"General: an earlier horizon, claims with atoms | a forward recursion": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		return d.continuous(d.eighths(1, 3, 30, 300), premium(d.spread(1, 2.5)), member("horizon", d.spread(0.5, 20)), d.capitals(8)), fromLongerHorizon(d.spread(1, 8)), forward
	},
	"General: Poisson, any claims, for ever | the integral equation": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		return d.continuous(endless, `"claims":`+d.law(), premium(1+d.spread(0.02, 2)), member("interest", d.spread(1e-4, 0.3)*float64(d.IntN(2))), d.capitals(d.spread(20, 200))),
			generally, classical.IntegralEquation
	},
	"General: claims with a limit, for ever | the integral equation": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		limit := d.spread(1.7, 10)
		claims := fmt.Sprintf(`"claims":{%s,"limit":%g}`, d.pick(`"law":"exp","rate":1`, `"law":"pareto","shape":3,"scale":2`, `"law":"lnorm","meanlog":-0.5,"sdlog":1`), limit)
		return d.continuous(endless, claims, premium(1+d.spread(0.02, 2)), member("interest", d.spread(1e-3, 0.3)*float64(d.IntN(2))), d.capitals(4*limit)), generally, classical.IntegralEquation
	},
	"General: mixed rate | closed forms, averaged": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		size, shape := d.spread(1, 3000), d.spread(3, 1000)
		rate := d.pick(fmt.Sprintf(`{"law":"gamma","shape":%g,"rate":%g}`, shape, shape), `{"law":"unif","min":0.7,"max":1.3}`, `{"law":"lnorm","meanlog":0,"sdlog":0.1}`)
		return d.continuous(`"arrivals":{"process":"mixed-poisson","rate":`+rate+`}`, premium(1+d.spread(0.05, 1)), d.capitals(10*math.Sqrt(size)+size/3),
			d.pick(member("horizon", size), endless, endless+","+member("interest", 1/size))), generally, averagedClosedForm
	},
	"General: seasons, claims with atoms | a forward recursion": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		horizon := d.spread(1, 25)
		return d.continuous(d.eighths(3, 30, 300), d.seasons(1.4*horizon), premium(d.spread(1, 2.5)), member("horizon", horizon), d.capitals(12)), generally, forward
	},
	"General: seasons, for ever | the lattice recursion": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		return d.continuous(d.eighths(8, 30), d.seasons(5), premium(d.spread(3, 5)), endless, d.capitals(15)), generally, classical.Lattice
	},
	"General: volatility | the integral equation": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		return d.continuous(endless, `"claims":`+d.law(), premium(1+d.spread(0.05, 2)), member("volatility", d.spread(0.01, 5)), `"capital":[0.01,2,40]`),
			generally, classical.IntegralEquation
	},
	"General: volatility alone | first passage": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		return d.continuous(`"arrivals":{"process":"poisson","rate":1e-60}`, premium(d.spread(0.1, 2)), member("volatility", d.spread(1, 4)), `"capital":[0.1,2,7]`,
			d.pick(member("horizon", d.spread(1, 100)), endless+","+member("interest", d.spread(0.01, 0.3)))), generally, firstPassage
	},
	"General: any gaps, delayed or not | the matrix equation": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		arrivals := d.pick(renewal(d.law()), renewal(d.law(), `"firstGap":`+d.law()), renewal(one))
		claims := d.pick("", `"claims":{"law":"gamma","shape":3,"rate":3}`)
		return d.continuous(endless, arrivals, claims, premium(1+d.spread(0.02, 1.5)), d.capitals(25)), generally, classical.MatrixEquation
	},
	"General: payments of any law | Lundberg's equation": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		base := float64(d.IntN(3)) / 2
		payments := fmt.Sprintf(`"premium":{"process":"compound-poisson","rate":%g,"base":%g,"size":%s}`, 1-base+d.spread(0.05, 2), base, d.law())
		return d.continuous(endless, payments, d.pick("", renewal(`{"law":"gamma","shape":2,"rate":2}`)), d.capitals(50)), generally, exponentialDeficit
	},
	"Atoms, with interest | a forward recursion": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		members := []string{d.eighths(1, 2, 3, 6, 30, 300), premium(d.spread(1, 2.5)), member("horizon", d.spread(0.5, 30)), d.capitals(8)}
		plain := scenariotest.Continuous(members...)
		return d.continuous(append(members, faintInterest)...), auto, like(plain, forward)
	},
	"General: claims with atoms | a forward recursion": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		return d.continuous(d.eighths(1, 2, 3, 6, 30, 300), premium(d.spread(1, 2.5)), member("horizon", d.spread(0.5, 30)), d.capitals(8)), generally, forward
	},
	"Lattice recursion, with seasons | a forward recursion": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		horizon := d.spread(0.5, 15)
		return d.continuous(d.eighths(1, 3, 30), d.seasons(1.4*horizon), premium(d.spread(1, 2.5)), member("horizon", horizon), d.capitals(20)), classical.Lattice, forward
	},
	"Discrete grid | sums of exponential losses": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		return d.discrete(d.capitals(25), member("horizon", float64(1+d.IntN(10))), `"event":"terminal","discount":`+one,
			`"loss":{"law":"exp","rate":1,`+member("shift", -d.spread(0.3, 3))+`}`), discrete.Grid, gammaSums
	},
	"Discrete: bounded losses | Irwin and Hall's law": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		n, high := float64(1+d.IntN(10)), d.spread(0.4, 1)
		return d.discrete(d.capitals(n*high), member("horizon", n), `"event":"terminal","discount":`+one,
			fmt.Sprintf(`"loss":{"law":"unif","min":%g,"max":%g}`, high-1, high)), auto, irwinHall
	},
	"Discrete: a loss with an atom, for ever | Dickman's law": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		return d.discrete(d.capitals(2), endless, `"loss":`+one, `"discount":{"law":"unif","min":0,"max":1}`), auto, dickman
	},
	"Discrete: E Y^α = 1, for ever | a beta-prime perpetuity": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		return d.discrete(d.capitals(d.spread(10, 1e4)), endless, `"loss":`+one, `"discount":{"law":"pareto","scale":1,`+member("shape", 1+d.spread(0.3, 3))+`}`), auto, paretoPerpetuity
	},
	"Discrete: two lists of values | enumeration": func(d *dice) (*scenario.Scenario, Solver, Solver) {
		return d.discrete(d.capitals(6), `"horizon":9`, d.pick(`"event":"ruin"`, `"event":"terminal"`), d.pick("", `"dependence":{"copula":"clayton","theta":2}`),
			fmt.Sprintf(`"loss":{"law":"discrete","values":[%g,%g,2],"probs":[0.6,0.3,0.1]}`, -d.spread(0.3, 2), d.Float64()),
			fmt.Sprintf(`"discount":{"law":"empirical","values":[%g,1.02]}`, d.spread(0.8, 1))), discrete.Elements, discrete.Enumerate
	},
}

// hasty stops as soon as it has 1%, where an error is the most likely to be too small.
var hasty = refine.Goal{RelativeError: 0.01, Allowance: thorough.Allowance}

func TestErrorsCoverTheTrueErrors(t *testing.T) {
	count := 2
	if *validate {
		count = *rounds
	} else if testing.Short() {
		count = 1
	}
	for _, name := range slices.Sorted(maps.Keys(trials)) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			checkErrors(t, name, count)
		})
	}
}

func checkErrors(t *testing.T, name string, count int) {
	d, clock := &dice{Rand: rand.New(rand.NewPCG(*studySeed, 2))}, testkit.Clock(t)
	points, accurate, usable, worst := 0, 0, 0, 0.0
	const mostExtraRounds = 10 // for a trial whose first scenarios are hard
	for round := 0; round < count || (usable == 0 && round < count+mostExtraRounds); round++ {
		s, tested, oracle := trials[name](d)
		truths := oracle.Run(s, thorough, clock)
		for _, goal := range []refine.Goal{hasty, thorough} {
			asked := s
			if goal == hasty { // a solver may lay itself out by the largest capital
				asked = s.At(s.Capitals[:1+round%len(s.Capitals)])
			}
			for i, a := range tested.Run(asked, goal, testkit.Clock(t)) {
				if !truths[i].Accurate || truths[i].Value < 1e-16 {
					continue
				}
				if goal == thorough {
					points++
					accurate += int(numerics.Indicator(a.Accurate))
					usable += int(numerics.Indicator(a.Within(0.01)))
				}
				share := math.Abs(a.Value-truths[i].Value) / (a.Error + truths[i].Error)
				if a.Solver == "" {
					continue
				}
				if worst = max(worst, share); !(share <= 1) {
					t.Errorf("%s, at capital %g: %+v beside %g", d.stated, s.Capitals[i], a, truths[i].Value)
				}
			}
		}
	}
	if usable == 0 {
		t.Error("no answer reached 1%")
	}
	t.Logf("| %s | %d | %d | %d | %.2f |", name, points, accurate, usable, worst)
}
