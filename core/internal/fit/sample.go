package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/random"
)

// LeastClaims is the smallest sample that is fitted.
const LeastClaims = 5

// Sample is a list of rising values with their counts, all at or above the threshold.
type Sample struct {
	Values, Counts []float64
	Threshold      float64
}

// maxGroups bounds the cost of a likelihood. A larger sample is grouped into bins a fraction of a per cent wide,
// each at its mean, which moves the estimates by far less than their standard errors.
const maxGroups = 3000

// Group merges equal values of a sorted list, and close ones if there are many.
func Group(sorted []float64, threshold float64) Sample {
	s, width := Sample{Threshold: threshold}, 0.0
	if len(slices.Compact(slices.Clone(sorted))) > maxGroups {
		width = math.Log(sorted[len(sorted)-1]/sorted[0]) / maxGroups
	}
	top := 0.0
	for _, x := range sorted {
		if x > top {
			// The least value stays as it is, because a law's lower end may be read from it.
			if top = x * math.Exp(width); len(s.Values) == 0 {
				top = x
			}
			s.Values, s.Counts = append(s.Values, 0), append(s.Counts, 0)
		}
		last := len(s.Values) - 1
		s.Counts[last]++
		s.Values[last] += (x - s.Values[last]) / s.Counts[last]
	}
	return s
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
	drawn := Sample{Threshold: s.Threshold}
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

// GuessThreshold returns a round number just under the least claim if the claims crowd against it, and otherwise 0.
func GuessThreshold(sorted []float64) float64 {
	step := max(len(sorted)/10, 2)
	if len(sorted) < 30 {
		return 0
	}
	least, first, second := sorted[0], sorted[step]-sorted[0], sorted[2*step]-sorted[step]
	if first > 1.6*second || least < 2*first {
		return 0
	}
	for unit := math.Pow(10, math.Floor(math.Log10(least))); unit > least*1e-9; unit /= 10 {
		if round := math.Floor(least/unit) * unit; least-round <= 5*first/float64(step) && round <= least {
			return round
		}
	}
	return least
}
