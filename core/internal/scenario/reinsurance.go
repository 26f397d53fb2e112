package scenario

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/model"
)

var reinsuranceTable = fields.NewTable("type", []fields.Entry{
	{Name: string(model.ExcessOfLoss), Title: "Excess of loss", Help: "The reinsurer pays the part of each claim above the retention.",
		Params: []fields.Param{fields.Num("retention", "Retention per claim", fields.Positive, 5)}},
	{Name: string(model.QuotaShare), Title: "Quota share", Help: "The reinsurer pays a fixed share of each claim.",
		Params: []fields.Param{fields.Num("retention", "Share retained", fields.Range{Max: 1, OpenMin: true}, 0.7)}},
}, fields.Num("loading", "Reinsurer's loading", fields.Between(-1, fields.Largest), 0.3))

// RetentionField is at fault when the cover costs more than the premium.
const RetentionField = "reinsurance.retention"

func (m *Continuous) reinsure(treaty model.Treaty) error {
	ceded := 0.0
	if treaty.Type == model.ExcessOfLoss {
		ceded = m.Claims.StopLoss(treaty.Retention)
		m.Claims = m.Claims.Capped(treaty.Retention)
	} else if treaty.Retention < 1 {
		ceded = (1 - treaty.Retention) * m.Claims.Mean()
		m.Claims = m.Claims.Affine(treaty.Retention, 0)
	}
	if math.IsInf(ceded, 1) {
		return fault.Invalid("reinsurance.loading", "the ceded claims have an infinite mean, so a loading gives no price.")
	}
	m.ReinsuranceCost = (1 + treaty.Loading) * m.Arrivals.Rate * ceded
	if m.ReinsuranceCost > m.Premium.Mean() {
		return fault.Invalid(RetentionField, "this cover costs %.4g a year, more than the whole premium of %.4g. Retain more.",
			m.ReinsuranceCost, m.Premium.Mean())
	}
	m.Premium.Linear -= m.ReinsuranceCost
	return nil
}
