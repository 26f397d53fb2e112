package asymptote

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// The theorems about the tail integral. In their statements the tail is that of the claims net of reinsurance.

func (s *setting) earnsInterest() Hypothesis {
	if s.Continuous == nil {
		return given(s.Classical.Interest > 0, "The force of interest is positive.")
	}
	return given(s.Continuous.Interest > 0, "The force of interest is positive.")
}

func (s *setting) plainReserve() Hypothesis {
	return given(s.Continuous == nil || s.Continuous.FallsOnlyAtClaims(), "The surplus falls only at claims: there is no Brownian term or constant outgo.")
}

func (s *setting) independentClaims() Hypothesis {
	return given(s.Continuous == nil || s.Continuous.Dependence.Independent(), "The claims are independent.")
}

func (s *setting) linearPremium() Hypothesis {
	return given(s.Continuous == nil || s.Continuous.Premium.Size == nil, "The premium comes in at a constant rate.")
}

func (s *setting) poissonArrivals() Hypothesis {
	return given(s.Continuous == nil || s.Continuous.Arrivals.Poisson(), "The claims arrive as a Poisson process.")
}

func (s *setting) renewalArrivals() Hypothesis {
	return given(s.Continuous == nil || s.Continuous.Arrivals.Ordinary(), "The claims arrive as a Poisson or ordinary renewal process.")
}

func (s *setting) endless() Hypothesis { return given(s.Infinite(), "The horizon is infinite.") }

func (s *setting) finiteMean() Hypothesis {
	return given(numerics.Finite(s.Continuous.Claims.Mean()), "The claims have a finite mean.")
}

func (s *setting) longAndDominated() Hypothesis {
	return given(s.Continuous.Claims.Tail.Regular(), "The claims have a long tail of dominated variation (ℒ ∩ 𝒟), as a Pareto distribution has.")
}

func (s *setting) dominated() Hypothesis {
	return given(s.Continuous.Claims.Tail.Dominated(), "The claims have a tail of dominated variation (𝒟): it falls like a power.")
}

func (s *setting) someClaims() Hypothesis {
	process := s.Continuous.Arrivals
	expected := process.Operational(s.Horizon) > 0 && (process.Gap == nil || process.FirstGap.CDF(s.Horizon) > 0)
	return given(expected, "A claim can arrive within the horizon.")
}

func (s *setting) yang(tail Hypothesis) theorem {
	m := s.Continuous
	_, power := m.Arrivals.CountMoments(m.Claims.Tail.Matuszewska())
	return theorem{"Yang, Ma and Lin (2011), Theorem 2.2", []Hypothesis{
		tail, s.finiteMean(),
		{"The claims are extended negatively dependent (END), with one constant for the whole sequence.", m.Dependence.NegativelyOrthant()},
		{"The number of claims has a finite moment of an order above the tail's index J⁺.", power},
		s.earnsInterest(), s.plainReserve(), s.someClaims(),
	}}
}

func (s *setting) wang(tail Hypothesis) theorem {
	process := s.Continuous.Arrivals
	gaps := min(copulas.If(process.Mixing == nil && !process.Seasonal()), process.Dependence.NegativelyOrthant())
	if process.FirstGap != process.Gap {
		gaps = min(gaps, copulas.Unknown)
	}
	return theorem{"Wang, Ding, Wu and Pan (2014), Theorem 1.2", []Hypothesis{
		tail,
		{"Given one very large claim, another is unlikely to be large (Assumption A).", s.Continuous.Dependence.AssumptionA()},
		{"The inter-arrival times share one distribution, and are widely lower orthant dependent (WLOD) with coefficients that obey (1.7).", gaps},
		s.earnsInterest(), s.plainReserve(),
	}}
}

func (s *setting) konstantinides() theorem {
	inClass := s.Continuous != nil && s.Continuous.Claims.Tail.Heavy() && numerics.Finite(s.Continuous.Claims.Mean())
	if s.Continuous == nil {
		inClass = s.Classical.Tail.Subexponential()
	}
	return theorem{"Konstantinides, Tang and Tsitsiashvili, Theorem 1", []Hypothesis{
		given(inClass, "The equilibrium distribution of the claims exists and is in the class 𝒜: subexponential, and not slowly varying."),
		s.independentClaims(), s.poissonArrivals(), s.linearPremium(), s.earnsInterest(), s.plainReserve(),
	}}
}

func (s *setting) tailIntegralTheorem() theorem {
	m := s.Continuous
	if m == nil {
		return s.konstantinides()
	}
	if s.Infinite() {
		return closest(s.wang(given(m.Claims.Tail.Regular(), "The claims have a consistently varying tail (𝒞) with J⁻ > 0, as a Pareto distribution has.")), s.konstantinides())
	}
	subexponential := given(m.Claims.Tail.Subexponential(), "The claims are subexponential (𝒮): a large total comes from one large claim.")
	exponentialMoment, _ := m.Arrivals.CountMoments(math.Inf(1))
	common := []Hypothesis{s.earnsInterest(), s.plainReserve(), s.someClaims()}
	li := []Hypothesis{s.finiteMean(), s.renewalArrivals(), s.linearPremium()}
	independent := []theorem{
		theorem{"Tang (2005) and Wang (2008), as quoted by Yang, Ma and Lin (2011)", []Hypothesis{
			subexponential, s.independentClaims(),
			given(m.Arrivals.IndependentGaps(), "The claims arrive as a Poisson, renewal or delayed renewal process."),
		}}.and(common...),
		theorem{"Wang (2008), Theorem 2.2, as quoted by Yang, Ma and Lin (2011)", []Hypothesis{
			s.longAndDominated(), s.independentClaims(), {"The number of claims has an exponential moment.", exponentialMoment},
		}}.and(common...),
	}
	if m.Interest == 0 { // with interest the papers' theorems are the ones to cite, even where they fail
		independent = append(independent, theorem{"The tail of the compound Poisson total S, since P(S > x + cT) ≤ ψ(x) ≤ P(S > x)", []Hypothesis{
			subexponential, s.independentClaims(), s.poissonArrivals(), s.linearPremium(), given(true, "There is no interest."), s.plainReserve(),
		}})
	}
	dependent := []theorem{
		s.yang(s.longAndDominated()),
		theorem{"Li, Li, Lan and Wu (2022), Theorem 2, for the tails that its proof covers", []Hypothesis{
			s.longAndDominated(), {"Two very large claims hardly ever come together (upper-tail independence).", m.Dependence.UpperTailIndependent()},
		}}.and(li...).and(common...),
		theorem{liNegative, []Hypothesis{
			subexponential, {"The claims are pairwise negatively dependent.", m.Dependence.PairwiseNegative()},
		}}.and(li...).and(common...),
	}
	if m.Dependence.Independent() {
		return closest(append(independent, dependent...)...)
	}
	return closest(dependent...)
}

const liNegative = "Li, Li, Lan and Wu (2022), Theorem 1"

// limitBoundTheorem covers the bounds with L_F. Where the asymptote itself holds with L_F = 1, so do they.
func (s *setting) limitBoundTheorem() theorem {
	stated := s.wang(s.dominated())
	if !s.Infinite() {
		stated = s.yang(s.dominated())
	}
	if exact := s.tailIntegralTheorem(); stated.distance() > 0 && exact.distance() == 0 && s.Continuous.Claims.Tail.Dominated() {
		return exact
	}
	return stated
}
