package general

import (
	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/solve/elements"
)

// resolvent factorises shift − operator, at one pace of the arrivals.
//
// A reserve rises without jumps, so all that an element needs from above is one value for each state, at the foot of the next.
// Going up the mesh, each element's solution is therefore found as an affine function of those values, as in the
// matrix-geometric method for queues. Going down puts them in. The cost is far below that of a dense factorisation.
type resolvent struct {
	*equation
	levels []level
	// floats is the size of its tables.
	floats int
	buffers
}

// level is one element, with all those below it eliminated.
type level struct {
	claimFree
	// These are one channel's response to its inlets, and to its feet in the element above.
	toInlets, toAbove dense.Matrix
	// closure closes the loop from the element's solution back to its inlets.
	closure dense.LU
	// returning says how the inlets depend on the element's own feet, through paths that fall below it and come back.
	returning dense.Matrix
	// history says, by channel, how the claim's value depends on the feet of the elements between its reach and this one.
	history []dense.Matrix
	// These say how the inlets, the value after a claim, the feet and the fluxes depend on the feet of the element above.
	driven, after, feet, fluxes dense.Matrix
	// passesFlux says that the element above takes a flux from this one.
	passesFlux bool
	// A small element also keeps how its solution does, and for many solves its whole solve as one compact matrix.
	solution, compact dense.Matrix
}

func (e *equation) newResolvent(shift, pace float64, clock *budget.Clock) *resolvent {
	r := &resolvent{equation: e, buffers: e.newBuffers(), levels: make([]level, e.Count())}
	states, block := e.states(), e.perWait()*e.Terms
	clock.Reserve(e.floats + e.Count()*(e.gaps.Count()*block*block+states*states))
	for i := range r.levels {
		l := &r.levels[i]
		l.claimFree = e.newClaimFree(i, shift, pace)
		if i > 0 {
			r.levels[i-1].passesFlux = l.inlets > e.Terms
		}
		inlets := e.channels() * l.inlets
		r.floats += inlets*(inlets+2*states) + (e.channels()*e.Terms+states)*states + e.gaps.Count()*block*(block+l.inlets+states/e.channels())
		if l.inlets > e.Terms {
			r.floats += e.waits() * states
		}
		for _, reach := range e.rows[i].reach {
			r.floats += e.gaps.states() * e.Terms * states * max(0, i-reach-1)
		}
	}
	clock.Reserve(e.floats + r.floats + 2*e.perElement()*states)
	for i := range r.levels {
		r.followDown(i, clock)
		r.close(i)
		inlets := e.channels() * r.levels[i].inlets
		clock.TickProducts(overheadPerElement*10 + inlets*inlets*(inlets/3+states+10) + inlets*states*(e.claims.States()+3*e.gaps.Count()*e.perWait()+20) +
			e.gaps.Count()*block*block*(2*block+(states+inlets)/e.channels()))
	}
	return r
}

// overheadPerElement is what a solve spends on an element's short loops, in products.
const overheadPerElement = 600

// followDown finds where claims lead from the i-th element, and climbs back from there by Horner's rule.
func (r *resolvent) followDown(i int, clock *budget.Clock) {
	l, p, states, inlets := &r.levels[i], r.Terms, r.states(), r.levels[i].inlets
	l.returning = dense.New(r.channels()*inlets, states)
	climbs := make([]dense.Matrix, r.channels()) // for each element from the reach on, p rows on the feet of the one above it
	reach := func(channel int) int { return r.rows[i].reach[channel%r.claims.States()] }
	for channel := range climbs {
		climbs[channel] = dense.New((i-reach(channel))*p, states)
	}
	block := dense.New(p, p)
	r.eachTerm(i, func(before, after int, factor float64, claim *elements.Claim) {
		for k := range claim.Below.Cols / p {
			for m := range p {
				copy(block.Row(m), claim.Below.Row(m)[k*p:])
			}
			j := claim.First + k
			climbs[before].Slice((j-reach(before))*p, p).AddProduct(factor, block, r.levels[j].after.Slice(after*p, p))
		}
		clock.TickProducts(len(claim.Below.Data) * (states + 2))
	})
	for channel, climb := range climbs {
		count := climb.Rows / p
		history := dense.New(p, max(0, count-1)*states)
		for k := 1; k < count; k++ {
			history.AddBlock(0, (k-1)*states, 1, climb.Slice((k-1)*p, p))
			climb.Slice(k*p, p).AddProduct(1, climb.Slice((k-1)*p, p), r.levels[reach(channel)+k].feet)
		}
		l.history = append(l.history, history)
		if count > 0 {
			l.returning.AddBlock(channel*inlets, 0, 1, climb.Slice((count-1)*p, p))
		}
		if inlets > p {
			l.returning.AddBlock(channel*inlets+p, 0, 1, r.levels[i-1].fluxes.Slice(channel*r.gaps.Count(), r.gaps.Count()))
		}
		clock.TickProducts(len(history.Data) * (states + 10))
	}
}

