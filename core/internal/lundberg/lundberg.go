// Package lundberg finds the adjustment coefficient R, for which e^(−R·reserve) is a martingale, and writes its equation.
package lundberg

import (
	"math"
	"strings"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// Coefficient is R, or else the reason why there is none.
type Coefficient struct {
	// Value is NaN where there is none. Error is what that of the generating functions does to it.
	Value, Error float64
	// Cause is the first sentence of the Reason.
	Reason, Cause string
	// Equation has the model's numbers in it. It is empty where the model has no such equation.
	Equation string
	// Sides gives the Equation's two sides at any r. It is nil where there is no R.
	Sides func(r float64) (left, right float64)
}

const (
	heavyTail    = "The claims are heavy-tailed, so E e^(RX) is infinite for every R > 0."
	makeLight    = "A policy limit, or an excess-of-loss treaty with unlimited cover, would make them light."
	unprofitable = "The premium does not exceed the expected claims, so the equation has no positive root."
	riskless     = "No claim can exceed the premium earned before it, so ψ is 0 and R is as large as one likes."
	endsEarly    = "E e^(RX) becomes infinite before the two sides meet, so the equation has no positive root."
	discounted   = "A discount factor that can exceed 1 has no Lundberg equation of this kind."
	untabulated  = "E e^(RX) rests on values past the end of a compound total's table, where that is cut, so R could not be computed."
)

// Method needs a surplus that is a random walk. Interest, a horizon and observation dates only lower ψ, and are left out.
var Method = feature.Method{Name: "Lundberg equation", Handles: feature.ContinuousTime | feature.DiscreteTime | feature.Equilibrium | feature.Horizons |
	feature.Income | feature.Renewals | feature.Seasons | feature.ObservationDates | feature.TerminalDeficit}

// Of finds the coefficient of a scenario. It unwinds when the clock's time is up.
func Of(s *scenario.Scenario, clock *budget.Clock) Coefficient {
	switch m := s.Continuous; {
	case !Method.Admits(s):
		return withoutEquation(claimsOf(s), Method.Obstacle(s)+".")
	case s.Discrete != nil:
		return ofPeriods(s.Discrete, clock)
	case m == nil:
		c := s.Classical
		text := laws.Times(c.ExpectedClaims, mgfText(c.Law, "R", "X")) + " = " + laws.Figure(c.Premium)
		return equation{text, c.Law, c.Profitable(), c.Law.MomentError(), func(r float64) (float64, float64) {
			return c.Law.LogMGF(r), math.Log1p((c.Premium - c.ExpectedClaims) / c.ExpectedClaims)
		}, func(r float64) (float64, float64) {
			return c.ExpectedClaims * math.Exp(c.Law.LogMGF(r)), c.Premium
		}}.solve(clock)
	default:
		return ofContinuous(m, clock)
	}
}

func claimsOf(s *scenario.Scenario) *laws.Law {
	switch {
	case s.Discrete != nil:
		return s.Discrete.Loss
	case s.Continuous != nil:
		return s.Continuous.Claims
	}
	return s.Classical.Law
}

// withoutEquation names a heavy tail first, since that alone leaves no R.
func withoutEquation(claims *laws.Law, reason string) Coefficient {
	if claims.Tail.Heavy() {
		return none("", heavyTail, reason)
	}
	return none("", reason)
}

func none(equation string, sentences ...string) Coefficient {
	return Coefficient{Value: math.NaN(), Reason: strings.Join(sentences, " "), Cause: sentences[0], Equation: equation}
}

func mgfText(law *laws.Law, at, name string) string {
	if text := law.MGFText(at); text != "" {
		return text
	}
	return "E e^(" + at + "·" + name + ")"
}

func ofPeriods(m *scenario.Discrete, clock *budget.Clock) Coefficient {
	if m.Discount.High > 1 {
		return withoutEquation(m.Loss, discounted)
	}
	text := mgfText(m.Loss, "R", "X") + " = 1"
	if m.Loss.High <= 0 && m.Loss.Inexact == nil {
		return none(text, riskless)
	}
	offset := m.Loss.Scale() + math.Abs(m.Loss.Mean()) // gives both sides the size of the terms that cancel
	return equation{text, m.Loss, m.Loss.Mean() < 0, m.Loss.MomentError(), func(r float64) (float64, float64) {
		return m.Loss.LogMGF(r)/r + offset, offset
	}, func(r float64) (float64, float64) {
		return math.Exp(m.Loss.LogMGF(r)), 1
	}}.solve(clock)
}

func ofContinuous(m *scenario.Continuous, clock *budget.Clock) Coefficient {
	e := equation{claims: m.Claims, profitable: scenario.Loading(m.Premium.Mean(), m.ExpectedClaims()) > 0, noise: m.Claims.MomentError()}
	// income is −log E e^(−R·income) per unit of time.
	income := func(r float64) float64 {
		rate := r * (m.Premium.Linear - r*m.Volatility*m.Volatility/2)
		if m.Premium.Size != nil {
			rate -= m.Premium.PaymentRate * math.Expm1(m.Premium.Size.LogMGF(-r))
		}
		return rate
	}
	if m.Premium.Size != nil {
		e.noise += m.Premium.Size.MomentError()
	}
	claims, gap := mgfText(m.Claims, "R", "X"), m.Arrivals.Gap
	if gap == nil {
		e.text = laws.Times(m.Arrivals.Rate, "("+claims+" − 1)") + " = " + incomeText(m)
		e.sides = func(r float64) (float64, float64) {
			return m.Arrivals.Rate * math.Expm1(m.Claims.LogMGF(r)) / r, income(r) / r
		}
		e.written = func(r float64) (float64, float64) { return m.Arrivals.Rate * math.Expm1(m.Claims.LogMGF(r)), income(r) }
		return e.solve(clock)
	}
	at := "−(" + incomeText(m) + ")"
	if m.Premium.Size == nil && m.Volatility == 0 {
		at = laws.Times(-m.Premium.Linear, "R")
	}
	e.text, e.noise = claims+" · "+mgfText(gap, at, "W")+" = 1", e.noise+gap.MomentError()
	if m.FallsOnlyAtClaims() && m.Claims.High <= m.Premium.Linear*gap.Low && m.Claims.Inexact == nil {
		return none(e.text, riskless)
	}
	e.sides = func(r float64) (float64, float64) { return m.Claims.LogMGF(r) / r, -gap.LogMGF(-income(r)) / r }
	e.written = func(r float64) (float64, float64) { return math.Exp(m.Claims.LogMGF(r) + gap.LogMGF(-income(r))), 1 }
	return e.solve(clock)
}

func incomeText(m *scenario.Continuous) string {
	var terms []string
	if m.Premium.Linear != 0 || m.Premium.Size == nil {
		terms = append(terms, laws.Times(m.Premium.Linear, "R"))
	}
	if m.Premium.Size != nil {
		terms = append(terms, laws.Times(m.Premium.PaymentRate, "(1 − "+mgfText(m.Premium.Size, "−R", "Y")+")"))
	}
	if m.Volatility > 0 {
		terms = append(terms, laws.Times(-m.Volatility*m.Volatility/2, "R²"))
	}
	return laws.Plus(terms...)
}

// Bounds reports whether ψ ≤ e^(−R·capital) is proved, where there is an R. Seasons that run ahead of their mean, and a
// first gap of its own, can bring ruin sooner. Between the claims of a renewal process the reserve must not fall.
func Bounds(s *scenario.Scenario) bool {
	m := s.Continuous
	if m == nil || s.Discrete != nil {
		return true
	}
	return m.Arrivals.Lead() == 0 && (m.Arrivals.Gap == nil || (m.Arrivals.Ordinary() && m.FallsOnlyAtClaims()))
}
