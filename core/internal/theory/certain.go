// Package theory holds the shortcuts: the cases in which a theorem makes ruin certain, impossible or negligible.
// Each checks every hypothesis that its proof needs, and says nothing otherwise.
package theory

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// The shortcuts. One that does not handle a feature says nothing.
var (
	Certainties = feature.Method{Name: "proof that ruin is certain or impossible", Handles: feature.Continuous | feature.ObservationDates | feature.Discrete | feature.Equilibrium}
	Chernoff    = feature.Method{Name: "Chernoff bound", Handles: feature.Continuous&^feature.MixedRate&^feature.MarkovChain | feature.ObservationDates | feature.Discrete}
	LowerBounds = feature.Method{Name: "lower bound", Handles: feature.Continuous | feature.ObservationDates | feature.Discrete}
)

// Certainty is a probability of 0 or 1, with the reason.
type Certainty struct {
	Probability float64
	Reason      string
}

// Certain returns nil unless theory alone settles the probability. Its error is for a model on a boundary, where
// no method could tell the side.
func Certain(s *scenario.Scenario, capital float64) (*Certainty, error) {
	found, err := certain(s, capital)
	if found != nil && found.Probability == 0 && s.Inexactness() != nil { // a law that is cut off only seems to end
		return nil, err
	}
	return found, err
}

func certain(s *scenario.Scenario, capital float64) (*Certainty, error) {
	switch c := s.Classical; {
	case !Certainties.Admits(s):
	case s.Continuous != nil:
		return certainContinuous(s.Continuous, capital, s.Horizon)
	case c == nil:
		return certainDiscrete(s.Discrete, capital, s.Horizon)
	case c.Interest == 0:
		return withoutLoading(balance{c.Premium, c.ExpectedClaims, 0}, capital/c.Law.Typical())
	}
	return nil, nil
}

func certainContinuous(m *scenario.Continuous, capital, horizon float64) (*Certainty, error) {
	switch {
	case m.Volatility > 0 && capital == 0 && m.CheckEvery == 0:
		return &Certainty{1, "Ruin is certain at capital 0: a Brownian term dips below its start at once."}, nil
	case m.FallsOnlyAtClaims() && horizon <= m.Arrivals.Idle():
		return &Certainty{0, "Ruin is impossible: the horizon ends before the first season with claims."}, nil
	case survivesTheWorst(m, capital, horizon):
		return &Certainty{0, "Ruin is impossible at some of these capitals: even the largest claims, at the shortest inter-arrival times, leave a surplus."}, nil
	case numerics.Finite(horizon) || m.Interest > 0:
		return nil, nil
	case steadyAtZeroLoading(m) && (m.Arrivals.FirstGap.Low < m.Arrivals.FirstGap.High || m.CheckEvery > 0):
		return nil, fault.Unsupported("horizon", "with constant claims that exactly use up the premium, the surplus only repeats itself. Use a finite horizon.")
	}
	mixing := m.Arrivals.Mixing
	switch {
	case mixing == nil:
		return withoutLoading(balance{m.Premium.Mean(), m.ExpectedClaims(), m.ReinsuranceCost}, depth(m, capital))
	case mixing.Low > 0:
		return withoutLoading(balance{m.Premium.Mean(), mixing.Low * m.Claims.Mean(), m.ReinsuranceCost}, depth(m, capital))
	case mixing.CDF(0) == 0 && (m.Premium.Mean()+m.ReinsuranceCost == 0 || math.IsInf(m.Claims.Mean(), 1)):
		return &Certainty{1, noLoading}, nil
	}
	return nil, nil
}

const noLoading = "Ruin is certain: the horizon is infinite, there is no interest, and the premium does not exceed the expected claims."

// depth is about the share of the paths that a small loading saves, over that loading: the capital in mean claims, over
// the variance of a step in squared mean claims. Dependence may shrink that variance.
func depth(m *scenario.Continuous, capital float64) float64 {
	unit := m.Claims.Limited(1, m.Claims.Quantile(30))
	variance := 1.0 // of an exponential gap
	if gap := m.Arrivals.Gap; gap != nil {
		variance = min(1, gap.Moment(2)/gap.Mean()/gap.Mean()-1+m.Claims.Moment(2)/m.Claims.Mean()/m.Claims.Mean()-1)
	}
	kept := (1 - math.Abs(m.Dependence.Tau)) * (1 - math.Abs(m.Arrivals.Dependence.Tau))
	return (1 + capital/unit) / (max(variance, 0) * kept * kept)
}

// mostSavedAtATie is the share of the paths that a loading lost in rounding may save, for it to be taken as none.
const mostSavedAtATie = 1e-8

// balance is the net premium and the expected claims. What was paid for reinsurance adds to the premium's rounding.
type balance struct{ premium, claims, paidOut float64 }

