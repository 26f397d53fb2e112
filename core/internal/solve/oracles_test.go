package solve

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/classical"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// formula is an oracle for one capital at a time, to nine digits.
func formula(at func(s *scenario.Scenario, capital float64) float64) Solver {
	return func(s *scenario.Scenario, _ refine.Goal, answers []refine.Answer, _ *budget.Clock) {
		for i, capital := range s.Capitals {
			value := at(s, capital)
			answers[i] = refine.Answer{Value: value, Error: 1e-9 * value, Solver: "formula", Accurate: true}
		}
	}
}

// like is the oracle that solves another scenario, which differs by less than a relative 1e-6.
func like(other *scenario.Scenario, solver Solver) Solver {
	return func(_ *scenario.Scenario, goal refine.Goal, answers []refine.Answer, clock *budget.Clock) {
		solver(other, goal, answers, clock)
		for i := range answers {
			answers[i].Error += 1e-6 * answers[i].Value
		}
	}
}

// averagedClosedForm integrates the closed forms for exponential claims over a mixed rate.
var averagedClosedForm = formula(func(s *scenario.Scenario, capital float64) float64 {
	m, mixing := *s.Continuous, s.Continuous.Arrivals.Mixing
	critical := m.Premium.Linear / m.Claims.Mean()
	marks := append(numerics.Graded(mixing.Hazard(critical), -1e-9, 4, 100), numerics.Graded(0, 1e-9, 1.5, 150)...)
	return numerics.Integrate(func(hazard float64) float64 {
		m.Arrivals = &arrivals.Process{Rate: mixing.At(hazard)}
		answers := []refine.Answer{{Value: 1}}
		if m.Arrivals.Rate < critical || !s.Infinite() || m.Interest > 0 {
			classical.ClosedForm(&scenario.Scenario{Capitals: []float64{capital}, Horizon: s.Horizon, Classical: m.AsClassical()}, thorough, answers, nil)
		}
		return answers[0].Value * math.Exp(-hazard)
	}, numerics.Edges(0, 150, marks, []float64{mixing.Hazard(critical)}))
})

// exponentialDeficit is ψ = (1 − R)·e^(−Ru) for exponential claims of mean 1, whose deficit is exponential whatever the
// gaps and the payments. R solves Lundberg's equation for the income of a gap.
var exponentialDeficit = formula(func(s *scenario.Scenario, capital float64) float64 {
	m := s.Continuous
	root := numerics.Root(func(r float64) float64 {
		income := -r*m.Premium.Linear + m.Premium.PaymentRate*(m.Premium.Size.MGF(-r)-1)
		return (math.Log(m.Arrivals.GapLaw().MGF(income)) - math.Log1p(-r)) / r
	}, 1e-6, 1-1e-12, 1e-15)
	return (1 - root) * math.Exp(-root*capital)
})

// firstPassage is the reflection principle, and with interest Harrison's (1977) formula, where claims never come.
var firstPassage = formula(func(s *scenario.Scenario, x float64) float64 {
	m, survival := s.Continuous, numerics.NormalSurvival
	c, sigma := m.Premium.Linear, m.Volatility
	if m.Interest > 0 {
		scale := math.Sqrt(2*m.Interest) / sigma
		return survival(scale*(x+c/m.Interest)) / survival(scale*c/m.Interest)
	}
	deviation := sigma * math.Sqrt(s.Horizon)
	return survival((x+c*s.Horizon)/deviation) + math.Exp(-2*c*x/sigma/sigma)*survival((x-c*s.Horizon)/deviation)
})

// gammaSums is for Y = 1 and shifted exponential losses, whose sum has a gamma law.
var gammaSums = formula(func(s *scenario.Scenario, x float64) float64 {
	return numerics.GammaUpper(s.Horizon, x-s.Horizon*s.Discrete.Loss.Low)
})

// irwinHall is for Y = 1 and uniform losses of width 1: the tail of their sum, from its upper end.
var irwinHall = formula(func(s *scenario.Scenario, x float64) (sum float64) {
	n, room := s.Horizon, s.Horizon*s.Discrete.Loss.High-x
	for k := 0.0; k < room && k <= n; k++ {
		sum += math.Pow(-1, k) * math.Pow(room-k, n) / math.Gamma(k+1) / math.Gamma(n-k+1)
	}
	return sum
})

// dickman is for a constant loss of 1 and uniform Y: the perpetuity has Dickman's law, with the density e^−γ·ρ.
// Up to 2, ρ is 1 and then 1 − ln x.
var dickman = formula(func(_ *scenario.Scenario, x float64) float64 {
	const eulerGamma = 0.5772156649015329
	if x > 1 {
		x = 2*x - 1 - x*math.Log(x)
	}
	return 1 - math.Exp(-eulerGamma)*x
})

// paretoPerpetuity is for a constant loss of 1 and Y with Pareto's law of shape a + 1 and scale 1, which is beta prime
// (1, a + 1). The perpetuity is then beta prime (1, a), by Chamayou and Letac (1991), so its tail has E Y^a = 1.
var paretoPerpetuity = formula(func(s *scenario.Scenario, x float64) float64 {
	return math.Pow(1+x, 1-s.Discrete.Discount.Tail.Index)
})
