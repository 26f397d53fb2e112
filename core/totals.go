package core

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/internal/simulate"
	"github.com/ruin-calculator/ruin/core/internal/totals"
	"github.com/ruin-calculator/ruin/core/model"
)

// TotalClaims is the law of the claims by the horizon, net of reinsurance and not discounted. In the discrete model it is
// the sum of the losses, and of a compound one without its shift. A nil number is infinite or undefined.
type TotalClaims struct {
	Version int `json:"version"`
	// Method is exact or crude.
	Method    string          `json:"method"`
	Mean      *float64        `json:"mean"`
	SD        *float64        `json:"sd"`
	Skewness  *float64        `json:"skewness"`
	Quantiles []TotalQuantile `json:"quantiles"`
	Curve     []TotalSurvival `json:"curve"`
	Warnings  []string        `json:"warnings"`
}

// TotalQuantile is the quantile at a level of the cdf, beside those of the normal and the translated gamma law.
type TotalQuantile struct {
	Level  float64  `json:"level"`
	Value  float64  `json:"value"`
	Error  float64  `json:"error"`
	Normal *float64 `json:"normal"`
	Gamma  *float64 `json:"gamma"`
}

// TotalSurvival is the chance of exceeding an amount, beside the same two approximations.
type TotalSurvival struct {
	Amount      float64  `json:"amount"`
	Probability float64  `json:"probability"`
	Error       float64  `json:"error"`
	Normal      *float64 `json:"normal"`
	Gamma       *float64 `json:"gamma"`
}

// Totals is Problem.Totals for a scenario in JSON.
func Totals(ctx context.Context, scenario []byte, options Options) (*TotalClaims, error) {
	return onJSON(ctx, scenario, options, (*Problem).Totals)
}

// Totals returns the law of the total claims by the horizon, at Options.Levels and Options.Amounts.
func (p *Problem) Totals(ctx context.Context, options Options) (*TotalClaims, error) {
	own := fields.JSON{}
	for key, list := range map[string][]float64{"levels": options.Levels, "amounts": options.Amounts} {
		if len(list) > 0 {
			own[key] = list
		}
	}
	return totalsCall.fromGo(ctx, p, options, own)
}

const mostTotalPoints = 1000

var usualLevels = []float64{0.5, 0.75, 0.9, 0.95, 0.99, 0.995, 0.999}

var totalsCall = call[*Problem, TotalClaims]{
	params: []fields.Param{
		fields.List("levels", "Levels", fields.Between(1e-6, 1-1e-12), mostTotalPoints).Opt(),
		fields.List("amounts", "Amounts", fields.Any, mostTotalPoints).Opt(),
	},
	do: func(e engine.Engine, p *Problem, options fields.Object, _ func(*TotalClaims)) (*TotalClaims, error) {
		args := totalsArgs{Levels: options.Numbers("levels"), Amounts: options.Numbers("amounts"), Seed: e.Seed}
		switch m := p.stated.Model.(type) {
		case model.Equilibrium:
			return nil, fault.Unsupported("model", "the equilibrium model gives no claim sizes or times, so it has no total.")
		case model.Discrete:
			if m.Loss.Name == "compound" {
				args.Shift = m.Loss.Shift
			}
		}
		if math.IsInf(p.stated.Horizon, 1) {
			return nil, fault.Unsupported("horizon", "the total claims need a finite horizon.")
		}
		return totalsTask.Ask(e.Session, engine.NewDocument(p.stated), args)
	},
}

type totalsArgs struct {
	Levels, Amounts []float64
	Shift           float64
	Seed            uint64
}

var totalsTask = schedule.Define[engine.Source]("totals", func(l *engine.Loaded, args totalsArgs, clock *budget.Clock) (*TotalClaims, error) {
	if m := l.Scenario.Continuous; m != nil && (m.Arrivals.Count(1) == nil || !m.Dependence.Independent()) {
		if err := simulate.Refusal(l.Scenario); err != nil {
			return nil, err
		}
	}
	return budget.Guarded(func() *TotalClaims { return newTotalClaims(totals.Of(l.Scenario, args.Shift, args.Seed, clock), args) })
})

func newTotalClaims(t *totals.Total, args totalsArgs) *TotalClaims {
	const curvePoints, lowestLevel, highestLevel = 80, 0.001, 0.9999
	result := &TotalClaims{
		Version: format.Version, Method: engine.Exact, Mean: nullable(t.Mean), SD: nullable(t.Deviation), Skewness: nullable(t.Skewness), Warnings: []string{},
	}
	if t.Paths > 0 {
		result.Method = engine.Crude
		result.Warnings = append(result.Warnings, fmt.Sprintf("These figures are from %d simulated paths, since the claims are dependent or their number has no simple law.", t.Paths))
	}
	normal, gamma := t.Normal(), t.TranslatedGamma()
	if args.Levels == nil {
		args.Levels = usualLevels
	}
	for _, level := range args.Levels {
		value, miss := t.Quantile(level)
		result.Quantiles = append(result.Quantiles, TotalQuantile{level, min(value, largestPlotted), min(miss, largestPlotted), nullable(normal.Quantile(level)), nullable(gamma.Quantile(level))})
	}
	if args.Amounts == nil {
		low, _ := t.Quantile(lowestLevel)
		high, _ := t.Quantile(highestLevel)
		args.Amounts = floats.Span(make([]float64, curvePoints), low, min(high, largestPlotted))
	}
	for _, x := range args.Amounts {
		above := t.Survival(x)
		result.Curve = append(result.Curve, TotalSurvival{x, above, t.Error(above), nullable(normal.Survival(x)), nullable(gamma.Survival(x))})
	}
	return result
}
