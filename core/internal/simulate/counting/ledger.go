package counting

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/simulate/income"
)

// ledger values one path at time 0. Ruin at capital x is x + margin < 0, for the opening margin or any other.
type ledger struct {
	model  *scenario.Continuous
	earner income.Earner
	clock  *budget.Clock
	steady bool // the income is linear, and so needs no simulation

	discounts, annuities, ones, amounts []float64
	// margins holds, for each claim, the least of income less claims from it until the next.
	margins []float64
	opening float64
	paid    float64 // all claims
}

func newLedger(m *scenario.Continuous) ledger {
	return ledger{model: m, earner: income.NewEarner(m), steady: m.FallsOnlyAtClaims() && m.Premium.Size == nil && m.CheckEvery == 0}
}

// book values claims of the given sizes and times, and follows the income to the end.
func (l *ledger) book(stream *random.Stream, times, sizes []float64, end float64) {
	n := len(times)
	l.discounts, l.amounts, l.margins = resized(l.discounts, n), resized(l.amounts, n), resized(l.margins, n)
	l.opening, l.paid = 0, 0
	if l.steady {
		l.bookSteady(times, sizes)
		return
	}
	if l.model.CheckEvery > 0 {
		l.bookChecked(stream, times, sizes, end)
		return
	}
	l.earner.Restart()
	margin := &l.opening
	for j, t := range times {
		*margin = l.lowestIncome(stream, t)*roundingSlack - l.paid
		l.amounts[j], margin = sizes[j]*l.earner.Discount, &l.margins[j]
		l.paid += l.amounts[j]
		l.earner.NoteClaim()
	}
	*margin = l.lowestIncome(stream, end)*roundingSlack - l.paid
}

// lowestIncome follows the income until a time.
func (l *ledger) lowestIncome(stream *random.Stream, until float64) float64 {
	e := &l.earner
	lowest := e.Income
	for e.Time < until {
		before := e.Income
		e.Step(stream, until, nil)
		lowest = min(lowest, before+e.Last.Dip)
		l.clock.Tick(1)
	}
	return lowest
}

func (l *ledger) bookSteady(times, sizes []float64) {
	n, premium, paid := len(times), l.model.Premium.Linear*roundingSlack, 0.0
	discounts, annuities := l.discountAll(times)
	discounts, annuities, amounts, margins := discounts[:n], annuities[:n], l.amounts[:n], l.margins[:n]
	for j, size := range sizes[:n] {
		amounts[j] = size * discounts[j]
		paid += amounts[j]
		margins[j] = premium*annuities[j] - paid
	}
	l.paid = paid
}

// discountAll returns e^(−δt) at each time, and the present value of a unit income until then.
func (l *ledger) discountAll(times []float64) (discounts, annuities []float64) {
	interest := l.model.Interest
	l.discounts = resized(l.discounts, len(times))
	if interest == 0 {
		for len(l.ones) < len(times) {
			l.ones = append(l.ones, 1)
		}
		copy(l.discounts, l.ones)
		return l.discounts, times
	}
	l.annuities = resized(l.annuities, len(times))
	discounts, annuities = l.discounts[:len(times)], l.annuities[:len(times)]
	copy(discounts, times)
	numerics.ExpAll(discounts, -interest, 1, 0)
	perpetuity := 1 / interest
	for j, t := range times {
		annuities[j] = (1 - discounts[j]) * perpetuity
		if z := interest * t; z < 1e-3 {
			annuities[j] = t * (1 - z*(0.5-z*(1.0/6-z*(1.0/24))))
		}
	}
	return discounts, annuities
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
