package general

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

const (
	// Below this a probability is refined only within the patience.
	leastInsisted = 1e-20
	mostLevels    = 12
	mostElements  = 600
	mostSteps     = 2000
	// The first level is solved again on a better mesh at most so often.
	mostExplorations = 10
	// A mixed rate's nodes are dealt into an even number of pieces, whatever the number of workers.
	nodesPerPiece, mixedPieces = 8, 8
	// Each level takes about this many times the work of the one before.
	levelCost = 3
	// With dependent gaps, both the states and their phases grow, and the first three levels take this many times the first.
	dependentGapsCost = 40
)

// Refinement solves a scenario in ever finer rounds. Its caller has each round's pieces computed, or finds them kept.
type Refinement struct {
	scenario     *scenario.Scenario
	goal         refine.Goal
	capitals     capitalRange
	round        *Round // nil once it is done
	mixture      Mixture
	explorations int
	// work is that so far, and foreseen the least with the rounds that an answer still needs.
	work, foreseen int64
	reader
}

// NewRefinement prepares the first round. Each earlier horizon gets answers too, as far as the same solutions give them.
func NewRefinement(s *scenario.Scenario, goal refine.Goal, earlier ...float64) *Refinement {
	r := &Refinement{scenario: s, goal: goal, capitals: usualRange(s), reader: newReader(s, goal.Floor, earlier)}
	if goal.Once || !(r.capitals.limit > 0) || (slices.Max(s.Capitals) > min(r.capitals.limit, s.RoughCapital(r.capitals.depth*r.overreach())) && goal.Floor == 0) {
		r.capitals = ownRange(s, goal)
	}
	r.round = r.capitals.firstRound(s)
	return r
}

// Pieces returns those of the next round, or none when the refinement is done.
func (r *Refinement) Pieces() []Piece {
	if r.round == nil {
		return nil
	}
	r.round.KeepsStages = r.keepsStages(*r.round)
	if r.scenario.Continuous.Arrivals.Mixing == nil {
		return []Piece{{Round: *r.round}}
	}
	r.mixture = newMixture(r.scenario, *r.round)
	pieces := slices.Repeat([]Piece{{Round: *r.round, Nodes: []Node{}}}, min(2+len(r.mixture.Nodes)/nodesPerPiece/2*2, mixedPieces))
	for i, node := range r.mixture.Nodes {
		piece := &pieces[i%len(pieces)]
		piece.Nodes = append(slices.Clip(piece.Nodes), node)
	}
	return pieces
}

// keepsStages holds where earlier horizons are asked for, and in the usual range in case they will be, while that costs little.
func (r *Refinement) keepsStages(round Round) bool {
	const fewFloats, mostFloats = 1 << 14, 1 << 17
	floats := round.Steps * stages * round.stageSize()
	if len(r.places) > len(r.scenario.Capitals) {
		return floats <= mostFloats
	}
	return r.capitals.usual && floats <= fewFloats
}

// Allowance is the work that a piece of the next round may use, or 0 for any.
func (r *Refinement) Allowance() int64 {
	if r.goal.Allowance == 0 {
		return 0
	}
	return max(1, r.goal.Allowance-r.work)
}

// Add takes the parts of the round, in the order of its pieces.
func (r *Refinement) Add(parts []Part) {
	s, round := r.scenario, *r.round
	r.round = nil
	solved, work := r.sum(round, parts)
	if solved == nil {
		return
	}
	r.work += work
	next, rough := r.capitals.after(s, solved, parts[0].Fitted, r.mixture.Omitted)
	rough = rough && round.Level == 0 && r.explorations < mostExplorations
	switch {
	case round.Level == 0 && r.capitals.usual && !r.mayServe(solved, next, rough):
		r.capitals = ownRange(s, r.goal)
		r.explorations, r.round = 0, r.capitals.firstRound(s)
		return
	case rough:
		r.explorations++
	default:
		r.add(solved)
		next = next.finer()
	}
	r.foreseen = r.work + r.toCome(work)
	if r.settled(r.goal.RelativeError, r.work+levelCost*work > r.goal.Patience) || r.outOfReach() {
		return
	}
	if next.Level < mostLevels && next.Count() <= mostElements && next.Steps <= mostSteps {
		r.round = &next
	}
}

// overreach is how far below its depth the usual range is read. A picture may go deeper than the mesh was laid out for.
func (r *Refinement) overreach() float64 {
	if r.goal.Patience <= 0 {
		return resolvedShare
	}
	return 1
}

// mayServe reports whether the usual range may hold the largest capital, or show that it is below the floor.
func (r *Refinement) mayServe(solved *Solution, next Round, rough bool) bool {
	largest, depth := slices.Max(r.scenario.Capitals), r.capitals.depth*r.overreach()
	if r.goal.Floor > next.Least {
		return true
	}
	const roughShare = 0.1 // of the depth, below which even a rough solution is believed, once the mesh has been fitted
	value := solved.value(solved.atHorizon(largest))
	if rough {
		return largest <= r.capitals.limit && (r.explorations == 0 || !(0 < value && value < roughShare*depth))
	}
	return largest <= r.capitals.limit && (largest <= next.Capital || value >= depth)
}

// toCome is the least work with which it could go on, after a round of so much.
func (r *Refinement) toCome(work int64) int64 {
	if len(r.solutions) == 1 && !r.scenario.Continuous.Arrivals.Dependence.Independent() {
		return dependentGapsCost * work
	}
	return (levelCost - 1) * work
}

func (r *Refinement) outOfReach() bool { return r.goal.Allowance > 0 && r.foreseen > r.goal.Allowance }

// Foreseen is the least that the work will come to, or 0 when the refinement is done.
func (r *Refinement) Foreseen() int64 {
	if r.round == nil {
		return 0
	}
	return max(r.work, r.foreseen)
}

// Limit lowers the allowance, if there is one.
func (r *Refinement) Limit(allowance int64) {
	if r.goal.Allowance = min(r.goal.Allowance, max(1, allowance)); r.outOfReach() {
		r.round = nil
	}
}

func (r *Refinement) sum(round Round, parts []Part) (solved *Solution, work int64) {
	solved = &Solution{Round: round, horizon: r.scenario.Horizon}
	solved.Profiles = Profiles{Psi: round.Constant(r.mixture.Certain), Growth: round.Constant(0), Truncation: round.Constant(r.mixture.Omitted)}
	for _, part := range parts {
		if part.Profiles == nil || part.Exceeds(r.Allowance()) {
			return nil, 0
		}
		solved.add(1, part.Profiles)
		work += part.Work
	}
	// Several pieces count as if two workers shared them, which nearly every machine has.
	return solved, parts[0].Assembly + work/int64(min(len(parts), 2))
}

// Work is the work so far.
func (r *Refinement) Work() int64 { return r.work }

// Refined runs a whole refinement on this goroutine.
func Refined(s *scenario.Scenario, goal refine.Goal, clock *budget.Clock, earlier ...float64) *Refinement {
	var assembler Assembler
	r := NewRefinement(s, goal, earlier...)
	for pieces := r.Pieces(); pieces != nil; pieces = r.Pieces() {
		var parts []Part
		for _, piece := range pieces {
			parts = append(parts, assembler.Compute(s, piece, r.Allowance(), clock))
		}
		r.Add(parts)
	}
	return r
}
