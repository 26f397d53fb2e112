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

// Toward returns the tilt that does most for ruin after the span, and about the logarithm of that chance, given the
// logarithm of the chance from each reserve then.
func (o *Outlook) Toward(logChance func(reserve float64) float64) (*Tilt, float64) {
	const finest = 4 // one span's tilt need not be closer than 8%
	natural := o.ladder.Rung(0)
	end := max(o.End(natural), 0)
	reach := o.growth * (math.Sqrt(o.noise) + natural.moment*min(1, natural.model.Premium.PaymentRate*o.annuity))
	slope := o.growth * (logChance(max(end-reach, 0)) - logChance(end+reach)) / (min(end, reach) + reach)
	return o.ladder.climb(slope, finest, func(t *Tilt) float64 { return logChance(max(o.End(t), 0)) - o.Cost(t) })
}

// Dip returns the tilt that leads to ruin within the span, with no claim, and the logarithm of Chernoff's bound on that.
func (o *Outlook) Dip() (*Tilt, float64) {
	m := o.ladder.model
	guess := 1 / (o.reserve + o.ladder.Rung(0).moment)
	switch {
	case m.Volatility > 0:
		guess = max(o.reserve+m.Premium.Linear*o.annuity, 0) / o.noise
	case o.reserve+m.Premium.Linear*o.annuity >= 0:
		return nil, math.Inf(-1)
	}
	tilt, rate := o.ladder.climb(guess, 1, func(t *Tilt) float64 { return t.theta*o.reserve - o.largestCumulant(t) })
	return tilt, min(0, -rate)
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
