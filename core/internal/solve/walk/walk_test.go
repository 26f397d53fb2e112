package walk

import (
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
	"github.com/ruin-calculator/ruin/core/internal/testkit/solvertest"
)

// simpleWalk earns 1 between claims of 0 or 2, so it steps down with probability 0.3.
func simpleWalk(changes ...string) *scenario.Scenario {
	return scenariotest.Continuous(append([]string{`"claims":{"law":"discrete","values":[0,2],"probs":[0.7,0.3]}`, `"premium":{"process":"linear","rate":1}`,
		`"arrivals":{"process":"renewal","gap":{"law":"discrete","values":[1],"probs":[1]}}`}, changes...)...)
}

func TestTheGamblersRuin(t *testing.T) {
	solvertest.Check(t, Solve, simpleWalk(`"horizon":"infinite","capital":[0,0.5,3,40]`), 1e-6, func(u float64) float64 {
		return math.Pow(0.3/0.7, math.Floor(u)+1)
	})
}

func TestAClaimAtTheHorizonCounts(t *testing.T) {
	solvertest.Check(t, Solve, simpleWalk(`"horizon":3,"capital":0`), 1e-6, func(float64) float64 { return 0.3 + 0.7*0.09 })
	solvertest.Check(t, Solve, simpleWalk(`"horizon":2.99,"capital":0`), 1e-6, func(float64) float64 { return 0.3 })
}

// From 1, ruin within two claims needs both to be large.
func TestTwoDependentClaims(t *testing.T) {
	both := 1 - 2*0.7 + math.Pow(2/(0.7*0.7)-1, -0.5)
	for _, structure := range []string{"pairs", "chain"} {
		s := simpleWalk(`"horizon":2,"capital":1,"claimDependence":{"copula":"clayton","theta":2,"structure":"` + structure + `"}`)
		solvertest.Check(t, Solve, s, 1e-4, func(float64) float64 { return both })
	}
}

func TestOnlyACommonLatticeIsCovered(t *testing.T) {
	if !Covers(simpleWalk()) || Covers(simpleWalk(`"premium":{"process":"linear","rate":1.0000001}`)) {
		t.Error("wrong cover")
	}
}
