package general

import (
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// endless solves for an infinite horizon, on which ψ no longer changes.
func (e *equation) endless(m *scenario.Continuous, pace, rate float64, clock *budget.Clock) *Profiles {
	x := e.newSolution()
	e.newResolvent(0, pace, clock).solve(x, 0, 1, clock)
	return e.pastTheTop(m, rate, e.profile(x))
}

// pastTheTop adds ruin after the reserve has reached the top of the mesh, where the equation took ψ as 0.
func (e *equation) pastTheTop(m *scenario.Continuous, rate float64, psi []float64) *Profiles {
	atTop, doubt := e.PastTheTop(psi)
	// One huge claim may bring ruin from further out than the mesh can tell.
	if margin := m.Premium.Mean() - rate*m.Claims.Mean(); m.Interest == 0 && e.question.Discount == 0 {
		odds := rate * m.Claims.StopLoss(e.Top()) / margin
		doubt = max(doubt, e.question.AtClaim*numerics.Clamp(odds/(1+odds), 0, 1)-2*atTop)
	}
	if e.question.Discount > 0 { // it takes so long to get there that little of it counts
		atTop, doubt = 0, atTop+doubt
	}
	survival := e.Constant(1)
	dense.AddScaled(survival, -1, psi)
	profiles := &Profiles{Psi: psi, Growth: make([]float64, e.Size()), Truncation: make([]float64, e.Size())}
	dense.AddScaled(profiles.Psi, atTop, survival)
	dense.AddScaled(profiles.Truncation, doubt, survival)
	return profiles
}
