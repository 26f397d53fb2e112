// Package refine holds what all solvers share: their answers, and how ever finer solutions give an error.
package refine

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Smallest is the least probability that is told apart from zero.
const Smallest = 1e-280

// The relative errors that solvers promise.
const FourDigits, SixDigits = 9e-5, 1e-6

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
	// Once says that the solution will serve no other capitals.
	Once bool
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
