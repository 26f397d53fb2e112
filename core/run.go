package core

import (
	"context"

	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
)

// Result is the ruin probability at each capital of a scenario, in the scenario's order.
type Result struct {
	Version  int      `json:"version"`
	Points   []Point  `json:"points"`
	Seed     int64    `json:"seed"`
	Seconds  float64  `json:"seconds"`
	Warnings []string `json:"warnings"`
	// Progress estimates the share of the work that is done.
	Progress float64 `json:"progress"`
}

// Point is the ruin probability at one capital.
type Point struct {
	Capital     float64 `json:"capital"`
	Probability float64 `json:"probability"`
	// Error is the standard error of a simulation, or a solver's estimate of its absolute error, which errs on the safe side.
	Error float64 `json:"error"`
	// Lower and Upper are a 95% interval.
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
	// Method is exact, rare-event or crude, and Estimator names the algorithm.
	Method    string `json:"method"`
	Estimator string `json:"estimator"`
	Paths     int64  `json:"paths"`
	// Converged is false where the accuracy was not reached, or cannot be trusted.
	Converged bool `json:"converged"`
}

// Run returns the ruin probability at each capital of a scenario in JSON.
func Run(ctx context.Context, scenario []byte, options Options) (*Result, error) {
	return onJSON(ctx, scenario, options, (*Problem).Run)
}

// Run returns the ruin probability at each capital.
func (p *Problem) Run(ctx context.Context, options Options) (*Result, error) {
	return runCall.make(ctx, goroutines(), p, options.addTo(fields.JSON{}), options.OnProgress)
}

var runCall = call[*Problem, Result]{do: run}

func run(e engine.Engine, p *Problem, _ fields.Object, report func(*Result)) (*Result, error) {
	var reportOutcome func(engine.Outcome)
	if report != nil {
		reportOutcome = func(partial engine.Outcome) { report(newResult(e, partial)) }
	}
	e.MayCount = true
	outcome, err := e.Run(p.stated, reportOutcome)
	return newResult(e, outcome), err
}

func newResult(e engine.Engine, o engine.Outcome) *Result {
	result := &Result{Version: format.Version, Seed: int64(e.Seed), Seconds: e.Seconds(), Warnings: o.Warnings, Progress: o.Progress}
	for _, point := range o.Points {
		result.Points = append(result.Points, Point(point))
	}
	return result
}
