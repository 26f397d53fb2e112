package general

import (
	"math"
	"reflect"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/elements"
)

// Round is one discretisation. From one level to the next every part of it becomes finer.
type Round struct {
	elements.Space
	Level, Steps int
	// Capital is the largest that it is laid out for, and Least about the probability there.
	Capital, Least float64
	// Fitted holds the phases that the level before used.
	Fitted Fitted
	// KeepsStages says that the solution is to be read at earlier horizons too.
	KeepsStages bool
}

// stageSize is the part of a stage that is kept: up to a little past the round's capital.
func (r Round) stageSize() int { return min(r.Find(r.Capital)+2, r.Count()) * r.Terms }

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

// Piece is a part of a round that a worker can do alone.
type Piece struct {
	Round
	// Nodes holds the Poisson rates to solve for, and is nil unless the rate is mixed.
	Nodes []Node
}

// Part is what a piece adds to its round's solution.
type Part struct {
	// Profiles is nil if the piece ran out of work, memory or time, or broke down.
	*Profiles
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
			a.equation = nil
			return Part{Assembly: clock.Work() - start}
		}
		a.round = piece.Round
		a.work = clock.Work() - start
	}
	e, start := a.equation, clock.Work()
	part = Part{Assembly: a.work, Fitted: Fitted{e.gaps.fitted[0], e.gaps.fitted[1], e.income.Fitted}}
	if !clock.Within(allowance, func() { part.Profiles = e.solvePiece(s, piece, clock) }) || !part.finite() {
		part.Profiles = nil
	}
	part.Work = clock.Work() - start
	if piece.Nodes == nil { // no other piece will come
		*a = Assembler{}
	}
	return part
}

// Exceeds reports whether the piece takes more than an allowance, where that is not 0.
func (p Part) Exceeds(allowance int64) bool {
	return allowance > 0 && max(p.Assembly, p.Work) > allowance
}

func (e *equation) solvePiece(s *scenario.Scenario, piece Piece, clock *budget.Clock) *Profiles {
	m := s.Continuous
	atRate := func(pace, rate float64) *Profiles {
		if s.Infinite() {
			return e.endless(m, pace, rate, clock)
		}
		return e.finite(piece.Round, s.Horizon, pace, clock)
	}
	switch arrivals := m.Arrivals; {
	case arrivals.Gap != nil:
		return atRate(1, arrivals.Rate)
	case arrivals.Mixing != nil:
		sum := &Profiles{}
		for _, node := range piece.Nodes {
			sum.add(node.Weight, atRate(node.Rate, node.Rate))
		}
		return sum
	case !arrivals.Seasonal():
		return atRate(arrivals.Rate, arrivals.Rate)
	}
	calendar := e.newCalendar(m, piece.Round, clock)
	if s.Infinite() {
		return calendar.endless(m)
	}
	return calendar.finite(s.Horizon)
}
