package core

import (
	"context"
	"fmt"
	"slices"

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
	// Limit is the policy limit that the laws have, or 0.
	Limit  float64 `json:"limit"`
	Sample Sample  `json:"sample"`
	// Spliced holds the laws with a Pareto tail above Splice. That is 0 if the claims are too few.
	Spliced []Fit   `json:"spliced"`
	Splice  float64 `json:"splice"`
	// Recommended is the ID of a law that the claims do not contradict, chosen by its tail. It is empty if they contradict all.
	Recommended string `json:"recommended"`
	// History is nil without the claims' years, and Restated without inflation.
	History  *History  `json:"history"`
	Restated *Restated `json:"restated"`
	// Warnings are about the amounts themselves, such as that they were rounded.
	Warnings []string `json:"warnings"`
	// LeftOut counts the claims below the threshold that was given.
	LeftOut int `json:"leftOut"`
	// Empirical is the claims as they are, as a law of payments, by Kaplan and Meier's estimate. It is nil where the amounts
	// above the threshold are that already.
	Empirical map[string]any `json:"empirical,omitempty"`
}

// Fit is one law fitted to the claims.
type Fit struct {
	// Law can stand as the claims of a scenario in JSON. With a threshold it describes the claims above that.
	Law map[string]any `json:"law"`
	// Claims is the same law, for a typed scenario.
	Claims model.Law `json:"-"`
	// Parameters are those of a spliced law's tail. If its body is the claims themselves, it has no likelihood and no AIC.
	Parameters    []Parameter `json:"parameters"`
	LogLikelihood float64     `json:"logLikelihood,omitzero"`
	AIC           float64     `json:"aic,omitzero"`
	// Boundary says that the likelihood keeps rising towards an edge of the parameters, which then mean little.
	Boundary bool `json:"boundary"`
	// Mean is nil where it is infinite.
	Mean *float64 `json:"mean"`
	// Survival and Quantiles are the law's values at the claims and the probabilities of Plots.
	Survival  []float64 `json:"survival"`
	Quantiles []float64 `json:"quantiles"`
	ID        string    `json:"id"`
	Name      string    `json:"name"`
	// Sum is what as many claims are expected to add up to, or nil where that is infinite.
	Sum *float64 `json:"sum"`
	Verdict
	// Payments is the law of what is paid for a claim on record, under the claims' own deductibles and limits, and Paid the same
	// for a typed scenario. They are nil if there are no such terms. The Law is that of the loss before them.
	Payments map[string]any `json:"payments,omitempty"`
	Paid     *model.Law     `json:"-"`
	// MeanPayment is nil without those, or where it is infinite.
	MeanPayment *float64 `json:"meanPayment,omitempty"`
}

// Verdict holds a law against the claims.
type Verdict struct {
	// Largest is the median of the largest of as many claims.
	Largest float64 `json:"largest"`
	// TailTest is the p-value of a test that the largest claims lie where the law puts them.
	TailTest float64 `json:"tailTest"`
	// TailAIC takes the claims above the splice, and only the number of the others. It is nil without a splice.
	TailAIC *float64 `json:"tailAic"`
	// Plausible says that neither the tail nor the mean contradicts the claims. Otherwise the Warnings say how.
	Plausible bool     `json:"plausible"`
	Warnings  []string `json:"warnings"`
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
	// Survival is rank/(n + 1), or Kaplan and Meier's estimate on that scale.
	Survival []float64 `json:"survival"`
	// MeanExcess and Hill use the claims larger than this one. For the largest, and among ties, they may be 0.
	MeanExcess []float64 `json:"meanExcess"`
	Hill       []float64 `json:"hill"`
}

// FitLaws fits each law by maximum likelihood, and holds it against the claims.
func FitLaws(ctx context.Context, claims Claims, options Options) (*Fits, error) {
	own := claims.options()
	if own["splice"] = claims.Splice; claims.Years != 0 {
		own["years"] = claims.Years
	}
	return fitCall.fromGo(ctx, fields.JSON{"claims": claims.Amounts}, options, own)
}

// largestPlotted stands in for a quantile beyond float64.
const largestPlotted = 1e300

var fitCall = call[fields.JSON, Fits]{
	params: append([]fields.Param{
		fields.Num("splice", "Start of the tail", fields.NonNegative, 0).Opt(), fields.Num("years", "Years observed", fields.Positive, 1).OrNull(),
	}, observationParams...),
	do: fitLaws,
}

func fitLaws(e engine.Engine, input fields.JSON, options fields.Object, _ func(*Fits)) (*Fits, error) {
	checked, err := fields.Check(input, claimsParam)
	if err != nil {
		return nil, err
	}
	o, err := observe(e, checked.Numbers("claims"), options)
	if err != nil {
		return nil, err
	}
	result := &Fits{
		Version: format.Version, Count: int(o.Size()), Threshold: o.Threshold, Limit: o.limit, Sample: o.summary(), Restated: o.restated, LeftOut: o.leftOut,
		Plots: Plots(fit.NewPlots(o.Curve(), o.InBands())), Skipped: []string{}, Spliced: []Fit{}, Warnings: o.warnings,
	}
	result.addRate(o, options.Number("years"))
	if result.Splice, err = o.splice(options.Number("splice")); err != nil {
		return nil, err
	}
	f := fitter{e, o, schedule.NewDocument(o.Grouped()), fit.NewJudge(o.Sample, o.limit, result.Splice), result}
	f.addEmpirical()
	if err := f.plain(); err != nil {
		return nil, err
	}
	if err := f.spliced(); err != nil {
		return nil, err
	}
	result.Recommended = f.recommend(slices.Concat(result.Fits, result.Spliced))
	return result, nil
}

// shortestPeriod is a season, in years. Claims from less time say little about a whole year.
const shortestPeriod = 0.25

// addRate takes the years from the period, if they are 0.
func (f *Fits) addRate(o *observed, years float64) {
	const days = 365.25
	if years == 0 && o.dated != nil {
		years = o.dated.To - o.dated.From
	}
	if years > 0 {
		f.Rate = float64(f.Count) / years
	}
	if years > 0 && years < shortestPeriod {
		f.Warnings = append(f.Warnings, fmt.Sprintf("The claims of only %.3g days are scaled up to %s claims a year. "+
			"If they come from one event or one season, that rate is far off: give the years in which such claims were observed.", years*days, fit.Figure(f.Rate)))
	}
	f.History = o.history(f.Rate)
}

// splice checks the given start of the tail, or suggests one in place of 0.
func (o *observed) splice(given float64) (float64, error) {
	if given == 0 {
		return fit.SuggestSplice(o.Sample), nil
	}
	if end := o.BetweenIntervals(given); o.InBands() && end != given {
		return 0, fault.Invalid("splice", "has to be at an end of a band, such as %g.", end)
	}
	settled := o.Amounts(fit.Settled)
	least, most := settled[fit.LeastClaims-1], settled[len(settled)-fit.LeastClaims]
	if given < least || given >= most {
		return 0, fault.Invalid("splice", "must leave %d claims on each side, so it has to be at least %g and below %g.", fit.LeastClaims, least, most)
	}
	return given, nil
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
