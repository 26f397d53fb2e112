// Package scenario parses and checks a scenario once, and hands the engines a valid, typed model.
package scenario

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/premiums"
)

// Version is the version of the scenario and result formats.
const Version = 1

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
}

// Infinite reports whether the horizon is infinite.
func (s *Scenario) Infinite() bool { return math.IsInf(s.Horizon, 1) }

var (
	capitalParam  = fields.List("capital", "Initial capital", fields.NonNegative, 10, 20, 50)
	interestParam = fields.Num("interest", "Force of interest", fields.NonNegative, 0.02).Opt()
	linearExample = fields.JSON{"process": "linear", "loading": 0.2}
	paretoExample = fields.JSON{"law": "pareto", "shape": 3, "scale": 2}
	modelTable    = fields.NewTable("model", []fields.Entry{continuousEntry, equilibriumEntry, discreteEntry},
		fields.Num("version", "Version", fields.Any, Version).Opt())
)

// Tables is the catalogue of everything that a scenario can hold, by the names that parameters refer to.
var Tables = map[string]fields.Table{
	"model":         modelTable,
	"law":           laws.Table,
	"sequence":      copulas.SequenceTable,
	"joint":         jointTable,
	"arrivals":      arrivals.Table,
	"premium":       premiums.Table,
	"linearPremium": premiums.LinearTable,
	"reinsurance":   reinsuranceTable,
}

// Parse reads a scenario.
func Parse(data []byte) *Scenario { return Read(fields.Decode(data, "scenario")) }

// Read checks a decoded scenario.
func Read(o fields.Object) *Scenario {
	if version, isNumber := o.Values["version"].(float64); isNumber && version != Version {
		panic(fault.Invalid("version", "this release of Ruin reads version %d, not %g.", Version, version))
	}
	index, o := o.Select(modelTable)
	o.NumberOr("version", Version)
	s := &Scenario{Capitals: o.Numbers("capital", MaxCapitals)}
	switch modelTable.Entries[index].Name {
	case continuousEntry.Name:
		s.readContinuous(o)
	case equilibriumEntry.Name:
		s.readEquilibrium(o)
	default:
		s.readDiscrete(o)
	}
	return s
}
