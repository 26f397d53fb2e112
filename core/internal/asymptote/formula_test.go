package asymptote

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
)

func TestFormulasThatAreExactForExponentialClaims(t *testing.T) {
	s := scenariotest.Continuous(`"horizon":"infinite","capital":10,"premium":{"process":"linear","rate":1.25}`)
	formulas := testkit.Must(Evaluate(s, nil, testkit.Clock(t)))
	for id, factor := range map[string]float64{"cramer-lundberg": 0.8, "de-vylder": 0.8, "beekman-bowers": 0.8, "lundberg-bound": 1} {
		f := formulas[slices.IndexFunc(formulas, func(f Formula) bool { return f.ID == id })]
		testkit.Near(t, id, f.Values[0], factor*math.Exp(-2), 1e-9)
	}
}

func TestTheClosestTheoremPrefersAnUnknownToAFalseHypothesis(t *testing.T) {
	with := func(source string, verdict copulas.Verdict) theorem {
		return theorem{source, []Hypothesis{{Verdict: copulas.Yes}, {Verdict: verdict}}}
	}
	nearest := closest(with("false", copulas.No), with("unknown", copulas.Unknown))
	if report := (definition{}).report(&outcome{theorem: nearest}, 2); report.Source != "unknown" || report.Applies || !math.IsNaN(report.Values[1]) {
		t.Errorf("got %+v", report)
	}
}

func TestRunningOutOfTimeIsAnError(t *testing.T) {
	if _, err := Evaluate(scenariotest.Continuous(), nil, budget.Start(t.Context(), 0)); !errors.Is(err, budget.ErrTimeUp) {
		t.Errorf("got %v", err)
	}
}

func TestWhichAsymptotesAreAboutAModel(t *testing.T) {
	const (
		endless = `"horizon":"infinite","premium":{"process":"linear","rate":3}`
		heavy   = `"claims":{"law":"pareto","shape":3,"scale":2}`
	)
	for scenario, want := range map[string][]string{
		endless:                     {"cramer-lundberg"},
		endless + `,"interest":0.1`: nil,
		endless + `,"claimDependence":{"copula":"frank","theta":1,"structure":"pairs"}`: nil,
		`"horizon":5`:                        nil,
		`"horizon":5,` + heavy:               {"tail-integral", "premium-adjusted"},
		endless + "," + heavy:                {"embrechts-veraverbeke"},
		endless + `,"interest":0.1,` + heavy: {"tail-integral", "premium-adjusted"},
	} {
		var got []string
		for _, f := range testkit.Must(Evaluate(scenariotest.Continuous(scenario), nil, testkit.Clock(t))) {
			if f.Relevant && f.Kind == "asymptote" {
				got = append(got, f.ID)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v", scenario, got)
		}
	}
}
