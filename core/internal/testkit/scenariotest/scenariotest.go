// Package scenariotest states scenarios briefly, for tests.
package scenariotest

import (
	"encoding/json"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/model"
)

// Classical is a compound Poisson model with exponential claims.
const Classical = `{"model":"continuous","capital":5,"horizon":10,"claims":{"law":"exp","rate":1},
	"arrivals":{"process":"poisson","rate":1},"premium":{"process":"linear","rate":1.2}}`

// Changed replaces members of a JSON object. A null removes one.
func Changed(base string, changes ...string) string {
	stored := testkit.Must(fields.Decode([]byte(base), "base"))
	for _, members := range changes {
		for key, value := range testkit.Must(fields.Decode([]byte("{"+members+"}"), "change")) {
			if stored[key] = value; value == nil {
				delete(stored, key)
			}
		}
	}
	return string(testkit.Must(json.Marshal(stored)))
}

// Stated is a valid scenario, typed.
func Stated(text string) model.Scenario { return testkit.Must(scenario.Parse([]byte(text))) }

// Build builds a valid scenario.
func Build(text string) *scenario.Scenario { return testkit.Must(scenario.Build(Stated(text), nil)) }

// Continuous builds Classical with changes.
func Continuous(changes ...string) *scenario.Scenario { return Build(Changed(Classical, changes...)) }

// Discrete builds a discrete model from its members.
func Discrete(members ...string) *scenario.Scenario {
	return Build(Changed(`{"model":"discrete"}`, members...))
}
