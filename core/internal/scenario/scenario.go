// Package scenario holds the catalogue that a scenario is checked against, and builds the models that engines compute with.
package scenario

import (
	"cmp"
	"math"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/kept"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/premiums"
	"github.com/ruin-calculator/ruin/core/model"
)

// MaxCapitals limits the capitals of one call.
const MaxCapitals = 1000

// Scenario holds at least one model. Classical is set alone for the equilibrium model, and beside Continuous
// when that has Poisson arrivals, independent claims and a linear premium. Continuous is set beside Discrete
// when that is an endless random walk.
type Scenario struct {
	Capitals   []float64
	Horizon    float64
	Continuous *Continuous
	Classical  *Classical
	Discrete   *Discrete
	// Kept holds the direct solvers' solutions, which do not depend on the capitals.
	Kept     kept.Results
	question Question
	// declared holds the features that the stated keys name.
	declared feature.Set
}

// Infinite reports whether the horizon is infinite.
func (s *Scenario) Infinite() bool { return math.IsInf(s.Horizon, 1) }

// HasPaths reports whether the model can be simulated, which the equilibrium model cannot.
func (s *Scenario) HasPaths() bool { return s.Continuous != nil || s.Discrete != nil }

var (
	capitalParam  = fields.List("capital", "Initial capital", fields.NonNegative, MaxCapitals, 10, 20, 50).Neutral()
	interestParam = fields.Num("interest", "Force of interest", fields.NonNegative, 0.02).Opt().Is(feature.Interest)
	linearExample = fields.JSON{"process": "linear", "loading": 0.2}
	paretoExample = fields.JSON{"law": "pareto", "shape": 3, "scale": 2}
	modelTable    = fields.NewTable("model", []fields.Entry{continuousEntry, equilibriumEntry, discreteEntry},
		fields.Num("version", "Version", fields.Any, format.Version).Opt().Neutral())
)

// Tables is the catalogue of everything that a scenario can hold, by the names that parameters refer to.
var Tables = fields.Catalogue{
	"model":         modelTable,
	"law":           laws.Table,
	"sequence":      copulas.SequenceTable,
	"joint":         jointTable,
	"arrivals":      arrivals.Table,
	"premium":       premiums.Table,
	"linearPremium": premiums.LinearTable,
	"reinsurance":   reinsuranceTable,
}

// Check holds a scenario in its stored form against the catalogue, and returns it typed.
func Check(stored fields.JSON) (model.Scenario, error) {
	if version, isNumber := stored["version"].(float64); isNumber && version != format.Version {
		return model.Scenario{}, fault.Invalid("version", "this release of Ruin reads version %d, not %g.", format.Version, version)
	}
	checked, err := Tables.Check(stored, "model")
	if err != nil {
		return model.Scenario{}, err
	}
	stated := format.ReadScenario(checked)
	if lost := Tables.Features(stored, "model") &^ Declared(stated) &^ feature.Horizons; lost != 0 {
		panic("the typed scenario has no place for " + lost.String())
	}
	return stated, nil
}

// pageKey is where a file that the page saved holds the rest of the user's work, which is no part of the model.
const pageKey = "page"

// Parse is Check for JSON.
func Parse(data []byte) (model.Scenario, error) {
	stored, err := fields.Decode(data, "scenario")
	if err != nil {
		return model.Scenario{}, err
	}
	if _, isObject := stored[pageKey].(fields.JSON); isObject {
		delete(stored, pageKey)
	}
	return Check(stored)
}

// Build makes the models of a checked scenario. Its errors are about inputs that do not fit together, or say that the
// clock stopped a table. A nil clock allows any time.
func Build(stated model.Scenario, clock *budget.Clock) (s *Scenario, err error) {
	s, builder := &Scenario{Capitals: stated.Capitals, Horizon: stated.Horizon, Kept: kept.New(), declared: Declared(stated)}, laws.Builder{Clock: clock}
	stopped := budget.Guard(func() {
		switch m := stated.Model.(type) {
		case model.Continuous:
			err = s.buildContinuous(m, builder)
		case model.Equilibrium:
			err = s.buildEquilibrium(m, builder)
		case model.Discrete:
			err = s.buildDiscrete(m, builder)
		}
	})
	return s, cmp.Or(stopped, err)
}
