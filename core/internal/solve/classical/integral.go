package classical

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/kept"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// HasIntegralEquation holds for the compound Poisson model on an infinite horizon, unless there is both interest and volatility.
func HasIntegralEquation(s *scenario.Scenario) bool {
	c := s.Classical
	return c != nil && c.Premium > 0 && (c.Volatility == 0 || c.Interest == 0)
}

// IntegralEquation solves the compound Poisson model on an infinite horizon.
func IntegralEquation(s *scenario.Scenario, _ refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	const ofPanels, ofKernel = 5e-9, 1e-13
	c, reach := s.Classical, s.Reach()
	refined := refine.Sequence{Solver: "integral equation", Target: refine.SixDigits, Answers: answers}
	rounding := ofPanels
	if c.Interest == 0 { // a thin loading magnifies it
		rounding += ofKernel / scenario.Loading(c.Premium, c.ExpectedClaims)
	}
	for level := range numerics.Refinements {
		psi := kept.Result(s.Kept.Part(refined.Solver, reach, level), clock, func() (solution, int) {
			if c.Interest > 0 {
				return withInterest(c, reach, level, clock)
			}
			return withoutInterest(c, reach, level, clock)
		})
		if refined.Add(func(i int) refine.Reading {
			value := psi.at(s.Capitals[i])
			return refine.Reading{Value: value, Class: refine.Analytic, Unseen: refine.Unseen{Truncation: psi.truncation * value, Rounding: rounding * value}}
		}) {
			return
		}
	}
}

// solution is ψ at every capital up to a reach, with the share of it that may be left out.
type solution struct {
	at         func(capital float64) float64
	truncation float64
}

// panelFloats is about the size of a panel.
const panelFloats = 16

func withoutInterest(c *scenario.Classical, reach float64, level int, clock *budget.Clock) (solution, int) {
	psi := WithoutInterest(c, nil, reach, level, clock)
	return solution{at: func(capital float64) float64 {
		if capital == 0 && c.Volatility == 0 {
			return c.ExpectedClaims / c.Premium
		}
		return psi.At(capital)
	}}, panelFloats * len(psi)
}

// WithoutInterest returns ψ₀ up to at least the given reserve, from (σ²/2)·ψ′ + c·ψ = ρ·F̄ + ρ·ψ∗dF,
// which with volatility is Dufresne and Gerber's equation. The model has to be profitable.
func WithoutInterest(c *scenario.Classical, stops []float64, upTo float64, level int, clock *budget.Clock) numerics.Piecewise {
	march := numerics.Volterra{
		Kernel: c.Kernel(), KernelTail: c.KernelTail, Diffusion: c.Volatility * c.Volatility / 2, Constant: c.Premium, Stops: stops,
	}.Start(level, clock)
	for {
		if panel := march.Step(); panel.To >= upTo || panel.Mean() < refine.Smallest*1e-3 {
			return march.Solution
		}
	}
}

// withInterest marches g = −ψ′/(1 − ψ(0)), which obeys (c + ru)·g = ρ·f + ρ·g∗f, until what is left of it is negligible.
func withInterest(c *scenario.Classical, reach float64, level int, clock *budget.Clock) (psi solution, floats int) {
	const negligible = 1e-10
	kernel := c.Kernel()
	march := numerics.Volterra{Kernel: kernel, Constant: c.Premium, Slope: c.Interest}.Start(level, clock)
	for beyond := 0.0; ; {
		gain := march.Gain
		panel := march.Step()
		if beyond *= march.Gain / gain; panel.From >= reach {
			beyond += panel.Mass()
		}
		// Past the body g falls at least like a power of u, and never below its source.
		rest := math.Abs(panel.Mean()) * panel.To / min(1, c.Law.Tail.Matuszewska())
		march.Slack = max(1, beyond/(100*rest+1e-305))
		if panel.To > kernel.Scale && rest <= negligible*beyond+refine.Smallest*1e-6 &&
			march.Gain*c.Law.Survival(panel.To) <= negligible*beyond+refine.Smallest {
			break
		}
		if panel.To > 1e290 {
			psi.truncation = 2 * rest / beyond
			break
		}
	}
	g, total, atZero := march.Solution, march.Gain+march.Solution.MassAbove(0), march.Gain*march.MassAtZero()/c.Premium
	psi.at = func(capital float64) float64 {
		return max(0, g.MassAbove(capital)+atZero*numerics.Indicator(capital == 0)) / total
	}
	return psi, panelFloats * len(g)
}
