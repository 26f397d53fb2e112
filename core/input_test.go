package core_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/ruin-calculator/ruin/core"
)

func TestBadInputNamesItsField(t *testing.T) {
	nested := `{"law":"exp","rate":1}`
	for range 10 {
		nested = `{"law":"mixture","weights":[1],"of":[` + nested + `]}`
	}
	staircase := `"interest":0.01,"claims":{"law":"empirical","values":[1,2]},"arrivals":{"process":"renewal","gap":{"law":"empirical","values":[1,2]}}`
	list := func(n int, item string) string { return "[" + strings.Repeat(item+",", n-1) + item + "]" }
	for _, c := range []struct {
		scenario             []byte
		options              core.Options
		code, field, mention string
	}{
		{scenario: textbook(`"claims":{"law":"pareto","shape":-2,"scale":1}`), field: "claims.shape", mention: "not -2"},
		{scenario: textbook(`"claims":{"law":"pareto","shape":"","scale":1}`), field: "claims.shape", mention: "empty"},
		{scenario: textbook(`"claims":{"law":"pareto","scale":1}`), field: "claims.shape", mention: "missing"},
		{scenario: textbook(`"claims":{"law":"exponential","rate":1}`), field: "claims.law", mention: `"exp"?`},
		{scenario: textbook(`"claims":{"law":"exp","rate":1,"shift":-1}`), field: "claims.shift", mention: "negative"},
		{scenario: textbook(`"claims":{"law":"unif","min":2,"max":1}`), field: "claims.max", mention: "greater than min"},
		{scenario: textbook(`"claims":{"law":"discrete","values":[1,2],"probs":[0.5,0.4]}`), field: "claims.probs", mention: "add up to 1"},
		{scenario: textbook(`"claims":{"law":"phtype","prob":[1,0],"rates":[[-1,1],[1,-1]]}`), field: "claims.rates", mention: "absorbed"},
		{scenario: textbook(`"claims":{"law":"mixture","weights":[1],"of":[{"law":"exp","rate":0}]}`), field: "claims.of.0.rate", mention: "greater than 0"},
		{scenario: textbook(`"interets":0.1`), field: "interets", mention: `"interest"?`},
		{scenario: textbook(`"claimDependence":{"copula":"fgm","theta":2,"structure":"pairs"}`), field: "claimDependence.theta", mention: "at most 1"},
		{scenario: textbook(`"capital":[1,-1]`), field: "capital", mention: "value 2"},
		{scenario: textbook(`"capital":[]`), field: "capital", mention: "at least one"},
		{scenario: textbook(`"horizon":"forever"`), field: "horizon", mention: "infinite"},
		{scenario: textbook(`"version":2`), field: "version", mention: "version 1"},
		{scenario: textbook(`"premium":{"process":"linear","rate":1,"loading":0.1}`), field: "premium.loading", mention: "not both"},
		{scenario: textbook(`"claims":{"law":"pareto","shape":1,"scale":1},"premium":{"process":"linear","loading":0.1}`), field: "premium.loading", mention: "infinite mean"},
		{scenario: textbook(`"reinsurance":{"type":"quota-share","retention":0.1,"loading":1}`), field: "reinsurance.retention", mention: "more than the whole premium"},
		{scenario: periods(`"horizon":2.5`), field: "horizon", mention: "whole"},
		{scenario: periods(`"discount":{"law":"unif","min":-1,"max":1}`), field: "discount.min", mention: "positive"},
		{scenario: periods(`"dependence":{"copula":"sarmanov","theta":1}`), field: "dependence.theta", mention: "between"},
		{scenario: []byte(`{"model":`), mention: "not valid JSON"},
		{scenario: textbook(), options: core.Options{Method: "exakt"}, field: "method", mention: `"exact"?`},
		{scenario: textbook(), options: core.Options{RelativeError: -1}, field: "relativeError", mention: "greater than 0"},
		{scenario: textbook(staircase), options: core.Options{Method: "exact"}, code: "unsupported", field: "method", mention: "common lattice"},
		{scenario: periods(endless, `"event":"terminal","discount":`+constant), code: "unsupported", field: "horizon", mention: "converge"},
		{scenario: textbook(`"capital":` + list(1001, "1")), code: "limit", field: "capital", mention: "1000"},
		{scenario: textbook(`"claims":` + nested), code: "limit", field: "claims" + strings.Repeat(".of.0", 9), mention: "nested"},
		{scenario: textbook(`"claims":{"law":"phtype","prob":[1],"rates":` + list(51, "[1]") + `}`), code: "limit", field: "claims.rates", mention: "50"},
		{scenario: textbook(`"horizon":1e9`, paired), options: core.Options{Method: "rare-event"}, code: "limit", field: "horizon", mention: "claims"},
	} {
		if c.code == "" {
			c.code = "invalid"
		}
		var failure *core.Error
		_, err := core.Run(t.Context(), c.scenario, c.options)
		if !errors.As(err, &failure) || failure.Code != c.code || failure.Field != c.field || !strings.Contains(failure.Message, c.mention) {
			t.Errorf("%.200s: got %#v", c.scenario, failure)
		}
	}
}

// FuzzScenario asks that any input gives a clear refusal or a well-formed result, and never an internal error.
func FuzzScenario(f *testing.F) {
	for seed := range uint64(40) {
		f.Add(newGenerator(seed, true).scenario())
	}
	for _, c := range referenceCases()[:22] {
		f.Add([]byte(c.Scenario))
	}
	f.Fuzz(func(t *testing.T, scenario []byte) {
		options := core.Options{MaxSeconds: 0.03, Workers: 1}
		result, err := core.Run(t.Context(), scenario, options)
		if err == nil {
			for _, p := range result.Points {
				if !(0 <= p.Lower && p.Lower <= p.Probability && p.Probability <= p.Upper && p.Upper <= 1 && p.Error >= 0) {
					t.Fatalf("malformed point %+v", p)
				}
			}
			_, err = core.Asymptote(t.Context(), scenario, options)
		}
		var failure *core.Error
		if err != nil && (!errors.As(err, &failure) || failure.Code == "internal") {
			t.Fatal(err)
		}
	})
}
