package income

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Outlook is the income over a span of time, from a reserve, in the terms of Cramér's theorem.
type Outlook struct {
	ladder         *Ladder
	reserve, span  float64
	annuity, noise float64 // the discounted length, and the Brownian variance
	growth         float64
}

// Over looks ahead from a reserve.
func (l *Ladder) Over(reserve, span float64) Outlook {
	const largestGrowth = 600 // a logarithm that keeps the reserve finite
	m := l.model
	return Outlook{l, reserve, span, numerics.Annuity(m.Interest, span), m.Volatility * m.Volatility * numerics.Annuity(2*m.Interest, span),
		numerics.Exp(min(m.Interest*span, largestGrowth))}
}

// End is the reserve that the tilt leads to on average, and Cost the logarithm of how unlikely that is.
func (o *Outlook) End(t *Tilt) float64 {
	premium := &t.model.Premium
	return o.growth * (o.reserve + o.annuity*(premium.Linear+premium.PaymentRate*t.moment) - t.theta*o.noise)
}

// Cost goes with End.
func (o *Outlook) Cost(t *Tilt) float64 {
	return t.theta*t.theta*o.noise/2 + t.model.Premium.PaymentRate*o.annuity*(1-t.laplace-t.theta*t.moment)
}

// Way is a tilt, with about the logarithm of the chance of ruin that it accounts for.
type Way struct {
	Tilt      *Tilt
	LogChance float64
}

// Toward returns the two ways that do most for ruin after the span, the likelier first, given the logarithm of the
// chance from each reserve then. One tilt suits one slope of log ψ, and a large claim and a fall of the income differ in that.
func (o *Outlook) Toward(logChance func(reserve float64) float64) [2]Way {
	near := o.nearWay(logChance)
	far := o.farWay(near, logChance)
	if far.LogChance > near.LogChance {
		return [2]Way{far, near}
	}
	return [2]Way{near, far}
}

// coarseStride is enough for one span, whose tilt need not be closer than 8%.
const coarseStride = 4

// nearWay climbs from the slope of log ψ at the usual income.
func (o *Outlook) nearWay(logChance func(reserve float64) float64) Way {
	natural := o.ladder.Rung(0)
	end := max(o.End(natural), 0)
	reach := o.growth * (math.Sqrt(o.noise) + natural.moment*min(1, natural.model.Premium.PaymentRate*o.annuity))
	slope := o.growth * (logChance(max(end-reach, 0)) - logChance(end+reach)) / (min(end, reach) + reach)
	return o.ladder.climb(slope, coarseStride, func(t *Tilt) float64 { return logChance(max(o.End(t), 0)) - o.Cost(t) })
}

// farWay climbs back from the worst income that could matter, on the part of ψ that the near way leaves unexplained.
// That is what lies above the secant of log ψ over one deviation, so a ψ with one slope has none.
func (o *Outlook) farWay(near Way, logChance func(reserve float64) float64) Way {
	natural := o.ladder.Rung(0)
	none := Way{natural, math.Inf(-1)}
	variance := o.noise + natural.model.Premium.PaymentRate*o.annuity*natural.moment*natural.moment
	// Beyond these the income alone is less likely than the near way, or has used up the reserve.
	worst := min(math.Sqrt(-2*near.LogChance/variance), o.End(natural)/o.growth/variance)
	farthest, deviation := o.ladder.Rung(o.ladder.rungOf(worst, coarseStride)), o.growth*math.Sqrt(variance)
	edge := o.End(near.Tilt) - deviation
	if !(max(o.End(farthest), 0) < edge) {
		return none
	}
	atEdge := logChance(edge)
	slope := (atEdge - near.LogChance - o.Cost(near.Tilt)) / deviation
	unexplained := func(t *Tilt) float64 {
		end := max(o.End(t), 0)
		if whole, secant := logChance(end), atEdge+slope*(edge-end); end < edge && whole > secant {
			return whole + numerics.Log(1-numerics.Exp(secant-whole)) - o.Cost(t)
		}
		return none.LogChance
	}
	if unexplained(farthest) == none.LogChance {
		return none
	}
	return o.ladder.climb(worst, coarseStride, unexplained)
}

// Dip returns the way to ruin within the span, with no claim. Its chance is Chernoff's bound.
func (o *Outlook) Dip() Way {
	m := o.ladder.model
	guess := 1 / (o.reserve + o.ladder.Rung(0).moment)
	switch {
	case m.Volatility > 0:
		guess = max(o.reserve+m.Premium.Linear*o.annuity, 0) / o.noise
	case o.reserve+m.Premium.Linear*o.annuity >= 0:
		return Way{nil, math.Inf(-1)}
	}
	best := o.ladder.climb(guess, 1, func(t *Tilt) float64 { return t.theta*o.reserve - o.largestCumulant(t) })
	return Way{best.Tilt, min(0, -best.LogChance)}
}

// largestCumulant is the most that log E e^(−θ·income) reaches within the span.
func (o *Outlook) largestCumulant(t *Tilt) float64 {
	m := t.model
	fall, rise := t.theta*m.Premium.Linear+m.Premium.PaymentRate*(1-t.laplace), t.theta*t.theta*m.Volatility*m.Volatility/2
	switch {
	case rise <= fall:
		return 0
	case rise <= fall*o.growth: // discounting ends the rise before the span is over
		return (rise - fall) * (1 - fall/rise) / (2 * m.Interest)
	}
	return t.theta*t.theta*o.noise/2 - fall*o.annuity
}
