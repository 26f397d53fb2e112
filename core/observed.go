package core

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/experience"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/fit"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/model"
)

// observed is the claims as they are fitted: restated, above the threshold, and censored at the limit.
type observed struct {
	fit.Sample
	limit float64
	// policies is nil unless the claims have deductibles or limits of their own.
	policies []fit.Policy
	// dated is nil without the claims' years.
	dated    *experience.Claims
	restated *Restated
	// leftOut counts the claims below the threshold that was given.
	leftOut  int
	warnings []string
}

func (o *observed) warn(format string, args ...any) {
	o.warnings = append(o.warnings, fmt.Sprintf(format, args...))
}

func observe(e engine.Engine, amounts []float64, options fields.Object) (*observed, error) {
	records, err := readRecords(amounts, options)
	if err != nil {
		return nil, err
	}
	o := &observed{limit: options.Number("limit"), warnings: []string{}}
	if o.dated, err = readPeriod(options); err != nil {
		return nil, err
	}
	if err = enough(records, "claims"); err != nil {
		return nil, err
	}
	sorted := slices.Sorted(slices.Values(amounts))
	if !options.Has("intervals") {
		o.Step = fit.GuessRounding(sorted)
	}
	if options.Word("limit") == detect && !options.Has("intervals") && !options.Has("limits") {
		o.guessLimit(sorted)
	}
	if err = o.censorAtLimit(records); err != nil {
		return nil, err
	}
	if err = o.setThreshold(e, records, options); err != nil {
		return nil, err
	}
	if records, err = o.aboveThreshold(records, "threshold"); err != nil {
		return nil, err
	}
	o.leftOut = len(amounts) - len(records)
	if inflation := options.Number("inflation"); inflation != 0 {
		if records, err = o.restate(records, inflation); err != nil {
			return nil, err
		}
	}
	o.keep(records)
	return o, nil
}

// enough blames a field if too few claims are left for a fit.
func enough(records []record, field string) error {
	settled, varied := 0, false
	for _, r := range records {
		if varied = varied || r.At != records[0].At; !r.Censored() {
			settled++
		}
		if r.At > fields.Largest {
			return fault.Invalid(field, "makes a claim larger than %g.", fields.Largest)
		}
	}
	if settled >= fit.LeastClaims && varied {
		return nil
	}
	return fault.Invalid(field, "a fit needs at least %d claims that are not censored and not all equal, and this leaves %d.", fit.LeastClaims, settled)
}

// guessLimit caps no claim: where some exceed the pile, it only says so.
func (o *observed) guessLimit(sorted []float64) {
	if limit, above := fit.GuessLimit(sorted); above == 0 {
		o.limit = limit
	} else {
		o.warn("The claims pile up at %s, as at a policy limit, though %d of them exceed it. "+
			"If it is a limit, give it: without it the tail is fitted too light.", fit.Figure(limit), above)
	}
}

func (o *observed) censorAtLimit(records []record) error {
	if o.limit == 0 {
		return nil
	}
	for i, r := range records {
		if r.From >= o.limit {
			return fault.Invalid("limit", "must exceed every deductible, and one is %g.", r.From)
		}
		records[i].Claim = r.CensoredAt(o.limit)
	}
	return enough(records, "limit")
}

var thresholdTask = schedule.Define[fit.Sample]("threshold", func(sample fit.Sample, _ struct{}, clock *budget.Clock) (fit.Truncation, error) {
	return fit.GuessThreshold(sample, clock)
})

// setThreshold takes the least deductible, unless a higher threshold is given, or is found where there are no deductibles.
func (o *observed) setThreshold(e engine.Engine, records []record, options fields.Object) error {
	least := slices.MinFunc(records, func(a, b record) int { return cmp.Compare(a.From, b.From) }).From
	o.Threshold = max(options.Number("threshold"), least)
	if options.Word("threshold") != detect || slices.ContainsFunc(records, func(r record) bool { return r.From > 0 }) {
		return nil
	}
	found, err := thresholdTask.Ask(e.Session, schedule.NewDocument(o.sampleOf(records).Grouped()), struct{}{})
	if found.Doubtful {
		o.warn("The claims may start at a deductible or a reporting threshold of %s. If they do, give it: without it the spread is fitted too small.", fit.Figure(found.Threshold))
	} else {
		o.Threshold = found.Threshold
	}
	return err
}

