package general

import (
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/solve/elements"
)

// buffers is the work space of a solve. Until the way down, all is for values of 0 at the foot of the element above.
type buffers struct {
	afters  dense.Matrix // a profile for each channel
	allFeet dense.Matrix // a row for each element
	ports
}

// ports is what goes into one element's solve and what comes out, for some right-hand sides.
type ports struct {
	// in holds the right-hand side and then the inlets, and out the four others.
	in, out                       dense.Matrix
	solution, after, feet, fluxes dense.Matrix
	scratch                       []float64
}

func (e *equation) newPorts(columns int) ports {
	size, values := e.perElement(), e.channels()*e.Terms
	out := dense.New(size+values+e.states()+e.waits(), columns)
	return ports{
		in: dense.New(size+values+e.waits(), columns), out: out, solution: out.Slice(0, size), after: out.Slice(size, values),
		feet: out.Slice(size+values, e.states()), fluxes: out.Slice(size+values+e.states(), e.waits()), scratch: make([]float64, values*columns),
	}
}

func (e *equation) newBuffers() buffers {
	return buffers{dense.New(e.channels(), e.Size()), dense.New(e.Count(), e.states()), e.newPorts(1)}
}

// overheadPerWait is what a solve spends on the short loops of each wait, in products, unless the element is compact.
const overheadPerWait = 400

// solve replaces x by the solution y of (shift − operator)·y = gain·x + ruin·(the terms that the penalty brings).
func (r *resolvent) solve(x []float64, gain, ruin float64, clock *budget.Clock) {
	size, p := r.perElement(), r.Terms
	for i := range r.levels {
		own, l := x[i*size:][:size], &r.levels[i]
		clear(r.in.Data)
		r.setRight(i, own, gain, ruin)
		r.setInlets(i, ruin)
		if l.compact.Data == nil {
			r.solveElement(i, &r.ports)
		} else {
			clear(r.out.Data)
			l.compact.AddApplied(r.out.Data, 1, r.in.Data)
		}
		copy(own, r.solution.Data)
		copy(r.allFeet.Row(i), r.feet.Data)
		for channel := range r.afters.Rows {
			copy(r.afters.Row(channel)[i*p:], r.after.Data[channel*p:][:p])
		}
		for wait := 0; i == 0 && wait < r.waits(); wait++ {
			r.fluxes.Data[wait] += ruin * r.question.AtOscillation * l.motion.FluxRuin * r.one(wait)
		}
	}
	for i := len(r.levels) - 2; i >= 0; i-- {
		r.addFromAbove(dense.Column(x[i*size:][:size]), i, r.allFeet.Row(i+1))
		r.levels[i].feet.AddApplied(r.allFeet.Row(i), 1, r.allFeet.Row(i+1))
	}
	overhead := overheadPerElement
	if r.levels[0].compact.Data == nil {
		overhead += overheadPerWait * r.waits()
	}
	clock.TickProducts(r.equation.floats*r.gaps.states() + r.floats + len(r.levels)*overhead)
}

// addFromAbove adds to an element's solution what the feet of the next one cause.
func (r *resolvent) addFromAbove(x dense.Matrix, i int, feet []float64) {
	l := &r.levels[i]
	if l.solution.Data != nil {
		l.solution.AddApplied(x.Data, 1, feet)
		return
	}
	inlets := r.in.Slice(0, l.driven.Rows)
	clear(inlets.Data)
	l.driven.AddApplied(inlets.Data, 1, feet)
	r.addResponse(x, i, inlets)
	for channel := range r.channels() {
		l.toAbove.AddApplied(x.Data[channel*l.toAbove.Rows:], 1, feet[channel*l.toAbove.Cols:])
	}
}

func (r *resolvent) setRight(i int, x []float64, gain, ruin float64) {
	p, run := r.Terms, r.perWait()*r.Terms
	for wait := range r.fluxes.Rows { // time stands still in a payment's phases, so they carry nothing over
		dense.AddScaled(r.in.Data[wait*run:], gain, x[wait*run:][:p])
		if i == 0 {
			dense.AddScaled(r.in.Data[wait*run:], ruin*r.question.AtOscillation*r.one(wait), r.levels[0].motion.FromRuin)
		}
	}
}

// setInlets sums what comes from ruin and from the elements below. The fluxes are still those of the last one.
func (r *resolvent) setInlets(i int, ruin float64) {
	p, inlets, states, all := r.Terms, r.levels[i].inlets, r.claims.States(), r.in.Data[r.solution.Rows:]
	for channel, history := range r.levels[i].history {
		own := all[channel*inlets:][:inlets]
		dense.AddScaled(own, ruin*r.gaps.ones[channel/states], r.rows[i].ruin[channel%states*p:][:p])
		if history.Cols > 0 {
			history.AddApplied(own, 1, r.allFeet.Data[i*r.allFeet.Cols-history.Cols:])
		}
		copy(own[p:], r.fluxes.Data[channel*r.gaps.Count():])
	}
	r.eachTerm(i, func(before, after int, factor float64, claim *elements.Claim) {
		if claim.Below.Cols > 0 {
			claim.Below.AddApplied(all[before*inlets:], factor, r.afters.Row(after)[claim.First*p:])
		}
	})
}

// solveElement sets what comes out from what goes in, which it overwrites.
func (r *resolvent) solveElement(i int, at *ports) {
	l, size := &r.levels[i], r.perElement()/r.channels()
	for channel := range r.channels() {
		l.solve(at.solution.Slice(channel*size, size), at.in.Slice(channel*size, size))
	}
	inlets := at.in.Slice(r.perElement(), r.channels()*l.inlets)
	r.addFeedback(inlets, i, at.solution, at.after, at.feet, at.scratch)
	l.closure.Solve(inlets)
	r.addResponse(at.solution, i, inlets)
	r.afterClaim(at.after.Data, at.solution.Data, at.scratch)
	clear(at.feet.Data)
	r.addFeet(at.feet, at.solution)
	clear(at.fluxes.Data)
	if l.passesFlux {
		l.addFluxes(at.fluxes, at.solution)
	}
}

// largestCompact is the size of an element up to which one dense product is faster than many short loops.
const largestCompact = 40

// compactSmallElements prepares for many solves.
func (r *resolvent) compactSmallElements(clock *budget.Clock) {
	if r.perElement() > largestCompact {
		return
	}
	all := r.newPorts(r.in.Rows)
	for i := range r.levels {
		clear(all.in.Data)
		for k := range all.in.Rows {
			all.in.Add(k, k, 1)
		}
		r.solveElement(i, &all)
		r.levels[i].compact = all.out.Columns(0, r.perElement()+r.channels()*r.levels[i].inlets)
		r.floats += len(all.out.Data)
		clock.TickProducts(3 * r.Terms * len(all.out.Data))
	}
}
