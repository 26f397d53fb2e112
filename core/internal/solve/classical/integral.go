package classical

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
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
	refined := refine.Sequence{Solver: "integral equation", Target: 1e-6, Floor: 5e-9, Luck: refine.HighOrderLuck, Answers: answers}
	for level := range numerics.Refinements {
		if s.Classical.Interest > 0 {
			if refined.Add(withInterest(s.Classical, s.Capitals, level, clock)) {
				return
			}
			continue
		}
		psi := WithoutInterest(s.Classical, s.Capitals, slices.Max(s.Capitals), level, clock)
		values := make([]float64, len(s.Capitals))
		for i, capital := range s.Capitals {
			values[i] = psi.At(capital)
			if capital == 0 && s.Classical.Volatility == 0 {
				values[i] = s.Classical.ExpectedClaims / s.Classical.Premium
			}
		}
		// Rounding in the kernel's mass is magnified by a thin loading.
		if refined.Add(values, 1e-13/scenario.Loading(s.Classical.Premium, s.Classical.ExpectedClaims)) {
			return
		}
	}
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
func withInterest(c *scenario.Classical, capitals []float64, level int, clock *budget.Clock) (values []float64, unseen float64) {
	const negligible = 1e-10
	kernel := c.Kernel()
	march := numerics.Volterra{Kernel: kernel, Constant: c.Premium, Slope: c.Interest, Stops: capitals}.Start(level, clock)
	largest := slices.Max(capitals)
	for beyond := 0.0; ; {
		gain := march.Gain
		panel := march.Step()
		if beyond *= march.Gain / gain; panel.From >= largest {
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
			unseen = 2 * rest / beyond
			break
		}
	}
	values = make([]float64, len(capitals))
	total := march.Gain
	for _, panel := range slices.Backward(march.Solution) {
		total += panel.Mass()
		for i, capital := range capitals {
			if panel.From >= capital {
				values[i] += panel.Mass()
			}
		}
	}
	for i, capital := range capitals {
		if capital == 0 {
			values[i] += march.Gain * march.MassAtZero() / c.Premium
		}
		values[i] = math.Max(0, values[i]/total)
	}
	return values, unseen
}
