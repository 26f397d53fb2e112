package core

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/search"
	"github.com/ruin-calculator/ruin/core/internal/treaty"
	"github.com/ruin-calculator/ruin/core/model"
)

// RetentionCurve is the ruin probability at the first capital, against the retention of one of the scenario's treaties.
type RetentionCurve struct {
	Version int `json:"version"`
	// Points rise in retention, and leave out covers that cost more than the premium.
	Points []RetentionPoint `json:"points"`
	// Best is the point with the least probability or the largest coefficient, and BestError how far the true best retention may lie from it.
	Best      RetentionPoint `json:"best"`
	BestError float64        `json:"bestError"`
	// BreakEven is the least retention that leaves an expected profit. It is nil if none does, and 0 if all do.
	BreakEven *float64 `json:"breakEven"`
	// Without leaves this treaty out.
	Without            Point    `json:"without"`
	WithoutCoefficient *float64 `json:"withoutCoefficient,omitempty"`
	Warnings           []string `json:"warnings"`
	// BestProfitable is the best point from the BreakEven up. It is nil unless Best lies below that, and so loses money on average.
	BestProfitable *RetentionPoint `json:"bestProfitable,omitempty"`
}

// RetentionPoint is the ruin probability at one retention.
type RetentionPoint struct {
	Retention float64 `json:"retention"`
	Point
	// Coefficient is the adjustment coefficient, where there is one.
	Coefficient *float64 `json:"coefficient,omitempty"`
}

// Retention is Problem.Retention for a scenario in JSON.
func Retention(ctx context.Context, scenario []byte, options Options) (*RetentionCurve, error) {
	return onJSON(ctx, scenario, options, (*Problem).Retention)
}

// Retention returns the ruin probability at the first capital against the retention of Options.Treaty, and the best retention
// by Options.Objective.
func (p *Problem) Retention(ctx context.Context, options Options) (*RetentionCurve, error) {
	own := fields.JSON{"treaty": float64(options.Treaty)}
	if options.Objective != "" {
		own["objective"] = options.Objective
	}
	return retentionCall.fromGo(ctx, p, options, own)
}

var retentionCall = call[*Problem, RetentionCurve]{
	params: []fields.Param{
		fields.OneOf("objective", "Objective", "probability", "coefficient").Opt(),
		fields.Num("treaty", "Treaty", fields.Count(0, scenario.MaxTreaties), 0).Opt(),
	},
	analysis: &feature.Method{Name: "search for a retention", Handles: feature.Continuous | feature.ObservationDates | feature.Discrete | feature.Equilibrium},
	do:       retention,
}

func retention(e engine.Engine, p *Problem, options fields.Object, _ func(*RetentionCurve)) (*RetentionCurve, error) {
	varied, err := treaty.Vary(p.stated, int(options.Number("treaty")), e.Clock())
	if err != nil {
		return nil, err
	}
	r := &retentionRun{Engine: e, varied: varied, curve: RetentionCurve{Version: format.Version, BreakEven: nullable(varied.BreakEven()), Warnings: varied.Warnings}}
	without, err := r.point(varied.Without())
	if err != nil {
		return nil, err
	}
	r.curve.Without, r.curve.WithoutCoefficient = without.Point, without.Coefficient
	m := search.Minimisation{Grid: varied.Grid(), Limits: varied.Limits(), Stepped: varied.Stepped, Evaluate: r.probabilities, Expired: e.Expired}
	if options.Word("objective") == "coefficient" {
		if _, err = r.probabilities(m.Grid); err != nil {
			return nil, err
		}
		m.Evaluate, m.Stepped = r.coefficients, false
	} else if m.Stepped {
		r.curve.Warnings = append(r.curve.Warnings, "With claims of fixed sizes at fixed times the ruin probability jumps as the retention changes, "+
			"so a narrow range of retentions that were not tried may do better.")
	}
	best, err := m.Run()
	if err != nil {
		return nil, err
	}
	return r.finish(best)
}

type retentionRun struct {
	engine.Engine
	varied *treaty.Varied
	curve  RetentionCurve
}

func (r *retentionRun) coefficient(stated model.Scenario) (*AdjustmentCoefficient, error) {
	return adjustmentTask.Ask(r.Session, engine.NewDocument(stated), struct{}{})
}

func (r *retentionRun) point(stated model.Scenario) (RetentionPoint, error) {
	adjustment, err := r.coefficient(stated)
	if err != nil {
		return RetentionPoint{}, err
	}
	point, err := r.First(stated)
	return RetentionPoint{Point: Point(point), Coefficient: adjustment.Coefficient}, err
}

