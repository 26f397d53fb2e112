package core

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/model"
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

// chartFormulasCall is the page's alone too: the formulas without their words. With horizons it has a list for each of those.
var chartFormulasCall = call[*Problem, [][]Formula]{
	params: chartCall.params,
	do: func(e engine.Engine, p *Problem, options fields.Object, _ func(*[][]Formula)) (*[][]Formula, error) {
		stated, horizons := p.stated, options.Numbers("horizons")
		if horizons == nil {
			horizons = []float64{stated.Horizon}
		}
		lists := make([][]Formula, len(horizons))
		for i, horizon := range horizons {
			var err error
			stated.Horizon = horizon
			if lists[i], err = bareFormulas(e, stated); err != nil {
				return nil, err
			}
		}
		return &lists, nil
	},
}

// bareFormulas leaves out the words, which take longer to write than the values to compute.
func bareFormulas(e engine.Engine, stated model.Scenario) ([]Formula, error) {
	formulas, err := formulasTask.Ask(e.Session, engine.NewDocument(stated), nil)
	formulas = slices.DeleteFunc(formulas, func(f Formula) bool {
		return !slices.ContainsFunc(f.Values, func(value *float64) bool { return value != nil })
	})
	for i := range formulas {
		f := &formulas[i]
		f.Source, f.Notes, f.Quantities = "", nil, slices.DeleteFunc(f.Quantities, func(q Quantity) bool { return q.ID == "" })
		f.Conditions = slices.DeleteFunc(f.Conditions, func(c Condition) bool { return c.Holds != nil && *c.Holds })
		for k := range f.Conditions {
			f.Conditions[k].Text = ""
		}
	}
	return formulas, err
}
