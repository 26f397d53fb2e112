package lundberg

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// equation is Lundberg's, in a form whose sides do not overflow before they meet.
type equation struct {
	text       string
	claims     *laws.Law
	profitable bool
	// noise is the relative error of the sides. That of the claims starts below that of the income, and rises through it.
	noise float64
	sides func(r float64) (claims, income float64)
	// written gives the two sides as the text has them.
	written func(r float64) (left, right float64)
}

// nearTheEnd is the share of the abscissa within which rounding decides which side of it an R is on.
const nearTheEnd = 1e-14

func (e equation) excess(r float64) float64 {
	claims, income := e.sides(r)
	if math.IsInf(claims, 1) {
		return claims
	}
	return claims - income
}

func (e equation) solve(clock *budget.Clock) Coefficient {
	tail := e.claims.Tail
	switch {
	case tail.Heavy():
		return none(e.text, heavyTail, makeLight)
	case !e.profitable:
		return none(e.text, unprofitable)
	case tail.Power < 0 && e.excess(tail.Abscissa()*(1-nearTheEnd)) < 0:
		return none(e.text, endsEarly)
	}
	r := numerics.PositiveRoot(func(r float64) float64 {
		clock.Poll()
		if value := e.excess(r); !math.IsNaN(value) {
			return value
		}
		return math.Inf(1) // the search stays below what is unknown
	}, min(1/(e.claims.Scale()+math.Abs(e.claims.Low)), tail.Abscissa()/2))
	switch {
	case r == 0:
		return none(e.text, unprofitable)
	case math.IsInf(r, 1):
		return none(e.text, riskless)
	case math.IsNaN(e.excess(r)):
		return none(e.text, untabulated)
	}
	return Coefficient{Value: r, Error: e.errorAt(r), Equation: e.text, Sides: e.written}
}

// errorAt divides the noise by the slope of the excess. That is convex or nearly so, so a secant from below errs on the safe side.
func (e equation) errorAt(r float64) float64 {
	const secantShare = 0.01
	_, income := e.sides(r)
	slope := -e.excess(r*(1-secantShare)) / (r * secantShare)
	if miss := e.noise * math.Abs(income) / slope; miss > 0 {
		return numerics.Clamp(miss, nearTheEnd*r, r)
	}
	return r
}
