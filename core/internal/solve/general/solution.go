package general

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// Solution is ψ at every reserve, at each horizon of a round.
type Solution struct {
	Round
	Slices []Slice
}

// place is a capital, at the horizon of a slice.
type place struct {
	slice   int
	capital float64
}

// watched lists the places at which answers are wanted, by horizon and then by capital.
func (r Round) watched(s *scenario.Scenario) (places []place) {
	for slice := range max(1, len(r.Horizons)) {
		for _, capital := range s.Capitals {
			places = append(places, place{slice, capital})
		}
	}
	return places
}

func (s *Solution) value(at place) float64  { return s.At(s.Slices[at.slice].Psi, at.capital) }
func (s *Solution) growth(at place) float64 { return s.At(s.Slices[at.slice].Growth, at.capital) }
func (s *Solution) doubt(at place) float64 {
	return math.Abs(s.At(s.Slices[at.slice].Doubt, at.capital))
}

// slope is −∂(log ψ)/∂u, or 0 where that is noise.
func (s *Solution) slope(at place) float64 {
	step := s.Width(s.Find(at.capital)) / 4
	slope := math.Log(s.value(at)/s.value(place{at.slice, at.capital + step})) / step
	if !numerics.Finite(slope) {
		return 0
	}
	return max(slope, 0)
}
