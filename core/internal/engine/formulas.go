package engine

import (
	"github.com/ruin-calculator/ruin/core/internal/asymptote"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// Formulas is every formula about a scenario's kind of model.
type Formulas struct {
	Version  int                 `json:"version"`
	Formulas []asymptote.Formula `json:"formulas"`
}

var formulaParams = []fields.Param{fields.List("psi0", "ψ₀", fields.Range{Max: 1, OpenMax: true})}

var formulaTask = define("formulas", func(l *loaded, psi0 []float64) []asymptote.Formula {
	return asymptote.Evaluate(l.scenario(), psi0, l.clock)
})

func (s *session) formulas(input []byte, o fields.Object) any {
	parsed, _ := parse(input)
	var psi0 []float64
	if o.Has("psi0") {
		if psi0 = o.Numbers("psi0", scenario.MaxCapitals); len(psi0) != len(parsed.Capitals) {
			o.Reject("psi0", "needs one value for each of the %d capitals, and has %d.", len(parsed.Capitals), len(psi0))
		}
	}
	formulas := formulaTask.need(s, newDocument(input), psi0)
	if formulas == nil {
		panic(s.outOfTime())
	}
	return &Formulas{scenario.Version, formulas}
}
