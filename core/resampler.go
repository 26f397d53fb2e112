package core

import (
	"errors"
	"slices"
	"sync"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/fit"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/model"
)

// resampler solves a scenario again for each resampling of the claims.
type resampler struct {
	engine.Engine
	stated model.Scenario
	model  model.Continuous
	sample schedule.Document[fit.Sample]
	form   fit.Form
	// target is 0 if no capital is sought.
	target float64
	// arrivals is nil unless their rate was estimated, from so many claims.
	arrivals *arrivals.Process
	claims   float64
	drawing  sync.Mutex
}

func newResampler(e engine.Engine, stated model.Scenario, options fields.Object) (*resampler, error) {
	m, _ := stated.Model.(model.Continuous)
	form, fitted := fit.FormOf(fit.Loss(m.Claims))
	if !fitted {
		return nil, fault.Unsupported("claims", "the bootstrap needs a continuous model whose claims have a fitted, a spliced or the empirical distribution, with no factor, shift or upper threshold.")
	}
	o, err := observe(e, options.Numbers("claims"), options)
	if err != nil {
		return nil, err
	}
	built, err := e.Build(stated)
	if err != nil {
		return nil, err
	}
	r := &resampler{Engine: e, stated: stated, model: m, sample: schedule.NewDocument(o.Grouped()), form: form, target: options.Number("target"), claims: o.Size()}
	if c := built.Continuous; c.Premium.Size == nil { // the premium is set before the truth is known, so it stays what it is in money
		r.model.Premium = model.LinearPremium{Rate: c.Premium.Linear + c.ReinsuranceCost}
	}
	if options.Word("rate") == "estimated" {
		r.arrivals = built.Continuous.Arrivals
	}
	r.RelativeError = max(e.RelativeError, replicateError)
	r.Hasty = true
	return r, nil
}

type replicate struct {
	points []engine.Point
	// capital is nil without a target.
	capital *Solution
}

// replicate returns nil where the claims drawn give no valid model, or no converged result in time.
func (r *resampler) replicate(index uint64) (*replicate, error) {
	if r.Expired() {
		return nil, nil
	}
	refitted, err := refitTask.Ask(r.Session, r.sample, refitArgs{r.form, [2]uint64{r.Seed, index}})
	if errors.Is(err, budget.ErrTimeUp) {
		return nil, nil
	}
	if refitted == nil {
		return nil, err
	}
	varied, m := r.stated, r.model
	m.Claims = fit.WithLoss(m.Claims, *refitted)
	if r.arrivals != nil {
		r.drawing.Lock() // laws keep tables
		m.Arrivals = arrivals.Faster(m.Arrivals, r.arrivals.EstimateOverTruth(r.claims, random.New(r.Seed, index, 1)))
		r.drawing.Unlock()
	}
	varied.Model = m
	outcome, err := r.Run(varied, nil)
	if fault.Is(err, fault.CodeInvalid) || slices.ContainsFunc(outcome.Points, func(p engine.Point) bool { return !p.Converged }) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	one := &replicate{points: outcome.Points}
	if r.target > 0 {
		if one.capital, err = leastMeeting(r.Engine, varied, "capital", r.target); fault.Is(err, fault.CodeUnsupported) || (err == nil && !one.capital.Converged) {
			return nil, nil
		}
	}
	if err != nil {
		return nil, err
	}
	return one, nil
}

type refitArgs struct {
	Form   fit.Form
	Stream [2]uint64
}

var refitTask = schedule.Define[fit.Sample]("refit", func(sample fit.Sample, args refitArgs, clock *budget.Clock) (*model.Law, error) {
	estimate, err := args.Form.Fit(sample.Resample(random.New(args.Stream[:]...)), clock)
	if estimate == nil {
		return nil, err
	}
	return &estimate.Law, nil
})
