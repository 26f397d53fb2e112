package core

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
)

// chartCall is the page's alone: run for a picture, which needs only the relative error. With horizons it gives a point
// for each of those, at the first capital.
var chartCall = call[*Problem, Result]{
	params: []fields.Param{fields.List("horizons", "Horizons", fields.Positive, mostChartHorizons).Opt()},
	do: func(e engine.Engine, p *Problem, options fields.Object, report func(*Result)) (*Result, error) {
		e.Hasty = true
		if !options.Has("horizons") {
			return run(e, p, options, report)
		}
		horizons := options.Numbers("horizons")
		if !slices.IsSorted(horizons) || len(slices.Compact(slices.Clone(horizons))) < len(horizons) {
			return nil, fault.Invalid("horizons", "must rise.")
		}
		points, err := e.AlongHorizon(p.stated, horizons)
		return newResult(e, engine.Outcome{Points: points, Warnings: []string{}, Progress: 1}), err
	},
}

const mostChartHorizons = 100
