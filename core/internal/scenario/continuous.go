package scenario

import (
	"math"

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

// Continuous is the continuous-time model.
type Continuous struct {
	Dynamics
	Environment
	// CheckEvery, unless 0, is the time between the observation dates, at which alone ruin counts. The horizon is one too.
	CheckEvery float64

	// The rest is the account of reinsurance, which the two parts above already allow for. Its cost is per unit of time.
	GrossClaims     *laws.Law
	ReinsuranceCost float64
	Cessions        []Cession
}

var continuousEntry = fields.Entry{
	Name: "continuous", Feature: feature.ContinuousTime, Title: "Continuous time", Help: "Claims arrive at random times, and the surplus earns interest.",
	Params: []fields.Param{
		capitalParam,
		{Key: "horizon", Label: "Horizon, in years", Kind: fields.Horizon, Range: fields.Positive, Word: format.InfiniteWord, Example: 10},
		fields.From("claims", "Claim sizes", "law", paretoExample).Neutral(),
		fields.From("arrivals", "Claim arrivals", "arrivals", fields.JSON{"process": "poisson", "rate": 1}).Neutral(),
		fields.From("premium", "Premium", "premium", linearExample).Neutral(),
		interestParam,
		fields.Num("checkEvery", "Years between observation dates", fields.Positive, 1).Is(feature.ObservationDates).Folded().
			Means("Ruin then counts only on these dates and at the horizon: 1 for year ends, 0.25 for quarters. Leave it empty to look at all times."),
		fields.From("claimDependence", "Dependence between claims", "sequence",
			fields.JSON{"copula": "frank", "theta": 1, "structure": "pairs"}).Folded().Is(feature.ClaimDependence),
		fields.From("reinsurance", "Reinsurance", "reinsurance", fields.JSON{"type": model.ExcessOfLoss, "retention": 5, "loading": 0.3}).
			OrList(MaxTreaties).Folded().Neutral(),
		fields.Num("volatility", "Volatility", fields.NonNegative, 0.5).Is(feature.Volatility).Folded().Means("σ of a Brownian term in the surplus."),
	},
}

func (s *Scenario) buildContinuous(stated model.Continuous, builder laws.Builder) (err error) {
	m := &Continuous{
		Dynamics:    Dynamics{Interest: stated.Interest, Volatility: stated.Volatility},
		Environment: Environment{Dependence: copulas.BuildSequence(stated.ClaimDependence)},
		CheckEvery:  stated.CheckEvery,
	}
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
		return fault.Limit("checkEvery", "this makes more than %g observation dates between two claims, which is as good as looking at all times. Leave it out.", mostChecks)
	}
	if compoundPoisson.Admits(s) {
		s.Classical = m.AsClassical()
	}
	return nil
}

// BodyVariance is a rough variance of the reserve per unit of time, without the rarest claims, for first guesses.
func (m *Continuous) BodyVariance() float64 {
	const rare = 8 // a hazard
	return m.Arrivals.Rate*m.Claims.Limited(2, m.Claims.PositiveQuantile(rare)) + m.Volatility*m.Volatility
}

// Loading is the premium's margin over the expected claims. A margin within rounding of 0 is 0.
func Loading(premium, expectedClaims float64) float64 {
	if loading := premium/expectedClaims - 1; math.Abs(loading) > numerics.Rounding {
		return loading
	}
	return 0
}
