package asymptote

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/recursion"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

const gammaPaper = "Risks 5(1):14 (2017)"

var gammaTail = definition{
	id: "gamma-tail", name: "Gamma-like tail", kind: "asymptote", about: discountedSum,
	tex: `\psi(x)\sim \begin{cases}p_*h(y_*)\,E e^{\gamma M_{n-1}}\,\bar F(x/y_*)&y_*<1\\ \frac{(p_*h(1)\,\Gamma(\alpha)\,l)^n\gamma^{n-1}}{\Gamma(n\alpha)}\,x^{n\alpha-1}e^{-\gamma x}&y_*=1\end{cases}`,
	evaluate: func(s *setting) *outcome {
		if s.Discrete == nil {
			return nil
		}
		return s.gammaTail(s.Horizon)
	},
}

var gammaTailPrinted = definition{
	id: "gamma-tail-printed", name: "Gamma-like tail, formula (10) as printed", kind: "asymptote", about: discountedSum,
	tex: `\psi(x)\sim h(1)\,\frac{(p_*\Gamma(\alpha)\,l)^n\gamma^{n-1}}{\Gamma(n\alpha)}\,x^{n\alpha-1}e^{-\gamma x}`,
	evaluate: func(s *setting) *outcome {
		if s.Discrete == nil || s.Discrete.Discount.High != 1 || s.Infinite() {
			return nil
		}
		o := s.gammaTail(1)
		_, h := topOfDiscount(s.Discrete)
		o.theorem = theorem{gammaPaper + ", formula (10) as printed", o.theorem.hypotheses}.and(given(s.Horizon == 1 || math.Abs(h-1) < 1e-9,
			"h(y*) = 1 or n = 1. Otherwise the printed formula lacks a factor h(y*)ⁿ⁻¹."))
		o.notes = []string{"Shown for comparison with the paper only. Each of the n periods contributes a factor h(y*), and the printed formula has one."}
		return o
	},
}

// topOfDiscount returns p*, and h(y*): the limit of P(X > x | Y = y*)/P(X > x).
func topOfDiscount(m *scenario.Discrete) (mass, h float64) {
	top := m.Discount.High
	mass = m.Discount.Survival(math.Nextafter(top, 0))
	if len(m.Discount.AtomsIn(math.Nextafter(top, 0), top)) == 0 {
		mass = 0
	}
	if m.Joint == nil {
		return mass, 1
	}
	return mass, m.Joint.Density(math.Inf(1), 0, scenario.Band{Value: top, High: max(mass, 1e-9)})
}

// boundedAwayFromZero is the verdict on relation (7) with inf h > 0. Every h here is monotone.
func boundedAwayFromZero(m *scenario.Discrete, top float64) copulas.Verdict {
	if m.Joint == nil {
		return copulas.Yes
	}
	lowest := scenario.Band{Value: m.Discount.Low, Low: 1 - max(m.Discount.CDF(m.Discount.Low), 1e-8), High: 1}
	return copulas.If(m.Joint.Settles() && min(top, m.Joint.Density(math.Inf(1), 0, lowest)) > 1e-6*numerics.Indicator(m.Discount.Continuous > 0))
}

// gammaTail evaluates formulas (8) to (11), with the given power of h(y*) in (10).
func (s *setting) gammaTail(powerOfH float64) *outcome {
	m := s.Discrete
	tail, top, n := m.Loss.Tail, m.Discount.High, s.Horizon
	mass, h := topOfDiscount(m)
	o := &outcome{theorem: theorem{gammaPaper + ", Theorem 1, formula (10) with h(y*)ⁿ", []Hypothesis{
		given(tail.Gamma(), "The loss has a gamma-like tail, l·x^(α−1)·e^(−γx) with α > 0."),
		given(top <= 1, "The discount factor never exceeds 1 (y* ≤ 1)."),
		given(mass > 0, "The largest discount factor has positive probability (p* > 0)."),
		{"P(X > x | Y = y) ~ P(X > x)·h(y) uniformly in y, with h bounded away from 0.", boundedAwayFromZero(m, h)},
	}}}
	switch {
	case s.Infinite():
		o.theorem = theorem{gammaPaper + ", Theorem 2, formula (11)", o.theorem.hypotheses}.and(
			given(top < 1, "On an infinite horizon the discount factor stays below 1 (y* < 1)."), given(!m.Terminal, "The event is ruin."))
	case top < 1 && m.Terminal:
		o.theorem.source = gammaPaper + ", Theorem 1, formula (8)"
	case top < 1:
		o.theorem.source = gammaPaper + ", Theorem 1, formula (9)"
	}
	if top > 1 {
		o.notes = append(o.notes, "With y* > 1 the paper's theorems do not apply.")
	} else if mass == 0 {
		o.notes = append(o.notes, "With p* = 0 the formula is 0, and the theorem gives only an order of magnitude: the probability is of smaller order than the rest of the formula.")
	}
	if !tail.Gamma() || top > 1 {
		return o
	}
	alpha, gamma := tail.Power, tail.Rate
	o.quantities = []Quantity{
		quantity("α", alpha), quantity("γ", gamma), quantity("l", math.Exp(tail.LogConstant)),
		quantity("y*", top), quantity("p*", mass), quantity("h(y*)", h),
	}
	if top < 1 {
		moment := s.exponentialMoment(gamma)
		o.quantities = append(o.quantities, quantity(map[bool]string{false: "E e^(γM)", true: "E e^(γS)"}[m.Terminal], moment))
		o.values = s.each(func(x float64) float64 {
			return mass * h * moment * math.Pow(x/top, alpha-1) * math.Exp(tail.LogConstant-gamma*x/top)
		})
	} else if !s.Infinite() {
		constant := n*(math.Log(mass)+numerics.LogGamma(alpha)+tail.LogConstant) + powerOfH*math.Log(h) + (n-1)*math.Log(gamma) - numerics.LogGamma(n*alpha)
		o.values = s.each(func(x float64) float64 { return math.Exp(constant + (n*alpha-1)*math.Log(x) - gamma*x) })
	}
	return o
}

// exponentialMoment is E e^(γ·Mₙ₋₁), or the same for Sₙ₋₁, refined until two grids agree. It is NaN if they do not.
func (s *setting) exponentialMoment(gamma float64) float64 {
	if s.Horizon == 1 {
		return 1
	}
	moment, change := math.NaN(), math.NaN()
	s.clock.Within(supremumWork, func() {
		for level := 0; level < recursion.Levels && !(change < 3e-6); level++ {
			r := recursion.New(s.Discrete, 0, s.Horizon, level, s.clock)
			values, _ := r.Advance(s.Horizon-1, 1e-7, func() []float64 { return []float64{r.Curve().ExponentialMoment(gamma)} })
			if moment, change = values[0], math.Abs(values[0]/moment-1); math.IsNaN(moment) {
				return
			}
		}
	})
	if !(change < 1e-3) {
		return math.NaN()
	}
	return moment
}
