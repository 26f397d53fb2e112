// Package core computes insurers' ruin probabilities, and the formulas of the literature beside them.
//
// A scenario is typed values from package model, or JSON in the format that docs/models.md describes. NewProblem and
// ParseProblem check it once, and each call is then a method of the Problem. The functions of the same names take
// the JSON directly.
//
// Every call returns an *Error on failure, stops when its context ends, and is safe for concurrent use. Its result
// marshals to the JSON that the browser's API returns.
package core

import (
	"context"

	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/model"
)

// Problem is a scenario that has been checked. It shares no memory with the values that it was made from.
type Problem struct {
	stated model.Scenario
	// unbuilt says that only the catalogue has been checked. Building may need a table, so a call does it within its time.
	unbuilt bool
}

// NewProblem checks a typed scenario. An error names its field as the JSON format does.
func NewProblem(stated model.Scenario) (*Problem, error) {
	return newProblem(func() (model.Scenario, error) { return scenario.Check(format.WriteScenario(stated)) })
}

// ParseProblem checks a scenario in JSON.
func ParseProblem(text []byte) (*Problem, error) {
	return newProblem(func() (model.Scenario, error) { return scenario.Parse(text) })
}

func newProblem(check func() (model.Scenario, error)) (*Problem, error) {
	return atTheDoor(func() (*Problem, error) {
		stated, err := check()
		if err == nil {
			_, err = scenario.Build(stated, nil)
		}
		return &Problem{stated: stated}, err
	})
}

// parseForCall is ParseProblem for one call, which finishes the check.
func parseForCall(text []byte) (*Problem, error) {
	return atTheDoor(func() (*Problem, error) {
		stated, err := scenario.Parse(text)
		return &Problem{stated, true}, err
	})
}

// Scenario returns a copy of the scenario, to read or to vary.
func (p *Problem) Scenario() model.Scenario {
	copied, _ := scenario.Check(format.WriteScenario(p.stated)) // it has passed before
	return copied
}

// MarshalJSON writes the scenario as a file that the page opens.
func (p *Problem) MarshalJSON() ([]byte, error) {
	return engine.Source{Scenario: p.stated}.MarshalJSON()
}

// UnmarshalJSON is ParseProblem, for a problem inside other JSON.
func (p *Problem) UnmarshalJSON(text []byte) error {
	parsed, err := ParseProblem(text)
	if err == nil {
		*p = *parsed
	}
	return err
}

// onJSON makes a call of a Problem on a scenario in JSON.
func onJSON[T any](ctx context.Context, text []byte, options Options, call func(*Problem, context.Context, Options) (*T, error)) (*T, error) {
	p, err := parseForCall(text)
	if err != nil {
		return nil, err
	}
	return call(p, ctx, options)
}
