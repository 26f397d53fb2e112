package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/model"
)

// likelihood is that of one family. A point holds the free parameters' steps from the start, in logarithms where they are positive.
type likelihood struct {
	family laws.Family
	sample Sample
	terms  terms
	size   float64
	start  []float64
	free   []int
	build  func(model.Law, string) (*laws.Law, error)
	clock  *budget.Clock
	// err is what stopped an evaluation: a bug, the deadline or a cancellation.
	err error
}

func newLikelihood(family laws.Family, sample Sample, from map[string]float64, clock *budget.Clock) *likelihood {
	l := &likelihood{family: family, sample: sample, terms: sample.terms(), size: sample.Size(), start: family.Start(sample.summary()), build: laws.Build, clock: clock}
	for i, param := range family.Params {
		if param.Key == family.Edge && (sample.Threshold > 0 || !sample.InBands()) { // a band does not show its least claim
			if sample.Threshold > 0 {
				l.start[i] = sample.Threshold
			}
			continue
		}
		l.free = append(l.free, i)
		if from != nil {
			l.start[i] = from[param.Key]
		}
	}
	return l
}

func (l *likelihood) logarithmic(i int) bool { return l.family.Params[i].Range.Min >= 0 }

func (l *likelihood) parameters(point []float64) []float64 {
	values := slices.Clone(l.start)
	for k, i := range l.free {
		if l.logarithmic(i) {
			values[i] *= math.Exp(point[k])
		} else {
			values[i] += point[k]
		}
	}
	return values
}

// cost is the negative log-likelihood per claim, and infinite where the parameters describe no law.
// The optimiser calls it on a goroutine of its own, so nothing may escape: any other failure is kept in err.
func (l *likelihood) cost(point []float64) float64 {
	cost := math.Inf(1)
	if l.err == nil {
		l.err = fault.Contain(func() (err error) {
			cost, err = l.evaluate(l.parameters(point))
			return err
		})
	}
	return cost
}

func (l *likelihood) evaluate(values []float64) (float64, error) {
	impossible := math.Inf(1)
	for i, value := range values {
		if !l.family.Params[i].Admits(value) {
			return impossible, nil
		}
	}
	law, err := l.build(l.stated(values), "claims")
	if fault.Is(err, fault.CodeInvalid) {
		return impossible, nil
	}
	if err != nil {
		return impossible, err
	}
	sum := -l.terms.logLikelihood(law)
	if !numerics.Finite(sum) { // a density underflowed or overflowed, far from any fit
		sum = impossible
	}
	return sum / l.size, budget.Guard(func() { l.clock.Tick(len(l.terms.claims) + len(l.terms.deductibles)) })
}

// status stops the optimiser after a failure.
func (l *likelihood) status() (optimize.Status, error) {
	if l.err != nil {
		return optimize.Failure, l.err
	}
	return optimize.NotTerminated, nil
}

// stated is the family's law with these parameters, for the claims that the sample can hold. It has no limit.
func (l *likelihood) stated(values []float64) model.Law {
	law := model.Law{Name: l.family.Name, Numbers: map[string]float64{}}
	for i, value := range values {
		law.Numbers[l.family.Params[i].Key] = value
	}
	if l.sample.Threshold > 0 && l.family.Edge == "" {
		law = law.Exceeding(l.sample.Threshold)
	}
	if l.sample.Ceiling > 0 {
		law = law.UpTo(l.sample.Ceiling)
	}
	return law
}
