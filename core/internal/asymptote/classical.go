package asymptote

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/lundberg"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/classical"
)

// poissonForm is the compound Poisson model with the scenario's claims, mean claim rate and mean premium.
func (s *setting) poissonForm() *scenario.Classical {
	if s.Classical != nil {
		return s.Classical
	}
	return s.Continuous.AsClassical()
}

func (s *setting) profitable() Hypothesis {
	return given(s.poissonForm().Profitable(), "The premium exceeds the expected claims.")
}

// ultimateTheorem starts with the hypotheses of the classical theory: no interest, for ever.
func (s *setting) ultimateTheorem(source string, own ...Hypothesis) theorem {
	return theorem{source, own}.and(s.profitable(), s.independentClaims(), s.linearPremium(), s.endless(),
		given(s.poissonForm().Interest == 0, "There is no interest."))
}

func forPoisson(evaluate func(s *setting, c *scenario.Classical) *outcome) func(*setting) *outcome {
	return func(s *setting) *outcome {
		if s.Continuous == nil && s.Classical == nil {
			return nil
		}
		return evaluate(s, s.poissonForm())
	}
}

var embrechtsVeraverbeke = definition{
	id: "embrechts-veraverbeke", name: "Embrechts–Veraverbeke", kind: "asymptote", about: heavyClassical,
	tex: `\psi(x)\sim \frac{\rho}{c-\rho}\,\bar F_I(x)`,
	evaluate: forPoisson(func(s *setting, c *scenario.Classical) *outcome {
		o := &outcome{theorem: s.ultimateTheorem("Embrechts and Veraverbeke (1982)",
			given(c.Tail.Subexponential() && numerics.Finite(c.ExpectedClaims), "The equilibrium distribution of the claims is subexponential."),
			s.renewalArrivals(), s.plainReserve())}
		if c.Profitable() {
			o.values = s.each(func(u float64) float64 { return c.KernelTail(u) / (c.Premium - c.ExpectedClaims) })
		}
		return o
	}),
}

// adjustmentCoefficient is Lundberg's R, or NaN if there is none.
func (s *setting) adjustmentCoefficient() float64 {
	plain := *s.Scenario
	if m := s.Continuous; m != nil && s.Discrete == nil { // a formula is shown even where its theorem does not apply
		independent, process := *m, *m.Arrivals
		if process.Dependence = (copulas.Sequence{}); process.Mixing != nil {
			process = *arrivals.NewPoisson(process.Rate)
		}
		independent.Dependence, independent.Arrivals = copulas.Sequence{}, &process
		plain.Continuous = &independent
	}
	return lundberg.Of(&plain, s.clock).Value
}

func (s *setting) withAdjustment(o *outcome, constant float64) *outcome {
	r := s.adjustment()
	o.theorem = o.theorem.and(given(!math.IsNaN(r), "An adjustment coefficient R exists, which needs a light tail."))
	o.values = s.each(func(u float64) float64 { return constant * math.Exp(-r*u) })
	o.quantities = append(o.quantities, quantity("Adjustment coefficient R", r))
	if s.Discrete == nil && s.poissonForm().Tail.Heavy() {
		o.notes = append(o.notes, "No adjustment coefficient exists: with a heavy tail E e^(sX) is infinite for every s > 0. Truncating that integral gives a number, but no bound.")
	}
	return o
}

func (s *setting) volatilityCovered() Hypothesis {
	return given(s.poissonForm().Volatility == 0 || s.Continuous.Arrivals.Poisson(), "There is no Brownian term, or the arrivals are Poisson.")
}

var lundbergBound = definition{
	id: "lundberg-bound", name: "Lundberg's bound", kind: "upper", about: bounded,
	tex: `\psi(x)\le e^{-Rx}`,
	evaluate: func(s *setting) *outcome {
		o := &outcome{notes: []string{"It is a bound for an infinite horizon without interest, and so for any horizon and any interest."}}
		switch m := s.Discrete; {
		case m == nil:
			o.theorem = theorem{"Lundberg's inequality; Sparre Andersen (1957) for renewal arrivals", []Hypothesis{
				s.profitable(), s.independentClaims(), s.linearPremium(), s.renewalArrivals(), s.volatilityCovered(),
			}}
		case m.Discount.High <= 1 && m.Joint == nil:
			o.theorem = theorem{"Lundberg's inequality for a random walk", []Hypothesis{given(m.Loss.Mean() < 0, "The expected net loss is negative.")}}
		default:
			return nil
		}
		return s.withAdjustment(o, 1)
	},
}

