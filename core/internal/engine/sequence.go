package engine

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/simulate"
	"github.com/ruin-calculator/ruin/core/internal/simulate/tally"
)

// batchSequence is the batches of one plan. It merges them in order and stops after the first that is enough,
// so the digits do not depend on how many workers ran ahead.
type batchSequence struct {
	plan           simulate.Plan
	options        Options
	tallies        []tally.Tally
	issued, merged int
	issuedPaths    float64
	early          map[int][]tally.Tally
	done           bool
	seconds        float64 // that its batches took
}

func newBatchSequence(plan simulate.Plan, options Options) *batchSequence {
	return &batchSequence{plan: plan, options: options, tallies: make([]tally.Tally, len(plan.Capitals)), early: map[int][]tally.Tally{}}
}

func (q *batchSequence) paths() float64 { return q.tallies[0].Paths }

func (q *batchSequence) wantsMore() bool {
	return !q.done && (q.options.Paths == 0 || q.issuedPaths < q.options.Paths)
}

// share is the time that it has had, with that of a usual batch for each that is under way.
func (q *batchSequence) share() float64 {
	const usual = 0.02
	return q.seconds + usual*float64(q.issued-q.merged-len(q.early))
}

func (q *batchSequence) issue() (index int, batch simulate.Batch) {
	index = q.issued
	size := float64(q.plan.BatchSize(index))
	if q.options.Paths > 0 {
		size = min(size, q.options.Paths-q.issuedPaths)
	}
	q.issued++
	q.issuedPaths += size
	return index, simulate.Batch{Plan: q.plan, Paths: int(size), Stream: [3]uint64{q.options.Seed, uint64(index)}}
}

func (q *batchSequence) receive(index int, tallies []tally.Tally) {
	q.early[index] = tallies
	for next := q.early[q.merged]; next != nil && !q.done; next = q.early[q.merged] {
		for i := range next {
			q.tallies[i].Merge(next[i])
		}
		delete(q.early, q.merged)
		q.merged++
		q.done = q.enough()
	}
}

func (q *batchSequence) enough() bool {
	if q.options.Paths > 0 {
		return q.paths() >= q.options.Paths
	}
	for _, sums := range q.tallies {
		if e := q.plan.Estimate(sums); !e.Meets(q.options.RelativeError) && !e.Stuck(q.options.RelativeError) && !(e.Trusted && e.Upper < q.options.Floor) {
			return false
		}
	}
	return true
}

func (q *batchSequence) progress() float64 {
	if q.options.Paths > 0 {
		return q.paths() / q.options.Paths
	}
	share := 1.0
	for _, sums := range q.tallies {
		e := q.plan.Estimate(sums)
		share = min(share, math.Pow(q.options.RelativeError*e.Value/e.HalfWidth(), 2))
	}
	return share
}

// point returns the result at the plan's i-th capital and, if it has not converged, why.
func (q *batchSequence) point(i int) (Point, complaint) {
	e, wanted := q.plan.Estimate(q.tallies[i]), q.options.RelativeError
	point := Point{Capital: q.plan.Capitals[i], Probability: e.Value, Error: e.Error, Lower: e.Lower, Upper: e.Upper,
		Method: q.options.simulationMethod(), Estimator: q.plan.Estimator, Paths: int64(q.paths()), Converged: e.Meets(wanted)}
	if q.options.Paths > 0 {
		point.Converged = q.done && (e.Trusted || point.Converged) && !e.Stuck(wanted)
	}
	switch {
	case point.Converged:
		return point, ""
	case q.paths() == 0:
		return point, noResult
	case e.Refuted:
		return point, refuted
	case e.Value == 0:
		return point, noRuin
	case e.Stuck(wanted):
		return point, beyondPaths
	case !e.Trusted:
		return point, fewPaths
	}
	return point, inaccurate
}
