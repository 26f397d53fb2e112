package core

import (
	"errors"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// preview is all that the page shows in one frame of a drag. Its lists have the scenario's capitals, and then those of the grid.
type preview struct {
	Description *description           `json:"description"`
	Points      []Point                `json:"points"`
	Formulas    []Formula              `json:"formulas"`
	Adjustment  *AdjustmentCoefficient `json:"adjustment"`
}

// previewCall is the page's alone. With "once", no later call will ask about this model.
var previewCall = call[*Problem, preview]{
	params: []fields.Param{
		fields.List("grid", "Capitals", fields.NonNegative, scenario.MaxCapitals).Opt(),
		fields.Num("once", "Once", fields.Count(0, 1), 0).Opt(),
	},
	do: func(e engine.Engine, p *Problem, options fields.Object, _ func(*preview)) (*preview, error) {
		described, err := describeCall.do(e, p, options, nil)
		if err != nil {
			return nil, err
		}
		along := *p
		along.stated.Capitals = slices.Concat(p.stated.Capitals, options.Numbers("grid"))
		e.Hasty, e.Once = true, options.Number("once") == 1
		result, err := run(e, &along, options, nil)
		if err != nil {
			return nil, err
		}
		frame := &preview{Description: described, Points: result.Points}
		frame.Formulas, err = bareFormulas(e, along.stated)
		if err == nil {
			frame.Adjustment, err = adjustmentCall.do(e, p, options, nil)
		}
		if errors.Is(err, budget.ErrTimeUp) {
			err = nil
		}
		return frame, err
	},
}
