package scenario

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/premiums"
	"github.com/ruin-calculator/ruin/core/model"
)

// compoundPoisson says which continuous models have a Classical form.
var compoundPoisson = feature.Method{Name: "compound Poisson form", Handles: feature.ContinuousTime | feature.Horizons | feature.Interest | feature.Volatility}

// Classical is the compound Poisson model, stated through ρ·F for the equilibrium law F of the claims.
type Classical struct {
	Premium, Interest, Volatility float64
	ExpectedClaims                float64 // ρ
	// Kernel is ρ times the density of F, which is the claim rate times the claims' survival function.
	Kernel func() numerics.Kernel
	// KernelTail is ρ·F̄.
	KernelTail func(u float64) float64
	// Moment is ρ times the k-th moment of F, for k = 1 or 2.
	Moment func(k int) float64
	// Transform is ρ times the moment generating function of F.
	Transform func(s float64) float64
	// Tail is the tail of F.
	Tail laws.Tail
	// Law is the law that the scenario gives: F, or that of the claims.
	Law *laws.Law
}

var equilibriumEntry = fields.Entry{
	Name: "equilibrium", Feature: feature.Equilibrium, Title: "Classical, by its equilibrium distribution",
	Help: "Poisson claims on an infinite horizon, stated by the integrated tail of the claims, as Konstantinides, Tang and Tsitsiashvili do.",
	Params: []fields.Param{
		capitalParam,
		fields.From("equilibrium", "Equilibrium distribution F", "law", paretoExample).Neutral(),
		fields.Num("expectedClaims", "Expected claims per year, ρ", fields.Positive, 0.9).Neutral(),
		fields.From("premium", "Premium", "linearPremium", fields.JSON{"process": "linear", "rate": 1}).Neutral(),
		interestParam,
		fields.OneOf("horizon", "Horizon", format.InfiniteWord).Folded().Neutral(),
	},
}

func (s *Scenario) buildEquilibrium(stated model.Equilibrium, builder laws.Builder) error {
	law, err := builder.NonNegative(stated.Law, "equilibrium")
	if err != nil {
		return err
	}
	if len(law.Atoms) > 0 {
		return fault.Invalid("equilibrium", "an equilibrium distribution has a density, so it cannot have atoms.")
	}
	rho := stated.ExpectedClaims
	premium, err := premiums.Build(stated.Premium, rho, builder)
	if err != nil {
		return err
	}
	s.Classical = &Classical{
		Premium: premium.Linear, Interest: stated.Interest, ExpectedClaims: rho, Tail: law.Tail, Law: law,
		Kernel:     func() numerics.Kernel { return law.DensityKernel(rho) },
		KernelTail: func(u float64) float64 { return rho * law.Survival(u) },
		Moment:     func(k int) float64 { return rho * law.Moment(k) },
		Transform:  func(s float64) float64 { return rho * law.MGF(s) },
	}
	return nil
}

// AsClassical is the compound Poisson model with the same claims, mean claim rate and mean premium.
func (m *Continuous) AsClassical() *Classical {
	claims, rate := m.Claims, m.Arrivals.Rate
	tail := claims.Tail
	if tail.Dominated() { // integration smooths the steps
		tail = laws.Tail{Weight: laws.Power, Index: tail.Index - 1}
	}
	return &Classical{
		Premium: m.Premium.Mean(), Interest: m.Interest, Volatility: m.Volatility,
		ExpectedClaims: m.ExpectedClaims(), Tail: tail, Law: claims,
		Kernel:     func() numerics.Kernel { return claims.SurvivalKernel(rate) },
		KernelTail: func(u float64) float64 { return rate * claims.StopLoss(u) },
		Moment:     func(k int) float64 { return rate * claims.Moment(k+1) / float64(k+1) },
		Transform: func(s float64) float64 {
			if s == 0 {
				return rate * claims.Mean()
			}
			return rate * math.Expm1(claims.LogMGF(s)) / s
		},
	}
}

// Profitable reports whether the premium exceeds the expected claims.
func (c *Classical) Profitable() bool { return Loading(c.Premium, c.ExpectedClaims) > 0 }
