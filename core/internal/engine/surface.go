package engine

import (
	"errors"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/solve"
	"github.com/ruin-calculator/ruin/core/internal/solve/general"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
	"github.com/ruin-calculator/ruin/core/internal/theory"
	"github.com/ruin-calculator/ruin/core/model"
)

// Surface is one solution of the general solver, which holds ψ at every capital and at earlier horizons.
type Surface struct {
	options    Options
	refinement *general.Refinement
}

// Surface solves once for the scenario's rising capitals, and for any horizons that rise to its own.
// It returns nil where Run would not begin with the general solver.
func (e Engine) Surface(stated model.Scenario, horizons []float64) (*Surface, error) {
	built, err := e.Build(stated)
	if err != nil {
		return nil, err
	}
	if e.LikelyMethod(built) != Exact || built.Continuous == nil || built.Checked() || built.Inexactness() != nil || solve.HasDirect(built) || general.Obstacle(built) != "" {
		return nil, nil
	}
	for _, capital := range built.Capitals {
		if certain, err := theory.Certain(built, capital); certain != nil || err != nil {
			return nil, err
		}
	}
	s := &Surface{e.Options, general.NewRefinement(built, e.goal(built), horizons)}
	if err := e.drive(NewDocument(stated), s.refinement, func() {}); !errors.Is(err, budget.ErrTimeUp) {
		return s, err
	}
	return s, nil
}

// At is the point at any capital, at the scenario's horizon. It is unknown past the largest capital, or on a nil surface.
func (s *Surface) At(capital float64) Point {
	if s == nil {
		return Options{}.solvedPoint(capital, refine.Answer{})
	}
	return s.options.solvedPoint(capital, s.refinement.At(capital))
}

// AtHorizon is the point at the scenario's only capital, at the i-th horizon.
func (s *Surface) AtHorizon(capital float64, i int) Point {
	if s == nil {
		return Options{}.solvedPoint(capital, refine.Answer{})
	}
	return s.options.solvedPoint(capital, s.refinement.Answers()[i])
}
