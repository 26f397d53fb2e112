package general_test

import (
	"fmt"
	"math"
	"slices"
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
	return general.Refined(s, goal, testkit.Clock(t), horizons...)
}

func checkClosedForm(t *testing.T, got refine.Answer, capital, horizon float64) {
	t.Helper()
	s := scenariotest.Continuous(fmt.Sprintf(`"capital":%g,"horizon":%g`, capital, horizon))
	if want := solvertest.Answers(t, classical.ClosedForm, s)[0]; !got.Within(0.01) || math.Abs(got.Value-want.Value) > got.Error+want.Error {
		t.Errorf("at %g by %g: got %+v, want %g", capital, horizon, got, want.Value)
	}
}

func TestUsualCapitalsShareTheirRounds(t *testing.T) {
	var works []int64
	for capital := 0.0; capital < 20; capital += 3.7 {
		r := refined(t, scenariotest.Continuous(fmt.Sprintf(`"capital":%g`, capital)), refine.Goal{RelativeError: 0.01})
		checkClosedForm(t, r.Answers()[0], capital, 10)
		works = append(works, r.Work())
	}
	if len(slices.Compact(works)) > 1 {
		t.Errorf("the works are %v", works)
	}
	checkClosedForm(t, refined(t, scenariotest.Continuous(`"capital":70`), solvertest.Thorough).Answers()[0], 70, 10)
}

// For exponential claims, E e^(−qT) = (1 − R)·e^(−Ru), where R solves c·R² + (1 + q − c)·R − q = 0 (Gerber and Shiu, 1998).
func TestADiscountedPenalty(t *testing.T) {
	const c, q = 1.2, 0.05
	root := (c - 1 - q + math.Sqrt((1+q-c)*(1+q-c)+4*c*q)) / (2 * c)
	s := scenariotest.Continuous(`"horizon":"infinite"`).Asking(scenario.Question{AtClaim: 0.5, Discount: q}, []float64{0, 3, 20})
	for i, a := range refined(t, s, solvertest.Thorough).Answers() {
		if want := 0.5 * (1 - root) * math.Exp(-root*s.Capitals[i]); !a.Accurate || math.Abs(a.Value-want) > a.Error {
			t.Errorf("got %+v, want %g", a, want)
		}
	}
}

func TestOneSolutionHoldsEarlierHorizons(t *testing.T) {
	horizons := []float64{2, 3.3, 7.77, 9.9}
	for i, a := range refined(t, scenariotest.Continuous(), solvertest.Thorough, horizons...).Answers()[1:] {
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
