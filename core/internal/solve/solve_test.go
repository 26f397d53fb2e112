package solve

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
)

func parse(claims string, premium, interest float64, horizon, capitals string) *scenario.Scenario {
	return scenariotest.Build(fmt.Sprintf(`{"model":"continuous","arrivals":{"process":"poisson","rate":1},"claims":%s,
		"premium":{"process":"linear","rate":%g},"interest":%g,"horizon":%s,"capital":%s}`, claims, premium, interest, horizon, capitals))
}

const (
	exponential = `{"law":"exp","rate":1}`
	infinite    = `"infinite"`
)

// compare holds a solver's errors against an independent solver, and asks for the accuracy where it is promised.
func compare(t *testing.T, s *scenario.Scenario, tested, oracle solver, promised float64) {
	t.Helper()
	clock := testkit.Clock(t)
	truths := run(oracle, s, 0, clock)
	for i, a := range run(tested, s, 0, clock) {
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
		compare(t, parse(exponential, c.premium, c.interest, infinite, c.capitals), ultimate, exponentialClaims, 1e-6)
	}
}

func TestIntegralEquationAgainstTheMatrixEquation(t *testing.T) {
	for _, claims := range []string{`{"law":"gamma","shape":12,"rate":12}`,
		`{"law":"mixture","weights":[0.99,0.01],"of":[{"law":"exp","rate":5},{"law":"gamma","shape":3,"rate":0.04}]}`} {
		s := parse(claims, 1.3, 0, infinite, "[0,0.7,9,60]")
		s.Continuous.Arrivals.Gap = s.Continuous.Arrivals.GapLaw()
		s.Continuous.Arrivals.FirstGap = s.Continuous.Arrivals.Gap
		compare(t, s, ultimate, renewal, 1e-6)
	}
}

// Erlang's formula for constant claims of 1: 1 − ψ(u) = (1 − a)·Σ e^(a(u−k))·(a(k−u))^k/k!, with a = λ/c.
func TestIntegralEquationWithAnAtom(t *testing.T) {
	erlang := func(s *scenario.Scenario, answers []Answer, _ *budget.Clock) {
		const a = 0.8
		for i, u := range s.Capitals {
			sum := 0.0
			for k := 0.0; k <= u; k++ {
				sum += math.Exp(a*(u-k)) * math.Pow(a*(k-u), k) / math.Gamma(k+1)
			}
			answers[i] = Answer{Value: 1 - (1-a)*sum, Error: 1e-12, Accurate: true}
		}
	}
	compare(t, parse(`{"law":"discrete","values":[1],"probs":[1]}`, 1.25, 0, infinite, "[0,0.5,1,2.3,7]"), ultimate, erlang, 1e-6)
}

func TestFiniteElementsAgainstTheClosedForm(t *testing.T) {
	for _, c := range []struct {
		premium           float64
		horizon, capitals string
	}{{1.1, "100", "[0,10,110]"}, {1.2, "1", "[0,3,28]"}, {0.7, "30", "[0,10,70]"}, {300, "5", "[0,20]"}, {1.5, "0.001", "[0,15]"}} {
		compare(t, parse(exponential, c.premium, 0, c.horizon, c.capitals), finiteHorizon, exponentialClaims, 1e-4)
	}
}

// Without interest these laws go to the lattice recursion. With it they come to the finite elements, whose error
// has to be honest about their ripples and kinks, although it may then miss four digits.
func TestFiniteElementsAreHonestAboutAtoms(t *testing.T) {
	compare(t, parse(`{"law":"discrete","values":[1,2,5],"probs":[0.5,0.3,0.2]}`, 2.5, 0, "10", "[0,4.5,20,70]"), finiteHorizon, onLattice, 0)
	if !testing.Short() {
		compare(t, parse(`{"law":"empirical","values":[0,0.3,0.4,0.9,1.7,4.1]}`, 1.5, 0, "3", "[0,1,12]"), finiteHorizon, onLattice, 0)
		compare(t, parse(`{"law":"discrete","values":[1],"probs":[1]}`, 1.2, 0, "4", "[0,0.5,3]"), finiteHorizon, onLattice, 0)
	}
}

