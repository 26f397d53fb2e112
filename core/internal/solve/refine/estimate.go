package refine

import (
	"math"
	"slices"
)

// Smoothness is the class of ψ that a solver declares. It says how that solver's ever finer solutions converge.
type Smoothness struct {
	// solutions is the number that an estimate needs.
	solutions int
	// Two solutions can agree by chance, so a change counts as at least this share of the one before.
	contraction float64
	// factor is the estimated error over the change, where the changes fall fast.
	factor float64
	// Agreement by chance hid up to these relative errors in the study: among the first solutions, and later.
	firstFloor, floor float64
}

// The classes. docs/accuracy.md says on which seeds they were set.
var (
	// Analytic is for a method of high order on a ψ that is analytic between known points.
	Analytic = Smoothness{solutions: 2, contraction: 1.0 / 40, factor: 2}
	// Smooth is for a ψ with several derivatives, where the mesh has to find its features.
	Smooth = Smoothness{solutions: 3, contraction: 1.0 / 40, factor: 2, firstFloor: 5e-4, floor: 2e-5}
	// FaintlyKinked is for a ψ whose kinks come from few of the paths, as where most claims lie below a treaty's retention.
	FaintlyKinked = Smoothness{solutions: 3, contraction: 1.0 / 4, factor: 4, firstFloor: 5e-4, floor: 2e-5}
	// Kinked is for a ψ with kinks or small steps that the mesh does not follow. The error then falls slowly and unevenly.
	Kinked = Smoothness{solutions: 3, contraction: 1.0 / 2, factor: 4, firstFloor: 5e-4, floor: 2e-5}
)

const (
	// changesCompared is how many of the last changes an estimate rests on.
	changesCompared = 3
	// slowestFall caps the ratio of two changes, from which the rest of the series is summed.
	slowestFall = 0.5
	// With too few solutions, the error is this many times the change, and at least this share of the value.
	previewFactor, previewError = 10, 0.1
)

// remaining estimates how far a value is from its limit, after one or more changes:
//
//	factor · max over j of (contraction^j · the j-th last change) / (1 − the ratio of the last two changes) + floor · value
func (c Smoothness) remaining(value float64, changes []float64) float64 {
	change := func(j int) float64 { return changes[len(changes)-1-j] }
	floor, largest, ratio := c.floor, 0.0, 0.0
	switch solutions := len(changes) + 1; {
	case solutions < c.solutions:
		return max(previewFactor*change(0), previewError*value)
	case solutions == c.solutions:
		floor = c.firstFloor
	}
	for j := range min(len(changes), changesCompared) {
		largest = max(largest, math.Pow(c.contraction, float64(j))*change(j))
	}
	if len(changes) > 1 && change(0) > 0 {
		ratio = min(change(0)/change(1), slowestFall)
	}
	return c.factor*largest/(1-ratio) + floor*value
}

// ChangeNear is the largest change between two solutions within a spacing of their nodes from a capital, scaled to the value there.
// Beside a kink, several solutions can agree at one point by chance, but not all around it.
func ChangeNear(capital, spacing float64, coarser, finer func(capital float64) float64) (largest float64) {
	for _, offset := range []float64{-1, -0.5, 0.5, 1} {
		if at := capital + offset*spacing; at >= 0 {
			before, after := coarser(at), finer(at)
			if change := math.Abs(after-before) / max(after, finer(capital)); change > largest {
				largest = change
			}
		}
	}
	return largest * finer(capital)
}

// Unseen holds the absolute errors that all solutions may share, so that refinement does not show them.
type Unseen struct {
	// Truncation is what is left out: surpluses past the mesh, late periods, the rarest rates, an iteration's last steps.
	Truncation float64
	// Ripple is what a mesh smooths away of the steps and the ripple that amounts on or near a lattice leave.
	Ripple float64
	// Inputs is what the errors of the results that went into this one bring.
	Inputs float64
	// Rounding is that of float64, and of quadratures with a fixed tolerance.
	Rounding float64
}

func (u Unseen) sum() float64 { return u.Truncation + u.Ripple + u.Inputs + u.Rounding }

// Reading is one solution at one capital. Its value is NaN where the solution does not reach.
type Reading struct {
	Value float64
	Class Smoothness
	// Nearby, unless 0, is a ChangeNear the capital since the last solution.
	Nearby float64
	Unseen
}

// Sequence turns ever finer solutions into answers with estimated errors. It is the only error rule of all the solvers.
type Sequence struct {
	Solver string
	// Target is the relative accuracy that the solver promises.
	Target  float64
	Answers []Answer
	// readings holds each answer's reading of every solution so far.
	readings [][]Reading
	// previews says that some answer rests on too few solutions.
	previews bool
}

// Add reads the next solution for each answer, and reports whether all are accurate.
func (r *Sequence) Add(read func(i int) Reading) bool {
	if r.readings == nil {
		r.readings = make([][]Reading, len(r.Answers))
	}
	r.previews = false
	for i := range r.Answers {
		reading := read(i)
		r.readings[i] = append(r.readings[i], reading)
		r.previews = r.previews || len(r.readings[i]) < reading.Class.solutions
		if len(r.readings[i]) > 1 {
			r.Answers[i] = r.Answers[i].Updated(r.answer(r.readings[i]), reading.Value)
		}
	}
	return !slices.ContainsFunc(r.Answers, func(a Answer) bool { return !a.Accurate })
}

// answer withholds a value that may be noise.
func (r *Sequence) answer(readings []Reading) Answer {
	last, before := readings[len(readings)-1], readings[len(readings)-2]
	if len(readings) >= last.Class.solutions && min(last.Value, before.Value) >= 0 && max(last.Value, before.Value) < Smallest {
		return Answer{Value: last.Value, Error: Smallest, Solver: r.Solver, Accurate: true}
	}
	var changes []float64
	for i, reading := range readings[1:] {
		if change := math.Abs(reading.Value - readings[i].Value); math.IsNaN(change) { // only the solutions count that reach it
			changes = nil
		} else {
			changes = append(changes, max(change, reading.Nearby))
		}
	}
	if changes == nil {
		return Answer{}
	}
	miss := last.Class.remaining(math.Abs(last.Value), changes) + last.sum()
	if !(miss <= LargestError*last.Value) {
		return Answer{}
	}
	return Answer{Value: last.Value, Error: miss, Solver: r.Solver, Accurate: miss <= r.Target*last.Value}
}

// Tentative reports whether some answer still rests on too few solutions.
func (r *Sequence) Tentative() bool { return r.readings == nil || r.previews }

// Meets reports whether the goal is met, but for the answers that the last solution does not reach.
func (r *Sequence) Meets(goal Goal, work int64) bool {
	var reached []Answer
	for i, readings := range r.readings {
		if !math.IsNaN(readings[len(readings)-1].Value) {
			reached = append(reached, r.Answers[i])
		}
	}
	return !r.Tentative() && goal.Met(reached, work)
}
