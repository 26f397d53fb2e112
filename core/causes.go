package core

import (
	"context"
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/model"
)

// RuinCauses splits the ruin probability by what brings it about, after Dufresne and Gerber.
type RuinCauses struct {
	Version  int          `json:"version"`
	Points   []CausePoint `json:"points"`
	Warnings []string     `json:"warnings"`
}

// CausePoint is the split at one capital.
type CausePoint struct {
	Total Point `json:"total"`
	// ByClaim is ruin at a claim, and ByOscillation ruin between claims, with no deficit. They add up to the total.
	ByClaim       Share `json:"byClaim"`
	ByOscillation Share `json:"byOscillation"`
	// Method is that of the split: exact or rare-event.
	Method string `json:"method"`
}

// Share is a probability with its error.
type Share struct {
	Probability float64 `json:"probability"`
	Error       float64 `json:"error"`
}

// Causes is Problem.Causes for a scenario in JSON.
func Causes(ctx context.Context, scenario []byte, options Options) (*RuinCauses, error) {
	return onJSON(ctx, scenario, options, (*Problem).Causes)
}

// Causes returns the probabilities of ruin by a claim and of ruin by oscillation, for a model with volatility.
func (p *Problem) Causes(ctx context.Context, options Options) (*RuinCauses, error) {
	return causesCall.fromGo(ctx, p, options, fields.JSON{})
}

var causesCall = call[*Problem, RuinCauses]{
	// A deficit at an observation date has no single cause.
	analysis: &feature.Method{Name: "split of ruin by its cause", Handles: feature.Continuous | feature.Discrete | feature.Equilibrium},
	do:       causes,
}

func causes(e engine.Engine, p *Problem, _ fields.Object, _ func(*RuinCauses)) (*RuinCauses, error) {
	if m, _ := p.stated.Model.(model.Continuous); m.Volatility == 0 {
		return nil, fault.Invalid("volatility", "this is missing. Without a Brownian term the surplus does not oscillate.")
	}
	outcome, err := e.Run(p.stated, nil)
	if err != nil {
		return nil, err
	}
	positive := p.stated
	positive.Capitals = slices.DeleteFunc(slices.Clone(positive.Capitals), func(capital float64) bool { return capital == 0 })
	var solved []engine.Point
	if len(positive.Capitals) > 0 {
		solved, err = e.Solve(positive, scenario.RuinByOscillation)
	}
	result := &RuinCauses{Version: format.Version, Warnings: outcome.Warnings}
	for i := 0; i < len(outcome.Points) && err == nil; i++ {
		total := outcome.Points[i]
		point := CausePoint{Total: Point(total), Method: engine.Exact}
		switch at := slices.Index(positive.Capitals, total.Capital); {
		case total.Capital == 0: // the reserve dips below its start at once
			point.ByOscillation.Probability = 1
		case solved[at].Converged || e.Method == engine.Exact:
			point.ByOscillation = Share{min(solved[at].Probability, total.Probability), solved[at].Error}
			point.ByClaim = Share{total.Probability - point.ByOscillation.Probability, total.Error + solved[at].Error}
		default:
			err = point.simulate(e, p.stated, total)
		}
		result.Points = append(result.Points, point)
	}
	return result, err
}

// simulate takes the share of a sample of ruins that have no deficit.
func (c *CausePoint) simulate(e engine.Engine, stated model.Scenario, total engine.Point) error {
	stated.Capitals = []float64{total.Capital}
	sample, err := drawRuins(e, engine.NewDocument(stated), ruinsPlanArgs{total.Capital, total.Probability == 1 && total.Error == 0})
	share, miss := sample.WithoutDeficit()
	if !numerics.Finite(share) {
		share, miss = 0.5, 0.5
	}
	c.Method = engine.RareEvent
	c.ByOscillation = Share{share * total.Probability, math.Hypot(miss*total.Probability, share*total.Error)}
	c.ByClaim = Share{(1 - share) * total.Probability, math.Hypot(miss*total.Probability, (1-share)*total.Error)}
	return err
}
