// Package engine finds the ruin probability of a scenario by the first way that serves: theory, a solver, then simulation.
// Every call of core that needs a probability gets it here.
package engine

import (
	"errors"
	"time"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/model"
)

// The methods, as options and as results name them.
const (
	Auto      = "auto"
	Exact     = "exact"
	RareEvent = "rare-event"
	Crude     = "crude"
)

// Options are checked, and have their defaults filled in.
type Options struct {
	Method                           string
	RelativeError, Paths, MaxSeconds float64
	Seed                             uint64
	// Floor, unless 0, is a probability below which no accuracy is wanted.
	Floor float64
	// Hasty makes a solver stop as soon as it has the relative error, without trying for four digits.
	Hasty bool
	// Once says that nothing else will be asked of the model, so a solver need only cover these capitals.
	Once bool
	// MayCount lets Auto count where that is quicker than solving. A search needs the smooth values of a solver.
	MayCount bool
}

// Engine is a session with its options. A copy may change those.
type Engine struct {
	*schedule.Session
	Options
}

// Build makes a scenario's models, within the session's time.
func (e Engine) Build(stated model.Scenario) (*scenario.Scenario, error) {
	return scenario.Build(stated, e.Clock())
}

// Point is the ruin probability at one capital. core.Point describes the fields.
type Point struct {
	Capital, Probability, Error, Lower, Upper float64
	Method, Estimator                         string
	Paths                                     int64
	Converged                                 bool
}

// Known reports whether anything at all was found.
func (p Point) Known() bool { return p.Upper-p.Lower < 1 }

// Outcome holds a point for each capital, in the scenario's order.
type Outcome struct {
	Points   []Point
	Warnings []string
	// Progress estimates the share of the work that is done.
	Progress float64
}

// run is the state of one Run.
type run struct {
	Engine
	// model is the document of the solvers, and has no capitals.
	model  Document
	stated model.Scenario
	// open lists the capitals that are left to simulation, in rising order.
	open      []float64
	report    func(Outcome)
	reported  time.Time
	known     findings
	sequences []*batchSequence
	inexact   laws.Inexactness
}

// Run returns the best that it has when time runs out. report, unless nil, receives partial outcomes.
func (e Engine) Run(stated model.Scenario, report func(Outcome)) (Outcome, error) {
	return e.run(stated, nil, report)
}

// AlongCapital returns Run for one list of capitals after another, which builds the scenario's distributions only once.
func (e Engine) AlongCapital(stated model.Scenario, built *scenario.Scenario) func(capitals []float64) ([]Point, error) {
	return func(capitals []float64) ([]Point, error) {
		stated.Capitals = capitals
		outcome, err := e.run(stated, built.At(capitals), nil)
		return outcome.Points, err
	}
}

// run builds the scenario if that is nil.
func (e Engine) run(stated model.Scenario, built *scenario.Scenario, report func(Outcome)) (_ Outcome, err error) {
	r := &run{Engine: e, model: modelDocument(stated), stated: stated, report: report}
	if built == nil {
		built, err = e.Build(stated)
	}
	if err == nil {
		err = r.solve(built)
	}
	if err == nil && len(r.open) > 0 {
		err = r.simulate()
	}
	if err != nil && !errors.Is(err, budget.ErrTimeUp) {
		return Outcome{}, err
	}
	return r.outcome(true), nil
}

// First is the point at the first capital of a model that is one of many, and is not asked about again.
func (e Engine) First(stated model.Scenario) (Point, error) {
	stated.Capitals, e.Once = stated.Capitals[:1], true
	outcome, err := e.Run(stated, nil)
	if err != nil {
		return Point{}, err
	}
	return outcome.Points[0], nil
}
