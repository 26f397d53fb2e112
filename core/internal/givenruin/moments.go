package givenruin

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// Method says for which models it is known whether the moments given ruin are finite.
var Method = feature.Method{Name: "distribution of the time of ruin", Handles: feature.Continuous | feature.ObservationDates | feature.Discrete}

// Moments holds the orders below which the time of ruin and the deficit have finite moments, given ruin.
type Moments struct {
	Time, Deficit float64
	// SteadyMean says that the mean deficit given the path has a finite variance, whatever the deficit has.
	SteadyMean bool
	// WhyLate says why the mean time is infinite, if it is.
	WhyLate string
}

const (
	lateByClaims  = "the tail of the claims is so heavy that one of them can ruin however far the surplus has grown"
	lateByBalance = "the surplus has no drift, and can wander for very long before it falls"
	lateByRate    = "the claim rate can come as close as it likes to using up the premium, and the surplus then wanders for very long"
	lateByWaiting = "the wait for a claim has no finite mean"
	// wandering is the order for a walk with no drift, whose chance of lasting n steps falls like 1/√n.
	wandering = 0.5
	// beside is a relative distance within which a law is as it is at the point itself.
	beside = 1e-7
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
	moments := Moments{Time: math.Inf(1), Deficit: index, SteadyMean: !s.Infinite() && m.Dependence.Independent() && m.Premium.Size == nil && !s.Checked()}
	if !s.Infinite() || (m.Interest > 0 && (s.Capitals[0] > 0 || m.Premium.Mean() > 0)) {
		return moments
	}
	lowest, mixing := m.Arrivals.Rate, m.Arrivals.Mixing
	highest, critical := lowest, m.Premium.Mean()/m.Claims.Mean()
	if mixing != nil {
		lowest, highest = mixing.Low, mixing.High
		if m.FallsOnlyAtClaims() && mixing.CDF(0) > 0 { // a path with no claims is never ruined
			lowest = mixing.Quantile(mixing.Hazard(0) * (1 + beside))
		}
	}
	if scenario.Loading(critical, lowest) > 0 {
		moments.Deficit = index - 1
		moments.limitTime(index-1, lateByClaims)
	}
	if !(scenario.Loading(critical, highest) > 0) { // ruin then comes in its own time, after however long a gap or large a payment
		moments.limitTime(min(tailIndex(m.Arrivals.Gap), tailIndex(m.Arrivals.FirstGap), tailIndex(m.Premium.Size)), lateByWaiting)
	}
	switch {
	case mixing == nil && scenario.Loading(critical, lowest) == 0, mixing != nil && critical > 0 && atomAt(mixing, critical):
		moments.Deficit = index - 1
		moments.limitTime(wandering, lateByBalance)
	case mixing != nil && critical > 0: // the k-th moment goes like |rate − critical|^(1 − 2k)
		moments.limitTime((1+crowding(mixing, critical, beside*critical))/2, lateByRate)
	case mixing != nil && m.Volatility == 0: // it goes like rate^−k
		moments.limitTime(crowding(mixing, 0, beside*mixing.Typical()), lateByWaiting)
	}
	return moments
}

// crowding is the power of the distance with which a law's mass about a point vanishes: 1 under a positive density.
func crowding(law *laws.Law, point, distance float64) float64 {
	const digits = 1e3
	near, far := law.Between(max(point-distance, 0), point+distance), law.Between(max(point-2*distance, 0), point+2*distance)
	if near == 0 {
		return math.Inf(1)
	}
	return math.Round(digits*math.Log2(far/near)) / digits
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
