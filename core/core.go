// Package core computes insurers' ruin probabilities, and the formulas of the literature beside them.
//
// A scenario is JSON, in the format that docs/models.md describes. Every call returns an *Error on failure, stops
// when its context is cancelled, and is safe for concurrent use.
package core

import (
	"context"
	"encoding/json"
	"maps"
	"runtime"

	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
)

// Options tune a call. A zero field takes its default.
type Options struct {
	// Method is "auto" (the default), "exact", "rare-event" or "crude".
	Method string `json:"method,omitempty"`
	// RelativeError is the wanted half-width of the 95% interval, over the estimate. The default is 0.01.
	RelativeError float64 `json:"relativeError,omitempty"`
	// Paths, if set, is the exact number of paths to simulate instead.
	Paths int64 `json:"paths,omitempty"`
	// MaxSeconds is when a call returns what it has. The default is 30.
	MaxSeconds float64 `json:"maxSeconds,omitempty"`
	// Seed fixes the digits, whatever the number of workers. The default is 1.
	Seed int64 `json:"seed,omitempty"`
	// Workers is the number of goroutines that compute. The default is GOMAXPROCS.
	Workers int `json:"workers,omitempty"`
	// Psi0 gives Asymptote one ruin probability without interest per capital, as the tables of Konstantinides,
	// Tang and Tsitsiashvili use it. By default it is solved for.
	Psi0 []float64 `json:"psi0,omitempty"`
	// OnProgress receives the partial results of Run.
	OnProgress func(*Result) `json:"-"`
}

// Run returns the ruin probability at each capital of the scenario.
func Run(ctx context.Context, scenario []byte, options Options) (*Result, error) {
	return call[Result](ctx, "run", scenario, options, nil)
}

// Asymptote returns every formula about the scenario's kind of model, and whether its theorem applies.
func Asymptote(ctx context.Context, scenario []byte, options Options) (*Formulas, error) {
	return call[Formulas](ctx, "asymptote", scenario, options, nil)
}

// SolveCapital returns the least capital at which the ruin probability is at most the target.
func SolveCapital(ctx context.Context, scenario []byte, target float64, options Options) (*Solution, error) {
	return call[Solution](ctx, "solve", scenario, options, map[string]any{"for": "capital", "target": target})
}

// SolvePremium returns the least steady premium at which the ruin probability at the first capital is at most the target.
func SolvePremium(ctx context.Context, scenario []byte, target float64, options Options) (*Solution, error) {
	return call[Solution](ctx, "solve", scenario, options, map[string]any{"for": "premium", "target": target})
}

// Retention returns the ruin probability at the first capital against the retention of the scenario's reinsurance.
func Retention(ctx context.Context, scenario []byte, options Options) (*RetentionCurve, error) {
	return call[RetentionCurve](ctx, "retention", scenario, options, nil)
}

// SampleRuins returns the laws of the time of ruin and of the deficit at the first capital, and some paths.
func SampleRuins(ctx context.Context, scenario []byte, options Options) (*Ruins, error) {
	return call[Ruins](ctx, "ruins", scenario, options, nil)
}

// Claims is a file of claims.
type Claims struct {
	Amounts []float64
	// Threshold is the amount below which claims were not reported, or 0.
	Threshold float64
	// Years is how long the claims were observed, or 0 if that is not known.
	Years float64
}

// FitLaws fits each law by maximum likelihood.
func FitLaws(ctx context.Context, claims Claims, options Options) (*Fits, error) {
	input, err := json.Marshal(map[string]any{"claims": claims.Amounts})
	if err != nil {
		return nil, fault.Invalid("claims", "must all be finite numbers.")
	}
	extra := map[string]any{"threshold": claims.Threshold}
	if claims.Years != 0 {
		extra["years"] = claims.Years
	}
	return call[Fits](ctx, "fit", input, options, extra)
}

// Bootstrap returns the interval of the ruin probability that comes from having estimated the scenario's claim law
// from the claims, and its Poisson rate too if they have Years.
func Bootstrap(ctx context.Context, scenario []byte, claims Claims, replicates int, options Options) (*Uncertainty, error) {
	extra := map[string]any{"claims": claims.Amounts, "threshold": claims.Threshold, "replicates": replicates}
	if claims.Years != 0 {
		extra["rate"] = "estimated"
	}
	return call[Uncertainty](ctx, "bootstrap", scenario, options, extra)
}

// Exchange is the line between the WebAssembly bridge and its page, and of no use to other programs.
// The messages are private to one release.
func Exchange(ctx context.Context, message string, send func(ctx context.Context, kind string, workers int, message []byte) []byte) []byte {
	return engine.Exchange(ctx, message, send)
}

func call[T any](ctx context.Context, name string, input []byte, options Options, extra map[string]any) (*T, error) {
	encoded, err := encodeOptions(options, extra)
	if err != nil {
		return nil, fault.Invalid("", "The options must be finite numbers: %v.", err)
	}
	request := engine.Request{Call: name, Input: input, Options: encoded, Cores: runtime.GOMAXPROCS(0), Host: engine.Local}
	if options.OnProgress != nil && name == "run" {
		request.Progress = func(partial any) { options.OnProgress(partial.(*Result)) }
	}
	result, failure := engine.Do(ctx, request)
	if failure != nil {
		return nil, failure
	}
	return result.(*T), nil
}

func encodeOptions(options Options, extra map[string]any) ([]byte, error) {
	encoded, err := json.Marshal(options)
	if err != nil {
		return nil, err
	}
	var merged map[string]any
	if err := json.Unmarshal(encoded, &merged); err != nil {
		return nil, err
	}
	maps.Copy(merged, extra)
	return json.Marshal(merged)
}
