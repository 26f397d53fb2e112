package scenario

import (
	"errors"
	"fmt"
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/model"
)

// MaxTreaties limits a list of treaties.
const MaxTreaties = 10

// A treaty on each claim is neutral, because methods see only the net claims and the net premium.
var reinsuranceTable = fields.NewTable("type", []fields.Entry{
	{Name: string(model.ExcessOfLoss), Title: "Excess of loss", Feature: feature.Neutral, Help: "The reinsurer pays the part of each claim above the retention.",
		Params: fields.AllNeutral(
			fields.Num("retention", "Retention per claim", fields.Positive, 5),
			fields.Num("cover", "Cover", fields.Positive, 20).Opt().Means("The most that the reinsurer pays of one claim. Leave it empty for no limit."),
		)},
	{Name: string(model.QuotaShare), Title: "Quota share", Feature: feature.Neutral, Help: "The reinsurer pays a fixed share of each claim.",
		Params: fields.AllNeutral(fields.Num("retention", "Share retained", fields.Range{Max: 1, OpenMin: true}, 0.7))},
},
	fields.Num("loading", "Reinsurer's loading", fields.Between(-1, fields.Largest), 0.3).Opt().Neutral(),
	fields.Num("price", "Price per year", fields.NonNegative, 0.1).Replaces("loading").Neutral())

// Cession is what one treaty takes and costs, per unit of time.
type Cession struct {
	// Before is the law of the claims that it applies to.
	Before                *laws.Law
	ExpectedClaims, Price float64
}

// TreatyField is the field of a key of the i-th of some treaties.
func TreatyField(i, treaties int, key string) string {
	if treaties == 1 {
		return "reinsurance." + key
	}
	return fmt.Sprintf("reinsurance.%d.%s", i, key)
}

// ErrUnaffordable is the cause of the error for treaties that cost more than the premium.
var ErrUnaffordable = errors.New("the treaties cost more than the premium")

func (m *Continuous) reinsure(treaties []model.Treaty) error {
	premium := m.Premium.Mean()
	for i, treaty := range treaties {
		field := func(key string) string { return TreatyField(i, len(treaties), key) }
		c := Cession{Before: m.Claims}
		m.Claims, c.ExpectedClaims = retained(m.Claims, treaty)
		c.ExpectedClaims *= m.Arrivals.Rate
		c.Price = (1 + treaty.Loading) * c.ExpectedClaims
		blamed, advice := "retention", "Retain more."
		if treaty.Price != nil {
			c.Price, blamed, advice = *treaty.Price, "price", "Check its unit of time."
		} else if math.IsInf(c.ExpectedClaims, 1) {
			return fault.Invalid(field("loading"), "the ceded claims have an infinite mean, so a loading gives no price. Give a price or a cover.")
		}
		if m.Cessions, m.ReinsuranceCost = append(m.Cessions, c), m.ReinsuranceCost+c.Price; m.ReinsuranceCost > premium {
			return fmt.Errorf("%w: %w", ErrUnaffordable,
				fault.Invalid(field(blamed), "the reinsurance costs %.7g a year, more than the whole premium of %.7g. %s", m.ReinsuranceCost, premium, advice))
		}
	}
	m.Premium.Linear -= m.ReinsuranceCost
	return nil
}

// retained returns what a treaty leaves of a claim, and the mean of what it takes.
func retained(claims *laws.Law, t model.Treaty) (kept *laws.Law, ceded float64) {
	switch {
	case t.Type == model.QuotaShare && t.Retention == 1:
		return claims, 0
	case t.Type == model.QuotaShare:
		return claims.Affine(t.Retention, 0), (1 - t.Retention) * claims.Mean()
	case t.Cover == 0:
		return claims.Capped(t.Retention), claims.StopLoss(t.Retention)
	}
	return claims.WithoutLayer(t.Retention, t.Cover), claims.Capped(t.Retention + t.Cover).StopLoss(t.Retention)
}
