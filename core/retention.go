package core

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/model"
)

// RetentionCurve is the ruin probability at the first capital, against the retention of the scenario's treaty.
type RetentionCurve struct {
	Version int `json:"version"`
	// Points rise in retention, and leave out covers that cost more than the premium.
	Points []RetentionPoint `json:"points"`
	// Best is the point with the least probability, and Without has no reinsurance.
	Best     RetentionPoint `json:"best"`
	Without  Point          `json:"without"`
	Warnings []string       `json:"warnings"`
}

// RetentionPoint is the ruin probability at one retention.
type RetentionPoint struct {
	Retention float64 `json:"retention"`
	Point
}

// Retention is Problem.Retention for a scenario in JSON.
func Retention(ctx context.Context, scenario []byte, options Options) (*RetentionCurve, error) {
	return onJSON(ctx, scenario, options, (*Problem).Retention)
}

// Retention returns the ruin probability at the first capital against the retention of the scenario's reinsurance.
func (p *Problem) Retention(ctx context.Context, options Options) (*RetentionCurve, error) {
	return retentionCall.fromGo(ctx, p, options, fields.JSON{})
}

var retentionCall = call[*Problem, RetentionCurve]{do: retention}

const (
	firstRetentions = 12
	// Each refinement halves the steps on both sides of the best point.
	retentionRefinements = 3
	// An excess-of-loss treaty is tried up to a claim with this hazard, which 6 in a million exceed.
	topRetentionHazard = 12
)

func retention(e engine.Engine, p *Problem, _ fields.Object, _ func(*RetentionCurve)) (*RetentionCurve, error) {
	m, _ := p.stated.Model.(model.Continuous)
	if len(m.Reinsurance) == 0 {
		return nil, fault.Invalid("reinsurance", "this is missing. Choose a treaty and the reinsurer's loading first.")
	}
	under := func(treaties ...model.Treaty) (engine.Point, error) {
		varied, reinsured := p.stated, m
		reinsured.Reinsurance = treaties
		varied.Model = reinsured
		return e.First(varied)
	}
	at := func(retention float64) (engine.Point, error) {
		treaty := m.Reinsurance[0]
		treaty.Retention = retention
		return under(treaty)
	}
	without, err := under()
	if err != nil {
		return nil, err
	}
	curve := &RetentionCurve{Version: format.Version, Without: Point(without), Warnings: []string{}}
	retentions, err := retentionGrid(m, p.stated.Capitals[0])
	for round := 0; round <= retentionRefinements && err == nil; round++ {
		err = curve.add(e, retentions, at)
		retentions = curve.besideTheBest()
	}
	if err != nil {
		return nil, err
	}
	if curve.Best == curve.Points[0] {
		curve.Warnings = append(curve.Warnings, "The best retention is the least that was tried or that the premium can pay for.")
	}
	if slices.ContainsFunc(curve.Points, func(p RetentionPoint) bool { return !p.Converged }) || e.Expired() {
		curve.Warnings = append(curve.Warnings, "Some retentions did not reach their accuracy, or were left out for lack of time.")
	}
	return curve, nil
}

func retentionGrid(m model.Continuous, capital float64) ([]float64, error) {
	grid, treaty := make([]float64, firstRetentions), m.Reinsurance[0]
	if treaty.Type == model.QuotaShare {
		return floats.Span(grid, 1.0/firstRetentions, 1), nil
	}
	claims, err := laws.Build(m.Claims, "claims")
	if err != nil {
		return nil, err
	}
	top := min(claims.High, max(claims.Quantile(topRetentionHazard), 2*capital), largestTried)
	return floats.LogSpan(grid, min(claims.Typical()/4, top/10), max(top, treaty.Retention)), nil
}

func (c *RetentionCurve) add(e engine.Engine, retentions []float64, at func(float64) (engine.Point, error)) error {
	found := make([]*RetentionPoint, len(retentions))
	err := e.Each(len(retentions), func(i int) error {
		point, err := at(retentions[i])
		if err == nil && point.Known() {
			found[i] = &RetentionPoint{retentions[i], Point(point)}
		}
		if err != nil && fault.Of(err).Field == scenario.RetentionField { // the premium cannot pay for this cover
			return nil
		}
		return err
	})
	if err != nil {
		return err
	}
	for _, point := range found {
		if point != nil {
			c.Points = append(c.Points, *point)
		}
	}
	if len(c.Points) == 0 {
		return budget.ErrTimeUp
	}
	slices.SortFunc(c.Points, func(a, b RetentionPoint) int { return cmp.Compare(a.Retention, b.Retention) })
	// Among equals, the largest retention gives away the least premium.
	c.Best = slices.MinFunc(c.Points, func(a, b RetentionPoint) int {
		return cmp.Or(cmp.Compare(a.Upper, b.Upper), cmp.Compare(b.Retention, a.Retention))
	})
	return nil
}

func (c *RetentionCurve) besideTheBest() (between []float64) {
	best := slices.Index(c.Points, c.Best)
	for _, neighbour := range []int{best - 1, best + 1} {
		if neighbour >= 0 && neighbour < len(c.Points) {
			between = append(between, math.Sqrt(c.Best.Retention*c.Points[neighbour].Retention))
		}
	}
	return between
}
