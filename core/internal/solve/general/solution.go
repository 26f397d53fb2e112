package general

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Solution is ψ at every surplus, and at every horizon up to the scenario's.
type Solution struct {
	Round
	Profiles
	horizon float64
}

// place is a capital, with a horizon.
type place struct{ capital, horizon float64 }

func (s *Solution) atHorizon(capital float64) place { return place{capital, s.horizon} }

func (s *Solution) value(at place) float64 {
	value, _, _ := s.read(at)
	return value
}

// growth is ∂ψ/∂t.
func (s *Solution) growth(at place) float64 {
	_, growth, _ := s.read(at)
	return growth
}

// read also returns the error that finer solutions would share.
func (s *Solution) read(at place) (value, growth, truncation float64) {
	if at.horizon < s.horizon {
		return s.earlier(at)
	}
	return s.Joined(s.Psi, at.capital), s.At(s.Growth, at.capital), math.Abs(s.At(s.Truncation, at.capital))
}

// earlier sums the series of the time step that holds the horizon. Its last two terms give the error. It is NaN without stages.
func (s *Solution) earlier(at place) (value, growth, truncation float64) {
	const nudge = 1e-4
	if s.Stages == nil || (s.Find(at.capital)+1)*s.Terms > len(s.Stages[0]) {
		return math.NaN(), 0, 0
	}
	length := s.horizon / float64(s.Steps)
	step := min(int(at.horizon/length), s.Steps-1)
	var differences [stages]float64
	for k := range differences {
		differences[k] = s.Joined(s.Stages[step*stages+k], at.capital)
	}
	share := at.horizon/length - float64(step)
	now, later := laguerre(share), laguerre(share+nudge)
	for k := range stages {
		term := differences[0]
		value, growth = value+now[k]*term, growth+(later[k]-now[k])*term/(nudge*length)
		if k >= stages-2 {
			truncation += max(1, math.Abs(now[k])) * math.Abs(term)
		}
		for j := range stages - 1 - k {
			differences[j] -= differences[j+1]
		}
	}
	return value, growth, truncation
}

// inFirstStep holds for an earlier horizon that the time steps do not resolve: ψ starts like √t where claims are many.
func (s *Solution) inFirstStep(at place) bool { return at.horizon*float64(s.Steps) < s.horizon }

// slope is −∂(log ψ)/∂u, or 0 where that is noise.
func (s *Solution) slope(at place) float64 {
	step := s.Width(s.Find(at.capital)) / 4
	slope := math.Log(s.value(at)/s.value(place{at.capital + step, at.horizon})) / step
	if !numerics.Finite(slope) {
		return 0
	}
	return max(slope, 0)
}
