package scenario

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/premiums"
)

// MaxPeriods limits a finite horizon of the discrete model.
const MaxPeriods = 100_000

// Discrete is the discrete-time model, Sₙ = Σ Xᵢ·Y₁⋯Yᵢ.
type Discrete struct {
	Loss, Discount *laws.Law
	Joint          Joint // nil for independence
	// Terminal asks for Sₙ > x, where the default is max Sₖ > x.
	Terminal bool
}

var discreteEntry = fields.Entry{
	Name: "discrete", Title: "Discrete time", Help: "Each period brings a net loss and a random discount factor.",
	Params: []fields.Param{
		capitalParam,
		{Key: "horizon", Label: "Horizon, in periods", Kind: fields.Horizon, Range: fields.Count(1, fields.Largest), Example: 8},
		fields.From("loss", "Net loss X of a period", "law", fields.JSON{"law": "exp", "rate": 0.1, "shift": -16}),
		fields.From("discount", "Discount factor Y", "law",
			fields.JSON{"law": "discrete", "values": []float64{0.2, 0.6, 1}, "probs": []float64{0.3, 0.4, 0.3}}),
		fields.From("dependence", "Dependence between X and Y", "joint", fields.JSON{"copula": "fgm", "theta": 1}).Folded(),
		fields.OneOf("event", "Event", "ruin", "terminal").Folded().Means("Ruin in any period, or a deficit after the last."),
	},
}

func (s *Scenario) readDiscrete(o fields.Object) {
	s.Horizon = o.Horizon("horizon")
	if s.Horizon > MaxPeriods && !s.Infinite() {
		panic(fault.Limit("horizon", "the limit is %d periods. Try \"infinite\".", MaxPeriods))
	}
	m := &Discrete{
		Loss: laws.Parse(o.Object("loss")), Discount: laws.Parse(o.Object("discount")),
		Terminal: o.ChoiceOr("event", "ruin") == "terminal",
	}
	if m.Discount.CDF(0) > 0 {
		panic(fault.Invalid(laws.LowestField(o.Object("discount")), "a discount factor must be positive, and this law reaches down to %g.", m.Discount.Low))
	}
	if o.Has("dependence") {
		m.Joint = parseJoint(o.Object("dependence"), m.Loss, m.Discount)
	}
	s.Discrete = m
	if s.Infinite() && !m.Terminal && m.Discount.Low == 1 && m.Discount.High == 1 && m.Loss.Low < 0 && m.Loss.High > 0 {
		claims := m.Loss.Affine(1, -m.Loss.Low)
		s.Continuous = &Continuous{
			Claims: claims, GrossClaims: claims, Arrivals: arrivals.Renewal(laws.Point(1)), Premium: premiums.Process{Linear: -m.Loss.Low},
		}
	}
}

// LargestAnnuity is the most that Y₁ + Y₁Y₂ + … can be by the horizon.
func (m *Discrete) LargestAnnuity(horizon float64) float64 {
	force := -math.Log(m.Discount.High)
	return numerics.Annuity(force, horizon) / numerics.Annuity(-force, 1)
}
