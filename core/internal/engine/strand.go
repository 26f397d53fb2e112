package engine

import (
	"context"
	"math"
	"time"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/simulate"
)

// strand is the sequence of batches of one plan. It merges them in order and stops after the first that is enough,
// so the digits do not depend on how many workers ran ahead.
type strand struct {
	plan           simulate.Plan
	tallies        []simulate.Tally
	issued, merged int
	issuedPaths    float64
	early          map[int][]simulate.Tally
	done           bool
}

func newStrand(plan simulate.Plan) *strand {
	return &strand{plan: plan, tallies: make([]simulate.Tally, len(plan.Capitals)), early: map[int][]simulate.Tally{}}
}

func (st *strand) paths() float64 { return st.tallies[0].Paths }

func (st *strand) wantsMore(o options) bool {
	return !st.done && (o.paths == 0 || st.issuedPaths < o.paths)
}

func (st *strand) nextBatch(o options) simulate.Batch {
	size := float64(st.plan.BatchSize(st.issued))
	if o.paths > 0 {
		size = min(size, o.paths-st.issuedPaths)
	}
	batch := simulate.Batch{Plan: st.plan, Paths: int(size), Stream: [3]uint64{o.seed, uint64(st.issued)}}
	st.issued, st.issuedPaths = st.issued+1, st.issuedPaths+size
	return batch
}

func (st *strand) receive(index int, tallies []simulate.Tally, o options) {
	st.early[index] = tallies
	for next := st.early[st.merged]; next != nil && !st.done; next = st.early[st.merged] {
		for i := range next {
			st.tallies[i].Merge(next[i])
		}
		delete(st.early, st.merged)
		st.merged++
		st.done = st.enough(o)
	}
}

func (st *strand) enough(o options) bool {
	if o.paths > 0 {
		return st.paths() >= o.paths
	}
	for i, tally := range st.tallies {
		if e := st.plan.Estimate(i, tally); !e.Meets(o.relativeError, st.paths()) && !e.Stuck(o.relativeError) {
			return false
		}
	}
	return true
}

func (st *strand) progress(o options) float64 {
	if o.paths > 0 {
		return st.paths() / o.paths
	}
	share := 1.0
	for i, tally := range st.tallies {
		e := st.plan.Estimate(i, tally)
		share = min(share, math.Pow(o.relativeError*e.Value/e.HalfWidth(), 2))
	}
	return share
}

// point returns the result at the plan's i-th capital and, if it has not converged, why: a format for the capitals.
func (st *strand) point(i int, o options, method string) (point Point, complaint string) {
	e := st.plan.Estimate(i, st.tallies[i])
	point = Point{Capital: st.plan.Capitals[i], Probability: e.Value, Error: e.Error, Lower: e.Lower, Upper: e.Upper,
		Method: method, Estimator: st.plan.Estimator, Paths: int64(st.paths())}
	point.Converged = e.Meets(o.relativeError, st.paths())
	if o.paths > 0 {
		point.Converged = st.done && (e.Trusted || point.Converged) && !e.Stuck(o.relativeError)
	}
	switch {
	case point.Converged:
	case st.paths() == 0:
		complaint = "Time ran out before any result at %s."
	case e.Value == 0:
		complaint = "No simulated path was ruined at %s, so there is no estimate. The interval shows what is known."
	case !e.Trusted:
		complaint = "At %s a few paths carry the estimate, so it cannot be trusted. Its interval has been widened."
	case e.Stuck(o.relativeError):
		complaint = "At %s part of the risk lies beyond what paths can follow. A bound on it is in the error, and more paths would not reduce that."
	default:
		complaint = "Time ran out before the accuracy was reached at %s."
	}
	return point, complaint
}

const progressInterval = 100 * time.Millisecond

// simulate keeps two batches per worker under way, so that none waits for the coordinator.
func (r *runner) simulate() {
	type arrival struct {
		strand  *strand
		index   int
		tallies []simulate.Tally
		err     *fault.Error
	}
	batches := *r.session
	var abandon context.CancelFunc
	batches.ctx, abandon = context.WithCancel(r.ctx)
	defer abandon()
	window := 2 * r.options.workers
	arrivals, underWay, reported := make(chan arrival, window), 0, time.Time{}
	for r.unfinished() {
		for st := r.neediest(); st != nil && underWay < window && !r.expired(); st = r.neediest() {
			a := arrival{strand: st, index: st.issued}
			batch := st.nextBatch(r.options)
			underWay++
			go func() {
				a.err = fault.Catch(func() { a.tallies, _ = batchTask.ask(&batches, r.doc, batch) })
				arrivals <- a
			}()
		}
		if underWay == 0 {
			return
		}
		a := <-arrivals
		if underWay--; a.err != nil {
			panic(a.err)
		}
		a.strand.receive(a.index, a.tallies, r.options)
		if r.progress != nil && a.strand.paths() > 0 && time.Since(reported) >= progressInterval {
			r.progress(r.result(false))
			reported = time.Now()
		}
	}
}

func (r *runner) unfinished() bool {
	for _, st := range r.strands {
		if !st.done {
			return true
		}
	}
	return false
}

func (r *runner) neediest() (neediest *strand) {
	for _, st := range r.strands {
		if st.wantsMore(r.options) && (neediest == nil || st.issued < neediest.issued) {
			neediest = st
		}
	}
	return neediest
}
