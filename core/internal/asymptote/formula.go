// Package asymptote evaluates the formulas of the literature, and checks whether their theorems cover a scenario.
// A formula is one definition, and one line in definitions.
package asymptote

import (
	"slices"
	"sync"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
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

// Formula is one formula at each capital of a scenario.
type Formula struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	// Kind is asymptote, lower, upper or approximation.
	Kind string `json:"kind"`
	// Values holds nil where the formula is undefined.
	Values []*float64 `json:"values"`
	// Errors holds standard errors, where the formula needed simulation.
	Errors []float64 `json:"errors,omitempty"`
	// Applies is true only where every condition of a cited theorem is known to hold.
	Applies    bool        `json:"applies"`
	Conditions []Condition `json:"conditions"`
	Source     string      `json:"source"`
	Notes      []string    `json:"notes"`
	Quantities []Quantity  `json:"quantities"`
}

// Condition is a hypothesis of a theorem. Holds is nil where that is not known.
type Condition struct {
	Text  string `json:"text"`
	Holds *bool  `json:"holds"`
}

// Quantity is an intermediate result, with one value or one per capital.
type Quantity struct {
	Name   string     `json:"name"`
	Values []*float64 `json:"values"`
}

type definition struct {
	id, name, kind, tex string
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

type hypothesis struct {
	text    string
	verdict copulas.Verdict
}

type theorem struct {
	source     string
	hypotheses []hypothesis
}

func given(fact bool, text string) hypothesis { return hypothesis{text, copulas.If(fact)} }

func (t theorem) and(more ...hypothesis) theorem {
	return theorem{t.source, slices.Concat(t.hypotheses, more)}
}

// distance is 0 if the theorem applies, and grows with each hypothesis that is unknown or, worse, false.
func (t theorem) distance() (distance int) {
	for _, h := range t.hypotheses {
		distance += int(copulas.Yes - h.verdict)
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

func quantity(name string, values ...float64) Quantity { return Quantity{name, nullable(values)} }

func nullable(values []float64) []*float64 {
	result := make([]*float64, len(values))
	for i, value := range values {
		if numerics.Finite(value) {
			result[i] = &value
		}
	}
	return result
}

// Evaluate returns every formula about the scenario's kind of model. psi0 may be nil.
func Evaluate(parsed *scenario.Scenario, psi0 []float64, clock *budget.Clock) []Formula {
	s := &setting{Scenario: parsed, psi0: psi0, clock: clock}
	s.integral, s.bounds, s.adjustment = sync.OnceValue(s.tailIntegral), sync.OnceValue(s.interestBounds), sync.OnceValue(s.adjustmentCoefficient)
	formulas := []Formula{}
	for _, d := range definitions {
		var o *outcome
		if !clock.Within(0, func() { o = d.evaluate(s) }) {
			return nil
		}
		if o != nil {
			formulas = append(formulas, d.report(o, len(parsed.Capitals)))
		}
	}
	return formulas
}

func (d definition) report(o *outcome, capitals int) Formula {
	f := Formula{
		ID: d.id, Name: d.name, Kind: d.kind, Values: make([]*float64, capitals), Errors: o.errors, Source: o.theorem.source,
		Applies: o.theorem.distance() == 0, Notes: append([]string{}, o.notes...), Quantities: append([]Quantity{}, o.quantities...),
	}
	copy(f.Values, nullable(o.values))
	for _, h := range o.theorem.hypotheses {
		condition := Condition{Text: h.text}
		if holds := h.verdict == copulas.Yes; h.verdict != copulas.Unknown {
			condition.Holds = &holds
		}
		f.Conditions = append(f.Conditions, condition)
	}
	return f
}

// TeX returns each formula's mathematics, by its id.
func TeX() map[string]string {
	tex := map[string]string{}
	for _, d := range definitions {
		tex[d.id] = d.tex
	}
	return tex
}
