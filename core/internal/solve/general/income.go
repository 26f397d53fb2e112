package general

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/elements"
	"github.com/ruin-calculator/ruin/core/internal/solve/latent"
	"github.com/ruin-calculator/ruin/core/internal/solve/phases"
)

// income is how premiums, interest and volatility enter. All but random payments are a flow.
//
// A payment is paid in at unit speed while time stands still and the payment runs through its phases. So the reserve
// never jumps upward, which the resolvent relies on.
type income struct {
	flow elements.Flow
	phases.Phases
	paymentRate float64
}

// paymentFlow is how the reserve moves during a payment.
var paymentFlow = elements.Flow{Premium: 1}

func newIncome(s *scenario.Scenario, r Round, clock *budget.Clock) income {
	m := s.Continuous
	in := income{flow: flowOf(m), paymentRate: m.Premium.PaymentRate}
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

func flowOf(m *scenario.Continuous) elements.Flow {
	return elements.Flow{Premium: m.Premium.Linear, Interest: m.Interest, Diffusion: m.Volatility * m.Volatility / 2}
}

// boundaryLayer is the width in which volatility takes ψ up to 1 at reserve 0. It is infinite without volatility.
func boundaryLayer(m *scenario.Continuous) float64 {
	diffusion := flowOf(m).Diffusion
	if diffusion == 0 {
		return math.Inf(1)
	}
	return diffusion / (math.Abs(m.Premium.Linear) + math.Sqrt(diffusion*(m.Arrivals.Rate+m.Premium.PaymentRate+m.Interest)))
}
