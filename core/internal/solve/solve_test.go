package solve

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/classical"
	"github.com/ruin-calculator/ruin/core/internal/solve/general"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
	"github.com/ruin-calculator/ruin/core/internal/testkit/solvertest"
)

func parse(claims string, premium, interest float64, horizon, capitals string) *scenario.Scenario {
	return scenariotest.Build(fmt.Sprintf(`{"model":"continuous","arrivals":{"process":"poisson","rate":1},"claims":%s,
		"premium":{"process":"linear","rate":%g},"interest":%g,"horizon":%s,"capital":%s}`, claims, premium, interest, horizon, capitals))
}

const (
	exponential = `{"law":"exp","rate":1}`
	infinite    = `"infinite"`
)

var thorough = solvertest.Thorough

func generally(s *scenario.Scenario, goal refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	copy(answers, general.Refined(s, goal, clock).Answers())
}

// compare holds a solver's errors against an independent solver, and asks for the accuracy where it is promised.
func compare(t *testing.T, s *scenario.Scenario, tested, oracle Solver, promised float64) {
	t.Helper()
	clock := testkit.Clock(t)
	truths := oracle.Run(s, thorough, clock)
	for i, a := range tested.Run(s, thorough, clock) {
		truth := truths[i]
		if !truth.Accurate || a.Solver == "" || math.Abs(a.Value-truth.Value) > a.Error+truth.Error {
			t.Errorf("capital %g: got %+v beside %+v", s.Capitals[i], a, truth)
		}
		if promised > 0 && (!a.Accurate || a.Error > promised*a.Value) {
			t.Errorf("capital %g: %+v is short of %g", s.Capitals[i], a, promised)
		}
	}
}

func TestIntegralEquationAgainstClosedForms(t *testing.T) {
	for _, c := range []struct {
		premium, interest float64
		capitals          string
	}{{1.1, 0, "[0,1e-6,3,400]"}, {1.0001, 0, "[0,5,3e5]"}, {100, 0, "[0,35]"}, {1.1, 0.05, "[0,10,60]"}, {0.5, 0.02, "[0,30,110]"}, {1.2, 1e-9, "[0,200]"}, {0.01, 3, "[0,0.1,30]"}} {
		compare(t, parse(exponential, c.premium, c.interest, infinite, c.capitals), classical.IntegralEquation, classical.ClosedForm, 1e-6)
	}
}

func TestIntegralEquationAgainstTheMatrixEquation(t *testing.T) {
	for _, claims := range []string{`{"law":"gamma","shape":12,"rate":12}`,
		`{"law":"mixture","weights":[0.99,0.01],"of":[{"law":"exp","rate":5},{"law":"gamma","shape":3,"rate":0.04}]}`} {
		s := parse(claims, 1.3, 0, infinite, "[0,0.7,9,60]")
		compare(t, asRenewal(s), classical.IntegralEquation, classical.MatrixEquation, 1e-6)
	}
}

func TestFiniteElementsAgainstTheClosedForm(t *testing.T) {
	for _, c := range []struct {
		premium           float64
		horizon, capitals string
	}{{1.1, "100", "[0,10,110]"}, {1.2, "1", "[0,3,28]"}, {0.7, "30", "[0,10,70]"}, {300, "5", "[0,20]"}, {1.5, "0.001", "[0,15]"}} {
		compare(t, parse(exponential, c.premium, 0, c.horizon, c.capitals), generally, classical.ClosedForm, 1e-4)
	}
}

// Alone these laws go to the moving grid. With other arrivals they come to the finite elements, whose error
// has to be honest about their ripples and kinks, although it may then miss four digits.
func TestFiniteElementsAreHonestAboutAtoms(t *testing.T) {
	compare(t, parse(`{"law":"discrete","values":[1,2,5],"probs":[0.5,0.3,0.2]}`, 2.5, 0, "10", "[0,4.5,20,70]"), generally, forward, 0)
	if !testing.Short() {
		compare(t, parse(`{"law":"empirical","values":[0,0.25,0.375,0.875,1.75,4.125]}`, 1.5, 0, "3", "[0,1,12]"), generally, forward, 0)
		compare(t, parse(`{"law":"discrete","values":[1],"probs":[1]}`, 1.2, 0, "4", "[0,0.5,3]"), generally, forward, 0)
	}
}

func TestALongHorizonGivesTheUltimateProbability(t *testing.T) {
	compare(t, parse(`{"law":"pareto","shape":2.5,"scale":1.5}`, 1.2, 0.2, "60", "[0,5,1e4]"), generally, classical.IntegralEquation, 1e-4)
	compare(t, parse(`{"law":"discrete","values":[1,3],"probs":[0.7,0.3]}`, 4, 0, "150", "[0,2.5,20]"), classical.Lattice, classical.IntegralEquation, 1e-8)
}
