package core

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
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
	// The errors of the moments, which are nil where those are. Like all the others, they are standard errors if the method is crude.
	MeanError     *float64 `json:"meanError"`
	SDError       *float64 `json:"sdError"`
	SkewnessError *float64 `json:"skewnessError"`
}

// TotalQuantile is the quantile at a level of the cdf, beside those of the normal and the translated gamma law.
type TotalQuantile struct {
	Level  float64  `json:"level"`
	Value  float64  `json:"value"`
	Error  float64  `json:"error"`
	Normal *float64 `json:"normal"`
	Gamma  *float64 `json:"gamma"`
	// Lower and Upper are the limits of the table's error, or a 95% interval.
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
	// Beyond says that the level lies past what was simulated or tabulated. Only the limits then mean anything.
	Beyond bool `json:"beyond"`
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
	analysis: &totals.Method,
	do: func(e engine.Engine, p *Problem, options fields.Object, _ func(*TotalClaims)) (*TotalClaims, error) {
		stated := p.stated
		if m, isDiscrete := stated.Model.(model.Discrete); isDiscrete {
			if m.Dependence = nil; m.Loss.Name == "compound" {
				m.Loss.Shift = 0
			}
			stated.Model = m
		}
		simulation := totals.Simulation{Seed: e.Seed, Paths: int(min(e.Paths, totals.MostPaths))}
		return totalsTask.Ask(e.Session, engine.NewDocument(stated), totalsArgs{options.Numbers("levels"), options.Numbers("amounts"), simulation})
	},
}

type totalsArgs struct {
	Levels, Amounts []float64
	Simulation      totals.Simulation
}

var totalsTask = schedule.Define[engine.Source]("totals", func(l *engine.Loaded, args totalsArgs, clock *budget.Clock) (result *TotalClaims, err error) {
	stopped := budget.Guard(func() {
		var total *totals.Total
		if total, err = totals.Of(l.Scenario, args.Simulation, clock); err == nil {
			result = newTotalClaims(total, args)
		}
	})
	return result, cmp.Or(stopped, err)
})

func newTotalClaims(t *totals.Total, args totalsArgs) *TotalClaims {
	result := &TotalClaims{Version: format.Version, Method: engine.Exact, Warnings: []string{}}
	result.Mean, result.MeanError = nullableFigure(t.Mean)
	result.SD, result.SDError = nullableFigure(t.Deviation)
	result.Skewness, result.SkewnessError = nullableFigure(t.Skewness)
	if t.Paths > 0 {
		result.Method = engine.Crude
		result.Warnings = append(result.Warnings, fmt.Sprintf("The distribution is from %d simulated paths, since the claims are dependent or their number has no simple distribution.", t.Paths))
	}
	if args.Levels == nil {
		args.Levels = usualLevels
	}
	if args.Amounts == nil {
		const curvePoints, lowestLevel, highestLevel = 80, 0.001, 0.9999
		args.Amounts = floats.Span(make([]float64, curvePoints), t.Quantile(lowestLevel).Value, min(t.Quantile(highestLevel).Value, largestPlotted))
	}
	result.addQuantiles(t, args.Levels)
	normal, gamma := t.Normal(), t.TranslatedGamma()
	for _, x := range args.Amounts {
		above := t.Survival(x)
		result.Curve = append(result.Curve, TotalSurvival{x, above.Value, above.Error, nullable(normal.Survival(x)), nullable(gamma.Survival(x))})
	}
	return result
}

func (c *TotalClaims) addQuantiles(t *totals.Total, levels []float64) {
	normal, gamma := t.Normal(), t.TranslatedGamma()
	written := func(x float64) float64 { return min(x, largestPlotted) }
	for _, level := range levels {
		q := t.Quantile(level)
		c.Quantiles = append(c.Quantiles, TotalQuantile{
			Level: level, Value: written(q.Value), Error: written(q.Error), Lower: written(q.Lower), Upper: written(q.Upper), Beyond: q.Beyond,
			Normal: nullable(normal.Quantile(level)), Gamma: nullable(gamma.Quantile(level)),
		})
	}
	if slices.ContainsFunc(c.Quantiles, func(q TotalQuantile) bool { return q.Beyond }) {
		c.Warnings = append(c.Warnings, "Some levels lie beyond what was simulated or tabulated, so only limits of their quantiles are known.")
	}
}

func nullableFigure(f totals.Figure) (value, miss *float64) {
	if value = nullable(f.Value); value == nil {
		return nil, nil
	}
	if miss = nullable(f.Error); miss == nil { // every path gave the same, or nearly every
		miss = new(math.Abs(f.Value))
	}
	return value, miss
}
