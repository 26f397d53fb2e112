// Package general solves the backward equation of a reserve with a background state:
//
//	∂ψ/∂t = (c + ru)·∂ψ/∂u + ½σ²·∂²ψ/∂u² + D⁰·ψ + D¹·(∫ψ(u − x) dB(x) + B̄(u)) + ν·(∫ψ(u + y) dG(y) − ψ)
//
// Each part of a model enters it in a file of its own: claims.go, renewal.go, income.go, seasons.go and mixed.go.
// docs/solvers.md describes the method.
package general

import (
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// background is all that a path remembers beside its reserve.
//
// A channel is a state of the gaps' sequence with a state of the claims'. It stays the same from one claim to the next.
// Within a channel a path runs through the phases of a gap, and in each of those it may pause for the phases of a payment.
type background struct {
	claims claimStates
	gaps   gapStates
	income income
}

func newBackground(s *scenario.Scenario, r Round, clock *budget.Clock) background {
	return background{newClaimStates(s, r, clock), newGapStates(s, r, clock), newIncome(s, r, clock)}
}

func (b *background) channels() int { return b.gaps.states() * b.claims.States() }

// waits is the number of pairs of a channel and a gap's phase: the states in which time passes.
func (b *background) waits() int { return b.channels() * b.gaps.Count() }

// perWait counts a wait itself and its payment's phases.
func (b *background) perWait() int { return 1 + b.income.Count() }

func (b *background) states() int { return b.waits() * b.perWait() }

// one is the coefficient of the constant 1 in a wait.
func (b *background) one(wait int) float64 {
	channel, c := wait/b.gaps.Count(), b.claims.States()
	return b.gaps.ones[channel/c] * b.claims.Ones[channel%c] * b.gaps.Ones[wait%b.gaps.Count()]
}

// addGapAverage averages over the phases and the states of the gap that begins, with one row of weights.
// x holds a run of numbers for each state, and sum one for each state of the claims.
func (b *background) addGapAverage(sum, weights, x []float64) {
	run, phases := len(x)/b.states(), b.gaps.Count()
	for k, weight := range weights {
		for c := 0; c < b.claims.States() && weight != 0; c++ {
			wait := (k/phases*b.claims.States()+c)*phases + k%phases
			dense.AddScaled(sum[c*run:], weight, x[wait*b.perWait()*run:][:run])
		}
	}
}

// afterClaim sets y to the value just after a claim, in each channel. It may overwrite scratch, which is as long.
func (b *background) afterClaim(y, x, scratch []float64) {
	c, run := b.claims.States(), len(x)/b.states()
	clear(y)
	for a := range b.gaps.states() {
		part := y[a*c*run:][:c*run]
		if c == 1 {
			b.addGapAverage(part, b.gaps.next.Row(a), x)
			continue
		}
		clear(scratch[:c*run])
		b.addGapAverage(scratch, b.gaps.next.Row(a), x)
		dense.Matrix{Rows: c, Cols: run, Data: part}.AddProduct(1, b.claims.Mix, dense.Matrix{Rows: c, Cols: run, Data: scratch})
	}
}

// addStart adds the value at time 0.
func (b *background) addStart(sum, x []float64) {
	run := len(x) / b.states()
	byClaim := make([]float64, b.claims.States()*run)
	b.addGapAverage(byClaim, b.gaps.first, x)
	for c, weight := range b.claims.Start {
		dense.AddScaled(sum, weight, byClaim[c*run:][:run])
	}
}
