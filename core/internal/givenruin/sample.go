// Package givenruin summarises a weighted sample of ruined paths.
package givenruin

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/simulate"
	"github.com/ruin-calculator/ruin/core/internal/simulate/path"
)

// Sample is batches of weighted ruins, which together have the law of a path given ruin.
type Sample []simulate.GivenRuin

// Distribution is an estimated law. core.Distribution describes the fields.
type Distribution struct {
	Levels, Quantiles []float64
	Mean, MeanError   *float64
}

func (s Sample) column(of func(path.Ruin) float64) (values []float64) {
	for _, batch := range s {
		for _, ruin := range batch.Ruins {
			values = append(values, of(ruin))
		}
	}
	return values
}

// weights add up to 1.
func (s Sample) weights() []float64 {
	weights := s.column(func(r path.Ruin) float64 { return r.Weight })
	floats.Scale(1/floats.Sum(weights), weights)
	return weights
}

// EffectiveSize is the number of equally weighted ruins that the sample is worth.
func (s Sample) EffectiveSize() float64 {
	weights := s.weights()
	if len(weights) == 0 {
		return 0
	}
	return 1 / floats.Dot(weights, weights)
}

// Censored is the share of the ruins whose paths were given up before they came.
func (s Sample) Censored() float64 {
	return floats.Dot(s.weights(), s.column(func(r path.Ruin) float64 { return numerics.Indicator(r.Censored) }))
}

// WithoutDeficit is the share of the ruins at which the reserve only reached zero, with its standard error.
func (s Sample) WithoutDeficit() (share, miss float64) {
	none := func(r path.Ruin) float64 { return numerics.Indicator(r.Deficit == 0 && !r.Censored) }
	if s.EffectiveSize() == 0 {
		return math.NaN(), 0
	}
	d := s.distribution(none, none, true, true)
	return *d.Mean, math.Hypot(*d.MeanError, 1/s.EffectiveSize()) + s.Censored()
}

// Time is the law of the time of ruin, whose moments are finite below the given order. A censored ruin counts at the
// time when it was given up.
func (s Sample) Time(order float64) Distribution {
	time := func(r path.Ruin) float64 { return r.Time }
	return s.distribution(time, time, order > 1, order > 2)
}

// Deficit is the same for the deficit, of the ruins that came.
func (s Sample) Deficit(m Moments) Distribution {
	came := make(Sample, len(s))
	for i, batch := range s {
		came[i].Ruins = slices.DeleteFunc(slices.Clone(batch.Ruins), func(r path.Ruin) bool { return r.Censored })
	}
	return came.distribution(func(r path.Ruin) float64 { return r.Deficit }, func(r path.Ruin) float64 { return r.MeanDeficit },
		m.Deficit > 1, m.Deficit > 2 || (m.Deficit > 1 && m.SteadyMean))
}

// Paths draws at most so many whole paths, in proportion to the weight of their batches.
func (s Sample) Paths(count int, stream *random.Stream) (paths []path.Path) {
	type candidate struct {
		path  path.Path
		rings float64 // an exponential clock, whose rate is the weight
	}
	var candidates []candidate
	weights := s.weights()
	for _, batch := range s {
		total := floats.Sum(weights[:len(batch.Ruins)])
		weights = weights[len(batch.Ruins):]
		for _, drawn := range batch.Paths {
			candidates = append(candidates, candidate{drawn, stream.Exponential() / total})
		}
	}
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.rings, b.rings) })
	for _, c := range candidates[:min(len(candidates), count)] {
		paths = append(paths, c.path)
	}
	return paths
}

func (s Sample) distribution(value, expected func(path.Ruin) float64, hasMean, hasError bool) (d Distribution) {
	values, weights := s.column(value), s.weights()
	stat.SortWeighted(values, weights)
	for percent := 1.0; percent < 100; percent++ {
		d.Levels = append(d.Levels, percent/100)
		d.Quantiles = append(d.Quantiles, stat.Quantile(percent/100, stat.Empirical, values, weights))
	}
	values, weights = s.column(expected), s.weights()
	mean, deviation := floats.Dot(values, weights), 0.0
	for i, value := range values {
		deviation = math.Hypot(deviation, weights[i]*(value-mean))
	}
	if hasMean {
		d.Mean = &mean
	}
	if hasError && numerics.Finite(deviation) {
		d.MeanError = &deviation
	}
	return d
}
