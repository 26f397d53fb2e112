package fit

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/model"
)

// LeastClaims is the smallest sample that is fitted.
const LeastClaims = 5

// FewClaims is the smallest sample that can show a threshold, a grid or an infinite mean.
const FewClaims = 30

// Sample is a list of rising values with their counts, all at or above the threshold.
type Sample struct {
	Values, Counts []float64
	Threshold      float64
	// Limit, unless 0, is a policy limit. A value that equals it stands for a claim of at least that size.
	Limit float64
	// Ceiling, unless 0, is the amount above which claims were set aside.
	Ceiling float64
	// Step, unless 0, is what the claims were rounded to. Each then stands for the amounts within half of it.
	Step float64
}

// maxGroups bounds the cost of a likelihood. A larger sample is grouped into bins a fraction of a per cent wide,
// each at its mean, which moves the estimates by far less than their standard errors.
const maxGroups = 3000

// Group merges equal values of a sorted list, and close ones if there are many. No value may exceed a limit.
func Group(sorted []float64, threshold, limit float64) Sample {
	return Sample{Values: sorted, Counts: slices.Repeat([]float64{1}, len(sorted)), Threshold: threshold, Limit: limit}.grouped(maxGroups)
}

func (s Sample) grouped(groups int) Sample {
	values, counts, width := s.Values, s.Counts, 0.0
	if len(slices.Compact(slices.Clone(values))) > groups {
		width = math.Log(values[len(values)-1]/values[0]) / float64(groups)
	}
	s.Values, s.Counts = nil, nil
	top := 0.0
	for i, x := range values {
		if x > top || (s.censored(x) && x > values[i-1]) {
			// The least value stays as it is, because a law's lower end may be read from it.
			if top = x * math.Exp(width); len(s.Values) == 0 {
				top = x
			}
			s.Values, s.Counts = append(s.Values, 0), append(s.Counts, 0)
		}
		last := len(s.Values) - 1
		s.Counts[last] += counts[i]
		s.Values[last] += (x - s.Values[last]) * (counts[i] / s.Counts[last])
	}
	return s
}

func (s Sample) censored(x float64) bool { return s.Limit > 0 && x >= s.Limit }

// split returns the claims up to an amount, and those above it.
func (s Sample) split(at float64) (body, tail Sample) {
	i := sort.Search(len(s.Values), func(i int) bool { return s.Values[i] > at })
	return Sample{Values: s.Values[:i], Counts: s.Counts[:i], Threshold: s.Threshold, Ceiling: at, Step: s.Step},
		Sample{Values: s.Values[i:], Counts: s.Counts[i:], Threshold: at, Limit: s.Limit, Step: s.Step}
}

// excesses is what the claims exceed their threshold by.
func (s Sample) excesses() Sample {
	over := Sample{Values: slices.Clone(s.Values), Counts: s.Counts, Limit: max(s.Limit-s.Threshold, 0), Step: s.Step}
	floats.AddConst(-s.Threshold, over.Values)
	return over
}

// logLikelihood is that of a law without the limit.
func (s Sample) logLikelihood(law *laws.Law) (sum float64) {
	for i, x := range s.Values {
		switch {
		case s.censored(x):
			sum -= s.Counts[i] * law.Hazard(x-s.Step/2)
		case s.Step > 0:
			from, to := law.Hazard(x-s.Step/2), law.Hazard(x+s.Step/2)
			sum += s.Counts[i] * (math.Log(-math.Expm1(from-to)/s.Step) - from)
		default:
			sum += s.Counts[i] * law.LogDensity(x)
		}
	}
	return sum
}

// atoms is the law that picks one of the claims.
func (s Sample) atoms() model.Law {
	return model.Atoms(s.Values, floats.ScaleTo(make([]float64, len(s.Counts)), 1/s.Size(), s.Counts))
}

// Load lets tasks share a sample.
func (s Sample) Load() (Sample, error) { return s, nil }

// Size is the number of claims.
func (s Sample) Size() float64 { return floats.Sum(s.Counts) }

// Resample draws as many claims again, with replacement.
func (s Sample) Resample(stream *random.Stream) Sample {
	size := s.Size()
	table := random.NewAlias(floats.ScaleTo(make([]float64, len(s.Counts)), 1/size, s.Counts))
	counts := make([]float64, len(s.Counts))
	for range int(size) {
		counts[table.Draw(stream)]++
	}
	drawn := Sample{Threshold: s.Threshold, Limit: s.Limit, Step: s.Step}
	for i, count := range counts {
		if count > 0 {
			drawn.Values, drawn.Counts = append(drawn.Values, s.Values[i]), append(drawn.Counts, count)
		}
	}
	return drawn
}

func (s Sample) summary() laws.Summary {
	logs := make([]float64, len(s.Values))
	for i, x := range s.Values {
		logs[i] = math.Log(x)
	}
	summary := laws.Summary{Min: s.Values[0], Mean: stat.Mean(s.Values, s.Counts)}
	summary.LogMean, summary.LogDeviation = stat.PopMeanStdDev(logs, s.Counts)
	return summary
}
