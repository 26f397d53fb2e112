package general

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/elements"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// faintStep is the chance of one claim with one gap up to which the steps that they leave in ψ count as an error.
const faintStep = 1e-3

// Method is the general solver.
var Method = feature.Method{Name: "solver", Handles: feature.Continuous | feature.Penalty}

// Obstacle says why the solver does not cover a scenario, or is empty if it does.
func Obstacle(s *scenario.Scenario) string {
	if !Method.Admits(s) {
		return Method.Obstacle(s)
	}
	m := s.Continuous
	if s.Question() != scenario.RuinProbability && s.Infinite() && m.Arrivals.Mixing != nil {
		return "at some rates ruin may be certain, and the mesh then has no end"
	}
	if len(m.Claims.Atoms) == 0 || m.Volatility > 0 {
		return ""
	}
	// In each of these cases ψ is a staircase, which polynomials do not follow.
	if gap := m.Arrivals.Gap; gap != nil && gap.HeaviestAtom()*m.Claims.HeaviestAtom() > faintStep && gap.Continuous+m.Claims.Continuous == 0 && m.Premium.Size == nil {
		return "claims and gaps that both take only a few values are solved only on a common lattice, with no interest"
	}
	if size := m.Premium.Size; m.Premium.Linear == 0 && m.Interest == 0 && m.Claims.Continuous == 0 && (size == nil || size.Continuous == 0) {
		return "claims that take only a list of values need a steady premium, or payments with a density"
	}
	return ""
}

