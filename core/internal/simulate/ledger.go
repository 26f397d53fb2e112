package simulate

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
)

// ledger values one path at time 0. Ruin at capital x is x + margin < 0, for the opening margin or any other.
type ledger struct {
	earner
	steady bool // the income is linear, and so needs no simulation

	discounts, amounts []float64
	// margins holds, for each claim, the least of income less claims from it until the next.
	margins []float64
	opening float64
	paid    float64 // all claims
}

func newLedger(sim *Simulator) ledger {
	m := sim.scenario.Continuous
	return ledger{earner: newEarner(sim), steady: m.FallsOnlyAtClaims() && m.Premium.Size == nil}
}

// book values claims of the given sizes and times, and follows the income to the end.
func (l *ledger) book(stream *random.Stream, times, sizes []float64, end float64, path *trail) {
	n := len(times)
	l.discounts, l.amounts, l.margins = resized(l.discounts, n), resized(l.amounts, n), resized(l.margins, n)
	l.reset(path)
	l.opening, l.paid = 0, 0
	if l.steady && path == nil {
		l.bookSteady(times, sizes)
		return
	}
	margin := &l.opening
	for j, t := range times {
		l.advance(stream, t)
		*margin = l.low*roundingSlack - l.paid
		l.discounts[j], l.amounts[j], margin = l.discount, sizes[j]*l.discount, &l.margins[j]
		l.paid += l.amounts[j]
		l.claim(l.amounts[j])
	}
	l.advance(stream, end)
	*margin = l.low*roundingSlack - l.paid
}

func (l *ledger) bookSteady(times, sizes []float64) {
	interest, premium := l.model.Interest, l.model.Premium.Linear*roundingSlack
	n := len(times)
	discounts, amounts, margins, sizes := l.discounts[:n], l.amounts[:n], l.margins[:n], sizes[:n]
	paid := 0.0
	if interest == 0 {
		for j, t := range times {
			paid += sizes[j]
			discounts[j], amounts[j], margins[j] = 1, sizes[j], premium*t-paid
		}
		l.paid = paid
		return
	}
	copy(discounts, times)
	numerics.ExpAll(discounts, -interest, 1, 0)
	perpetuity := 1 / interest
	for j, t := range times {
		annuity := (1 - discounts[j]) * perpetuity
		if z := interest * t; z < 1e-3 {
			annuity = t * (1 - z*(0.5-z*(1.0/6-z*(1.0/24))))
		}
		amounts[j] = sizes[j] * discounts[j]
		paid += amounts[j]
		margins[j] = premium*annuity - paid
	}
	l.paid = paid
}

// shortfall is the least capital that survives the first n claims.
func (l *ledger) shortfall(n int) float64 {
	least := l.opening
	for _, margin := range l.margins[:n] {
		if margin < least || math.IsNaN(margin) {
			least = margin
		}
	}
	if math.IsNaN(least) { // a claim overflowed
		return math.Inf(1)
	}
	return -least / roundingSlack
}
