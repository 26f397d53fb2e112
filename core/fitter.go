package core

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fit"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/model"
)

// fitter adds fits to a result.
type fitter struct {
	engine.Engine
	observed *observed
	sample   schedule.Document[fit.Sample]
	judge    fit.Judge
	result   *Fits
}

var fitTask = schedule.Define[fit.Sample]("fit", func(sample fit.Sample, form fit.Form, clock *budget.Clock) (*fit.Estimate, error) {
	return form.Fit(sample, clock)
})

// all returns the forms that can produce the claims, in their order.
func (f fitter) all(forms []fit.Form) ([]Fit, error) {
	estimates, fits := make([]*fit.Estimate, len(forms)), []Fit{}
	if err := f.Each(len(forms), func(i int) (err error) {
		estimates[i], err = fitTask.Ask(f.Session, f.sample, forms[i])
		return err
	}); err != nil {
		return nil, err
	}
	for i, estimate := range estimates {
		if estimate == nil {
			continue
		}
		verdict, err := f.judge.Of(estimate)
		if err != nil {
			return nil, err
		}
		fits = append(fits, f.newFit(forms[i], estimate, Verdict(verdict)))
	}
	return fits, nil
}

func byAIC(a, b Fit) int { return cmp.Compare(a.AIC, b.AIC) }

func (f fitter) plain() (err error) {
	var forms []fit.Form
	for _, family := range fit.Families() {
		forms = append(forms, fit.Form{Body: family.Name})
	}
	f.result.Fits, err = f.all(forms)
	slices.SortStableFunc(f.result.Fits, byAIC)
	for _, form := range forms {
		if !slices.ContainsFunc(f.result.Fits, func(each Fit) bool { return each.ID == form.ID() }) {
			f.result.Skipped = append(f.result.Skipped, form.Body)
		}
	}
	return err
}

// spliced joins each tail to the claims themselves, and to the law that fits the body best.
func (f fitter) spliced() error {
	if f.result.Splice == 0 {
		return nil
	}
	joined := func(bodies, tails []string) (forms []fit.Form) {
		for _, body := range bodies {
			for _, tail := range tails {
				forms = append(forms, fit.Form{Body: body, Tail: tail, Splice: f.result.Splice})
			}
		}
		return forms
	}
	trials, err := f.all(joined(fit.Bodies, fit.Tails[:1]))
	if err != nil {
		return err
	}
	bodies := []string{fit.Empirical}
	if len(trials) > 0 {
		bodies = append(bodies, slices.MinFunc(trials, byAIC).Claims.Parts["of"][0].Name)
	}
	f.result.Spliced, err = f.all(joined(bodies, fit.Tails))
	return err
}

// fragile is 1 for a fit that ran to a boundary. So it is where a few claims are made to show an infinite mean, or a
// least possible claim, which the AIC rewards far too well; and for a family that repeats another unless it has a largest claim.
func (f fitter) fragile(one Fit) float64 {
	family, _ := laws.Named(one.Claims.Name)
	bold := one.Mean == nil || (family.Edge != "" && f.result.Threshold == 0)
	return numerics.Indicator(one.Boundary || family.Repeats || (bold && f.result.Count < fit.FewClaims))
}

// recommend prefers the earlier fits, but last of all the fragile ones.
func (f fitter) recommend(fits []Fit) string {
	slices.SortStableFunc(fits, func(a, b Fit) int { return cmp.Compare(f.fragile(a), f.fragile(b)) })
	verdicts := make([]fit.Verdict, len(fits))
	for i, each := range fits {
		verdicts[i] = fit.Verdict(each.Verdict)
	}
	if best := fit.Recommend(verdicts); best >= 0 {
		return fits[best].ID
	}
	return ""
}

func (f fitter) limited(law model.Law) model.Law {
	if f.result.Limit > 0 {
		return law.Limited(f.result.Limit)
	}
	return law
}

// payments is nil unless the claims have terms of their own, and the law reaches past every deductible.
func (f fitter) payments(loss model.Law) (stated *model.Law, mean *float64) {
	if f.observed.policies == nil {
		return nil, nil
	}
	paid := fit.Payments(loss, f.observed.policies)
	law, err := laws.Build(paid, "claims")
	if err != nil {
		return nil, nil
	}
	return &paid, nullable(law.Mean())
}

// empiricalGroups keeps a dozen copies of the law short enough for a link.
const empiricalGroups = 400

func (f fitter) addEmpirical() {
	o := f.observed
	if o.complete() && o.policies == nil {
		return
	}
	law := f.limited(o.Curve().Law(empiricalGroups))
	if paid, _ := f.payments(law); paid != nil {
		law = *paid
	}
	if f.result.Empirical = format.WriteLaw(law); !o.complete() && !o.InBands() {
		recorded := floats.Sum(o.Amounts(func(fit.Claim) bool { return true })) / o.Size()
		f.result.Warnings = append(f.result.Warnings, fmt.Sprintf("The amounts on record have a mean of %s. Allowing for censoring and deductibles, "+
			"the Kaplan–Meier estimate of the mean loss is %s, with every loss capped at the largest.", fit.Figure(recorded), fit.Figure(f.result.Sample.Mean)))
	}
}

func (f fitter) newFit(form fit.Form, e *fit.Estimate, verdict Verdict) Fit {
	law := f.limited(e.Law)
	verdict.Largest = min(verdict.Largest, largestPlotted)
	one := Fit{
		ID: form.ID(), Name: form.Title(), Law: format.WriteLaw(law), Claims: law,
		LogLikelihood: e.LogLikelihood, AIC: e.AIC, Boundary: e.Errors == nil, Verdict: verdict,
	}
	if one.Paid, one.MeanPayment = f.payments(law); one.Paid != nil {
		one.Payments = format.WriteLaw(*one.Paid)
	}
	tail := form.TailOf(law)
	family, _ := laws.Named(tail.Name)
	for _, param := range family.Params {
		parameter := Parameter{Name: param.Key, Value: tail.Numbers[param.Key]}
		if deviation, known := e.Errors[param.Key]; known {
			parameter.Error = &deviation
		}
		one.Parameters = append(one.Parameters, parameter)
	}
	if one.Compare(f.result.Plots); one.Mean != nil {
		one.Sum = nullable(*one.Mean * float64(f.result.Count))
	}
	return one
}
