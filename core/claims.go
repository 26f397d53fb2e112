package core

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/laws"
)

// Claims is a file of claims.
type Claims struct {
	Amounts []float64
	// Threshold is the amount below which claims were not reported, or 0. Any smaller ones are left out.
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
	// The next four are nil, or have an entry for each claim. Censored marks a loss that is at least its amount, as
	// an open claim is.
	Censored []bool
	// Deductibles holds the amount below which each loss would not be on record. Amounts are before it is taken off.
	Deductibles []float64
	// Intervals holds the two ends of each loss's band. The upper may be +Inf, and a claim with both at 0 is exact.
	Intervals [][2]float64
	// Limits holds each policy's cap on the loss, or 0. A claim that equals it is censored.
	Limits []float64
}

// options writes how the claims were observed, under the names of the browser's API.
func (c Claims) options() fields.JSON {
	own := fields.JSON{"threshold": c.Threshold, "limit": c.Limit, "inflation": c.Inflation}
	if c.ClaimYears != nil {
		own["claimYears"], own["period"] = c.ClaimYears, c.Period[:]
	}
	if c.Deductibles != nil {
		own["deductibles"] = c.Deductibles
	}
	if c.Limits != nil {
		own["limits"] = c.Limits
	}
	if c.Censored != nil {
		own["censored"] = format.ListOf(c.Censored, func(censored bool) any { return censored })
	}
	if c.Intervals != nil {
		own["intervals"] = format.ListOf(c.Intervals, func(ends [2]float64) any {
			switch {
			case ends == [2]float64{}:
				return nil
			case math.IsInf(ends[1], 1):
				return []any{ends[0], nil}
			}
			return []any{ends[0], ends[1]}
		})
	}
	return own
}

// Sample sums up the claims that were fitted. Where some are censored or have deductibles of their own, the mean is Kaplan
// and Meier's, up to the largest claim, and the sum is that of as many claims.
type Sample struct {
	Sum     float64 `json:"sum"`
	Mean    float64 `json:"mean"`
	Largest float64 `json:"largest"`
	// Censored counts the claims that are only known to be at least their amount.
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
	claimsParam = fields.List("claims", "Claims", fields.Positive, maxFittedClaims)
	// observationParams say how the claims were observed, for fit and bootstrap alike.
	observationParams = []fields.Param{
		fields.Num("threshold", "Reporting threshold", fields.NonNegative, 0).Or(detect).Opt(),
		fields.Num("limit", "Policy limit", fields.NonNegative, 0).Or(detect).Opt(),
		fields.List("claimYears", "Years of the claims", fields.Count(0, lastYear), maxFittedClaims).OrNull(),
		fields.List("period", "Period observed", fields.Between(1, lastYear), 2).OrNull(),
		fields.Num("inflation", "Yearly inflation", fields.Between(-0.5, 1), 0).Opt(),
		fields.List("deductibles", "Deductibles", fields.NonNegative, maxFittedClaims).OrNull(),
		fields.List("limits", "Policy limits", fields.NonNegative, maxFittedClaims).OrNull(),
		fields.Param{Key: "censored", Label: "Censored claims", Kind: fields.Flags, Limit: maxFittedClaims}.OrNull(),
		fields.Param{Key: "intervals", Label: "Intervals", Kind: fields.Intervals, Range: fields.NonNegative, Limit: maxFittedClaims}.OrNull(),
	}
)
