// Package premiums holds the processes by which an insurer earns.
package premiums

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/model"
)

// Process is a linear income plus, if it has a Size, payments at Poisson times.
type Process struct {
	Linear      float64
	PaymentRate float64
	Size        *laws.Law
}

var linear = fields.Entry{Name: "linear", Title: "Constant rate", Feature: feature.Neutral, Params: fields.AllNeutral(
	fields.Num("rate", "Premium per year", fields.NonNegative, 1.2).Opt(),
	fields.Num("loading", "Safety loading", fields.Between(-1, fields.Largest), 0.2).Replaces("rate").
		Means("The premium is (1 + loading) times the expected claims."),
)}

// The tables describe the processes to the parser and the form.
var (
	LinearTable = fields.NewTable("process", []fields.Entry{linear})
	Table       = fields.NewTable("process", []fields.Entry{linear, {
		Name: "compound-poisson", Title: "Random payments", Feature: feature.RandomPremiums, Help: "Premiums, or capital injections, arrive at Poisson times.",
		Params: fields.AllNeutral(
			fields.Num("rate", "Payments per year", fields.Positive, 3),
			fields.From("size", "Size of a payment", "law", fields.JSON{"law": "exp", "rate": 2}),
			fields.Num("base", "Constant premium rate on top", fields.NonNegative, 0.5).Opt(),
		),
	}})
)

// Build makes the process at the field "premium", given the long-run expected claims per unit of time.
func Build(stated model.Premium, expectedClaims float64, builder laws.Builder) (Process, error) {
	switch stated := stated.(type) {
	case model.CompoundPoissonPremium:
		size, err := builder.WithMean(stated.Size, "premium.size")
		return Process{Linear: stated.Base, PaymentRate: stated.Rate, Size: size}, err
	case model.LoadedPremium:
		if math.IsInf(expectedClaims, 1) {
			return Process{}, fault.Invalid("premium.loading", "the claims have an infinite mean, so a loading sets no premium. Give a rate instead.")
		}
		rate := (1 + stated.Loading) * expectedClaims
		if stated.Loading > 0 { // however small, it must not round to none
			rate = max(rate, math.Nextafter(expectedClaims, math.Inf(1)))
		}
		return Process{Linear: rate}, nil
	}
	return Process{Linear: stated.(model.LinearPremium).Rate}, nil
}

// Mean is the expected income per unit of time.
func (p Process) Mean() float64 {
	if p.Size == nil {
		return p.Linear
	}
	return p.Linear + p.PaymentRate*p.Size.Mean()
}
