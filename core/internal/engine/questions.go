package engine

import (
	"errors"
	"math"
	"sort"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve"
	"github.com/ruin-calculator/ruin/core/internal/solve/general"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
	"github.com/ruin-calculator/ruin/core/internal/theory"
	"github.com/ruin-calculator/ruin/core/model"
)

// generalSolves reports whether the general solver is the first way to a scenario's answers.
func (e Engine) generalSolves(s *scenario.Scenario) (bool, error) {
	if e.Method == RareEvent || e.Method == Crude || solve.HasDirect(s) || general.Obstacle(s) != "" {
		return false, nil
	}
	for _, capital := range s.Capitals { // where ruin is certain, the solver's mesh has no end
		if certain, err := theory.Certain(s.Asking(scenario.RuinProbability, nil), capital); certain != nil || err != nil {
			return false, err
		}
	}
	return true, nil
}

// Solve answers any question, by the general solver alone. It has a point for each capital, and then the same for each earlier horizon.
// They are unknown where that solver is not the way.
func (e Engine) Solve(stated model.Scenario, question scenario.Question, earlier ...float64) ([]Point, error) {
	built, err := e.Build(stated)
	if err != nil {
		return nil, err
	}
	s, answers := built.Asking(question, stated.Capitals), make([]refine.Answer, len(stated.Capitals)*(1+len(earlier)))
	solves, err := e.generalSolves(s)
	if solves {
		refinement := general.NewRefinement(s, e.goal(s), earlier...)
		if err = e.drive(modelDocument(stated), question, refinement, func() error { return nil }); errors.Is(err, budget.ErrTimeUp) {
			err = nil
		}
		answers = refinement.Answers()
	}
	points := make([]Point, len(answers))
	for i, answer := range answers {
		if inexact := s.Inexactness(); inexact != nil {
			answer = answer.Widened(inexact(answer.Value))
		}
		points[i] = e.solvedPoint(stated.Capitals[i%len(stated.Capitals)], answer)
	}
	return points, err
}

// AlongHorizon has a point for each of some rising horizons, at the first capital. It reads them off the scenario's own
// solution as far as that goes. For the rest it solves at the longest that is still open, and reads that.
func (e Engine) AlongHorizon(stated model.Scenario, horizons []float64) ([]Point, error) {
	stated.Capitals = stated.Capitals[:1]
	points := make([]Point, len(horizons))
	// readAt reports whether the solution gave any of the horizons before its own.
	readAt := func(horizon float64) (bool, error) {
		varied, count := stated, sort.SearchFloat64s(horizons, math.Nextafter(horizon, math.Inf(1)))
		varied.Horizon = horizon
		found, err := e.Solve(varied, scenario.RuinProbability, horizons[:count]...)
		gained := false
		for i := 0; i < count && err == nil; i++ {
			if !points[i].Converged && found[1+i].Converged {
				points[i], gained = found[1+i], gained || horizons[i] < horizon
			}
		}
		return gained, err
	}
	if numerics.Finite(stated.Horizon) && stated.Horizon >= horizons[0] {
		if _, err := readAt(stated.Horizon); err != nil {
			return nil, err
		}
	}
	for i, gained := len(horizons)-1, true; i >= 0 && gained; i-- {
		var err error
		if !points[i].Converged {
			gained, err = readAt(horizons[i])
		}
		if err != nil {
			return nil, err
		}
	}
	return points, e.Each(len(horizons), func(i int) (err error) {
		if varied := stated; !points[i].Converged {
			varied.Horizon = horizons[i]
			points[i], err = e.First(varied)
		}
		return err
	})
}
