// Package income draws what comes in between claims: premiums, payments and the Brownian term, discounted.
package income

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

const (
	// bridgeBias bounds the relative error of taking the discounted premium as linear within a Brownian step.
	bridgeBias = 2e-4
	// A step is also short against the time 1/δ, in which the premium's curve bends.
	mostDiscountPerStep = 0.05
	// After this many times σ²/c², the premium has outrun any dip but for a chance of e^−40.
	watchedSpans = 80
)

// Earner follows the income, valued at its time 0.
type Earner struct {
	model *scenario.Continuous
	// Under interest, a step within the watch after a claim is at most fineStep long.
	fineStep, watch, lastClaim float64

	Time, Discount, Income float64
	// Last is the latest step.
	Last Step
}

// Step is a stretch of income, which may end with a payment.
type Step struct {
	Span float64
	// Gain is what came in before any payment, and Dip the lowest that it was on the way.
	Gain, Dip float64
	// Noise is the Brownian part of the gain.
	Noise, Variance float64
	// Payment is discounted. Tilted is the mean of its cell, by which a Tilt weights it.
	Payment, Tilted float64
}

// NewEarner starts at time 0.
func NewEarner(m *scenario.Continuous) Earner {
	e := Earner{model: m, fineStep: math.Inf(1), watch: math.Inf(1), Discount: 1}
	if c := m.Premium.Linear; m.Volatility > 0 && m.Interest > 0 && c != 0 && m.CheckEvery == 0 {
		// The chord of a step Δ is off by cδΔ²/8, and the chance of a dip changes at the rate 2c/σ².
		e.fineStep = min(2*m.Volatility/math.Abs(c)*math.Sqrt(bridgeBias/m.Interest), mostDiscountPerStep/m.Interest)
		if c > 0 {
			e.watch = watchedSpans * m.Volatility * m.Volatility / (c * c)
		}
	}
	return e
}

// RelativeBias bounds the error that the steps bring into a probability of ruin.
func (e *Earner) RelativeBias() float64 {
	return bridgeBias * numerics.Indicator(!math.IsInf(e.fineStep, 1))
}

// LimitSteps keeps every step this short, so that a curve can be drawn through them.
func (e *Earner) LimitSteps(span float64) { e.fineStep, e.watch = min(e.fineStep, span), math.Inf(1) }

// Restart goes back to time 0.
func (e *Earner) Restart() { e.Time, e.Discount, e.Income, e.lastClaim = 0, 1, 0, 0 }

// NoteClaim says that the reserve has just fallen, and may be close to zero.
func (e *Earner) NoteClaim() { e.lastClaim = e.Time }

// Step moves to the next payment, or by one Brownian step, and no further than the given time. The tilt may be nil.
func (e *Earner) Step(stream *random.Stream, to float64, tilt *Tilt) {
	m := e.model
	if e.Time-e.lastClaim < e.watch {
		to = min(to, e.Time+e.fineStep)
	}
	paid := false
	if m.Premium.Size != nil {
		rate := m.Premium.PaymentRate
		if tilt != nil {
			rate *= tilt.laplace
		}
		if next := e.Time + stream.Exponential()/rate; next < to {
			to, paid = next, true
		}
	}
	s := &e.Last
	*s = Step{Span: to - e.Time}
	s.Gain = m.Premium.Linear * e.Discount * numerics.Annuity(m.Interest, s.Span)
	s.Dip = min(s.Gain, 0)
	if m.Volatility > 0 {
		e.addNoise(stream, tilt)
	}
	if e.Time = to; m.Interest > 0 {
		e.Discount = numerics.Exp(-m.Interest * to)
	}
	if paid {
		var hazard float64
		hazard, s.Tilted = tilt.payment(stream)
		s.Payment = e.Discount * m.Premium.Size.At(hazard)
	}
	e.Income += s.Gain + s.Payment
}

func (e *Earner) addNoise(stream *random.Stream, tilt *Tilt) {
	m, s := e.model, &e.Last
	s.Variance = m.Volatility * m.Volatility * e.Discount * e.Discount * numerics.Annuity(2*m.Interest, s.Span)
	s.Noise = math.Sqrt(s.Variance) * stream.Normal()
	if tilt != nil {
		s.Noise -= tilt.theta * s.Variance
	}
	s.Gain += s.Noise
	// The minimum of a Brownian bridge solves dip·(dip − gain) = product.
	product := s.Variance * stream.Exponential() / 2
	root := math.Hypot(s.Gain, 2*math.Sqrt(product))
	if s.Dip = (s.Gain - root) / 2; s.Gain > 0 {
		s.Dip = -2 * product / (s.Gain + root)
	}
}

// UntilRuin cuts the last step short at the time when it used up the reserve that it began with. It must have done so.
func (e *Earner) UntilRuin(stream *random.Stream, reserve float64) Step {
	m, s := e.model, e.Last
	share, order := reserve/-s.Gain, 1.0
	if s.Variance > 0 {
		share, order = firstPassage(stream, reserve, reserve+s.Gain, s.Variance), 2
	}
	cut := Step{Span: share * s.Span, Gain: -reserve, Dip: -reserve, Variance: share * s.Variance}
	if rate := order * m.Interest; rate > 0 { // the share is of a discounted time
		cut.Span = min(s.Span, -math.Log1p(share*math.Expm1(-rate*s.Span))/rate)
	}
	if s.Variance > 0 {
		cut.Noise = cut.Gain - share*(s.Gain-s.Noise)
	}
	return cut
}

// firstPassage is the share of its variance at which a Brownian bridge that reaches zero first does so.
// The odds of that share are inverse Gaussian, drawn by the method of Michael, Schucany and Haas.
func firstPassage(stream *random.Stream, start, end, variance float64) float64 {
	const nearZero = 1e-9
	if start <= 0 {
		return 0
	}
	odds := start / max(math.Abs(end), nearZero*start)
	z := stream.Normal()
	w := odds * z * z * variance / (2 * start * start)
	factor := 1 + w + math.Sqrt(w*(w+2))
	if stream.Uniform()*(1+factor) < factor {
		factor = 1 / factor
	}
	return odds * factor / (1 + odds*factor)
}
