// Package totals finds the law of the total claims by the horizon, and the two approximations that courses teach.
package totals

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/simulate"
)

// Method reads only what brings the claims, on which the income and the observation dates have no bearing.
var Method = feature.Method{Name: "total of the claims", Handles: (feature.Continuous | feature.ObservationDates | feature.Discrete) &^ feature.InfiniteHorizon}

// Figure is a number with its error: a standard one if it was simulated.
type Figure struct{ Value, Error float64 }

// Moments are +Inf where they are infinite. The skewness is NaN where the deviation is, or is 0.
type Moments struct{ Mean, Deviation, Skewness Figure }

// Quantile lies between Lower and Upper: by the error of a table, or with a confidence of 95%.
type Quantile struct {
	Figure
	Lower, Upper float64
	// Beyond says that it lies past what was tabulated or simulated. One of the limits then comes from the moments alone.
	Beyond bool
}

func (q Quantile) reach() float64 { return max(q.Upper-q.Value, q.Value-q.Lower) }

// Total is the law of the claims by a finite horizon, net of reinsurance and not discounted.
type Total struct {
	Moments
	// Paths is 0 unless the law was simulated.
	Paths int
	law   distribution
	// least is the lower end of the support.
	least float64
}

type distribution interface {
	survival(x float64) Figure
	// quantile has an infinite limit where it knows none. It needs an error only if that is a standard one.
	quantile(level float64) Quantile
}

// Simulation says how to simulate a total that has no table. Paths may be 0, for about a second's work.
type Simulation struct {
	Seed  uint64
	Paths int
}

// Of finds the total. Of a discrete model it is the sum of the losses. Like the methods of a Total, it unwinds when the
// clock's time is up.
func Of(s *scenario.Scenario, simulation Simulation, clock *budget.Clock) (*Total, error) {
	if m := s.Discrete; m != nil {
		return tabulated(m.Loss.Sum(s.Horizon, clock), aggregate.Fixed(s.Horizon), m.Loss, clock), nil
	}
	m := s.Continuous
	if count := m.Arrivals.Count(m.Arrivals.Operational(s.Horizon)); count != nil && m.Dependence.Independent() {
		return tabulated(laws.Compound(count, m.Claims, 0, clock), count, m.Claims, clock), nil
	}
	if err := simulate.Refusal(s); err != nil {
		return nil, err
	}
	return simulated(s, simulation, clock)
}

// standardised turns cumulants into the mean, the standard deviation and the skewness.
func standardised(cumulants [3]float64) [3]float64 {
	deviation := math.Sqrt(max(cumulants[1], 0))
	return [3]float64{cumulants[0], deviation, cumulants[2] / deviation / deviation / deviation}
}

// newMoments adds the error that a relative one of a term's raw moments brings.
func newMoments(values, errors [3]float64, relative float64) Moments {
	const ofDifferences = 100 // the variance of a term may be this much smaller than its second moment
	return Moments{
		Figure{values[0], errors[0] + relative*math.Abs(values[0])},
		Figure{values[1], errors[1] + ofDifferences*relative*values[1]},
		Figure{values[2], errors[2] + ofDifferences*relative*max(1, math.Abs(values[2]))},
	}
}

// Survival is P(total > x), where sums of typed decimals that equal x count as equal.
func (t *Total) Survival(x float64) Figure { return t.law.survival(x) }

// tied is the largest amount that only rounding sets apart from x.
func tied(x float64) float64 {
	const tie = 1e-12
	return x + tie*math.Abs(x)
}

// Quantile is the least value with the given level of the cdf.
func (t *Total) Quantile(level float64) Quantile {
	q := t.law.quantile(level)
	q.Beyond = math.IsInf(q.Upper-q.Lower, 1)
	if q.Beyond {
		q.Lower, q.Upper = max(q.Lower, t.least), max(q.Value, min(q.Upper, t.quantileBound(level)))
	}
	if t.Paths == 0 || q.Beyond {
		q.Error = q.reach()
	}
	return q
}

// quantileBound is the lower of Markov's and Cantelli's bounds, with the moments four errors higher.
func (t *Total) quantileBound(level float64) float64 {
	high := func(f Figure) float64 { return f.Value + 4*f.Error }
	bound := t.least + (high(t.Mean)-t.least)/(1-level)
	if cantelli := high(t.Mean) + high(t.Deviation)*math.Sqrt(level/(1-level)); cantelli < bound {
		return cantelli
	}
	return bound
}
