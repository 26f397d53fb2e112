package asymptote

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

var tailIntegral = definition{
	id: "tail-integral", name: "Tail integral", kind: "asymptote", about: oneLargeClaim,
	tex:      `\psi(x)\sim \int_0^T\bar F(xe^{\delta t})\,\lambda(dt)`,
	evaluate: func(s *setting) *outcome { return s.integral() },
}

var premiumAdjusted = definition{
	id: "premium-adjusted", name: "Tail integral with premiums", kind: "asymptote", about: oneLargeClaim,
	tex: `\psi(x)\sim \int_0^T\bar F\!\left(xe^{\delta t}+c\,\tfrac{e^{\delta t}-1}{\delta}\right)\lambda(dt)`,
	evaluate: func(s *setting) *outcome {
		if s.Discrete != nil || s.Continuous == nil {
			return nil
		}
		o := s.singleClaimRuins(s.Continuous.Premium.Mean())
		o.theorem = s.tailIntegralTheorem().and(given(s.Continuous.Claims.Tail.Subexponential(),
			"The tail is long (ℒ), so that adding the premiums leaves the limit as it is."))
		o.notes = []string{"This is the expected number of claims that would ruin on their own. It has the limit of the tail integral, and is often far closer at a real capital."}
		return o
	},
}

var tailIntegralLower = definition{
	id: "tail-integral-lower", name: "Lower limit of the tail integral", kind: "lower", about: oneLargeClaim,
	tex:      `\psi(x)\gtrsim L_F\int_0^T\bar F(xe^{\delta t})\,\lambda(dt)`,
	evaluate: func(s *setting) *outcome { return s.limitBound(1) },
}

var tailIntegralUpper = definition{
	id: "tail-integral-upper", name: "Upper limit of the tail integral", kind: "upper", about: oneLargeClaim,
	tex:      `\psi(x)\lesssim L_F^{-k}\int_0^T\bar F(xe^{\delta t})\,\lambda(dt),\quad k=1\text{, or }2\text{ if }T=\infty`,
	evaluate: func(s *setting) *outcome { return s.limitBound(-1 - numerics.Indicator(s.Infinite())) },
}

func (s *setting) tailIntegral() *outcome {
	var o *outcome
	switch {
	case s.Discrete != nil:
		return nil
	case s.Continuous == nil:
		o = &outcome{values: s.each(func(u float64) float64 { return interestAsymptote(s.Classical, u) })}
	default:
		o = s.singleClaimRuins(0)
	}
	if o.theorem = s.tailIntegralTheorem(); o.theorem.source == liNegative {
		o.notes = append(o.notes, "One step of this theorem's proof needs dominated variation. We know of no counter-example to the theorem itself.")
	}
	if m := s.Continuous; m != nil && m.Claims.Tail.Weight == laws.Moderate && !m.Dependence.Independent() && o.theorem.distance() > 0 {
		o.notes = append(o.notes, "Theorem 2 of Li, Li, Lan and Wu (2022) is stated for all subexponential claims, but fails for Weibull claims with a strong Gaussian copula: two claims of x/2 are then likelier than one of x.")
	}
	if c := s.Classical; c != nil && s.Infinite() && c.Interest > 0 {
		o.quantities = []Quantity{quantity("D(u)", s.each(func(u float64) float64 { return decayFactor(c, u) })...)}
		o.notes = append(o.notes, "This asymptote does not need the premium to exceed the expected claims.")
		o.notes = append(o.notes, convergenceRate(c.Tail)...)
	}
	return o
}

func (s *setting) singleClaimRuins(income float64) *outcome {
	m := s.Continuous
	reach := 0.0
	for _, capital := range s.Capitals {
		if end := m.SingleClaimRisk(capital, income, s.Horizon).End; numerics.Finite(end) {
			reach = max(reach, end)
		}
	}
	mean := m.Arrivals.Mean(max(reach, 1e-9/m.Arrivals.Rate), s.clock)
	o, simulated := &outcome{}, false
	o.values = s.each(func(capital float64) float64 {
		risk := m.SingleClaimRisk(capital, income, s.Horizon)
		value, noise := math.NaN(), 0.0
		if numerics.Finite(risk.End) && (m.Interest > 0 || !s.Infinite() || numerics.Finite(m.Claims.Mean())) {
			value, noise = mean(risk)
		}
		o.errors, simulated = append(o.errors, noise), simulated || noise > 0
		return value
	})
	if !simulated {
		o.errors = nil
	}
	return o
}

func (s *setting) limitBound(power float64) *outcome {
	if s.Discrete != nil || s.Continuous == nil {
		return nil
	}
	lf, integral := s.Continuous.Claims.Tail.LF(), s.integral()
	o := &outcome{
		theorem: s.limitBoundTheorem(), quantities: []Quantity{{ID: "lower-limit", Name: "L_F", Values: []float64{lf}}},
		notes: []string{"This bound holds only in the limit of large capital. At a given capital the ruin probability may lie outside it."},
	}
	for i, value := range integral.values {
		o.values = append(o.values, value*math.Pow(lf, power))
		if integral.errors != nil && lf > 0 {
			o.errors = append(o.errors, integral.errors[i]*math.Pow(lf, power))
		}
	}
	return o
}

// weightedTail is ρ·∫ᵤ^∞ f(z)/z dz, which equals ρ·D(u)·F̄(u)/u without the subtraction in D.
func weightedTail(c *scenario.Classical, u float64) float64 {
	if u == 0 {
		return math.NaN()
	}
	end := math.Log(min(c.Law.Quantile(min(c.Law.Hazard(u)+40, laws.MaxHazard)), 1e290) / u)
	if !(end > 0) {
		return 0
	}
	marks := numerics.Graded(0, end*1e-10, 8, end)
	for _, x := range c.Law.Breaks() {
		marks = append(marks, math.Log(x/u))
	}
	kernel := c.Kernel().Value
	return numerics.Integrate(func(t float64) float64 { return kernel(u * math.Exp(t)) }, numerics.Edges(0, end, marks))
}

// interestAsymptote is ψ*.
func interestAsymptote(c *scenario.Classical, u float64) float64 {
	return weightedTail(c, u) / c.Interest
}

// decayFactor is D(u).
func decayFactor(c *scenario.Classical, u float64) float64 {
	return u * weightedTail(c, u) / c.KernelTail(u)
}

// convergenceRate quotes Example 3.2 of Konstantinides, Tang and Tsitsiashvili.
func convergenceRate(tail laws.Tail) []string {
	rate := ""
	switch {
	case tail.Regular() && tail.Index > 1:
		rate = "1/u"
	case tail.Regular() && tail.Index > 0 && tail.Index < 1:
		rate = "u^(−a/(a+1)), where a is the tail index of the equilibrium distribution"
	case tail.Weight == laws.Moderate && tail.Stretch > 0:
		rate = "(log u)^(1/b)·u^(b−1), for a Weibull equilibrium distribution of shape b"
	case tail.Weight == laws.Moderate:
		rate = "(log u)·exp(√(2·log u))/u, for a standard lognormal equilibrium distribution"
	default:
		return nil
	}
	return []string{"When the premium exceeds the expected claims, the relative error falls at least like " + rate + " (Konstantinides, Tang and Tsitsiashvili, Example 3.2)."}
}
