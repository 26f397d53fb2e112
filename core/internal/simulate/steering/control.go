package steering

import (
	"github.com/ruin-calculator/ruin/core/internal/copulas"
)

// control is a control variate: the expected number of claims that would ruin even if they were the only one. A quadrature gives
// it, and the paths then score only the ruins that are not of that kind. They are steered as ever, so no way to ruin is lost.
type control struct {
	alone float64
	// overlap bounds the share of it that comes after a ruin, and so is counted twice.
	overlap float64
}

const (
	// The control is used where the guide's ψ is within this factor of it, and a pilot finds that it leaves at most this share.
	// A larger share would add variance.
	controlFactor, mostLeft = 1.5, 0.02
	// The quadrature has an edge for each atom up to this number.
	mostControlAtoms = 3000
)

// controlAt has a zero value where the model allows none, or one claim is plainly not all.
func (s *Sampler) controlAt(capital, guess float64) control {
	m := s.model
	if s.endless() || s.checked() || m.Arrivals.Gap != nil || m.Arrivals.Mixing != nil || !m.FallsOnlyAtClaims() || m.Premium.Size != nil || len(m.Claims.Atoms) > mostControlAtoms {
		return control{}
	}
	if controlFactor*m.Claims.Survival(capital)*m.Arrivals.Rate*m.Arrivals.Operational(s.horizon) < guess {
		return control{}
	}
	alone, _ := m.Arrivals.Mean(s.horizon, s.clock)(m.SingleClaimRisk(capital, m.Premium.Linear, s.horizon))
	c := control{alone, alone * largestDensity(m.Dependence)}
	if controlFactor*alone < guess || !(c.overlap < s.tolerance*mostLeft) {
		return control{}
	}
	return c
}

// largestDensity is the most by which any past can raise the chance of a very large claim. In every family that
// chance is monotone in the claim before.
func largestDensity(d copulas.Sequence) float64 {
	const veryLarge = 1e-100
	if d.Independent() {
		return 1
	}
	return max(copulas.Exceed(d.Copula, veryLarge, 0), copulas.Exceed(d.Copula, veryLarge, 1), veryLarge) / veryLarge
}

// controlled reports whether the path under way leaves the claims that ruin alone to the control.
func (s *Sampler) controlled() bool {
	return s.record == nil && s.aim != nil && s.aim.control.alone > 0
}

// ruinsAlone is the least claim that would ruin now, had there been no other.
func (s *Sampler) ruinsAlone(p *particle) float64 {
	return max(s.model.ClaimFreeReserve(s.aim.capital, p.time), p.covered())
}
