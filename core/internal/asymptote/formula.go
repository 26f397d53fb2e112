// Package asymptote evaluates the formulas of the literature, and checks whether their theorems cover a scenario.
// A formula is one definition, and one line in definitions.
package asymptote

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

var definitions = []definition{
	tailIntegral,
	premiumAdjusted,
	tailIntegralLower,
	tailIntegralUpper,
	interestLower,
	interestUpper,
	embrechtsVeraverbeke,
	cramerLundberg,
	lundbergBound,
	deVylder,
	beekmanBowers,
	diffusion,
	gammaTail,
	gammaTailPrinted,
	topDiscount,
	tangTsitsiashvili,
}

// Formula is one formula at each capital of a scenario. An undefined value is NaN.
type Formula struct {
	ID, Name, Kind string
	// Errors is nil unless the formula needed simulation.
	Values, Errors    []float64
	Applies, Relevant bool
	Hypotheses        []Hypothesis
	Source            string
	Notes             []string
	Quantities        []Quantity
}

// Hypothesis is one condition of a theorem.
type Hypothesis struct {
	Text    string
	Verdict copulas.Verdict
}

// Quantity is an intermediate result, with one value or one per capital.
type Quantity struct {
	Name   string
	Values []float64
	// ID is empty unless programs look for it.
	ID string
}

type definition struct {
	id, name, kind, tex string
	about               subject
	// evaluate returns nil if the formula is not about this kind of model.
	evaluate func(*setting) *outcome
}

// outcome marks an undefined value as NaN.
type outcome struct {
	values, errors []float64
	theorem        theorem
	notes          []string
	quantities     []Quantity
}

type theorem struct {
	source     string
	hypotheses []Hypothesis
}

func given(fact bool, text string) Hypothesis { return Hypothesis{text, copulas.If(fact)} }

func (t theorem) and(more ...Hypothesis) theorem {
	return theorem{t.source, slices.Concat(t.hypotheses, more)}
}

// distance is 0 if the theorem applies, and grows with each hypothesis that is unknown or, worse, false.
func (t theorem) distance() (distance int) {
	for _, h := range t.hypotheses {
		distance += int(copulas.Yes - h.Verdict)
	}
	return distance
}

// closest returns the first theorem that applies, or else the one that comes nearest.
func closest(theorems ...theorem) theorem {
	return slices.MinFunc(theorems, func(a, b theorem) int { return a.distance() - b.distance() })
}

// setting holds a scenario, and what several formulas share.
type setting struct {
	*scenario.Scenario
	psi0       []float64
	clock      *budget.Clock
	integral   func() *outcome
	bounds     func() *interestBounds
	adjustment func() float64
}

func (s *setting) each(at func(capital float64) float64) []float64 {
	values := make([]float64, len(s.Capitals))
	for i, capital := range s.Capitals {
		values[i] = at(capital)
		s.clock.Tick(2000)
	}
	return values
}

func quantity(name string, values ...float64) Quantity { return Quantity{Name: name, Values: values} }

// Evaluate returns every formula about the scenario's kind of model. psi0 may be nil.
func Evaluate(built *scenario.Scenario, psi0 []float64, clock *budget.Clock) ([]Formula, error) {
	s := &setting{Scenario: built, psi0: psi0, clock: clock}
	s.integral = sync.OnceValue(s.tailIntegral)
	s.bounds = sync.OnceValue(s.interestBounds)
	s.adjustment = sync.OnceValue(s.adjustmentCoefficient)
	return budget.Guarded(func() (formulas []Formula) {
		for _, d := range definitions {
			if o := d.evaluate(s); o != nil {
				for _, unknown := range (feature.Method{Handles: d.about.judges}).Unhandled(built).Each() {
					o.theorem = o.theorem.and(given(false, fmt.Sprintf("The model is one without %v.", unknown)))
				}
				formula := d.report(o, len(built.Capitals))
				formula.Relevant = formula.Applies || d.about.holds(s)
				formulas = append(formulas, formula)
			}
		}
		return formulas
	})
}

func (d definition) report(o *outcome, capitals int) Formula {
	values := slices.Repeat([]float64{math.NaN()}, capitals)
	copy(values, o.values)
	return Formula{
		ID: d.id, Name: d.name, Kind: d.kind, Values: values, Errors: o.errors, Source: o.theorem.source,
		Applies: o.theorem.distance() == 0, Hypotheses: o.theorem.hypotheses, Notes: o.notes, Quantities: o.quantities,
	}
}
