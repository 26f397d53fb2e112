package engine

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/fit"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// Fits is every law that can produce the claims, the best by AIC first.
type Fits struct {
	Version   int     `json:"version"`
	Count     int     `json:"count"`
	Threshold float64 `json:"threshold"`
	// Rate is the claims per year, or 0 if the years were not given.
	Rate  float64   `json:"rate"`
	Fits  []fit.Fit `json:"fits"`
	Plots fit.Plots `json:"plots"`
	// Skipped names the laws that cannot produce these claims.
	Skipped []string `json:"skipped"`
}

// maxClaimRows limits the claims of one fit.
const maxClaimRows = 2 * laws.MaxValues

var (
	thresholdParam = fields.Num("threshold", "Reporting threshold", fields.NonNegative, 0)
	claimsParam    = fields.List("claims", "Claims", fields.Positive)
	fitParams      = []fields.Param{thresholdParam, fields.Num("years", "Years observed", fields.Positive, 1)}
)

type fitArgs struct {
	Family int
	Plots  fit.Plots
}

var fitTask = define("fit", func(l *loaded, args fitArgs) *fit.Fit {
	result, possible := fit.One(fit.Families()[args.Family], decode[fit.Sample](l.document), nil, l.clock)
	if !possible {
		return nil
	}
	result.Compare(args.Plots)
	return &result
})

// readClaims returns the sorted claims and the threshold, which the options give as a number or as "detect".
func readClaims(claims, options fields.Object) (sorted []float64, threshold float64) {
	sorted = claims.Numbers("claims", maxClaimRows)
	slices.Sort(sorted)
	if len(sorted) < fit.LeastClaims || sorted[0] == sorted[len(sorted)-1] {
		claims.Reject("claims", "a fit needs at least %d claims, not all equal.", fit.LeastClaims)
	}
	if options.Values["threshold"] == "detect" {
		return sorted, fit.GuessThreshold(sorted)
	}
	if threshold = options.NumberOr("threshold", 0); threshold > sorted[0] {
		panic(fault.Invalid("threshold", "is above the least claim, %g. Lower it, or leave the smaller claims out.", sorted[0]))
	}
	return sorted, threshold
}

func (s *session) fit(input []byte, o fields.Object) any {
	sorted, threshold := readClaims(fields.Decode(input, "list of claims").Declare(claimsParam), o)
	result := &Fits{Version: scenario.Version, Count: len(sorted), Threshold: threshold, Plots: fit.NewPlots(sorted), Fits: []fit.Fit{}, Skipped: []string{}}
	if o.Has("years") {
		result.Rate = float64(len(sorted)) / o.Number("years")
	}
	doc, families := newDocument(encode(fit.Group(sorted, threshold))), fit.Families()
	fits := make([]*fit.Fit, len(families))
	s.each(len(families), func(i int) { fits[i] = fitTask.need(s, doc, fitArgs{i, result.Plots}) })
	for i, one := range fits {
		if one == nil {
			result.Skipped = append(result.Skipped, families[i].Name)
		} else {
			result.Fits = append(result.Fits, *one)
		}
	}
	fit.Rank(result.Fits)
	return result
}
