package core

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/experience"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/fit"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/model"
)

// Claims is a file of claims.
type Claims struct {
	Amounts []float64
	// Threshold is the amount below which claims were not reported, or 0.
	Threshold float64
	// Years is how long the claims were observed, or 0 if that is not known.
	Years float64
	// Limit is the most that is paid for a claim, or 0. A claim that reaches it counts as at least that large.
	Limit float64
	// Splice is where a spliced law's tail begins, or 0 to have it suggested.
	Splice float64
	// ClaimYears, unless nil, holds each claim's calendar year, or 0 where it has none. The claims were then observed
	// over the Period, in years such as 2019.5, and a yearly Inflation restates them in the money of the last year.
	ClaimYears []float64
	Period     [2]float64
	Inflation  float64
}

// Sample sums up the claims that were fitted.
type Sample struct {
	Sum     float64 `json:"sum"`
	Mean    float64 `json:"mean"`
	Largest float64 `json:"largest"`
	// Censored counts the claims at the limit.
	Censored int `json:"censored"`
}

// History is the claims year by year. It holds a trend or a variation only if that is significant.
type History struct {
	Years []Year `json:"years"`
	// CountGrowth and SizeGrowth are yearly rates of change.
	CountGrowth *float64 `json:"countGrowth"`
	SizeGrowth  *float64 `json:"sizeGrowth"`
	// LatestRate is that of the last year that was at least half observed, with what came after it.
	LatestRate float64 `json:"latestRate"`
	// MixedRate is a law for the rate of a mixed Poisson process, about the latest rate if there is a trend.
	MixedRate map[string]any `json:"mixedRate"`
	Warnings  []string       `json:"warnings"`
}

// Year holds the dated claims of a calendar year.
type Year struct {
	Year int `json:"year"`
	// Exposure is the share of the year that was observed.
	Exposure float64 `json:"exposure"`
	Count    int     `json:"count"`
	// Mean is nil without claims.
	Mean *float64 `json:"mean"`
}

// Restated is the claims after inflation.
type Restated struct {
	Amounts []float64 `json:"amounts"`
	// Threshold is the one before inflation, and LeftOut counts the claims below the one after it.
	Threshold float64 `json:"threshold"`
	LeftOut   int     `json:"leftOut"`
}

const (
	maxFittedClaims = 2 * laws.MaxValues
	detect          = "detect"
	lastYear        = 3000
)

var (
	claimsParam    = fields.List("claims", "Claims", fields.Positive, maxFittedClaims)
	thresholdParam = fields.Num("threshold", "Reporting threshold", fields.NonNegative, 0).Or(detect).Opt()
	limitParam     = fields.Num("limit", "Policy limit", fields.NonNegative, 0).Or(detect).Opt()
	calendarParams = []fields.Param{
		fields.Num("years", "Years observed", fields.Positive, 1).Opt(),
		fields.List("claimYears", "Years of the claims", fields.Count(0, lastYear), maxFittedClaims).Opt(),
		fields.List("period", "Period observed", fields.Between(1, lastYear), 2).Opt(),
		fields.Num("inflation", "Yearly inflation", fields.Between(-0.5, 1), 0).Opt(),
	}
)

// observed is the claims as they are fitted: restated, capped and sorted.
type observed struct {
	sorted []float64
	fit.Sample
	// dated is nil without the claims' years.
	dated    *experience.Claims
	restated *Restated
	warnings []string
}

