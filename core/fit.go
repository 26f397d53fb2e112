package core

import (
	"cmp"
	"context"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/fit"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/model"
)

// Claims is a file of claims.
type Claims struct {
	Amounts []float64
	// Threshold is the amount below which claims were not reported, or 0.
	Threshold float64
	// Years is how long the claims were observed, or 0 if that is not known.
	Years float64
}

// Fits is every law that can produce the claims, the best by AIC first.
type Fits struct {
	Version   int     `json:"version"`
	Count     int     `json:"count"`
	Threshold float64 `json:"threshold"`
	// Rate is the claims per year, or 0 if the years were not given.
	Rate  float64 `json:"rate"`
	Fits  []Fit   `json:"fits"`
	Plots Plots   `json:"plots"`
	// Skipped names the laws that cannot produce these claims.
	Skipped []string `json:"skipped"`
}

// Fit is one law fitted to the claims.
type Fit struct {
	// Law can stand as the claims of a scenario in JSON. With a threshold it describes the claims above that.
	Law map[string]any `json:"law"`
	// Claims is the same law, for a typed scenario.
	Claims        model.Law   `json:"-"`
	Parameters    []Parameter `json:"parameters"`
	LogLikelihood float64     `json:"logLikelihood"`
	AIC           float64     `json:"aic"`
	// Boundary says that the likelihood keeps rising towards an edge of the parameters, which then mean little.
	Boundary bool `json:"boundary"`
	// Mean is nil where it is infinite.
	Mean *float64 `json:"mean"`
	// Survival and Quantiles are the law's values at the claims and the probabilities of Plots.
	Survival  []float64 `json:"survival"`
	Quantiles []float64 `json:"quantiles"`
}

// Parameter is an estimate. Its standard error is nil where the likelihood gives none.
type Parameter struct {
	Name  string   `json:"name"`
	Value float64  `json:"value"`
	Error *float64 `json:"error"`
}

// Plots holds the data of the tail, QQ, mean-excess and Hill plots, at a selection of the claims from the largest down.
type Plots struct {
	Ranks  []int     `json:"ranks"` // 1 is the largest claim
	Claims []float64 `json:"claims"`
	// Survival is rank/(n + 1).
	Survival []float64 `json:"survival"`
	// MeanExcess and Hill use the claims larger than this one. For the largest, and among ties, they may be 0.
	MeanExcess []float64 `json:"meanExcess"`
	Hill       []float64 `json:"hill"`
}

// FitLaws fits each law by maximum likelihood.
func FitLaws(ctx context.Context, claims Claims, options Options) (*Fits, error) {
	own := fields.JSON{"threshold": claims.Threshold}
	if claims.Years != 0 {
		own["years"] = claims.Years
	}
	return fitCall.fromGo(ctx, fields.JSON{"claims": claims.Amounts}, options, own)
}

const (
	maxFittedClaims = 2 * laws.MaxValues
	detect          = "detect"
	// largestPlotted stands in for a quantile beyond float64.
	largestPlotted = 1e300
)

var (
	claimsParam    = fields.List("claims", "Claims", fields.Positive, maxFittedClaims)
	thresholdParam = fields.Num("threshold", "Reporting threshold", fields.NonNegative, 0).Or(detect).Opt()
	fitCall        = call[fields.JSON, Fits]{
		params: []fields.Param{thresholdParam, fields.Num("years", "Years observed", fields.Positive, 1).Opt()},
		do:     fitLaws,
	}
)

func fitLaws(e engine.Engine, input fields.JSON, options fields.Object, _ func(*Fits)) (*Fits, error) {
	checked, err := fields.Check(input, claimsParam)
	if err != nil {
		return nil, err
	}
	amounts := checked.Numbers("claims")
	sample, err := sortIntoSample(amounts, options)
	if err != nil {
		return nil, err
	}
	result := &Fits{Version: format.Version, Count: len(amounts), Threshold: sample.Threshold, Plots: Plots(fit.NewPlots(amounts)), Fits: []Fit{}, Skipped: []string{}}
	if options.Has("years") {
		result.Rate = float64(len(amounts)) / options.Number("years")
	}
	doc, families := schedule.NewDocument(sample), fit.Families()
	estimates := make([]*fit.Estimate, len(families))
	if err := e.Each(len(families), func(i int) (err error) {
		estimates[i], err = fitTask.Ask(e.Session, doc, families[i].Name)
		return err
	}); err != nil {
		return nil, err
	}
	for i, estimate := range estimates {
		if estimate == nil {
			result.Skipped = append(result.Skipped, families[i].Name)
			continue
		}
		one := newFit(families[i], estimate)
		one.Compare(result.Plots)
		result.Fits = append(result.Fits, one)
	}
	slices.SortStableFunc(result.Fits, func(a, b Fit) int { return cmp.Compare(a.AIC, b.AIC) })
	return result, nil
}

// sortIntoSample sorts the amounts in place, and groups them above the threshold that the options give.
func sortIntoSample(amounts []float64, options fields.Object) (fit.Sample, error) {
	slices.Sort(amounts)
	threshold := options.Number("threshold")
	switch {
	case len(amounts) < fit.LeastClaims || amounts[0] == amounts[len(amounts)-1]:
		return fit.Sample{}, fault.Invalid("claims", "a fit needs at least %d claims, not all equal.", fit.LeastClaims)
	case threshold > amounts[0]:
		return fit.Sample{}, fault.Invalid("threshold", "is above the least claim, %g. Lower it, or leave the smaller claims out.", amounts[0])
	case options.Word("threshold") == detect:
		threshold = fit.GuessThreshold(amounts)
	}
	return fit.Group(amounts, threshold), nil
}

var fitTask = schedule.Define[fit.Sample]("fit", func(sample fit.Sample, name string, clock *budget.Clock) (*fit.Estimate, error) {
	family, _ := laws.Named(name)
	return fit.One(family, sample, nil, clock)
})

func newFit(family laws.Family, e *fit.Estimate) Fit {
	f := Fit{Law: format.WriteLaw(e.Law), Claims: e.Law, LogLikelihood: e.LogLikelihood, AIC: e.AIC, Boundary: e.Errors == nil}
	for _, param := range family.Params {
		parameter := Parameter{Name: param.Key, Value: e.Law.Numbers[param.Key]}
		if deviation, known := e.Errors[param.Key]; known {
			parameter.Error = &deviation
		}
		f.Parameters = append(f.Parameters, parameter)
	}
	return f
}

// Compare appends what the Law says at the points of the plots, and sets the Mean. FitLaws has done so for its own plots.
// It leaves alone a fit whose Law is not valid.
func (f *Fit) Compare(plots Plots) {
	checked, err := scenario.Tables.Check(f.Law, "law")
	if err != nil {
		return
	}
	law, err := laws.Build(format.ReadLaw(checked), "claims")
	if err != nil {
		return
	}
	f.Mean = nullable(law.Mean())
	for i, x := range plots.Claims {
		f.Survival = append(f.Survival, law.Survival(x))
		f.Quantiles = append(f.Quantiles, min(law.InverseSurvival(plots.Survival[i]), largestPlotted))
	}
}
