package scenario

import "math"

// MomentsGivenRuin returns the orders below which the time of ruin and the deficit have finite moments.
//
// With a power tail of index α, a ruinous claim at a bounded reserve has that tail too. Without interest, on an
// infinite horizon, the reserve before ruin is itself heavy-tailed, which costs one order.
func (s *Scenario) MomentsGivenRuin() (time, deficit float64) {
	m := s.Continuous
	if m == nil {
		return math.Inf(1), s.Discrete.Loss.Tail.Matuszewska()
	}
	index := m.Claims.Tail.Matuszewska()
	if s.Infinite() && m.Interest == 0 {
		return index - 1, index - 1
	}
	return math.Inf(1), index
}