func observe(amounts []float64, options fields.Object) (o observed, err error) {
	if o.sorted, err = sortedForFit(amounts, "claims"); err != nil {
		return o, err
	}
	threshold, limit := options.Number("threshold"), options.Number("limit")
	if threshold > o.sorted[0] {
		return o, fault.Invalid("threshold", "is above the least claim, %g. Lower it, or leave the smaller claims out.", o.sorted[0])
	}
	step := fit.GuessRounding(o.sorted)
	if options.Word("threshold") == detect {
		threshold = fit.GuessThreshold(o.sorted, step)
	}
	if options.Word("limit") == detect {
		limit = o.guessLimit()
	}
	if o.dated, err = datedClaims(amounts, options); err != nil {
		return o, err
	}
	if inflation := options.Number("inflation"); inflation != 0 {
		step = 0 // each year has a grid of its own now
		o.restated = &Restated{Threshold: threshold}
		*o.dated, threshold = o.dated.Restate(inflation, threshold, limit)
		o.restated.Amounts, o.restated.LeftOut = o.dated.Amounts, len(amounts)-len(o.dated.Amounts)
		if o.sorted, err = sortedForFit(o.dated.Amounts, "inflation"); err != nil {
			return o, err
		}
	}
	if limit > 0 {
		if limit <= o.sorted[fit.LeastClaims-1] {
			return o, fault.Invalid("limit", "must leave %d claims below it, so it has to exceed %g.", fit.LeastClaims, o.sorted[fit.LeastClaims-1])
		}
		for i, x := range o.sorted {
			o.sorted[i] = min(x, limit)
		}
	}
	o.Sample = fit.Group(o.sorted, threshold, limit)
	if o.Step = step; step > 0 {
		o.warnings = append(o.warnings, fmt.Sprintf("Every amount is a multiple of %s, so each was fitted as an amount that rounds to it.", fit.Figure(step)))
	}
	return o, nil
}

// guessLimit caps no claim: where some exceed the pile, it only says so.
func (o *observed) guessLimit() float64 {
	limit, above := fit.GuessLimit(o.sorted)
	if above == 0 {
		return limit
	}
	o.warnings = append(o.warnings, fmt.Sprintf("The claims pile up at %s, as at a policy limit, though %d of them exceed it. "+
		"If it is a limit, give it: without it the tail is fitted too light.", fit.Figure(limit), above))
	return 0
}

func sortedForFit(amounts []float64, field string) ([]float64, error) {
	sorted := slices.Sorted(slices.Values(amounts))
	if len(sorted) < fit.LeastClaims || sorted[0] == sorted[len(sorted)-1] {
		return nil, fault.Invalid(field, "a fit needs at least %d claims, not all equal.", fit.LeastClaims)
	}
	if sorted[len(sorted)-1] > fields.Largest {
		return nil, fault.Invalid(field, "makes a claim larger than %g.", fields.Largest)
	}
	return sorted, nil
}

func datedClaims(amounts []float64, options fields.Object) (*experience.Claims, error) {
	years, period := options.Numbers("claimYears"), options.Numbers("period")
	switch {
	case years == nil && (period != nil || options.Number("inflation") != 0):
		return nil, fault.Invalid("claimYears", "is needed for a period or for inflation.")
	case years == nil:
		return nil, nil
	case len(years) != len(amounts):
		return nil, fault.Invalid("claimYears", "needs one year for each of the %d claims, and has %d.", len(amounts), len(years))
	case len(period) != 2 || period[0] >= period[1]:
		return nil, fault.Invalid("period", "must be the start and the later end of the observation, such as [2015, 2020.5].")
	}
	for _, year := range years {
		if year != experience.Undated && (year < math.Floor(period[0]) || year >= period[1]) {
			return nil, fault.Invalid("claimYears", "holds %g, which is outside the period.", year)
		}
	}
	return &experience.Claims{Amounts: amounts, Years: years, From: period[0], To: period[1]}, nil
}

func (o observed) summary() Sample {
	sum, n := floats.SumCompensated(o.sorted), len(o.sorted)
	s := Sample{Sum: sum, Mean: sum / float64(n), Largest: o.sorted[n-1]}
	if s.Largest == o.Limit {
		s.Censored = int(o.Counts[len(o.Counts)-1])
	}
	return s
}

func (o observed) history(rate float64) *History {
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
