package general

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/premiums"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/latent"
	"github.com/ruin-calculator/ruin/core/internal/solve/phases"
)

// income is how random premiums enter. The rest of the dynamics is a flow.
//
// A payment is paid in at unit speed while time stands still and the payment runs through its phases. So the reserve
// never jumps upward, which the resolvent relies on.
type income struct {
	phases.Phases
	paymentRate float64
}

// paymentFlow is how the reserve moves during a payment.
var paymentFlow = scenario.Dynamics{Premium: premiums.Process{Linear: 1}}

func newIncome(s *scenario.Scenario, r Round, clock *budget.Clock) income {
	m := s.Continuous
	in := income{paymentRate: m.Premium.PaymentRate}
	if size := m.Premium.Size; size != nil {
		band := phases.Band{Low: 1 / max(r.Top(), 100*size.Mean()), High: 1 / min(size.Mean(), m.Claims.Typical())}
		in.Phases = phases.Of(latent.Whole(size), phases.Demand{Band: band, Tolerance: r.fitTolerance(), MoreThan: r.Fitted.Payment}, clock)
	}
	return in
}

// longestPause is about the time between two payments, which a path needs to see their mean flow.
func (in *income) longestPause() float64 {
	if in.paymentRate == 0 {
		return 0
	}
	return 1 / in.paymentRate
}

// boundaryLayer is the width in which volatility takes ψ up to 1 at reserve 0. It is infinite without volatility.
func boundaryLayer(m *scenario.Continuous) float64 {
	diffusion := m.Variance(0) / 2
	if diffusion == 0 {
		return math.Inf(1)
	}
	return diffusion / (math.Abs(m.Premium.Linear) + math.Sqrt(diffusion*(m.Arrivals.Rate+m.Premium.PaymentRate+m.Interest)))
}
