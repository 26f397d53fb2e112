// Package totals finds the law of the total claims by the horizon, and the two approximations that courses teach.
package totals

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/simulate/counting"
)

// Total is the law of the claims by a finite horizon, net of reinsurance and not discounted.
type Total struct {
	// The moments are +Inf where they are infinite. The skewness is NaN where the deviation is, or is 0.
	Mean, Deviation, Skewness float64
	// Paths is 0 unless the law was simulated.
	Paths int
	law   *laws.Law
	draws []float64 // rising
}

// A simulated law takes this many paths, unless they would take more work, which is about a second's.
const mostPaths, mostWork = 400_000, 20_000_000

// Of finds the total. Of a discrete model it is the sum of the losses, each less a shift.
func Of(s *scenario.Scenario, shift float64, seed uint64, clock *budget.Clock) *Total {
	if m := s.Discrete; m != nil {
		loss := m.Loss.Affine(1, -shift)
		t := ofMoments(aggregate.Cumulants(aggregate.Fixed(s.Horizon), momentsOf(loss)))
		if t.law = loss; s.Horizon > 1 && loss.Low < loss.High {
			t.law = laws.Compound(aggregate.Fixed(s.Horizon), loss.Affine(1, -loss.Low), 0).Affine(1, s.Horizon*loss.Low)
		} else if s.Horizon > 1 {
			t.law = laws.Point(t.Mean)
		}
		return t
	}
	m := s.Continuous
	count := m.Arrivals.Count(m.Arrivals.Operational(s.Horizon))
	if count == nil || !m.Dependence.Independent() {
		return simulated(s, seed, clock)
	}
	t := ofMoments(aggregate.Cumulants(count, momentsOf(m.Claims)))
	if t.law = laws.Point(0); count.Cumulants()[0] > 0 {
		t.law = laws.Compound(count, m.Claims, 0)
	}
	return t
}

func momentsOf(law *laws.Law) [3]float64 {
	return [3]float64{law.Moment(1), law.Moment(2), law.Moment(3)}
}

func ofMoments(cumulants [3]float64) *Total {
	deviation := math.Sqrt(max(cumulants[1], 0))
	return &Total{Mean: cumulants[0], Deviation: deviation, Skewness: cumulants[2] / (deviation * deviation * deviation)}
}

func simulated(s *scenario.Scenario, seed uint64, clock *budget.Clock) *Total {
	draws := counting.Totals(s, random.New(seed), mostPaths, mostWork, clock)
	slices.Sort(draws)
	cumulants := [3]float64{stat.Mean(draws, nil), stat.Moment(2, draws, nil), stat.Moment(3, draws, nil)}
	index := s.Continuous.Claims.Tail.Matuszewska()
	if mixing := s.Continuous.Arrivals.Mixing; mixing != nil {
		index = min(index, mixing.Tail.Matuszewska())
	}
	for k := range cumulants {
		if index <= float64(k+1) {
			cumulants[k] = math.Inf(1)
		}
	}
	t := ofMoments(cumulants)
	t.Paths, t.draws = len(draws), draws
	return t
}

// Survival is P(total > x), where sums of typed decimals that equal x count as equal.
func (t *Total) Survival(x float64) float64 {
	const tie = 1e-12
	x += tie * math.Abs(x)
	if t.law != nil {
		return t.law.Survival(x)
	}
	atMost, _ := slices.BinarySearch(t.draws, math.Nextafter(x, math.Inf(1)))
	return 1 - float64(atMost)/float64(len(t.draws))
}

// Error is that of a value of the survival function: a standard one if simulated.
func (t *Total) Error(probability float64) float64 {
	switch {
	case t.law == nil:
		return math.Sqrt(max(probability*(1-probability), 1/float64(t.Paths)) / float64(t.Paths))
	case t.law.Inexact != nil:
		return t.law.Inexact(probability)
	}
	return 0
}

// Quantile is the least value with the given level of the cdf, and its error: a standard one if simulated.
func (t *Total) Quantile(level float64) (value, miss float64) {
	at := func(level float64) float64 {
		if t.law != nil {
			return t.law.Quantile(-math.Log1p(-min(level, 1-numerics.Rounding)))
		}
		return stat.Quantile(numerics.Clamp(level, 0, 1), stat.Empirical, t.draws, nil)
	}
	doubt := t.Error(1 - level)
	return at(level), (at(level+doubt) - at(level-doubt)) / 2
}

// Approximation is a law with the total's first moments. Its functions give NaN where those do not allow it.
type Approximation struct {
	Survival, Quantile func(float64) float64
}

// Normal has the total's mean and deviation.
func (t *Total) Normal() Approximation {
	deviation := t.Deviation
	if !(deviation > 0 && numerics.Finite(deviation)) {
		deviation = math.NaN()
	}
	return Approximation{
		func(x float64) float64 { return numerics.NormalSurvival((x - t.Mean) / deviation) },
		func(level float64) float64 { return t.Mean + deviation*mathext.NormalQuantile(level) },
	}
}

// TranslatedGamma has its skewness too, which must be positive.
func (t *Total) TranslatedGamma() Approximation {
	const leastSkewness = 0.002 // below that it is the normal law, and its shape would pass a million
	if !(t.Skewness > leastSkewness && numerics.Finite(t.Skewness)) {
		if math.Abs(t.Skewness) <= leastSkewness {
			return t.Normal()
		}
		none := func(float64) float64 { return math.NaN() }
		return Approximation{none, none}
	}
	shape, scale := 4/(t.Skewness*t.Skewness), t.Deviation*t.Skewness/2
	start := t.Mean - shape*scale
	return Approximation{
		func(x float64) float64 { return numerics.GammaUpper(shape, max(x-start, 0)/scale) },
		func(level float64) float64 {
			return start + scale*numerics.PositiveRoot(func(y float64) float64 { return numerics.GammaLower(shape, y) - level }, shape)
		},
	}
}
