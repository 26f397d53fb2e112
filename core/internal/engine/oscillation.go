package engine

import (
	"errors"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/internal/solve/general"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
	"github.com/ruin-calculator/ruin/core/internal/theory"
	"github.com/ruin-calculator/ruin/core/model"
)

// ByOscillation solves for the chance of ruin between claims, at each capital. A point is unknown where no solver serves.
func (e Engine) ByOscillation(stated model.Scenario) ([]Point, error) {
	capitals, open := stated.Capitals, stated
	open.Capitals = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(capitals))), func(capital float64) bool { return capital == 0 })
	var answers []refine.Answer
	if len(open.Capitals) > 0 && e.Method != RareEvent && e.Method != Crude {
		var err error
		if answers, err = oscillationTask.Ask(e.Session, NewDocument(open), e.Options); err != nil && !errors.Is(err, budget.ErrTimeUp) {
			return nil, err
		}
	}
	points := make([]Point, len(capitals))
	for i, capital := range capitals {
		var answer refine.Answer
		if at := slices.Index(open.Capitals, capital); at >= 0 && answers != nil {
			answer = answers[at]
		}
		points[i] = e.solvedPoint(capital, answer)
	}
	return points, nil
}

var oscillationTask = schedule.Define[Source]("oscillation", func(l *Loaded, options Options, clock *budget.Clock) ([]refine.Answer, error) {
	s := l.Scenario.Asking(scenario.RuinByOscillation, l.Scenario.Capitals)
	// Where ruin is certain for some rate, the solver's mesh has no end.
	certain, err := theory.Certain(l.Scenario, s.Capitals[0])
	if certain != nil || err != nil || general.Obstacle(s) != "" {
		return nil, err
	}
	return budget.Guarded(func() []refine.Answer { return general.Refined(s, options.goal(s), nil, clock).Answers() })
})
