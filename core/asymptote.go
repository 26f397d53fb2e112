package core

import (
	"context"

	"github.com/ruin-calculator/ruin/core/internal/asymptote"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
)

// Formulas is every formula about a scenario's kind of model.
type Formulas struct {
	Version  int       `json:"version"`
	Formulas []Formula `json:"formulas"`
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
	// Relevant says that the formula is about this kind of tail, horizon and interest, even if no theorem covers every detail.
	Relevant bool `json:"relevant"`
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
	// ID, unless empty, stays the same where the Name is reworded.
	ID string `json:"id,omitempty"`
}

// Asymptote is Problem.Asymptote for a scenario in JSON.
func Asymptote(ctx context.Context, scenario []byte, options Options) (*Formulas, error) {
	return onJSON(ctx, scenario, options, (*Problem).Asymptote)
}

// Asymptote returns every formula about the scenario's kind of model, and whether its theorem applies.
func (p *Problem) Asymptote(ctx context.Context, options Options) (*Formulas, error) {
	own := fields.JSON{}
	if len(options.Psi0) > 0 {
		own["psi0"] = options.Psi0
	}
	return asymptoteCall.fromGo(ctx, p, options, own)
}

var asymptoteCall = call[*Problem, Formulas]{
	params: []fields.Param{fields.List("psi0", "ψ₀", fields.Range{Max: 1, OpenMax: true}, scenario.MaxCapitals).Opt()},
	do: func(e engine.Engine, p *Problem, options fields.Object, _ func(*Formulas)) (*Formulas, error) {
		psi0, capitals := options.Numbers("psi0"), len(p.stated.Capitals)
		if psi0 != nil && len(psi0) != capitals {
			return nil, fault.Invalid("psi0", "needs one value for each of the %d capitals, and has %d.", capitals, len(psi0))
		}
		formulas, err := formulasTask.Ask(e.Session, engine.NewDocument(p.stated), psi0)
		return &Formulas{format.Version, formulas}, err
	},
}

var formulasTask = schedule.Define[engine.Source]("formulas", func(l *engine.Loaded, psi0 []float64, clock *budget.Clock) ([]Formula, error) {
	evaluated, err := asymptote.Evaluate(l.Scenario, psi0, clock)
	formulas := []Formula{}
	for _, f := range evaluated {
		formulas = append(formulas, newFormula(f))
	}
	return formulas, err
})

func newFormula(f asymptote.Formula) Formula {
	formula := Formula{
		ID: f.ID, Name: f.Name, Kind: f.Kind, Values: allNullable(f.Values), Errors: f.Errors, Applies: f.Applies, Relevant: f.Relevant, Source: f.Source,
		Notes: append([]string{}, f.Notes...), Quantities: []Quantity{},
	}
	for _, h := range f.Hypotheses {
		condition := Condition{Text: h.Text}
		if h.Verdict != copulas.Unknown {
			condition.Holds = new(h.Verdict == copulas.Yes)
		}
		formula.Conditions = append(formula.Conditions, condition)
	}
	for _, q := range f.Quantities {
		formula.Quantities = append(formula.Quantities, Quantity{q.Name, allNullable(q.Values), q.ID})
	}
	return formula
}

// nullable is nil for a number that JSON cannot hold.
func nullable(value float64) *float64 {
	if !numerics.Finite(value) {
		return nil
	}
	return &value
}

func allNullable(values []float64) []*float64 {
	result := make([]*float64, len(values))
	for i, value := range values {
		result[i] = nullable(value)
	}
	return result
}
