package givenruin

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// Moments holds the orders below which the time of ruin and the deficit have finite moments, given ruin.
type Moments struct {
	Time, Deficit float64
	// WhyLate says why the mean time is infinite, if it is.
	WhyLate string
}

const (
	lateByClaims  = "the tail of the claims is so heavy that one of them can ruin however far the reserve has grown"
	lateByBalance = "the reserve has no drift, and can wander for very long before it falls"
	lateByRate    = "the claim rate can come as close as it likes to using up the premium, and the reserve then wanders for very long"
	lateByWaiting = "the wait for a claim has no finite mean"
	// wandering is the order for a walk with no drift, whose chance of lasting n steps falls like 1/√n.
	wandering = 0.5
)

func tailIndex(law *laws.Law) float64 {
	if law == nil {
		return math.Inf(1)
	}
	return law.Tail.Matuszewska()
}

// MomentsOf is for the scenario's first capital.
//
// A ruinous claim at a bounded reserve leaves a deficit with the claims' own tail. If the reserve grows steadily for ever,
// the one that the claim meets is itself heavy-tailed, which costs the deficit and the time one order.
func MomentsOf(s *scenario.Scenario) Moments {
	m := s.Continuous
	if m == nil {
		moments := Moments{Time: math.Inf(1), Deficit: tailIndex(s.Discrete.Loss)}
		if drift, doubt := s.Discrete.Discount.LogMean(); s.Infinite() && math.Abs(drift) <= doubt {
			moments.limitTime(wandering, lateByBalance)
		}
		return moments
	}
	index := tailIndex(m.Claims)
	moments := Moments{Time: math.Inf(1), Deficit: index}
	if !s.Infinite() || (m.Interest > 0 && (s.Capitals[0] > 0 || m.Premium.Mean() > 0)) {
		return moments
	}
	lowest, mixing := m.Arrivals.Rate, m.Arrivals.Mixing
	highest, critical := lowest, m.Premium.Mean()/m.Claims.Mean()
	if mixing != nil {
		lowest, highest = mixing.Low, mixing.High
	}
	if scenario.Loading(critical, lowest) > 0 {
		moments.Deficit = index - 1
		moments.limitTime(index-1, lateByClaims)
	}
	if !(scenario.Loading(critical, highest) > 0) { // ruin then comes in its own time, after however long a gap or large a payment
		moments.limitTime(min(tailIndex(m.Arrivals.Gap), tailIndex(m.Arrivals.FirstGap), tailIndex(m.Premium.Size)), lateByWaiting)
	}
	const beside = 1e-9
	low, high := critical*(1-beside), critical*(1+beside)
	switch {
	case mixing == nil && scenario.Loading(critical, lowest) == 0, mixing != nil && atomAt(mixing, critical):
		moments.Deficit = index - 1
		moments.limitTime(wandering, lateByBalance)
	case mixing != nil && critical > 0 && mixing.Density(low)+mixing.Density(high) > 0: // the mean time goes like 1/|rate − critical|
		moments.limitTime(1, lateByRate)
	case mixing != nil && critical == 0 && mixing.Low == 0 && m.Volatility == 0: // it goes like 1/rate
		small := beside * mixing.Typical()
		moments.limitTime(math.Round(1e3*math.Log2(mixing.CDF(2*small)/mixing.CDF(small)))/1e3, lateByWaiting)
	}
	return moments
}

func atomAt(law *laws.Law, value float64) bool {
	for _, atom := range law.Atoms {
		if scenario.Loading(value, atom.At) == 0 {
			return true
		}
	}
	return false
}

func (m *Moments) limitTime(order float64, why string) {
	if order < m.Time {
		m.Time, m.WhyLate = order, why
	}
}
