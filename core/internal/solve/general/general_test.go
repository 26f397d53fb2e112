package general_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/classical"
	"github.com/ruin-calculator/ruin/core/internal/solve/general"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
	"github.com/ruin-calculator/ruin/core/internal/testkit/solvertest"
)

// The study in package solve has each model beside an independent method.

func refined(t *testing.T, s *scenario.Scenario, goal refine.Goal, horizons ...float64) *general.Refinement {
	return general.Refined(s, goal, horizons, testkit.Clock(t))
}

func checkClosedForm(t *testing.T, got refine.Answer, capital, horizon float64) {
	t.Helper()
	s := scenariotest.Continuous(fmt.Sprintf(`"capital":%g,"horizon":%g`, capital, horizon))
	if want := solvertest.Answers(t, classical.ClosedForm, s)[0]; !got.Within(0.01) || math.Abs(got.Value-want.Value) > got.Error+want.Error {
		t.Errorf("at %g by %g: got %+v, want %g", capital, horizon, got, want.Value)
	}
}

func TestOneSolutionHoldsEveryCapital(t *testing.T) {
	r := refined(t, scenariotest.Continuous(`"capital":[1,40]`), solvertest.Thorough)
	for capital := 0.0; capital < 40; capital += 3.7 {
		checkClosedForm(t, r.At(capital), capital, 10)
	}
	if a := r.At(41); a.Solver != "" {
		t.Errorf("past the largest capital: %+v", a)
	}
}

func TestOneSolutionHoldsEarlierHorizons(t *testing.T) {
	horizons := []float64{0.01, 0.5, 3, 10}
	for i, a := range refined(t, scenariotest.Continuous(), solvertest.Thorough, horizons...).Answers() {
		checkClosedForm(t, a, 5, horizons[i])
	}
}

func TestTheWorkHardlyGrowsWithTheClaims(t *testing.T) {
	work := func(claims float64) int64 {
		return refined(t, scenariotest.Continuous(fmt.Sprintf(`"horizon":%g,"capital":%g,"premium":{"process":"linear","loading":%g}`, claims, 4*math.Sqrt(claims), 1/math.Sqrt(claims)),
			`"arrivals":{"process":"renewal","gap":{"law":"gamma","shape":2,"rate":2}}`), solvertest.Thorough).Work()
	}
	if few, many := work(100), work(1e6); many > 5*few {
		t.Errorf("work of %d for 100 claims, and %d for a million", few, many)
	}
}

func TestASmallAllowanceGivesNoAnswer(t *testing.T) {
	if a := refined(t, scenariotest.Continuous(), refine.Goal{RelativeError: 0.01, Allowance: 1000}).Answers()[0]; a.Solver != "" {
		t.Errorf("got %+v", a)
	}
}

func TestAStaircaseIsLeftToOthers(t *testing.T) {
	const twoValues = `{"law":"discrete","values":[0.5,1.5],"probs":[0.5,0.5]}`
	if general.Obstacle(scenariotest.Continuous(`"claims":`+twoValues)) != "" || general.Obstacle(scenariotest.Continuous(`"claims":`+twoValues, `"arrivals":{"process":"renewal","gap":`+twoValues+`}`)) == "" {
		t.Error("wrong cover")
	}
}
