package phases

import (
	"math/cmplx"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/solve/latent"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
)

func phasesOf(t *testing.T, law string, moreThan int) Phases {
	claims := scenariotest.Continuous(`"claims":` + law).Continuous.Claims
	return Of(latent.Whole(claims), Demand{Band{0.01, 2}, 1e-4, moreThan}, testkit.Clock(t))
}

// laplace is Starts·(s − Rates)⁻¹·right, by back substitution.
func laplace(p Phases, s complex128, right []float64) (sum complex128) {
	x := make([]complex128, p.Count())
	for k := p.Count() - 1; k >= 0; k-- {
		x[k] = complex(right[k], 0)
		for l := k + 1; l < p.Count(); l++ {
			x[k] += complex(p.Rates.At(k, l), 0) * x[l]
		}
		x[k] /= s - complex(p.Rates.At(k, k), 0)
		sum += complex(p.Starts[0][k], 0) * x[k]
	}
	return sum
}

func TestAFitHasTheLawsMassMeanAndTransform(t *testing.T) {
	for law, transform := range map[string]func(s complex128) complex128{
		`{"law":"gamma","shape":0.5,"rate":0.5}`:      func(s complex128) complex128 { return cmplx.Pow(1+2*s, -0.5) },
		`{"law":"unif","min":0,"max":2}`:              func(s complex128) complex128 { return (1 - cmplx.Exp(-2*s)) / (2 * s) },
		`{"law":"discrete","values":[1],"probs":[1]}`: func(s complex128) complex128 { return cmplx.Exp(-s) },
	} {
		p := phasesOf(t, law, 0)
		testkit.Near(t, "mass of "+law, real(laplace(p, 0, p.Exits)), 1, 1e-10)
		testkit.Near(t, "mean of "+law, real(laplace(p, 0, p.Ones)), 1, 1e-8)
		for _, s := range []complex128{0.1, 1, 0.3 + 0.5i} {
			if got := laplace(p, s, p.Exits); cmplx.Abs(got-transform(s)) > 1e-3 {
				t.Errorf("%s at %v: got %v, want %v", law, s, got, transform(s))
			}
		}
	}
}

func TestAnErlangLawKeepsItsOwnPhases(t *testing.T) {
	p := phasesOf(t, `{"law":"gamma","shape":3,"rate":2}`, 0)
	if testkit.Near(t, "transform", real(laplace(p, 5, p.Exits)), 8.0/343, 1e-13); p.Count() != 3 || p.Fitted != 0 {
		t.Errorf("got %+v", p)
	}
}

// Two levels with one fit would share its error, and agree.
func TestEachFitHasMorePhasesThanTheLast(t *testing.T) {
	if p := phasesOf(t, `{"law":"weibull","shape":1.01,"scale":1}`, 12); p.Fitted <= 12 {
		t.Errorf("got %d phases", p.Fitted)
	}
}
