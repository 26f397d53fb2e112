package engine

import (
	"maps"

	"github.com/ruin-calculator/ruin/core/internal/fields"
)

// The methods, as options and as results name them.
const (
	auto      = "auto"
	exact     = "exact"
	rareEvent = "rare-event"
	crude     = "crude"
)

// MaxWorkers limits the workers of one call.
const MaxWorkers = 256

type options struct {
	method                           string
	relativeError, paths, maxSeconds float64
	seed                             uint64
	workers                          int
}

// Every call takes the options of run, so that one set can be passed to all.
var commonParams = [...]fields.Param{
	fields.OneOf("method", "Method", auto, exact, rareEvent, crude).Opt(),
	fields.Num("relativeError", "Relative error", fields.Range{Max: 1, OpenMin: true}, 0.01).Opt().
		Means("Simulation stops when the 95% interval is this narrow."),
	fields.Num("paths", "Number of paths", fields.Count(1, 1e15), 1e6).Opt().Means("Simulate exactly this many instead."),
	fields.Num("maxSeconds", "Time limit, in seconds", fields.Range{Max: 1e6, OpenMin: true}, 30).Opt(),
	fields.Num("seed", "Seed", fields.Count(-(1<<53), 1<<53), 1).Opt(),
	fields.Num("workers", "Workers", fields.Count(1, MaxWorkers), 2).Opt(),
}

func readOptions(o fields.Object, cores int) options {
	return options{
		method:        o.ChoiceOr("method", auto),
		relativeError: o.NumberOr("relativeError", 0.01),
		paths:         o.NumberOr("paths", 0),
		maxSeconds:    o.NumberOr("maxSeconds", 30),
		seed:          uint64(int64(o.NumberOr("seed", 1))),
		workers:       int(o.NumberOr("workers", float64(min(max(cores, 1), MaxWorkers)))),
	}
}

// with returns a copy of an object with one key set, or removed if the value is nil.
func with(object any, key string, value any) fields.JSON {
	changed := maps.Clone(object.(fields.JSON))
	if changed[key] = value; value == nil {
		delete(changed, key)
	}
	return changed
}
