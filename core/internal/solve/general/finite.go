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

// laguerre lists the coefficients of e^(θz) = w·Σ Lₖ(θ/γ)·(1 − w)ᵏ, for w = 1/(1 − γz) and Laguerre's Lₖ.
// The stages are the powers of w, so they give the solution at any share θ of a step.
func laguerre(share float64) (all [stages]float64) {
	previous, current := 0.0, 1.0
	for k := range all {
		n := float64(k)
		all[k], previous, current = current, current, ((2*n+1-share/stageLength)*current-n*previous)/(n+1)
	}
	return all
}

// stageWeights is that series for a whole step, in powers of w.
var stageWeights = func() (weights [stages]float64) {
	for k, term := range laguerre(1) {
		for j := range k + 1 {
			weights[j] += term
			term *= -float64(k-j) / float64(j+1)
		}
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

// step lengthens the horizon of a solution. With a ruin of 0 it moves a difference of two solutions. visit, unless nil, sees each stage.
func (s *stepper) step(x []float64, ruin float64, clock *budget.Clock, visit func()) {
	copy(s.stage, x)
	clear(x)
	for _, weight := range stageWeights {
		s.solve(s.stage, 1/(stageLength*s.length), ruin, clock)
		if dense.AddScaled(x, weight, s.stage); visit != nil {
			visit()
		}
	}
}

func (s *stepper) advance(x []float64, steps int, ruin float64, clock *budget.Clock) {
	for range steps {
		s.step(x, ruin, clock, nil)
	}
}

// finish takes the last steps before the horizon. visit, unless nil, sees each stage of each.
func (s *stepper) finish(x []float64, steps int, clock *budget.Clock, visit func()) *Profiles {
	p := &Profiles{Truncation: s.Constant(0)}
	for step := range steps {
		if step == steps-1 {
			p.Growth.add(-1/s.length, s.profile(x))
		}
		s.step(x, 1, clock, visit)
	}
	p.Psi = s.profile(x)
	p.Growth.add(1/s.length, p.Psi)
	return p
}

// finite marches to the horizon.
func (e *equation) finite(r Round, horizon, pace float64, clock *budget.Clock) *Profiles {
	var kept []Profile
	s := e.newStepper(horizon/float64(r.Steps), pace, clock)
	p := s.finish(e.newSolution(), r.Steps, clock, func() {
		if r.KeepsStages {
			kept = append(kept, s.profile(s.stage)[:r.stageSize()])
		}
	})
	p.Stages = kept
	return p
}