func TestOnlyATrueLatticeIsTakenForOne(t *testing.T) {
	for values, want := range map[string]float64{"[0,0.3,0.4,4.1]": 0.1, "[2,6,1e9]": 2, "[0.31,0.4712,0.9,1.733,4.17]": 0, "[1,1.4142135623]": 0} {
		if got := latticeSpan(parse(`{"law":"empirical","values":`+values+`}`, 2, 0, "5", "20")); math.Abs(got-want) > 1e-12 {
			t.Errorf("%s has the span %g, want %g", values, got, want)
		}
	}
}

func TestALongHorizonGivesTheUltimateProbability(t *testing.T) {

	compare(t, parse(`{"law":"pareto","shape":2.5,"scale":1.5}`, 1.2, 0.2, "60", "[0,5,1e4]"), finiteHorizon, ultimate, 1e-4)
	compare(t, parse(`{"law":"discrete","values":[1,3],"probs":[0.7,0.3]}`, 4, 0, "150", "[0,2.5,20]"), onLattice, ultimate, 1e-8)
}

func discrete(members string) *scenario.Scenario {
	return scenariotest.Discrete(members)
}

// With Y = 1 and exponential losses less 2, Sₙ + 2n has a gamma law.
func TestRecursionAgainstAGammaSum(t *testing.T) {
	s := discrete(`"capital":[0,5,30],"horizon":4,"event":"terminal","loss":{"law":"exp","rate":1,"shift":-2},"discount":{"law":"discrete","values":[1],"probs":[1]}`)
	compare(t, s, onGrid, func(s *scenario.Scenario, answers []Answer, _ *budget.Clock) {
		for i, x := range s.Capitals {
			z := x + 8
			answers[i] = Answer{Value: math.Exp(-z) * (1 + z + z*z/2 + z*z*z/6), Accurate: true}
		}
	}, 1e-4)
}

// With X = 1·Exp(1) and Y = U^(1/a), the perpetuity has the gamma law of shape a (Vervaat).
func TestRecursionAgainstAPerpetuity(t *testing.T) {
	s := discrete(`"capital":[0.5,4,25],"horizon":"infinite","loss":{"law":"exp","rate":1},"discount":{"law":"unif","min":0,"max":1}`)
	compare(t, s, onGrid, func(s *scenario.Scenario, answers []Answer, _ *budget.Clock) {
		for i, x := range s.Capitals {
			answers[i] = Answer{Value: math.Exp(-x), Accurate: true}
		}
	}, 1e-4)
}

// A walk of steps ±1 from 0 is below 0 within three steps with probability p + q·p², where p is that of a loss.
func TestEnumerationOfASimpleWalk(t *testing.T) {
	s := discrete(`"capital":0,"horizon":3,"loss":{"law":"discrete","values":[-0.1,0.1],"probs":[0.7,0.3]},"discount":{"law":"discrete","values":[1],"probs":[1]}`)
	compare(t, s, enumerate, func(_ *scenario.Scenario, answers []Answer, _ *budget.Clock) {
		answers[0] = Answer{Value: 0.3 + 0.7*0.09, Accurate: true}
	}, 1e-8)
}

// The reserve falls by 1/2 a period on average, so ruin is all but certain, though only after 10,000 periods.
func TestACapitalNotYetReachedIsNotAZero(t *testing.T) {
	s := discrete(`"capital":5000,"horizon":"infinite","loss":{"law":"exp","rate":1,"shift":-0.5},"discount":{"law":"discrete","values":[0.99999],"probs":[1]}`)
	if a := run(onGrid, s, 5_000_000, testkit.Clock(t))[0]; a.Solver != "" && a.Value+a.Error < 0.99 {
		t.Errorf("got %+v", a)
	}
}

func TestEnumerationSeesASmallLossBesideAHugeProfit(t *testing.T) {
	s := discrete(`"capital":0,"horizon":2,"loss":{"law":"discrete","values":[-1e12,1],"probs":[0.7,0.3]},"discount":{"law":"discrete","values":[1],"probs":[1]}`)
	testkit.Near(t, "ψ", run(enumerate, s, 0, testkit.Clock(t))[0].Value, 0.3, 1e-12)
}

func TestARareDiscountFactorIsNotAZero(t *testing.T) {
	s := discrete(`"capital":1000,"horizon":1,"loss":{"law":"exp","rate":1,"shift":-2},"discount":{"law":"discrete","values":[0.9,1000],"probs":[1,1e-30]}`)
	if a := run(onGrid, s, 0, testkit.Clock(t))[0]; a.Solver != "" && a.Value+a.Error < 1e-30*math.Exp(-3) {
		t.Errorf("got %+v", a)
	}
}
