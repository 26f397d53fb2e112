package general

import (
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/solve/elements"
)

// claimFree solves for one channel on one element, given what claims and the neighbours bring. It serves every channel.
type claimFree struct {
	*equation
	pace   float64
	motion elements.Motion
	// inlets is the number of inputs to a channel from below: the value of a claim, and perhaps a flux in each phase.
	inlets int
	// inverses has a block for each phase of the gap.
	inverses []dense.Matrix
}

func (e *equation) newClaimFree(i int, shift, pace float64) claimFree {
	longestWait := e.gaps.Longest()/pace + e.income.longestPause()
	atFoot, atHead := e.crossings[i].cancelled(pace*e.gaps.rate, longestWait), e.crossings[i+1].cancelled(pace*e.gaps.rate, longestWait)
	f := claimFree{equation: e, pace: pace, motion: e.rows[i].motion.Cancelling(atFoot, atHead), inlets: e.Terms}
	if i > 0 && (e.rows[i-1].motion.FallsIn || atFoot > 0) {
		f.inlets += e.gaps.Count()
	}
	p, identity, in := e.Terms, dense.Identity(e.Terms), &e.income
	for w := range e.gaps.Count() {
		if w > 0 && e.gaps.Rates.At(w, w) == e.gaps.Rates.At(w-1, w-1) {
			f.inverses = append(f.inverses, f.inverses[w-1])
			continue
		}
		block := dense.New(e.perWait()*p, e.perWait()*p)
		block.AddBlock(0, 0, shift+e.question.Discount-pace*e.gaps.Rates.At(w, w)+in.paymentRate, identity)
		block.AddBlock(0, 0, -1, f.motion.Own)
		for k := range in.Count() {
			at := (1 + k) * p
			block.AddBlock(0, at, -in.paymentRate*in.Starts[0][k], identity)
			block.AddBlock(at, 0, -in.Exits[k], identity)
			block.AddBlock(at, at, -1, e.rows[i].payment.Own)
			for l, rate := range in.Rates.Row(k) {
				block.AddBlock(at, (1+l)*p, -rate, identity)
			}
		}
		f.inverses = append(f.inverses, dense.Inverse(block))
	}
	return f
}

// solve sets x from the right-hand sides, which it overwrites. A phase leads only to later ones, so those come first.
func (f *claimFree) solve(x, right dense.Matrix) {
	size, run := f.perWait()*f.Terms, f.Terms*x.Cols
	clear(x.Data)
	for w := len(f.inverses) - 1; w >= 0; w-- {
		own := right.Slice(w*size, size)
		for later := w + 1; later < len(f.inverses); later++ {
			if rate := f.gaps.Rates.At(w, later); rate != 0 {
				dense.AddScaled(own.Data, f.pace*rate, x.Data[later*size*x.Cols:][:run])
			}
		}
		x.Slice(w*size, size).AddProduct(1, f.inverses[w], own)
	}
}

// addFluxes adds what each wait passes to the element above, but for the part that depends on that one.
func (f *claimFree) addFluxes(fluxes, x dense.Matrix) {
	own := dense.Matrix{Rows: 1, Cols: f.Terms, Data: f.motion.FluxOwn}
	for wait := range fluxes.Rows {
		fluxes.Slice(wait, 1).AddProduct(1, own, x.Slice(wait*f.perWait()*f.Terms, f.Terms))
	}
}

// responses returns a channel's response to each inlet, and to each of its values at the foot of the element above.
func (f *claimFree) responses(i int) (toInlets, toAbove dense.Matrix) {
	p, row, inlets := f.Terms, &f.rows[i], f.inlets
	states := f.gaps.Count() * f.perWait()
	right, x := dense.New(states*p, inlets+states), dense.New(states*p, inlets+states)
	for state := range states {
		if state%f.perWait() > 0 {
			right.AddBlock(state*p, inlets+state, 1, dense.Column(row.payment.FromAbove))
			continue
		}
		w := state / f.perWait()
		right.AddBlock(state*p, inlets+state, 1, dense.Column(f.motion.FromAbove))
		for m := range p {
			right.Add(state*p+m, m, f.pace*f.gaps.Exits[w])
		}
		if inlets > p {
			right.AddBlock(state*p, p+w, 1, dense.Column(f.motion.FromBelow))
		}
	}
	f.solve(x, right)
	return x.Columns(0, inlets), x.Columns(inlets, states)
}
