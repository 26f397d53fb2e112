package solve

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

var validate = flag.Bool("validate", false, "run the whole study of the solvers' errors, as make validate does")

type trial func(*rand.Rand) (s *scenario.Scenario, tested, oracle solver)

func spread(g *rand.Rand, low, high float64) float64 { return low * math.Pow(high/low, g.Float64()) }

func capitals(g *rand.Rand, top float64) string {
	return fmt.Sprintf("[0,%g,%g]", top*g.Float64()/8, top*g.Float64())
}

func asRenewal(s *scenario.Scenario) *scenario.Scenario {
	process := s.Continuous.Arrivals
	process.Gap = process.GapLaw()
	process.FirstGap = process.Gap
	return s
}

func gammaSums(s *scenario.Scenario, answers []Answer, _ *budget.Clock) {
	for i, x := range s.Capitals {
		z, term, sum := x-s.Horizon*s.Discrete.Loss.Low, 1.0, 0.0
		for k := range int(s.Horizon) {
			sum, term = sum+term, term*z/float64(k+1)
		}
		answers[i] = Answer{Value: math.Exp(-z) * sum, Accurate: true}
	}
}

var trials = map[string]trial{
	"integral equation, beside closed forms": func(g *rand.Rand) (*scenario.Scenario, solver, solver) {
		return parse(exponential, 1+spread(g, 1e-3, 5), spread(g, 1e-6, 1)*float64(g.IntN(2)), infinite, capitals(g, 80)), ultimate, exponentialClaims
	},
	"integral equation, beside the matrix equation": func(g *rand.Rand) (*scenario.Scenario, solver, solver) {
		shape := 1 + g.IntN(15)
		return asRenewal(parse(fmt.Sprintf(`{"law":"gamma","shape":%d,"rate":%d}`, shape, shape), 1+spread(g, 0.01, 3), 0, infinite, capitals(g, 40))), ultimate, renewal
	},
	"matrix equation, beside closed forms": func(g *rand.Rand) (*scenario.Scenario, solver, solver) {
		return asRenewal(parse(exponential, 1+spread(g, 1e-3, 20), 0, infinite, capitals(g, 80))), renewal, exponentialClaims
	},
	"finite elements, beside closed forms": func(g *rand.Rand) (*scenario.Scenario, solver, solver) {
		return parse(exponential, spread(g, 0.6, 4), 0, fmt.Sprint(spread(g, 0.05, 150)), capitals(g, 30)), finiteHorizon, exponentialClaims
	},
	"finite elements, beside the lattice recursion": func(g *rand.Rand) (*scenario.Scenario, solver, solver) {
		values := make([]string, []int{1, 2, 3, 6, 30, 300}[g.IntN(6)])
		for i := range values {
			values[i] = fmt.Sprint(math.Ceil(8*g.ExpFloat64()) / 8)
		}
		claims := `{"law":"empirical","values":[` + strings.Join(values, ",") + `]}`
		return parse(claims, spread(g, 1, 2.5), 0, fmt.Sprint(spread(g, 0.5, 30)), capitals(g, 8)), finiteHorizon, onLattice
	},
	"recursion, beside gamma sums": func(g *rand.Rand) (*scenario.Scenario, solver, solver) {
		return discrete(fmt.Sprintf(`"capital":%s,"horizon":%d,"event":"terminal","loss":{"law":"exp","rate":1,"shift":%g},
			"discount":{"law":"discrete","values":[1],"probs":[1]}`, capitals(g, 25), 1+g.IntN(10), -spread(g, 0.3, 3))), onGrid, gammaSums
	},
}

func TestErrorsCoverTheTrueErrors(t *testing.T) {
	rounds := 2
	if *validate {
		rounds = 100
	}
	for name, draw := range trials {
		if testing.Short() && strings.Contains(name, "lattice") {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			checkErrors(t, name, draw, rounds)
		})
	}
}

func checkErrors(t *testing.T, name string, draw trial, rounds int) {
	g, clock := rand.New(rand.NewPCG(1, 2)), budget.Start(t.Context(), 3600)
	points, accurate, worst := 0, 0, 0.0
	for range rounds {
		s, tested, oracle := draw(g)
		truths := run(oracle, s, 0, clock)
		for i, a := range run(tested, s, 60_000_000, clock) {
			if points++; a.Accurate {
				accurate++
			}
			if a.Solver == "" {
				continue
			}
			share := math.Abs(a.Value-truths[i].Value) / (a.Error + truths[i].Error)
			if worst = max(worst, share); !(share <= 1) {
				t.Errorf("%s, at capital %g and horizon %g: %+v beside %g", name, s.Capitals[i], s.Horizon, a, truths[i].Value)
			}
		}
	}
	t.Logf("| %s | %d | %d | %.2f |", name, points, accurate, worst)
}
