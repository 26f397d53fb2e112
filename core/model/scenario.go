// Package model describes a scenario as typed values. It is plain data: core.NewProblem checks it.
//
// The fields are those of the JSON format in docs/models.md, whose names an error's Field uses.
package model

import "math"

// Scenario is a model, with the capitals and the horizon at which to look for ruin.
type Scenario struct {
	// Capitals holds the initial capitals. Results keep their order.
	Capitals []float64
	// Horizon is a time, a number of periods, or Infinite().
	Horizon float64
	// Model is a Continuous, an Equilibrium or a Discrete.
	Model Model
}

// Infinite is the horizon without end.
func Infinite() float64 { return math.Inf(1) }

// Model is a Continuous, an Equilibrium or a Discrete.
type Model interface{ isModel() }

// Continuous is the model in which claims arrive at random times.
type Continuous struct {
	Claims   Law
	Arrivals Arrivals
	Premium  Premium
	// Interest is a force of interest.
	Interest float64
	// Volatility is the σ of a Brownian term in the reserve.
	Volatility float64
	// ClaimDependence is nil for independent claims.
	ClaimDependence *Dependence
	// Reinsurance holds treaties, each of which applies to what the one before left.
	Reinsurance []Treaty
	// CheckEvery, unless 0, says that ruin is looked for only at its multiples, and at the horizon.
	CheckEvery float64
}

// Equilibrium is the compound Poisson model on an infinite horizon, stated by the claims' integrated-tail law.
type Equilibrium struct {
	Law Law
	// ExpectedClaims is per unit of time.
	ExpectedClaims float64
	// Premium is a LinearPremium or a LoadedPremium.
	Premium  Premium
	Interest float64
}

// Discrete is the model in which each period brings a net loss and a discount factor.
type Discrete struct {
	Loss, Discount Law
	// Dependence joins the loss and the discount factor of one period. It has no Structure.
	Dependence *Dependence
	// Terminal asks for a deficit after the last period, in place of ruin in any.
	Terminal bool
}

func (Continuous) isModel()  {}
func (Equilibrium) isModel() {}
func (Discrete) isModel()    {}

// Treaty is a contract of reinsurance.
type Treaty struct {
	Type TreatyType
	// Retention is a share of each claim for QuotaShare, and an amount for ExcessOfLoss.
	Retention float64
	// Loading is the reinsurer's, over the expected ceded claims.
	Loading float64
	// Cover, unless 0, is the width of an ExcessOfLoss layer.
	Cover float64
	// Price, unless nil, is paid per unit of time in place of the Loading.
	Price *float64
}

// TreatyType says how a claim is shared.
type TreatyType string

// The types of treaty.
const (
	QuotaShare   TreatyType = "quota-share"
	ExcessOfLoss TreatyType = "excess-of-loss"
)

// Dependence is a copula with its parameter.
type Dependence struct {
	Copula Copula
	Theta  float64
	// Structure says which terms of a sequence are joined.
	Structure Structure
}

// Copula names a family of copulas.
type Copula string

// The copulas. Sarmanov is for the Discrete model only.
const (
	Frank    Copula = "frank"
	FGM      Copula = "fgm"
	AMH      Copula = "amh"
	Clayton  Copula = "clayton"
	Gumbel   Copula = "gumbel"
	Gaussian Copula = "gaussian"
	Sarmanov Copula = "sarmanov"
)

// Structure says which terms of a sequence a copula joins.
type Structure string

// Pairs joins 1–2, 3–4 and so on. Chain joins each term to the one before.
const (
	Pairs Structure = "pairs"
	Chain Structure = "chain"
)
