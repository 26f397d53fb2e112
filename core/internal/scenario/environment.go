package scenario

import (
	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/laws"
)

// Environment is what brings the claims. Its state is the phase of the arrivals, with the last claim and the last
// inter-arrival time where later ones depend on those. It knows nothing of the surplus.
type Environment struct {
	// Claims is net of reinsurance.
	Claims     *laws.Law
	Dependence copulas.Sequence
	Arrivals   *arrivals.Process
}

// ExpectedClaims is the long-run expected claim amount per unit of time.
func (e Environment) ExpectedClaims() float64 { return e.Arrivals.Rate * e.Claims.Mean() }
