package core

import (
	"context"
	"errors"
	"runtime"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
)

// call is one of the API's calls, as Go and the browser share it. Each has a file of its name.
type call[Input, Output any] struct {
	// params are the options that it takes beyond the common ones.
	params []fields.Param
	// analysis, unless nil, is what the call itself assumes of a scenario. The methods that it uses have their own gates.
	analysis *feature.Method
	// do may pass partial results to report, unless that is nil.
	do func(e engine.Engine, input Input, options fields.Object, report func(*Output)) (*Output, error)
}

// venue is where a call's tasks run.
type venue struct {
	cores int
	host  func(workers int) schedule.Host
}

func goroutines() venue { return venue{runtime.GOMAXPROCS(0), schedule.Local} }

// make checks the options, and makes the call.
func (c call[Input, Output]) make(ctx context.Context, at venue, input Input, given fields.JSON, report func(*Output)) (*Output, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	return atTheDoor(func() (*Output, error) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p, isProblem := any(input).(*Problem)
		if isProblem && (p == nil || p.stated.Model == nil) {
			return nil, fault.Invalid("", "This Problem is empty. Make one with NewProblem or ParseProblem.")
		}
		checked, err := fields.Check(given, slices.Concat(commonParams, c.params)...)
		if err != nil {
			return nil, err
		}
		options, workers := readOptions(checked), int(checked.NumberOr("workers", float64(min(max(at.cores, 1), maxWorkers))))
		session := schedule.Start(ctx, at.host(workers), workers, options.MaxSeconds)
		e := engine.Engine{Session: session, Options: options}
		if isProblem && p.unbuilt {
			if _, err := e.Build(p.stated); err != nil && !errors.Is(err, budget.ErrTimeUp) {
				return nil, err
			}
		}
		if isProblem && c.analysis != nil {
			if err := c.analysis.Refusal(scenario.Declared(p.stated)); err != nil {
				return nil, err
			}
		}
		output, err := c.do(e, input, checked, report)
		if errors.Is(err, budget.ErrTimeUp) {
			return nil, fault.Limit("maxSeconds", "this did not finish within %g seconds. Allow more time.", options.MaxSeconds)
		}
		return output, err
	})
}

// fromGo makes the call for a Go program, with its own options beside the common ones.
func (c call[Input, Output]) fromGo(ctx context.Context, input Input, options Options, own fields.JSON) (*Output, error) {
	return c.make(ctx, goroutines(), input, options.addTo(own), nil)
}
