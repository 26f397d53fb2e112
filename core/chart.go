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
		points, err := alongHorizon(e, p, options.Numbers("horizons"))
		return newResult(e, engine.Outcome{Points: points, Warnings: []string{}, Progress: 1}), err
	},
}

const mostChartHorizons = 100

// alongHorizon reads one surface, where there is one, and runs the horizons that it does not settle.
func alongHorizon(e engine.Engine, p *Problem, horizons []float64) ([]engine.Point, error) {
	if !slices.IsSorted(horizons) || len(slices.Compact(slices.Clone(horizons))) < len(horizons) {
		return nil, fault.Invalid("horizons", "must rise.")
	}
	stated := p.stated
	stated.Capitals, stated.Horizon = stated.Capitals[:1], slices.Max(horizons)
	surface, err := e.Surface(stated, horizons)
	if err != nil {
		return nil, err
	}
	points := make([]engine.Point, len(horizons))
	return points, e.Each(len(horizons), func(i int) (err error) {
		if points[i] = surface.AtHorizon(stated.Capitals[0], i); !points[i].Converged {
			varied := stated
			varied.Horizon = horizons[i]
			points[i], err = e.First(varied)
		}
		return err
	})
}
