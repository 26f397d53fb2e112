package general

import (
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/dense"
)

// A time step combines eight implicit Euler steps of one length, so one factorisation serves all. With this
// length the rational approximation of e^z has order 7 and is L-stable (Nørsett's restricted Padé approximant).
const (
	stages      = 8
	stageLength = 0.17
)

// stageWeights expands e^z = w·Σ Lₖ(1/γ)·(1 − w)ᵏ, for w = 1/(1 − γz) and Laguerre's Lₖ, in powers of w.
var stageWeights = func() (weights [stages]float64) {
	previous, laguerre := 0.0, 1.0
	for k := range stages {
		term := laguerre
		for j := range k + 1 {
			weights[j] += term
			term *= -float64(k-j) / float64(j+1)
		}
		n := float64(k)
		previous, laguerre = laguerre, ((2*n+1-1/stageLength)*laguerre-n*previous)/(n+1)
	}
	return weights
}()

// stepper takes time steps of one length, at one pace of the arrivals.
type stepper struct {
	*resolvent
	length float64
	stage  []float64
}

func (e *equation) newStepper(length, pace float64, clock *budget.Clock) *stepper {
	r := e.newResolvent(1/(stageLength*length), pace, clock)
	r.compactSmallElements(clock)
	return &stepper{r, length, e.newSolution()}
}

// advance lengthens the horizon of a solution by so many steps. With a ruin of 0 it moves a difference of two solutions.
func (s *stepper) advance(x []float64, steps int, ruin float64, clock *budget.Clock) {
	for range steps {
		copy(s.stage, x)
		clear(x)
		for _, weight := range stageWeights {
			s.solve(s.stage, 1/(stageLength*s.length), ruin, clock)
			dense.AddScaled(x, weight, s.stage)
		}
	}
}

// finish is advance for the last steps before a horizon, and returns the slice there.
func (s *stepper) finish(x []float64, steps int, clock *budget.Clock) Slice {
	s.advance(x, steps-1, 1, clock)
	before := s.profile(x)
	s.advance(x, 1, 1, clock)
	slice := Slice{Psi: s.profile(x), Growth: make([]float64, s.Size()), Doubt: make([]float64, s.Size())}
	dense.AddScaled(slice.Growth, 1/s.length, slice.Psi)
	dense.AddScaled(slice.Growth, -1/s.length, before)
	return slice
}

// finite marches through the rising horizons. A step is about the same share of each.
func (e *equation) finite(r Round, pace float64, clock *budget.Clock) (slices []Slice) {
	x, reached := e.newSolution(), 0.0
	for _, horizon := range r.Horizons {
		steps := r.stepsFor((horizon - reached) / horizon)
		slices = append(slices, e.newStepper((horizon-reached)/float64(steps), pace, clock).finish(x, steps, clock))
		reached = horizon
	}
	return slices
}
