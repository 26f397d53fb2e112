package general

import (
	"math"
	"reflect"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/elements"
)

// Round is one discretisation. From one level to the next every part of it becomes finer.
type Round struct {
	elements.Space
	Level, Steps int
	// Capital is the largest that is wanted.
	Capital float64
	// Horizons rise to the scenario's own. They are nil if that is infinite.
	Horizons []float64
	// Least is about the least probability that is wanted, and none below Floor is.
	Least, Floor float64
	// Fitted holds the phases that the level before used.
	Fitted Fitted
}

// Fitted counts the phases that stood in for each law.
type Fitted struct{ Gap, FirstGap, Payment int }

// tolerance is the relative error that a level aims at.
func (r Round) tolerance() float64 { return 2e-3 * math.Pow(0.15, float64(min(r.Level, 6))) }

// fitTolerance is looser, since an error in a transform shows in ψ only at the few frequencies that matter.
func (r Round) fitTolerance() float64 { return 1e-2 * math.Pow(0.2, float64(r.Level)) }

// stepsFor gives a stretch its share of the steps. However short it is, it gets more with each level: otherwise two
// levels would share the error of the transient at its start, and agree.
func (r Round) stepsFor(share float64) int {
	return int(math.Ceil(float64(r.Steps-r.Level)*share)) + r.Level
}

func (r Round) shortestHorizon(s *scenario.Scenario) float64 {
	if s.Infinite() {
		return s.Horizon
	}
	return r.Horizons[0]
}

// Piece is a part of a round that a worker can do alone.
type Piece struct {
	Round
	// Nodes holds the Poisson rates to solve for, and is nil unless the rate is mixed.
	Nodes []Node
}

// Slice is the solution at one horizon, as profiles: ψ, its growth with the horizon, and an error that refinement cannot see.
type Slice struct{ Psi, Growth, Doubt []float64 }

func (s Slice) add(weight float64, other Slice) {
	dense.AddScaled(s.Psi, weight, other.Psi)
	dense.AddScaled(s.Growth, weight, other.Growth)
	dense.AddScaled(s.Doubt, weight, other.Doubt)
}

func emptySlices(r Round) []Slice {
	all := make([]Slice, max(1, len(r.Horizons)))
	for i := range all {
		all[i] = Slice{r.Constant(0), r.Constant(0), r.Constant(0)}
	}
	return all
}

// Part is what a piece adds to its round's solution.
type Part struct {
	// Slices is nil if the piece ran out of work, memory or time, or broke down.
	Slices []Slice
	Fitted Fitted
	// Assembly is the work that all pieces of the round share, and Work the rest.
	Assembly, Work int64
}

// Assembler keeps the equation of the last round, for its other pieces.
type Assembler struct {
	round    Round
	equation *equation
	work     int64
}

// Compute does a piece, with at most the given work for its equation and as much for solving (0 for any).
func (a *Assembler) Compute(s *scenario.Scenario, piece Piece, allowance int64, clock *budget.Clock) (part Part) {
	start := clock.Work()
	if a.equation == nil || !reflect.DeepEqual(a.round, piece.Round) {
		*a = Assembler{}
		if !clock.Within(allowance, func() { a.equation = newEquation(s, piece.Round, clock) }) {
			return Part{Assembly: allowance}
		}
		a.round = piece.Round
		a.work = clock.Work() - start
	}
	e, start := a.equation, clock.Work()
	part = Part{Assembly: a.work, Fitted: Fitted{e.gaps.fitted[0], e.gaps.fitted[1], e.income.Fitted}}
	clock.Within(allowance, func() { part.Slices = e.solvePiece(s, piece, clock) })
	part.Work = clock.Work() - start
	for _, slice := range part.Slices {
		if !numerics.Finite(floats.Sum(slice.Psi) + floats.Sum(slice.Growth) + floats.Sum(slice.Doubt)) {
			part.Slices = nil
		}
	}
	if piece.Nodes == nil { // no other piece will come
		*a = Assembler{}
	}
	return part
}

func (e *equation) solvePiece(s *scenario.Scenario, piece Piece, clock *budget.Clock) []Slice {
	m := s.Continuous
	atRate := func(pace, rate float64) []Slice {
		if s.Infinite() {
			return []Slice{e.endless(m, pace, rate, clock)}
		}
		return e.finite(piece.Round, pace, clock)
	}
	switch arrivals := m.Arrivals; {
	case arrivals.Gap != nil:
		return atRate(1, arrivals.Rate)
	case arrivals.Mixing != nil:
		sum := emptySlices(piece.Round)
		for _, node := range piece.Nodes {
			for i, slice := range atRate(node.Rate, node.Rate) {
				sum[i].add(node.Weight, slice)
			}
		}
		return sum
	case !arrivals.Seasonal():
		return atRate(arrivals.Rate, arrivals.Rate)
	}
	calendar := e.newCalendar(m, piece.Round, clock)
	if s.Infinite() {
		return []Slice{calendar.endless(m)}
	}
	var all []Slice
	for _, horizon := range piece.Horizons {
		all = append(all, calendar.finite(horizon))
	}
	return all
}
