package scenario_test

import (
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
)

func TestReinsuranceLeavesTheNetModel(t *testing.T) {
	for treaty, ceded := range map[string]float64{`"excess-of-loss","retention":2`: math.Exp(-2), `"quota-share","retention":0.7`: 0.3} {
		m := scenariotest.Continuous(`"reinsurance":{"type":` + treaty + `,"loading":0.5}`).Continuous
		testkit.Near(t, "net claims", m.ExpectedClaims(), 1-ceded, 1e-10)
		testkit.Near(t, "net premium", m.Premium.Linear, 1.2-1.5*ceded, 1e-10)
		testkit.Near(t, "gross claims", m.GrossClaims.Mean(), 1, 1e-14)
	}
}

func TestWhichModelsAScenarioHolds(t *testing.T) {
	const walk = `"capital":1,"loss":{"law":"exp","rate":1,"shift":-2},"discount":{"law":"discrete","values":[1],"probs":[1]}`
	for name, c := range map[string]struct {
		scenario *scenario.Scenario
		want     [3]bool // continuous, classical, discrete
	}{
		"compound Poisson": {scenariotest.Continuous(), [3]bool{true, true, false}},
		"paired claims":    {scenariotest.Continuous(`"claimDependence":{"copula":"fgm","theta":1,"structure":"pairs"}`), [3]bool{true, false, false}},
		"a copula at 0":    {scenariotest.Continuous(`"claimDependence":{"copula":"fgm","theta":0,"structure":"pairs"}`), [3]bool{true, true, false}},
		"a finite walk":    {scenariotest.Discrete(walk, `"horizon":9`), [3]bool{false, false, true}},
		"an endless walk":  {scenariotest.Discrete(walk, `"horizon":"infinite"`), [3]bool{true, false, true}},
	} {
		if s := c.scenario; [3]bool{s.Continuous != nil, s.Classical != nil, s.Discrete != nil} != c.want {
			t.Errorf("%s: got %+v", name, s)
		}
	}
}

func TestAccumulatingAndItsInverse(t *testing.T) {
	level := scenario.Accumulate(10, 2, 0.1, 3)
	testkit.Near(t, "level", level, 30*math.Exp(0.3)-20, 1e-14)
	testkit.Near(t, "time", scenario.TimeToReach(level, 10, 2, 0.1), 3, 1e-14)
	m := scenariotest.Discrete(`"capital":1,"horizon":3,"loss":{"law":"exp","rate":1},"discount":{"law":"unif","min":0.1,"max":0.5}`).Discrete
	testkit.Near(t, "annuity", m.LargestAnnuity(3), 0.875, 1e-14)
	testkit.Near(t, "perpetuity", m.LargestAnnuity(math.Inf(1)), 1, 1e-14)
}
