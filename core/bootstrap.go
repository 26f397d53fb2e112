package core

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/fit"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/model"
)

// Uncertainty is how much the ruin probability moves when the claims are resampled and the law is fitted again.
type Uncertainty struct {
	Version    int        `json:"version"`
	Replicates int        `json:"replicates"`
	Points     []Interval `json:"points"`
	Warnings   []string   `json:"warnings"`
	Progress   float64    `json:"progress"`
	// Capital is the interval of the least capital that meets a target, if one was given.
	Capital *Spread `json:"capital,omitempty"`
}

// Spread is a 95% percentile interval, with its median.
type Spread struct {
	Lower  float64 `json:"lower"`
	Median float64 `json:"median"`
	Upper  float64 `json:"upper"`
}

// Interval is a 95% percentile interval at one capital. It is apart from the numerical error.
type Interval struct {
	Capital float64 `json:"capital"`
	Lower   float64 `json:"lower"`
	Median  float64 `json:"median"`
	Upper   float64 `json:"upper"`
}

// Bootstrap is Problem.Bootstrap for a scenario in JSON.
func Bootstrap(ctx context.Context, scenario []byte, claims Claims, replicates int, options Options) (*Uncertainty, error) {
	p, err := ParseProblem(scenario)
	if err != nil {
		return nil, err
	}
	return p.Bootstrap(ctx, claims, replicates, options)
}

// Bootstrap returns the interval of the ruin probability that comes from having estimated the scenario's claim law
// from the claims, and its Poisson rate too if they have Years.
func (p *Problem) Bootstrap(ctx context.Context, claims Claims, replicates int, options Options) (*Uncertainty, error) {
	return bootstrapCall.fromGo(ctx, p, options, resampling(claims, replicates))
}

// BootstrapCapital is Bootstrap, with the interval of the least capital that meets a target too.
func (p *Problem) BootstrapCapital(ctx context.Context, claims Claims, target float64, replicates int, options Options) (*Uncertainty, error) {
	own := resampling(claims, replicates)
	own["target"] = target
	return bootstrapCall.fromGo(ctx, p, options, own)
}

func resampling(claims Claims, replicates int) fields.JSON {
	own := fields.JSON{"claims": claims.Amounts, "threshold": claims.Threshold, "limit": claims.Limit, "replicates": float64(replicates)}
	if claims.Years != 0 {
		own["rate"] = "estimated"
	}
	return own
}

const (
	leastReplicates, defaultReplicates, mostReplicates = 20, 100, 10_000
	// Replicates are solved to this relative error, which is small beside their spread.
	replicateError = 0.04
)

var bootstrapCall = call[*Problem, Uncertainty]{
	params: []fields.Param{
		claimsParam, thresholdParam, limitParam, targetParam.Opt(),
		fields.Num("replicates", "Replicates", fields.Count(leastReplicates, mostReplicates), defaultReplicates).Opt(),
		fields.OneOf("rate", "Claim rate", "fixed", "estimated").Opt(),
	},
	do: bootstrap,
}

func bootstrap(e engine.Engine, p *Problem, options fields.Object, report func(*Uncertainty)) (*Uncertainty, error) {
	r, err := newResampler(e, p.stated, options)
	if err != nil {
		return nil, err
	}
	var mutex sync.Mutex
	var replicates []*replicate
	wanted := int(options.NumberOr("replicates", defaultReplicates))
	err = e.Each(wanted, func(i int) error {
		one, err := r.replicate(uint64(i))
		if one == nil {
			return err
		}
		mutex.Lock()
		defer mutex.Unlock()
		replicates = append(replicates, one)
		if report != nil {
			report(percentiles(replicates, wanted))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if len(replicates) < leastReplicates && e.Expired() {
		return nil, budget.ErrTimeUp
	}
	if len(replicates) < leastReplicates {
		return nil, fault.Unsupported("replicates", "only %d of %d gave a valid model and a result that converged, and an interval needs %d. "+
			"Allow more replicates or more paths.", len(replicates), wanted, leastReplicates)
	}
	result := percentiles(replicates, wanted)
	result.Progress = 1
	if len(replicates) < wanted {
		result.Warnings = append(result.Warnings, fmt.Sprintf("Only %d of %d replicates gave a result, so the interval may be too narrow.", len(replicates), wanted))
	}
	return result, nil
}

// resampler solves a scenario again for each resampling of the claims.
type resampler struct {
	engine.Engine
	stated model.Scenario
	model  model.Continuous
	sample schedule.Document[fit.Sample]
	form   fit.Form
	// target is 0 if no capital is sought.
	target float64
	// rate is the Poisson rate if that was estimated from so many claims, and otherwise 0.
	rate, claims float64
}

func newResampler(e engine.Engine, stated model.Scenario, options fields.Object) (*resampler, error) {
	m, _ := stated.Model.(model.Continuous)
	form, fitted := fit.FormOf(m.Claims)
	if !fitted {
		return nil, fault.Unsupported("claims", "the bootstrap needs a continuous model whose claims have a fitted, a spliced or the empirical law, with no shift or upper threshold.")
	}
	o, err := observe(options.Numbers("claims"), options)
	if err != nil {
		return nil, err
	}
	built, err := scenario.Build(stated)
	if err != nil {
		return nil, err
	}
	r := &resampler{Engine: e, stated: stated, model: m, sample: schedule.NewDocument(o.Sample), form: form, target: options.Number("target"), claims: o.Size()}
	if c := built.Continuous; c.Premium.Size == nil { // the premium is set before the truth is known, so it stays what it is in money
		r.model.Premium = model.LinearPremium{Rate: c.Premium.Linear + c.ReinsuranceCost}
	}
	if arrivals := built.Continuous.Arrivals; options.Word("rate") == "estimated" && arrivals.Poisson() {
		r.rate = arrivals.Rate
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
	m.Claims = *refitted
	m.Claims.Limit = r.model.Claims.Limit
	if r.rate > 0 { // the square root of a Poisson count is nearly normal, with variance 1/4
		factor := 1 + random.New(r.Seed, index, 1).Normal()/2/math.Sqrt(r.claims)
		m.Arrivals = model.Poisson{Rate: r.rate * factor * factor}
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

func percentiles(replicates []*replicate, wanted int) *Uncertainty {
	spreadOf := func(value func(*replicate) float64) Spread {
		values := make([]float64, len(replicates))
		for i, one := range replicates {
			values[i] = value(one)
		}
		slices.Sort(values)
		at := func(level float64) float64 { return stat.Quantile(level, stat.Empirical, values, nil) }
		return Spread{at(0.025), at(0.5), at(0.975)}
	}
	u := &Uncertainty{Version: format.Version, Replicates: len(replicates), Warnings: []string{}, Progress: float64(len(replicates)) / float64(wanted)}
	for i, point := range replicates[0].points {
		s := spreadOf(func(one *replicate) float64 { return one.points[i].Probability })
		u.Points = append(u.Points, Interval{point.Capital, s.Lower, s.Median, s.Upper})
	}
	if replicates[0].capital != nil {
		u.Capital = new(spreadOf(func(one *replicate) float64 { return one.capital.Value }))
	}
	return u
}
