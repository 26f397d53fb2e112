package core

import (
	"cmp"

	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fields"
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
	// Objective is what Retention optimises: "probability" (the default) or "coefficient". Treaty is the index of the one that it varies.
	Objective string `json:"objective,omitempty"`
	Treaty    int    `json:"treaty,omitempty"`
	// Levels and Amounts say where Totals gives quantiles, and chances of exceeding. By default it picks its own.
	Levels  []float64 `json:"levels,omitempty"`
	Amounts []float64 `json:"amounts,omitempty"`
	// OnProgress receives the partial results of Run.
	OnProgress func(*Result) `json:"-"`
}

const (
	defaultRelativeError = 0.01
	defaultSeconds       = 30
	defaultSeed          = 1
	maxWorkers           = 256
)

// Every call takes the options of run, so that one set can be passed to all.
var commonParams = []fields.Param{
	fields.OneOf("method", "Method", engine.Auto, engine.Exact, engine.RareEvent, engine.Crude).Opt(),
	fields.Num("relativeError", "Relative error", fields.Range{Max: 1, OpenMin: true}, defaultRelativeError).Opt().
		Means("The answer is good enough when its interval is this narrow."),
	fields.Num("paths", "Number of paths", fields.Count(1, 1e15), 1e6).Opt().Means("Where paths are simulated, exactly this many instead."),
	fields.Num("maxSeconds", "Time limit, in seconds", fields.Range{Max: 1e6, OpenMin: true}, defaultSeconds).Opt(),
	fields.Num("seed", "Seed", fields.Count(-(1<<53), 1<<53), defaultSeed).Opt(),
	fields.Num("workers", "Workers", fields.Count(1, maxWorkers), 2).Opt(),
}

// addTo writes the common options under their names in the browser's API, so that one check serves both.
func (o Options) addTo(given fields.JSON) fields.JSON {
	if o.Method != "" {
		given["method"] = o.Method
	}
	for key, value := range map[string]float64{
		"relativeError": o.RelativeError, "paths": float64(o.Paths), "maxSeconds": o.MaxSeconds, "seed": float64(o.Seed), "workers": float64(o.Workers),
	} {
		if value != 0 {
			given[key] = value
		}
	}
	return given
}

func readOptions(o fields.Object) engine.Options {
	return engine.Options{
		Method:        cmp.Or(o.Word("method"), engine.Auto),
		RelativeError: o.NumberOr("relativeError", defaultRelativeError),
		Paths:         o.Number("paths"),
		MaxSeconds:    o.NumberOr("maxSeconds", defaultSeconds),
		Seed:          uint64(int64(o.NumberOr("seed", defaultSeed))),
	}
}
