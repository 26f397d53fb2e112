package scenario

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/premiums"
	"github.com/ruin-calculator/ruin/core/model"
)

// Continuous is the continuous-time model. Claims and Premium are net of reinsurance.
type Continuous struct {
	Interest, Volatility float64
	Claims, GrossClaims  *laws.Law
	Dependence           copulas.Sequence
	Arrivals             *arrivals.Process
	Premium              premiums.Process
	// ReinsuranceCost is paid per unit of time.
	ReinsuranceCost float64
	// CheckEvery, unless 0, is the time between the checks at which alone ruin is looked for. The horizon is one too.
	CheckEvery float64
	// OnlyOscillation asks the general solver for the ruin between claims alone.
	OnlyOscillation bool
	Cessions        []Cession
}

var continuousEntry = fields.Entry{
	Name: "continuous", Title: "Continuous time", Help: "Claims arrive at random times, and the reserve earns interest.",
	Params: []fields.Param{
		capitalParam,
		{Key: "horizon", Label: "Horizon, in years", Kind: fields.Horizon, Range: fields.Positive, Word: format.InfiniteWord, Example: 10},
		fields.From("claims", "Claim sizes", "law", paretoExample),
		fields.From("arrivals", "Claim arrivals", "arrivals", fields.JSON{"process": "poisson", "rate": 1}),
		fields.From("premium", "Premium", "premium", linearExample),
		interestParam,
		fields.Num("checkEvery", "Years between checks", fields.Positive, 1).Folded().
			Means("Ruin then counts only at these checks and at the horizon: 1 for year ends, 0.25 for quarters. Leave it empty to look at all times."),
		fields.From("claimDependence", "Dependence between claims", "sequence",
			fields.JSON{"copula": "frank", "theta": 1, "structure": "pairs"}).Folded(),
		fields.From("reinsurance", "Reinsurance", "reinsurance", fields.JSON{"type": model.ExcessOfLoss, "retention": 5, "loading": 0.3}).
			OrList(MaxTreaties).Folded(),
		fields.Num("volatility", "Volatility", fields.NonNegative, 0.5).Folded().Means("σ of a Brownian term in the reserve."),
	},
}

func (s *Scenario) buildContinuous(stated model.Continuous, builder laws.Builder) (err error) {
	m := &Continuous{Interest: stated.Interest, Volatility: stated.Volatility, CheckEvery: stated.CheckEvery, Dependence: copulas.BuildSequence(stated.ClaimDependence)}
	if m.GrossClaims, err = builder.NonNegative(stated.Claims, "claims"); err != nil {
		return err
	}
	m.Claims = m.GrossClaims
	if m.Arrivals, err = arrivals.Build(stated.Arrivals, builder); err != nil {
		return err
	}
	if m.Premium, err = premiums.Build(stated.Premium, m.ExpectedClaims(), builder); err != nil {
		return err
	}
	if err = m.reinsure(stated.Reinsurance); err != nil {
		return err
	}
	s.Continuous = m
	if s.Checked() && m.CheckEvery*mostChecks < min(s.Horizon, 1/m.Arrivals.Rate) {
		return fault.Limit("checkEvery", "this makes more than %g checks between two claims, which is as good as looking at all times. Leave it out.", mostChecks)
	}
	if m.Arrivals.Poisson() && m.Plain() && !s.Checked() {
		s.Classical = m.AsClassical()
	}
	return nil
}

// ExpectedClaims is the long-run expected claim amount per unit of time.
func (m *Continuous) ExpectedClaims() float64 { return m.Arrivals.Rate * m.Claims.Mean() }

// BodyVariance is a rough variance of the reserve per unit of time, without the rarest claims, for first guesses.
func (m *Continuous) BodyVariance() float64 {
	const rare = 8 // a hazard
	return m.Arrivals.Rate*m.Claims.Limited(2, m.Claims.PositiveQuantile(rare)) + m.Volatility*m.Volatility
}

// Plain reports whether the claims are independent and the premium is linear.
func (m *Continuous) Plain() bool { return m.Dependence.Independent() && m.Premium.Size == nil }

// FallsOnlyAtClaims reports whether the reserve cannot fall between claims.
func (m *Continuous) FallsOnlyAtClaims() bool { return m.Volatility == 0 && m.Premium.Linear >= 0 }

// ClaimFreeReserve is the expected reserve at time t, had there been no claim.
func (m *Continuous) ClaimFreeReserve(capital, t float64) float64 {
	return Accumulate(capital, m.Premium.Mean(), m.Interest, t)
}

// Accumulate is what a capital and a steady income grow to by time t.
func Accumulate(capital, income, interest, t float64) float64 {
	start := income + interest*capital
	if start == 0 {
		return capital
	}
	return capital + start*numerics.Annuity(-interest, t)
}

// TimeToReach inverts Accumulate for a level above the capital.
func TimeToReach(level, capital, income, interest float64) float64 {
	t := (level - capital) / (income + interest*capital)
	if interest == 0 || t <= 0 {
		return t
	}
	return math.Log1p(interest*t) / interest
}

// Loading is the premium's margin over the expected claims. A margin within rounding of 0 is 0.
func Loading(premium, expectedClaims float64) float64 {
	if loading := premium/expectedClaims - 1; math.Abs(loading) > numerics.Rounding {
		return loading
	}
	return 0
}
