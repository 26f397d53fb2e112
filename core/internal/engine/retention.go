package engine

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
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

func (s *session) retention(input []byte, _ fields.Object) any {
	const grid = 12
	parsed, spec := parse(input)
	treaty, reinsured := spec["reinsurance"].(fields.JSON)
	if !reinsured {
		panic(fault.Invalid("reinsurance", "this is missing. Choose a treaty and the reinsurer's loading first."))
	}
	s, spec = s.quiet(), with(spec, "capital", parsed.Capitals[0])
	curve := &RetentionCurve{Version: scenario.Version, Warnings: []string{}}
	add := func(retentions []float64) {
		points := make([]RetentionPoint, len(retentions))
		s.each(len(retentions), func(i int) {
			err := fault.Catch(func() {
				points[i] = RetentionPoint{retentions[i], s.run(encode(with(spec, "reinsurance", with(treaty, "retention", retentions[i])))).Points[0]}
			})
			if err != nil && err.Field != "reinsurance.retention" {
				panic(err)
			}
		})
		curve.Points = append(curve.Points, slices.DeleteFunc(points, func(p RetentionPoint) bool { return p.Retention == 0 || p.Upper-p.Lower == 1 })...)
		slices.SortFunc(curve.Points, func(a, b RetentionPoint) int { return cmp.Compare(a.Retention, b.Retention) })
		if len(curve.Points) == 0 {
			panic(s.outOfTime())
		}
		// Among equals, the largest retention gives away the least premium.
		curve.Best = slices.MinFunc(curve.Points, func(a, b RetentionPoint) int {
			return cmp.Or(cmp.Compare(a.Upper, b.Upper), cmp.Compare(b.Retention, a.Retention))
		})
	}
	curve.Without = s.run(encode(with(spec, "reinsurance", nil))).Points[0]
	retentions := floats.Span(make([]float64, grid), 1.0/grid, 1)
	if m := parsed.Continuous; treaty["type"] != scenario.QuotaShare {
		top := min(m.GrossClaims.High, max(m.GrossClaims.Quantile(12), 2*parsed.Capitals[0]), 1e90)
		floats.LogSpan(retentions, min(m.GrossClaims.Typical()/4, top/10), max(top, treaty["retention"].(float64)))
	}
	add(retentions)
	for range 3 {
		best := slices.Index(curve.Points, curve.Best)
		var between []float64
		for _, neighbour := range []int{best - 1, best + 1} {
			if neighbour >= 0 && neighbour < len(curve.Points) {
				between = append(between, math.Sqrt(curve.Best.Retention*curve.Points[neighbour].Retention))
			}
		}
		add(between)
	}
	if curve.Best == curve.Points[0] {
		curve.Warnings = append(curve.Warnings, "The best retention is the least that was tried or that the premium can pay for.")
	}
	if slices.ContainsFunc(curve.Points, func(p RetentionPoint) bool { return !p.Converged }) || s.expired() {
		curve.Warnings = append(curve.Warnings, "Some retentions did not reach their accuracy, or were left out for lack of time.")
	}
	return curve
}
