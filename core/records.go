package core

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/experience"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/fit"
)

// record is a claim as a call gives it.
type record struct {
	fit.Claim
	// limit is that of its own policy, or 0, and year is experience.Undated where it has none.
	limit, year float64
}

// readRecords joins the options that have an entry for each claim.
func readRecords(amounts []float64, options fields.Object) ([]record, error) {
	years, deductibles, limits := options.Numbers("claimYears"), options.Numbers("deductibles"), options.Numbers("limits")
	censored, intervals := options.Flags("censored"), options.Rows("intervals")
	for _, list := range []struct {
		key    string
		length int
	}{{"claimYears", len(years)}, {"deductibles", len(deductibles)}, {"limits", len(limits)}, {"censored", len(censored)}, {"intervals", len(intervals)}} {
		if list.length > 0 && list.length != len(amounts) {
			return nil, fault.Invalid(list.key, "needs one entry for each of the %d claims, and has %d.", len(amounts), list.length)
		}
	}
	records := make([]record, len(amounts))
	for i, amount := range amounts {
		r := record{fit.Exact(amount), entryOf(limits, i), entryOf(years, i)}
		if r.From = entryOf(deductibles, i); amount < r.From {
			return nil, fault.Invalid("deductibles", "claim %d is %g, which is below its deductible of %g. Give the amounts before the deductible.", i+1, amount, r.From)
		}
		if r.limit > 0 && r.limit <= r.From {
			return nil, fault.Invalid("limits", "claim %d has a limit of %g, which does not exceed its deductible. Give the limits on the loss before the deductible.", i+1, r.limit)
		}
		if ends := entryOf(intervals, i); ends != nil {
			if amount < ends[0] || amount > ends[1] {
				return nil, fault.Invalid("intervals", "claim %d is %g, which is outside its interval.", i+1, amount)
			}
			r.Low, r.High = max(ends[0], r.From), min(ends[1], fit.Unbounded)
		}
		if entryOf(censored, i) || amount == r.limit {
			r.High = fit.Unbounded
		}
		if r.Censored() && r.Low > 0 {
			r.At = r.Low
		}
		records[i] = r
	}
	return records, nil
}

func entryOf[T any](list []T, i int) (entry T) {
	if list != nil {
		return list[i]
	}
	return entry
}

// readPeriod returns the time in which the claims were observed, with no claims in it yet. It is nil without their years.
func readPeriod(options fields.Object) (*experience.Claims, error) {
	years, period := options.Numbers("claimYears"), options.Numbers("period")
	switch {
	case years == nil && (period != nil || options.Number("inflation") != 0):
		return nil, fault.Invalid("claimYears", "is needed for a period or for inflation.")
	case years == nil:
		return nil, nil
	case len(period) != 2 || period[0] >= period[1]:
		return nil, fault.Invalid("period", "must be the start and the later end of the observation, such as [2015, 2020.5].")
	}
	for _, year := range years {
		if year != experience.Undated && (year < math.Floor(period[0]) || year >= period[1]) {
			return nil, fault.Invalid("claimYears", "holds %g, which is outside the period.", year)
		}
	}
	return &experience.Claims{From: period[0], To: period[1]}, nil
}
