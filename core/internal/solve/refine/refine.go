// Package refine holds what all solvers share: their answers, and how ever finer solutions give an error.
package refine

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Smallest is the least probability that is told apart from zero.
const Smallest = 1e-280

// FourDigits is the relative error wanted of the solvers that promise four digits.
const FourDigits = 9e-5

// LargestError is the relative error beyond which a value may be noise.
const LargestError = 0.5

// Goal says when a solver may stop. Work is counted, so that is the same on every machine.
type Goal struct {
	// RelativeError is enough where the solver's own accuracy would take more work than Patience.
	RelativeError float64
	Patience      int64
	// Allowance bounds the work, unless it is 0.
	Allowance int64
	// Floor, unless 0, is a probability below which no accuracy is wanted.
	Floor float64
}

// After is what is left of the goal after some work.
func (g Goal) After(work int64) Goal {
	g.Patience -= work
	if g.Allowance > 0 {
		g.Allowance = max(1, g.Allowance-work)
	}
	return g
}

// Met reports whether no answer needs more, after so much work.
func (g Goal) Met(answers []Answer, work int64) bool {
	return !slices.ContainsFunc(answers, func(a Answer) bool {
		return !a.Accurate && !a.ReadOffTable && !a.Below(g.Floor) && (work < g.Patience/2 || !a.Within(g.RelativeError))
	})
}

// Answer is the result at one capital.
type Answer struct {
	Value, Error float64
	Solver       string // empty if no solver gave a value
	Accurate     bool   // the solver reached its stated accuracy
	// ReadOffTable says that the value is one of a law's own, with its error. No other method could do better with that law.
	ReadOffTable bool
}

// Within reports whether the answer is accurate, or at least has the relative error.
func (a Answer) Within(relativeError float64) bool {
	return a.Accurate || (a.Solver != "" && a.Error <= relativeError*a.Value)
}

// Below reports whether the answer lies under a probability, with its error.
func (a Answer) Below(probability float64) bool {
	return a.Solver != "" && a.Value+a.Error < probability
}

// Widened adds an error, which may cost the answer its four digits.
func (a Answer) Widened(by float64) Answer {
	a.Error += by
	a.Accurate = a.Accurate && (a.Error <= widenedDigits*a.Value || by < Smallest)
	return a
}

// widenedDigits is the most that four digits allow.
const widenedDigits = 1e-4

// Better returns the answer with the smaller error.
func Better(a, b Answer) Answer {
	if a.Solver == "" || (b.Solver != "" && !a.Accurate && b.Error < a.Error) {
		return b
	}
	return a
}

// Updated takes the answer of a finer solution, which has the value. An accurate answer outlasts a vaguer one, unless that belies it.
func (a Answer) Updated(finer Answer, value float64) Answer {
	if a.Accurate && !finer.Accurate && !(math.Abs(value-a.Value) > a.Error) {
		return a
	}
	return finer
}

// Tidied is a probability, or no answer.
func (a Answer) Tidied() Answer {
	switch {
	case !numerics.Finite(a.Value + a.Error):
		return Answer{}
	case a.Accurate && a.Value < Smallest && a.Error > 0:
		return Answer{Error: Smallest, Solver: a.Solver, Accurate: true}
	}
	a.Value, a.Error = numerics.Clamp(a.Value, 0, 1), min(a.Error, 1)
	return a
}

// Sequence turns ever finer solutions into answers with errors.
type Sequence struct {
	Solver string
	// Target is the relative accuracy wanted, and Floor the least relative error ever claimed.
	Target, Floor float64
	// Luck is the least share of the change before that an error may be: two solutions can agree by luck.
	Luck float64
	// Wary waits for a third solution, and withholds an answer that may be noise.
	Wary bool
	// Unseen, unless nil, holds an absolute error of each next value that refinement cannot see.
	Unseen    []float64
	solutions int
	Answers   []Answer
	previous  []float64
	changes   []float64
}

// Add takes the next solution, with a relative error that refinement cannot see, and reports whether all are accurate.
// The error is twice the change from the solution before, which is much the coarser.
func (r *Sequence) Add(values []float64, unseen float64) bool {
	if r.solutions++; r.previous == nil {
		r.previous = values
		r.changes = make([]float64, len(values))
		return false
	}
	for i, value := range values {
		change := math.Abs(value - r.previous[i])
		miss := 2*max(change, r.Luck*r.changes[i]) + (r.Floor+unseen)*math.Abs(value)
		if r.Unseen != nil {
			miss += r.Unseen[i]
		}
		answer := Answer{Value: value, Error: miss, Solver: r.Solver, Accurate: miss <= r.Target*value && value > 0}
		if value < Smallest && r.previous[i] < Smallest && value >= 0 && r.previous[i] >= 0 {
			answer = Answer{Value: value, Error: Smallest, Solver: r.Solver, Accurate: true}
		}
		if r.Wary && (r.solutions < 3 || !(miss <= LargestError*value)) {
			answer = Answer{}
		}
		r.Answers[i] = r.Answers[i].Updated(answer, value)
		r.changes[i] = max(change, r.Luck/2*r.changes[i])
	}
	r.previous = values
	return !slices.ContainsFunc(r.Answers, func(a Answer) bool { return !a.Accurate })
}

// Meets reports whether the goal is met, but for the values that were NaN: those that the solver does not reach.
func (r *Sequence) Meets(goal Goal, work int64) bool {
	var reached []Answer
	for i, value := range r.previous {
		if !math.IsNaN(value) {
			reached = append(reached, r.Answers[i])
		}
	}
	return r.solutions > 1 && goal.Met(reached, work)
}

// HighOrderLuck suits solvers whose error falls about a hundredfold with each level.
const HighOrderLuck = 1.0 / 40
