package scenario

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/premiums"
	"github.com/ruin-calculator/ruin/core/model"
)

// MaxPeriods limits a finite horizon of the discrete model.
const MaxPeriods = 100_000

// Discrete is the discrete-time model, Sₙ = Σ Xᵢ·Y₁⋯Yᵢ.
type Discrete struct {
	Loss, Discount *laws.Law
	Joint          Joint // nil for independence
	// Terminal asks for Sₙ > x, where the default is max Sₖ > x.
	Terminal bool
	// Stages, unless nil, holds a model for each period, where they differ. The fields above are then those of the widest.
	Stages []*Discrete
}

// Stage is the model of a period, counted from 0.
func (m *Discrete) Stage(period int) *Discrete {
	if m.Stages == nil {
		return m
	}
	return m.Stages[period]
}

// Distinct lists each period's model once.
func (m *Discrete) Distinct() (all []*Discrete) {
	for period := range max(len(m.Stages), 1) {
		if !slices.Contains(all, m.Stage(period)) {
			all = append(all, m.Stage(period))
		}
	}
	return all
}

var discreteEntry = fields.Entry{
	Name: "discrete", Feature: feature.DiscreteTime, Title: "Discrete time", Help: "Each period brings a net loss and a random discount factor.",
	Params: []fields.Param{
		capitalParam,
		{Key: "horizon", Label: "Horizon, in periods", Kind: fields.Horizon, Range: fields.Count(1, fields.Largest), Word: format.InfiniteWord, Example: 8},
		fields.From("loss", "Net loss X of a period", "law", fields.JSON{"law": "exp", "rate": 0.1, "shift": -16}).Neutral(),
		fields.From("discount", "Discount factor Y", "law",
			fields.JSON{"law": "discrete", "values": []float64{0.2, 0.6, 1}, "probs": []float64{0.3, 0.4, 0.3}}).Neutral(),
		fields.From("dependence", "Dependence between X and Y", "joint", fields.JSON{"copula": "fgm", "theta": 1}).Folded().Is(feature.LossDependence),
		fields.OneOf("event", "Event", "ruin", "terminal").Is(feature.Neutral, feature.TerminalDeficit).Folded().Means("Ruin in any period, or a deficit after the last."),
	},
}

func (s *Scenario) buildDiscrete(stated model.Discrete, builder laws.Builder) (err error) {
	if s.Horizon > MaxPeriods && !s.Infinite() {
		return fault.Limit("horizon", "the limit is %d periods. Try \"infinite\".", MaxPeriods)
	}
	m := &Discrete{Terminal: stated.Terminal}
	if m.Loss, err = builder.Build(stated.Loss, "loss"); err != nil {
		return err
	}
	if m.Discount, err = builder.Build(stated.Discount, "discount"); err != nil {
		return err
	}
	if m.Discount.CDF(0) > 0 {
		return fault.Invalid(laws.LowestField(stated.Discount, "discount"), "a discount factor must be positive, and this distribution reaches down to %g.", m.Discount.Low)
	}
	if stated.Dependence != nil {
		if m.Joint, err = buildJoint(*stated.Dependence, m.Loss, m.Discount); err != nil {
			return err
		}
	}
	s.Discrete = m
	s.AddEndlessWalk()
	return nil
}

// AddEndlessWalk sets Continuous beside a Discrete model that is an endless random walk.
func (s *Scenario) AddEndlessWalk() {
	if m := s.Discrete; s.Infinite() && !m.Terminal && m.Discount.Low == 1 && m.Discount.High == 1 && m.Loss.Low < 0 && m.Loss.High > 0 {
		s.Continuous = s.AtSteadyGaps().Continuous
	}
}

// AtSteadyGaps states a discrete model as a continuous one with a claim at each whole time, where its discount factor is
// a constant that is at most 1. Any other scenario it returns as it is.
func (s *Scenario) AtSteadyGaps() *Scenario {
	m := s.Discrete
	if m.Terminal || m.Discount.Low < m.Discount.High || m.Discount.High > 1 || m.Loss.High <= 0 {
		return s
	}
	interest, income := -math.Log(m.Discount.Low), max(0, -m.Loss.Low)
	claims := m.Loss.Affine(1, income)
	steady := *s
	steady.Kept = s.Kept.Part("steady gaps")
	steady.Discrete, steady.Continuous = nil, &Continuous{
		Dynamics:    Dynamics{Premium: premiums.Process{Linear: income / numerics.Annuity(-interest, 1)}, Interest: math.Abs(interest)},
		Environment: Environment{Claims: claims, Arrivals: arrivals.Renewal(laws.Point(1))},
		GrossClaims: claims,
	}
	return &steady
}

// Copula is nil unless one joins the loss and the discount factor.
func (m *Discrete) Copula() copulas.Copula {
	joint, _ := m.Joint.(byCopula)
	return joint.copula
}

// LargestAnnuity is the most that Y₁ + Y₁Y₂ + … can be by the horizon.
func (m *Discrete) LargestAnnuity(horizon float64) float64 {
	force := -math.Log(m.Discount.High)
	return numerics.Annuity(force, horizon) / numerics.Annuity(-force, 1)
}