var cramerLundberg = definition{
	id: "cramer-lundberg", name: "Cramér–Lundberg", kind: "asymptote", about: lightClassical,
	tex: `\psi(x)\sim C\,e^{-Rx}`,
	evaluate: forPoisson(func(s *setting, c *scenario.Classical) *outcome {
		o := &outcome{theorem: s.ultimateTheorem("Cramér (1930); Dufresne and Gerber (1991) with a Brownian term", s.renewalArrivals(), s.volatilityCovered())}
		r, constant := s.adjustment(), math.NaN()
		switch m := s.Continuous; {
		case math.IsNaN(r):
		case m == nil || m.Arrivals.Gap == nil:
			slope := transformSlope(c, r)
			constant = (c.Premium - c.ExpectedClaims) / (r * (slope + c.Volatility*c.Volatility/2))
		case m.Claims.Phases() != nil && m.Dependence.Independent() && m.Premium.Size == nil && m.Arrivals.Ordinary():
			constant = classical.RenewalConstant(m, r, s.clock)
		default:
			o.theorem = o.theorem.and(Hypothesis{"The constant C is known: for renewal arrivals that needs phase-type claims.", copulas.No})
		}
		o.quantities = []Quantity{{ID: "constant", Name: "Constant C", Values: []float64{constant}}}
		return s.withAdjustment(o, constant)
	}),
}

// transformSlope is the derivative of the model's transform at R. It is NaN where R is too near a pole to tell.
func transformSlope(c *scenario.Classical, r float64) float64 {
	const stepShare, nearestPole = 1e-3, 1e-8
	step := stepShare * max(r, 0.1/c.Law.Typical())
	for ; !numerics.Finite(c.Transform(r + step/stepShare)); step /= 2 {
		if step < stepShare*nearestPole*r {
			return math.NaN()
		}
	}
	return (8*(c.Transform(r+step)-c.Transform(r-step)) - c.Transform(r+2*step) + c.Transform(r-2*step)) / (12 * step)
}

// momentApproximation is for formulas that no theorem supports, except that they are exact for exponential claims.
func (s *setting) momentApproximation(source string, c *scenario.Classical, at func(u float64) float64) *outcome {
	if s.Discrete != nil { // they match the moments of Poisson arrivals
		return nil
	}
	third := numerics.Finite(c.Moment(2))
	o := &outcome{theorem: s.ultimateTheorem(source, given(third, "The claims have a finite third moment."), s.poissonArrivals(), s.plainReserve(),
		given(c.Law.ExponentialRate() > 0, "The claims are exponential, the one case in which it is exact. Otherwise it only matches moments."))}
	if third && c.Profitable() {
		o.values = s.each(at)
	}
	return o
}

var deVylder = definition{
	id: "de-vylder", name: "De Vylder", kind: "approximation", about: anyClassical,
	tex: `\psi(x)\approx \frac{\tilde\lambda}{\tilde\beta\tilde c}\,e^{-(\tilde\beta-\tilde\lambda/\tilde c)\,x}`,
	evaluate: forPoisson(func(s *setting, c *scenario.Classical) *outcome {
		// The exponential model whose reserve has the same first three cumulants.
		beta, margin := 2*c.Moment(1)/c.Moment(2), c.Premium-c.ExpectedClaims
		rho := beta * c.Moment(1)
		return s.momentApproximation("De Vylder (1978)", c, func(u float64) float64 {
			return rho / (rho + margin) * math.Exp(-beta*margin/(rho+margin)*u)
		})
	}),
}

var beekmanBowers = definition{
	id: "beekman-bowers", name: "Beekman–Bowers", kind: "approximation", about: anyClassical,
	tex: `\psi(x)\approx \frac{\rho}{c}\,\bar G_{\alpha,\beta}(x)`,
	evaluate: forPoisson(func(s *setting, c *scenario.Classical) *outcome {
		// The gamma law with the first two moments of the largest loss, given that it is positive.
		margin, atZero := c.Premium-c.ExpectedClaims, c.ExpectedClaims/c.Premium
		first := c.Moment(1) / margin
		mean := first / atZero
		variance := (c.Moment(2)/margin+2*first*first)/atZero - mean*mean
		return s.momentApproximation("Beekman (1969), with Bowers's modification", c, func(u float64) float64 {
			return atZero * numerics.GammaUpper(mean*mean/variance, u*mean/variance)
		})
	}),
}

var diffusion = definition{
	id: "diffusion", name: "Diffusion approximation", kind: "approximation", about: anyClassical,
	tex: `\psi(x)\approx e^{-2(c-\rho)\,x/\sigma^2}`,
	evaluate: forPoisson(func(s *setting, c *scenario.Classical) *outcome {
		variance := 2*c.Moment(1) + c.Volatility*c.Volatility
		if m := s.Continuous; m != nil && m.Arrivals.Gap != nil {
			rate := m.Arrivals.Rate
			variance += c.ExpectedClaims * m.Claims.Mean() * (m.Arrivals.Gap.Moment(2)*rate*rate - 2)
		}
		o := &outcome{theorem: s.ultimateTheorem("Iglehart (1969) and Grandell (1977)",
			given(numerics.Finite(variance), "The claims and the inter-arrival times have finite variances."), s.renewalArrivals(),
			Hypothesis{"The loading is close to 0: the formula is the limit as it vanishes.", copulas.Unknown})}
		if numerics.Finite(variance) && c.Profitable() {
			o.values = s.each(func(u float64) float64 { return math.Exp(-2 * (c.Premium - c.ExpectedClaims) * u / variance) })
		}
		return o
	}),
}
