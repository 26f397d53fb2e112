package core

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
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
	p, err := parseForCall(scenario)
	if err != nil {
		return nil, err
	}
	return p.Bootstrap(ctx, claims, replicates, options)
}

// Bootstrap returns the interval of the ruin probability that comes from having estimated the scenario's claim law
// from the claims, and its claim rate too if they have Years.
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
	own := claims.options()
	own["claims"], own["replicates"] = claims.Amounts, float64(replicates)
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
	params: append([]fields.Param{
		claimsParam, targetParam.Opt(),
		fields.Num("replicates", "Replicates", fields.Count(leastReplicates, mostReplicates), defaultReplicates).Opt(),
		fields.OneOf("rate", "Claim rate", "fixed", "estimated").Opt(),
	}, observationParams...),
	analysis: &feature.Method{Name: "bootstrap", Handles: feature.Continuous | feature.ObservationDates | feature.Discrete | feature.Equilibrium},
	do:       bootstrap,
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
	if _, mixed := r.model.Arrivals.(model.MixedPoisson); mixed && r.arrivals != nil {
		result.Warnings = append(result.Warnings, "The mean of the mixed rate varies as a Poisson count of these claims does. Its spread is taken as known.")
	}
	if len(replicates) < wanted {
		result.Warnings = append(result.Warnings, fmt.Sprintf("Only %d of %d replicates gave a result, so the interval may be too narrow.", len(replicates), wanted))
	}
	return result, nil
}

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