// withoutLoading is the theorem of Chung and Fuchs, for an endless horizon and no interest. It holds for every
// copula in the catalogue: each has a density near its upper corner, so no sum of dependent terms stays bounded.
func withoutLoading(b balance, depth float64) (*Certainty, error) {
	switch rounding := numerics.Rounding * (b.claims + b.paidOut); {
	case b.premium+numerics.Rounding*b.paidOut <= b.claims:
		return &Certainty{1, noLoading}, nil
	case b.premium > b.claims+rounding:
		return nil, nil
	case !(depth*rounding/b.claims <= mostSavedAtATie):
		return nil, fault.Unsupported("premium", "this equals the expected claims to 14 digits, and here the answer turns on the digits after those. "+
			"Give a loading that is clearly positive, or not positive.")
	}
	return &Certainty{1, "The premium equals the expected claims to 14 digits, and is taken as equal. " + noLoading}, nil
}

func steadyAtZeroLoading(m *scenario.Continuous) bool {
	gap := m.Arrivals.Gap
	return gap != nil && gap.Low == gap.High && m.Claims.Low == m.Claims.High && m.Volatility == 0 && m.Premium.Size == nil &&
		scenario.Loading(m.Premium.Linear, m.ExpectedClaims()) == 0
}

// covers reports whether an amount pays a cost, where typed decimals that tie count as a tie. A cost of 0 has underflowed.
func covers(amount, cost float64) bool {
	return cost > 0 && numerics.Finite(cost) && amount >= cost*(1-numerics.Rounding)
}

// survivesTheWorst follows the path with the largest claims at the shortest gaps, and no random premiums.
func survivesTheWorst(m *scenario.Continuous, capital, horizon float64) bool {
	if m.Arrivals.Gap == nil || !m.FallsOnlyAtClaims() {
		return false
	}
	first, gap, claim := m.Arrivals.FirstGap.Low, m.Arrivals.Gap.Low, m.Claims.High
	if first > arrivals.Reach(horizon) {
		return true
	}
	reserve := scenario.Accumulate(capital, m.Premium.Linear, m.Interest, first)
	if gap == 0 || !covers(reserve, claim) {
		return false
	}
	reserve = max(0, reserve-claim)
	// The income of one gap is compared with a claim, and not one reserve with the next, which a huge capital would round away.
	if covers((m.Premium.Linear+m.Interest*reserve)*numerics.Annuity(-m.Interest, gap), claim) {
		return true
	}
	// The reserve falls with each claim, so the last one decides. All is discounted to the first.
	span := gap * math.Floor((arrivals.Reach(horizon)-first)/gap)
	annuity := numerics.Annuity(m.Interest, span)
	return span == 0 || numerics.Finite(span) && covers(reserve+m.Premium.Linear*annuity, claim*annuity/numerics.Annuity(-m.Interest, gap))
}

func certainDiscrete(m *scenario.Discrete, capital, horizon float64) (*Certainty, error) {
	if m.Loss.High <= 0 {
		return &Certainty{0, "Ruin is impossible: the net loss is never positive."}, nil
	}
	if math.IsInf(horizon, 1) {
		switch drift, doubt := m.Discount.LogMean(); {
		case drift >= doubt:
			return unboundedDiscounting(m)
		case drift >= -doubt:
			return nil, fault.Unsupported("discount", "E ln Y is too close to 0 to tell its sign, on which an infinite horizon turns. Use a finite horizon.")
		}
	}
	if covers(capital, m.Loss.High*m.LargestAnnuity(horizon)) {
		return &Certainty{0, "Ruin is impossible at some of these capitals: even the largest losses, least discounted, stay within them."}, nil
	}
	return nil, nil
}

// unboundedDiscounting answers for E ln Y ≥ 0. The reserve, x/Y − X each period, then keeps coming back to a
// bounded set, so ruin is certain as long as some run of periods leads from there to ruin.
func unboundedDiscounting(m *scenario.Discrete) (*Certainty, error) {
	switch {
	case m.Terminal:
		return nil, fault.Unsupported("horizon", "with E ln Y ≥ 0 the discounted losses do not converge, so there is no terminal value. Use a finite horizon.")
	case m.Joint != nil && !math.IsInf(m.Loss.High, 1) && m.Joint.Density(m.Loss.High, m.Loss.Survival(0)/2,
		scenario.Band{Value: m.Discount.High, High: m.Discount.Survival(1)}) <= 0:
		return nil, fault.Unsupported("horizon", "with E ln Y ≥ 0 and a dependence that keeps losses and high discount factors apart, no theorem settles the infinite horizon.")
	}
	return &Certainty{1, "Ruin is certain: with E ln Y ≥ 0 the surplus does not grow in the long run, and some run of losses exhausts it."}, nil
}