// try evaluates at each retention. One that the premium cannot pay for is the worst, and one that there was no time for is unknown.
func (r *retentionRun) try(retentions []float64, evaluate func(i int, stated model.Scenario) (value, miss float64, err error)) ([]search.Trial, error) {
	trials := make([]search.Trial, len(retentions))
	return trials, r.Each(len(trials), func(i int) error {
		var value, miss float64
		stated := r.varied.At(retentions[i])
		_, err := r.Build(stated)
		if err == nil {
			value, miss, err = evaluate(i, stated)
		}
		if errors.Is(err, scenario.ErrUnaffordable) {
			value, miss, err = math.Inf(1), 0, nil
		} else if errors.Is(err, budget.ErrTimeUp) {
			value, err = math.NaN(), nil
		}
		trials[i] = search.Trial{At: retentions[i], Value: value, Error: miss}
		return err
	})
}

func (r *retentionRun) probabilities(retentions []float64) ([]search.Trial, error) {
	points := make([]RetentionPoint, len(retentions))
	trials, err := r.try(retentions, func(i int, stated model.Scenario) (_, _ float64, err error) {
		if points[i], err = r.point(stated); err == nil && !engine.Point(points[i].Point).Known() {
			err = budget.ErrTimeUp
		}
		return points[i].Probability, (points[i].Upper - points[i].Lower) / 2, err
	})
	for i, point := range points {
		if point.Retention = retentions[i]; numerics.Finite(trials[i].Value) {
			r.curve.Points = append(r.curve.Points, point)
		}
	}
	return trials, err
}

func (r *retentionRun) coefficients(retentions []float64) ([]search.Trial, error) {
	return r.try(retentions, func(_ int, stated model.Scenario) (_, _ float64, err error) {
		adjustment, err := r.coefficient(stated)
		if err != nil || adjustment.Coefficient == nil {
			return math.Inf(1), 0, err
		}
		return -*adjustment.Coefficient, adjustment.Error, nil
	})
}

// findBestProfitable searches again, from the break-even up. Where there is an R there is a profit, so the objective is ψ.
func (r *retentionRun) findBestProfitable(breakEven float64) error {
	grid := slices.DeleteFunc(r.varied.Grid(), func(retention float64) bool { return retention <= breakEven })
	best, err := search.Minimisation{Grid: append([]float64{breakEven}, grid...), Limits: [2]float64{breakEven, r.varied.Limits()[1]},
		Stepped: r.varied.Stepped, Evaluate: r.probabilities, Expired: r.Expired}.Run()
	if i := slices.IndexFunc(r.curve.Points, func(p RetentionPoint) bool { return p.Retention == best.At }); i >= 0 {
		r.curve.BestProfitable = new(r.curve.Points[i])
	}
	return err
}

func (r *retentionRun) finish(best search.Least) (*RetentionCurve, error) {
	c, isBest := &r.curve, func(p RetentionPoint) bool { return p.Retention == best.At }
	if math.IsInf(best.Value, 1) && len(c.Points) > 0 && !r.Expired() {
		adjustment, err := r.coefficient(r.varied.At(c.Points[len(c.Points)-1].Retention))
		if err != nil {
			return nil, err
		}
		return nil, fault.Unsupported("objective", "no retention gives an adjustment coefficient. %s", adjustment.Reason)
	}
	if !slices.ContainsFunc(c.Points, isBest) && best.At > 0 {
		if _, err := r.probabilities([]float64{best.At}); err != nil {
			return nil, err
		}
	}
	if !slices.ContainsFunc(c.Points, isBest) {
		return nil, budget.ErrTimeUp
	}
	if c.BreakEven != nil && best.At < *c.BreakEven {
		if err := r.findBestProfitable(*c.BreakEven); err != nil {
			return nil, err
		}
	}
	slices.SortFunc(c.Points, func(a, b RetentionPoint) int { return cmp.Compare(a.Retention, b.Retention) })
	c.Points = slices.CompactFunc(c.Points, func(a, b RetentionPoint) bool { return a.Retention == b.Retention })
	c.Best, c.BestError = c.Points[slices.IndexFunc(c.Points, isBest)], best.Reach
	if best.AtEdge && isBest(c.Points[len(c.Points)-1]) {
		c.Warnings = append(c.Warnings, "The best retention is the largest that was tried: this cover does not pay.")
	} else if best.AtEdge {
		c.Warnings = append(c.Warnings, "The best retention is the least that was tried or that the premium can pay for.")
	}
	if slices.ContainsFunc(c.Points, func(p RetentionPoint) bool { return !p.Converged }) || r.Expired() {
		c.Warnings = append(c.Warnings, "Some retentions did not reach their accuracy, or were left out for lack of time.")
	}
	return c, nil
}
