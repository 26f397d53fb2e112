package core

import (
	"context"
	"math"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/lundberg"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
)

// AdjustmentCoefficient is Lundberg's R, of the claims net of reinsurance.
type AdjustmentCoefficient struct {
	Version int `json:"version"`
	// Coefficient is nil where there is none, and Reason then says why.
	Coefficient *float64 `json:"coefficient"`
	Reason      string   `json:"reason"`
	// Equation is what R solves, as plain text with the model's numbers in it. X is a claim, W a gap and Y a payment.
	Equation string `json:"equation"`
	// Bounds holds e^(−R·capital) for each capital, and Applies says whether it is proved to bound the ruin probability.
	Bounds  []*float64 `json:"bounds"`
	Applies bool       `json:"applies"`
	// Error is the estimated error of the coefficient, and 0 where there is none.
	Error float64 `json:"error"`
	// Cause is the first sentence of the Reason, without any advice.
	Cause string `json:"cause"`
}

// Adjustment is Problem.Adjustment for a scenario in JSON.
func Adjustment(ctx context.Context, scenario []byte, options Options) (*AdjustmentCoefficient, error) {
	return onJSON(ctx, scenario, options, (*Problem).Adjustment)
}

// Adjustment returns the adjustment coefficient, its equation and Lundberg's bound.
func (p *Problem) Adjustment(ctx context.Context, options Options) (*AdjustmentCoefficient, error) {
	return adjustmentCall.fromGo(ctx, p, options, fields.JSON{})
}

var adjustmentCall = call[*Problem, AdjustmentCoefficient]{
	do: func(e engine.Engine, p *Problem, _ fields.Object, _ func(*AdjustmentCoefficient)) (*AdjustmentCoefficient, error) {
		return adjustmentTask.Ask(e.Session, engine.NewDocument(p.stated), struct{}{})
	},
}

var adjustmentTask = schedule.Define[engine.Source]("adjustment", func(l *engine.Loaded, _ struct{}, clock *budget.Clock) (*AdjustmentCoefficient, error) {
	c, err := budget.Guarded(func() lundberg.Coefficient { return lundberg.Of(l.Scenario, clock) })
	if err != nil {
		return nil, err
	}
	result := &AdjustmentCoefficient{Version: format.Version, Coefficient: nullable(c.Value), Reason: c.Reason, Equation: c.Equation, Error: c.Error, Cause: c.Cause}
	result.Applies = result.Coefficient != nil && lundberg.Bounds(l.Scenario)
	for _, capital := range l.Scenario.Capitals {
		result.Bounds = append(result.Bounds, nullable(math.Exp(-c.Value*capital)))
	}
	return result, nil
})
