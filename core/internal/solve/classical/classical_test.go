package classical

import (
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
	"github.com/ruin-calculator/ruin/core/internal/testkit/solvertest"
)

const (
	endless    = `"horizon":"infinite"`
	unitClaims = `"claims":{"law":"discrete","values":[1],"probs":[1]}`
)

func TestExponentialClaims(t *testing.T) {
	cramer := func(u float64) float64 { return math.Exp(-u/6) / 1.2 }
	for _, solver := range []solvertest.Solver{ClosedForm, IntegralEquation} {
		solvertest.Check(t, solver, scenariotest.Continuous(endless, `"capital":[0,3,200]`), 1e-6, cramer)
	}
}

// With Erlang(2) gaps of mean 1, Lundberg's equation is (1 − R)·(1 + cR/2)² = 1, and ψ = (1 − R)·e^(−Ru).
func TestErlangGaps(t *testing.T) {
	s := scenariotest.Continuous(endless, `"capital":[0,3,50]`, `"premium":{"process":"linear","rate":2}`,
		`"arrivals":{"process":"renewal","gap":{"law":"gamma","shape":2,"rate":2}}`)
	root := (math.Sqrt(5) - 1) / 2
	solvertest.Check(t, MatrixEquation, s, 1e-6, func(u float64) float64 { return (1 - root) * math.Exp(-root*u) })
}

// Erlang's formula for constant claims of 1: 1 − ψ(u) = (1 − a)·Σ e^(a(u−k))·(a(k−u))^k/k!, with a = λ/c.
func TestIntegralEquationWithAnAtom(t *testing.T) {
	s := scenariotest.Continuous(endless, unitClaims, `"capital":[0,0.5,1,2.3,7]`, `"premium":{"process":"linear","rate":1.25}`)
	solvertest.Check(t, IntegralEquation, s, 1e-6, func(u float64) float64 {
		const a = 0.8
		sum := 0.0
		for k := 0.0; k <= u; k++ {
			sum += math.Exp(a*(u-k)) * math.Pow(a*(k-u), k) / math.Gamma(k+1)
		}
		return 1 - (1-a)*sum
	})
}

// With no capital, Takács's ballot theorem gives 1 − ψ = E (1 − S/(ct))⁺.
func TestTheMovingGridAgainstTheBallotTheorem(t *testing.T) {
	const horizon, premium = 7.3, 1.2
	ballot := func(float64) float64 {
		psi := 1.0
		for k := 0.0; k < premium*horizon; k++ {
			psi -= (1 - k/(premium*horizon)) * math.Exp(-horizon) * math.Pow(horizon, k) / math.Gamma(k+1)
		}
		return psi
	}
	s := scenariotest.Continuous(unitClaims, `"capital":0,"horizon":7.3`)
	solvertest.Check(t, Lattice, s, 1e-6, ballot)
	solvertest.Check(t, FineGrid, s, 1e-4, ballot)
}
