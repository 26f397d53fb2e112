package recursion

import (
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
)

// With Y = 1/2, S₂ = X₁/2 + X₂/4 is a sum of exponentials of rates 2 and 4.
func TestTwoPeriodsInClosedForm(t *testing.T) {
	s := scenariotest.Discrete(`"capital":5,"horizon":2,"loss":{"law":"exp","rate":1},"discount":{"law":"discrete","values":[0.5],"probs":[1]}`)
	r := New(s.Discrete, 5, 2, 2, testkit.Clock(t))
	r.Step()
	testkit.Near(t, "one period", r.At(5), math.Exp(-10), 1e-6)
	r.Step()
	for _, x := range []float64{0.3, 5} {
		testkit.Near(t, "two periods", r.At(x), 2*math.Exp(-2*x)-math.Exp(-4*x), 1e-6)
	}
	testkit.Near(t, "E e^M", r.Curve().ExponentialMoment(1), 2*4.0/3, 1e-6)
}