const (
	// lowestFloor keeps the mesh from following a light tail for ever.
	lowestFloor = 1e-40
	// Below this a probability is refined only within the patience.
	leastInsisted = 1e-20
	firstTerms    = 4
	firstSteps    = 2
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

// Refinement solves a scenario in ever finer rounds. Its caller has each round's pieces computed, wherever it likes.
type Refinement struct {
	scenario *scenario.Scenario
	goal     refine.Goal
	round    *Round // nil once it is done
	mixture  Mixture
	// solutions holds the last of each level.
	solutions    []*Solution
	explorations int
	ripple       *ripple
	answers      []refine.Answer
	work         int64
	// lingering is about how long a path stays near the capitals.
	lingering float64
}

// NewRefinement prepares the first round, for rising capitals. The horizons, if there are any, rise to the scenario's own, and each gets answers.
func NewRefinement(s *scenario.Scenario, goal refine.Goal, horizons []float64) *Refinement {
	first := &Round{Capital: slices.Max(s.Capitals), Steps: firstSteps, Least: 1e-3, Floor: max(goal.Floor, lowestFloor), Horizons: horizons}
	if first.Horizons == nil && !s.Infinite() {
		first.Horizons = []float64{s.Horizon}
	}
	first.Space = elements.Space{Edges: startingMesh(s, first.Capital), Terms: firstTerms}
	return &Refinement{scenario: s, goal: goal, round: first, answers: make([]refine.Answer, len(first.watched(s))),
		lingering: lingering(s.Continuous, first.Capital)}
}

// Pieces returns those of the next round, or none when the refinement is done.
func (r *Refinement) Pieces() []Piece {
	if r.round == nil {
		return nil
	}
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

// Allowance is the work that a piece of the next round may use, or 0 for any.
func (r *Refinement) Allowance() int64 {
	if r.goal.Allowance == 0 {
		return 0
	}
	return max(1, r.goal.Allowance-r.work)
}

// Add takes the parts of the round, in the order of its pieces.
func (r *Refinement) Add(parts []Part) {
	round := *r.round
	r.round = nil
	solved, work := r.sum(round, parts)
	if solved == nil {
		return
	}
	r.work += work
	next, rough := r.after(solved, parts[0].Fitted)
	if rough && round.Level == 0 && r.explorations < mostExplorations {
		r.explorations++
	} else {
		r.solutions = append(r.solutions, solved)
		next = next.finer()
		r.updateAnswers(solved)
	}
	foreseen := r.work + levelCost*work
	if r.settled(foreseen > r.goal.Patience) || r.outOfReach(work) {
		return
	}
	if next.Level < mostLevels && next.Count() <= mostElements && next.Steps <= mostSteps {
		r.round = &next
	}
}

// outOfReach reports whether going on after a round of so much work would surely pass the allowance.
func (r *Refinement) outOfReach(work int64) bool {
	toCome := (levelCost - 1) * work
	if len(r.solutions) == 1 && !r.scenario.Continuous.Arrivals.Dependence.Independent() {
		toCome = dependentGapsCost * work
	}
	return r.goal.Allowance > 0 && r.work+toCome > r.goal.Allowance
}

func (r *Refinement) updateAnswers(solved *Solution) {
	if len(r.solutions) == 1 {
		return
	}
	if r.ripple == nil {
		r.ripple = newRipple(r.scenario.Continuous)
	}
	r.ripple.follow(r.scenario, solved)
	for i, at := range solved.watched(r.scenario) {
		r.answers[i] = r.answers[i].Updated(r.answerAt(at), solved.value(at))
	}
}

func (r *Refinement) sum(round Round, parts []Part) (solved *Solution, work int64) {
	solved = &Solution{round, emptySlices(round)}
	for _, part := range parts {
		if part.Slices == nil {
			return nil, 0
		}
		for i, slice := range part.Slices {
			solved.Slices[i].add(1, slice)
		}
		work += part.Work
	}
	for _, slice := range solved.Slices {
		slice.add(1, Slice{Psi: round.Constant(r.mixture.Certain), Doubt: round.Constant(r.mixture.Omitted)})
	}
	// Several pieces count as if two workers shared them, which nearly every machine has.
	return solved, parts[0].Assembly + work/int64(min(len(parts), 2))
}

// settled reports whether no answer needs another round.
func (r *Refinement) settled(impatient bool) bool {
	if len(r.solutions) < solutionsCompared {
		return false
	}
	last := r.solutions[len(r.solutions)-1]
	for i, at := range last.watched(r.scenario) {
		enough := r.answers[i].Within(r.goal.RelativeError) || r.below(at, leastInsisted)
		if !r.answers[i].Accurate && !r.below(at, last.Floor) && (!impatient || !enough) {
			return false
		}
	}
	return true
}

// Answers lists the best so far, by horizon and then by capital.
func (r *Refinement) Answers() []refine.Answer { return r.answers }

// Work is the work so far.
func (r *Refinement) Work() int64 { return r.work }

// after fits the mesh, the steps and the top to a solution, and reports whether that was far from what it needs.
func (r *Refinement) after(solved *Solution, fitted Fitted) (next Round, rough bool) {
	s, next := r.scenario, solved.Round
	next.Least = 1
	next.Capital = largestAboveTheFloor(s, solved)
	truncated := false
	for _, at := range next.watched(s) {
		next.Least = min(next.Least, max(math.Abs(solved.value(at)), next.Floor))
		truncated = truncated || solved.doubt(at)-r.mixture.Omitted > next.tolerance()*max(math.Abs(solved.value(at)), next.Floor)
	}
	parts := neededParts(s, solved, next, next.folds())
	next.Edges = solved.Remesh(parts, fixedEdges(s, solved.Top()))
	if truncated && s.Infinite() && next.Top() < highestTop {
		next.Edges = append(next.Edges, next.Top()*farRatio, next.Top()*farRatio*farRatio)
	}
	if next.Level == 0 { // what an earlier exploration asked for may have been noise
		next.Steps = max(firstSteps, next.Steps/2)
	}
	next.Steps = max(next.Steps, neededSteps(s, solved))
	next.Fitted = fitted
	blind := next.Least < solved.Least/blindRatio && followsTails(s.Continuous)
	if rough = slices.Max(parts) > unresolvedParts || next.Steps > 2*solved.Steps || blind; rough && next.Level == 0 {
		next.Fitted = solved.Fitted
	}
	return next, rough
}

// largestAboveTheFloor is the largest capital, or else the first at which ψ has fallen below the floor.
func largestAboveTheFloor(s *scenario.Scenario, solved *Solution) float64 {
	last := len(s.Capitals) - 1
	for last > 0 && math.Abs(solved.value(place{len(solved.Slices) - 1, s.Capitals[last-1]})) < solved.Floor &&
		math.Abs(solved.value(place{len(solved.Slices) - 1, s.Capitals[last]})) < solved.Floor {
		last--
	}
	return s.Capitals[last]
}

// followsTails reports whether the tail of a mixed rate or of a copula is followed only as far as the least probability needs.
func followsTails(m *scenario.Continuous) bool {
	return m.Arrivals.Mixing != nil || unboundedDensity(m.Dependence) || unboundedDensity(m.Arrivals.Dependence)
}

func unboundedDensity(d copulas.Sequence) bool {
	return !d.Independent() && !d.Copula.Facts().BoundedDensity
}

// blindRatio is how far below what a round prepared for its result may lie.
const blindRatio = 100

// folds is how far ψ may fall across an element of the next round. Once the polynomials are at their most, it shrinks.
func (r Round) folds() float64 {
	return 3 * math.Pow(0.93, float64(r.Level)) * math.Pow(0.8, float64(max(0, r.Level+firstTerms+1-elements.MaxTerms)))
}

func (r Round) finer() Round {
	r.Level++
	r.Terms = min(r.Terms+1, elements.MaxTerms)
	r.Steps += (r.Steps + 2) / 3
	return r
}

// foldsPerStep is how far ψ may grow in a step of the first level. Each later one adds a third to the steps.
const foldsPerStep = 2.5

func neededSteps(s *scenario.Scenario, solved *Solution) (steps int) {
	m := s.Continuous
	for _, at := range solved.watched(s) {
		value, folds := solved.value(at), 0.0
		if value <= solved.Floor || at.capital == 0 {
			continue
		}
		if m.Arrivals.Seasonal() { // a busy season carries ψ's slope up to the capital
			folds = min(m.Arrivals.Lead()*m.ExpectedClaims(), at.capital) * min(solved.slope(at), mostFolds/at.capital)
			folds = max(folds, min(math.Abs(solved.growth(at))/value*min(s.Horizon, m.Arrivals.Period()), mostParts*foldsPerStep*float64(solved.Steps)))
		} else if !s.Infinite() {
			before := value - solved.growth(at)*solved.Horizons[at.slice]/float64(solved.Steps)
			folds = float64(solved.Steps) * min(math.Log(value/max(before, 0)), mostParts*foldsPerStep)
		}
		steps = max(steps, int(numerics.Clamp(folds/foldsPerStep, 0, mostSteps)))
	}
	return steps
}

// Refined runs a whole refinement on this goroutine.
func Refined(s *scenario.Scenario, goal refine.Goal, horizons []float64, clock *budget.Clock) *Refinement {
	var assembler Assembler
	r := NewRefinement(s, goal, horizons)
	for pieces := r.Pieces(); pieces != nil; pieces = r.Pieces() {
		var parts []Part
		for _, piece := range pieces {
			parts = append(parts, assembler.Compute(s, piece, r.Allowance(), clock))
		}
		r.Add(parts)
	}
	return r
}
