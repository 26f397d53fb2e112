package discrete

import (
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
	"github.com/ruin-calculator/ruin/core/internal/testkit/solvertest"
)

var periods = scenariotest.Discrete

const undiscounted = `"discount":{"law":"discrete","values":[1],"probs":[1]}`

// With Y = 1 and exponential losses less 2, Sₙ + 2n has a gamma law.
func TestAGammaSum(t *testing.T) {
	s := periods(`"capital":[0,5,30],"horizon":4,"event":"terminal","loss":{"law":"exp","rate":1,"shift":-2}`, undiscounted)
	for _, solver := range []solvertest.Solver{Grid, Elements} {
		solvertest.Check(t, solver, s, 1e-4, func(x float64) float64 {
			z := x + 8
			return math.Exp(-z) * (1 + z + z*z/2 + z*z*z/6)
		})
	}
}

// With exponential losses and Y = U^(1/a), the perpetuity has the gamma law of shape a (Vervaat).
func TestAPerpetuity(t *testing.T) {
	s := periods(`"capital":[0.5,4,25],"horizon":"infinite","loss":{"law":"exp","rate":1},"discount":{"law":"unif","min":0,"max":1}`)
	solvertest.Check(t, Grid, s, 1e-4, func(x float64) float64 { return math.Exp(-x) })
}

// A walk of steps ±1 from 0 is below 0 within three steps with probability p + q·p², where p is that of a loss.
func TestEnumerationOfASimpleWalk(t *testing.T) {
	s := periods(`"capital":0,"horizon":3,"loss":{"law":"discrete","values":[-0.1,0.1],"probs":[0.7,0.3]}`, undiscounted)
	solvertest.Check(t, Enumerate, s, 1e-8, func(float64) float64 { return 0.3 + 0.7*0.09 })
}

func TestEnumerationSeesASmallLossBesideAHugeProfit(t *testing.T) {
	s := periods(`"capital":0,"horizon":2,"loss":{"law":"discrete","values":[-1e12,1],"probs":[0.7,0.3]}`, undiscounted)
	solvertest.Check(t, Enumerate, s, 1e-8, func(float64) float64 { return 0.3 })
}

// The reserve falls by 1/2 a period on average, so ruin is all but certain, though only after 10,000 periods.
func TestACapitalNotYetReachedIsNotAZero(t *testing.T) {
	s := periods(`"capital":5000,"horizon":"infinite","loss":{"law":"exp","rate":1,"shift":-0.5},"discount":{"law":"discrete","values":[0.99999],"probs":[1]}`)
	if a := solvertest.Answers(t, Grid, s)[0]; a.Solver != "" && a.Value+a.Error < 0.99 {
		t.Errorf("got %+v", a)
	}
}

func TestARareDiscountFactorIsNotAZero(t *testing.T) {
	s := periods(`"capital":1000,"horizon":1,"loss":{"law":"exp","rate":1,"shift":-2},"discount":{"law":"discrete","values":[0.9,1000],"probs":[1,1e-30]}`)
	for _, solver := range []solvertest.Solver{Grid, Elements} {
		if a := solvertest.Answers(t, solver, s)[0]; a.Solver != "" && a.Value+a.Error < 1e-30*math.Exp(-3) {
			t.Errorf("got %+v", a)
		}
	}
}