// addFeedback adds to the inlets what the i-th element's own solution brings them. after, scratch and feet are work space.
func (r *resolvent) addFeedback(inlets dense.Matrix, i int, x, after, feet dense.Matrix, scratch []float64) {
	p, perChannel := r.Terms, r.levels[i].inlets
	r.afterClaim(after.Data, x.Data, scratch)
	r.eachTerm(i, func(before, from int, factor float64, claim *elements.Claim) {
		inlets.Slice(before*perChannel, p).AddProduct(factor, claim.Own, after.Slice(from*p, p))
	})
	clear(feet.Data)
	r.addFeet(feet, x)
	inlets.AddProduct(1, r.levels[i].returning, feet)
}

// addResponse adds the solution that the inlets cause.
func (r *resolvent) addResponse(x dense.Matrix, i int, inlets dense.Matrix) {
	response := r.levels[i].toInlets
	for channel := range r.channels() {
		x.Slice(channel*response.Rows, response.Rows).AddProduct(1, response, inlets.Slice(channel*response.Cols, response.Cols))
	}
}

// feedbackOf is addFeedback for a response that is the same in every channel, and stays within it. It has a block of
// columns for each channel, and uses that nearly all of the solution is 0.
func (r *resolvent) feedbackOf(i int, response dense.Matrix) dense.Matrix {
	l, p, width := &r.levels[i], r.Terms, response.Cols
	claimStates, perChannel := r.claims.States(), r.states()/r.channels()
	feedback, feet := dense.New(r.channels()*l.inlets, r.channels()*width), dense.New(perChannel, width)
	r.addFeet(feet, response)
	for row := range feedback.Rows {
		dense.Matrix{Rows: r.channels(), Cols: width, Data: feedback.Row(row)}.AddProduct(1,
			dense.Matrix{Rows: r.channels(), Cols: perChannel, Data: l.returning.Row(row)}, feet)
	}
	average, convolved := dense.New(p, width), dense.New(p, width)
	for a := range r.gaps.states() {
		for coming := range r.gaps.states() {
			clear(average.Data)
			for w, weight := range r.gaps.next.Row(a)[coming*r.gaps.Count():][:r.gaps.Count()] {
				dense.AddScaled(average.Data, weight, response.Slice(w*r.perWait()*p, p).Data)
			}
			for _, term := range r.claims.Terms {
				clear(convolved.Data)
				convolved.AddProduct(term.Factor, r.rows[i].claims[term.Measure].Own, average)
				for c, weight := range r.claims.Mix.Row(term.After) {
					if weight != 0 {
						feedback.AddBlock((a*claimStates+term.Before)*l.inlets, (coming*claimStates+c)*width, weight, convolved)
					}
				}
			}
		}
	}
	return feedback
}

// close solves the i-th element for each value at the foot of the next.
func (r *resolvent) close(i int) {
	l, states, values := &r.levels[i], r.states(), r.channels()*r.Terms
	l.toInlets, l.toAbove = l.responses(i)
	loop := r.feedbackOf(i, l.toInlets)
	floats.Scale(-1, loop.Data)
	for k := range loop.Rows {
		loop.Add(k, k, 1)
	}
	l.closure = dense.Factor(loop)
	l.driven = r.feedbackOf(i, l.toAbove)
	l.closure.Solve(l.driven)
	solution := dense.New(r.perElement(), states)
	for channel := range r.channels() {
		solution.AddBlock(channel*l.toAbove.Rows, channel*l.toAbove.Cols, 1, l.toAbove)
	}
	r.addResponse(solution, i, l.driven)
	if r.perElement() <= largestCompact {
		l.solution = solution
	}

	l.after = dense.New(values, states)
	r.afterClaim(l.after.Data, solution.Data, make([]float64, len(l.after.Data)))
	l.feet = dense.New(states, states)
	r.addFeet(l.feet, solution)
	if l.passesFlux {
		l.fluxes = dense.New(r.waits(), states)
		l.addFluxes(l.fluxes, solution)
		for wait := range r.waits() {
			l.fluxes.Add(wait, wait*r.perWait(), l.motion.FluxAbove)
		}
	}
}
