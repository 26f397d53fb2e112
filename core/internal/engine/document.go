package engine

import (
	"encoding/json"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/internal/simulate"
	"github.com/ruin-calculator/ruin/core/internal/solve/general"
	"github.com/ruin-calculator/ruin/core/model"
)

// Source is a checked scenario, as tasks share it.
type Source struct{ model.Scenario }

// Document is a scenario that workers can recognise.
type Document = schedule.Document[Source]

// NewDocument wraps a checked scenario.
func NewDocument(stated model.Scenario) Document { return schedule.NewDocument(Source{stated}) }

// modelDocument leaves the capitals out, so that what is kept for it serves all of them.
func modelDocument(stated model.Scenario) Document {
	stated.Capitals = []float64{0}
	return NewDocument(stated)
}

// MarshalJSON writes the stored form, in which a scenario also travels between Web Workers.
func (s Source) MarshalJSON() ([]byte, error) { return json.Marshal(format.WriteScenario(s.Scenario)) }

// UnmarshalJSON reads it back.
func (s *Source) UnmarshalJSON(text []byte) (err error) {
	s.Scenario, err = scenario.Parse(text)
	return err
}

// Load builds the models.
func (s Source) Load(clock *budget.Clock) (*Loaded, error) {
	built, err := scenario.Build(s.Scenario, clock)
	return &Loaded{Scenario: built, assemblers: map[scenario.Question]*general.Assembler{}}, err
}

// Loaded is a scenario in a worker, with what tasks have built from it.
type Loaded struct {
	Scenario   *scenario.Scenario
	simulator  *simulate.Simulator
	assemblers map[scenario.Question]*general.Assembler
}

// Simulator returns the scenario's simulator, counting on the clock.
func (l *Loaded) Simulator(clock *budget.Clock) (_ *simulate.Simulator, err error) {
	if l.simulator == nil {
		if l.simulator, err = simulate.New(l.Scenario); err != nil {
			return nil, err
		}
	}
	l.simulator.Use(clock)
	return l.simulator, nil
}