func (o *observed) sampleOf(records []record) fit.Sample {
	claims := make([]fit.Claim, len(records))
	for i, r := range records {
		claims[i] = r.Claim
	}
	return fit.NewSample(claims, o.Threshold, o.Step)
}

// aboveThreshold leaves out the smaller claims, and the censored ones that may be.
func (o *observed) aboveThreshold(records []record, field string) ([]record, error) {
	for _, r := range records {
		if r.Banded() && r.Low < o.Threshold && o.Threshold < r.High {
			return nil, fault.Invalid(field, "puts the threshold at %g, inside the band from %g to %g. It has to be at an end of a band.", o.Threshold, r.Low, r.High)
		}
	}
	records = slices.DeleteFunc(records, func(r record) bool { return r.Low < o.Threshold })
	return records, enough(records, field)
}

// restate puts the claims into the money of their last year. One that was censored stays so, at its own restated amount.
func (o *observed) restate(records []record, inflation float64) ([]record, error) {
	o.restated = &Restated{Threshold: o.Threshold, LeftOut: len(records)}
	o.Threshold, o.Step = o.Threshold*o.dated.LargestFactor(inflation), 0 // each year has a grid of its own now
	for i, r := range records {
		factor := o.dated.Factor(inflation, r.year)
		records[i].Claim, records[i].limit = r.Scaled(factor), r.limit*factor
		if o.limit > 0 {
			records[i].Claim = records[i].CensoredAt(o.limit)
		}
	}
	records, err := o.aboveThreshold(slices.DeleteFunc(records, func(r record) bool { return r.From > r.At }), "inflation")
	o.restated.LeftOut -= len(records)
	for _, r := range records {
		o.restated.Amounts = append(o.restated.Amounts, r.At)
	}
	return records, err
}

// keep makes the sample, the years and the policies of the records that are left.
func (o *observed) keep(records []record) {
	o.Sample = o.sampleOf(records)
	if o.Step > 0 {
		o.warn("Every amount is a multiple of %s, so each was fitted as an amount that rounds to it.", fit.Figure(o.Step))
	}
	if o.dated != nil {
		for _, r := range records {
			o.dated.Amounts, o.dated.Years = append(o.dated.Amounts, r.At), append(o.dated.Years, r.year)
		}
	}
	if !slices.ContainsFunc(records, func(r record) bool { return r.From > 0 || r.limit > 0 }) {
		return
	}
	each := make([]fit.Policy, len(records))
	for i, r := range records {
		each[i] = fit.Policy{Deductible: r.From, Limit: r.limit}
	}
	var approximated bool
	if o.policies, approximated = fit.Policies(each); approximated {
		o.warn("For the distribution of the payments, the policies' deductibles and limits were merged into %d classes. The fit uses each claim's own.", len(o.policies))
	}
}

func (o *observed) summary() Sample {
	curve := o.Curve()
	mean, _ := curve.Mean()
	return Sample{Sum: mean * o.Size(), Mean: mean, Largest: curve.Largest(), Censored: int(o.Count(fit.Claim.Censored))}
}

// complete reports whether each claim is known, but for one threshold and one limit.
func (o *observed) complete() bool {
	return !slices.ContainsFunc(o.Claims, func(c fit.Claim) bool { return c.From > 0 || (c.Censored() && c.At != o.limit) })
}

func (o *observed) history(rate float64) *History {
	if o.dated == nil {
		return nil
	}
	found := o.dated.History()
	h := &History{CountGrowth: found.CountGrowth, SizeGrowth: found.SizeGrowth, LatestRate: found.LatestRate, Warnings: found.Warnings}
	for _, year := range found.Years {
		h.Years = append(h.Years, Year(year))
	}
	if found.CountGrowth != nil && found.LatestRate > 0 {
		rate = found.LatestRate
	}
	if found.YearlyRateVariation > 0 {
		h.MixedRate = format.WriteLaw(model.ByMoments("gamma", rate, rate*found.YearlyRateVariation))
	}
	return h
}
