package checked

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/kept"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// Periods solves a discrete model.
type Periods func(s *scenario.Scenario, goal refine.Goal, clock *budget.Clock) []refine.Answer

// Solve fills in the answers of a scenario that has no Obstacle.
func (solve Periods) Solve(s *scenario.Scenario, goal refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	process := s.Continuous.Arrivals
	with := func(part kept.Results, counts func(float64) aggregate.Count) []refine.Answer {
		periods := kept.Result(part, clock, func() (*scenario.Scenario, int) {
			periods := asDiscrete(s, counts, clock)
			periods.Kept = part
			return periods, tableFloats * len(periods.Discrete.Distinct())
		}).At(s.Capitals)
		found := solve(periods, goal, clock)
		if inexact := periods.Inexactness(); inexact != nil {
			for i, a := range found {
				if !a.ReadOffTable {
					found[i] = a.Widened(inexact(a.Value))
				}
			}
		}
		return found
	}
	atRate := func(rate float64) []refine.Answer {
		return with(s.Kept.Part("periods", rate), func(time float64) aggregate.Count { return aggregate.Poisson(rate * time) })
	}
	switch mixing := process.Mixing; {
	case mixing == nil || (count(s) == 1 && process.Count(1) != nil):
		copy(answers, with(s.Kept.Part("periods"), process.Count))
	case mixing.Listed():
		var sum mean
		for _, rate := range mixing.Atoms {
			sum.add(rate.Mass, atRate(rate.At))
		}
		for i := range answers {
			answers[i] = refine.Answer{Value: sum.values[i], Solver: sum.solver, Accurate: true}.Widened(sum.errors[i])
		}
	case len(mixing.Atoms) == 0:
		overScores(func(score float64) []refine.Answer { return atRate(mixing.Quantile(numerics.HazardAtNormal(score))) }, goal, answers, clock)
	}
}

// mean is a weighted sum of answers.
type mean struct {
	values, errors []float64
	solver         string
}

func (m *mean) add(weight float64, answers []refine.Answer) {
	if m.values == nil {
		m.values, m.errors = make([]float64, len(answers)), make([]float64, len(answers))
	}
	for i, a := range answers {
		if a.Solver == "" {
			a.Error = 1
		} else {
			m.solver = a.Solver
		}
		m.values[i] += weight * a.Value
		m.errors[i] += weight * a.Error
	}
}

// overScores averages over a random rate by the trapezoid rule in its normal score, halving the step.
// ψ rises with the rate, so what lies beyond a score is known to within the chance of that.
func overScores(at func(score float64) []refine.Answer, goal refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	const firstStep, leastStep, farthest, negligible = 1.5, 0.04, 12, 1e-6
	refined := refine.Sequence{Target: refine.FourDigits, Answers: answers}
	known := map[float64][]refine.Answer{}
	for step := firstStep; step > leastStep; step /= 2 {
		var sum mean
		add := func(score float64) []refine.Answer {
			if known[score] == nil {
				known[score] = at(score)
			}
			sum.add(step*math.Exp(-score*score/2)/(math.Sqrt2*math.SqrtPi), known[score])
			return known[score]
		}
		top := 0.0
		for add(top); top < farthest && numerics.NormalSurvival(top) > negligible*slices.Min(sum.values); {
			top += step
			add(top)
		}
		for score, matters := -step, true; matters && score > -farthest; score -= step {
			matters = false
			for i, a := range add(score) {
				matters = matters || (a.Value+a.Error)*numerics.NormalSurvival(-score) > negligible*sum.values[i]
			}
		}
		refined.Solver = sum.solver
		if refined.Add(func(i int) refine.Reading {
			unseen := refine.Unseen{Inputs: sum.errors[i], Truncation: numerics.NormalSurvival(top) + 2*negligible*sum.values[i]}
			return refine.Reading{Value: sum.values[i], Class: refine.Analytic, Unseen: unseen}
		}) || refined.Meets(goal, clock.Work()) {
			return
		}
	}
}
