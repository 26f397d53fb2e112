package scenario

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
)

// QuotaShare names the treaty whose retention is a share; the other's is an amount.
const (
	QuotaShare   = "quota-share"
	excessOfLoss = "excess-of-loss"
)

var reinsuranceTable = fields.NewTable("type", []fields.Entry{
	{Name: excessOfLoss, Title: "Excess of loss", Help: "The reinsurer pays the part of each claim above the retention.",
		Params: []fields.Param{fields.Num("retention", "Retention per claim", fields.Positive, 5)}},
	{Name: QuotaShare, Title: "Quota share", Help: "The reinsurer pays a fixed share of each claim.",
		Params: []fields.Param{fields.Num("retention", "Share retained", fields.Range{Max: 1, OpenMin: true}, 0.7)}},
}, fields.Num("loading", "Reinsurer's loading", fields.Between(-1, fields.Largest), 0.3))

func (m *Continuous) reinsure(o fields.Object) {
	index, o := o.Select(reinsuranceTable)
	retention, loading, ceded := o.Number("retention"), o.Number("loading"), 0.0
	if reinsuranceTable.Entries[index].Name == excessOfLoss {
		ceded, m.Claims = m.Claims.StopLoss(retention), m.Claims.Capped(retention)
	} else if retention < 1 {
		ceded, m.Claims = (1-retention)*m.Claims.Mean(), m.Claims.Affine(retention, 0)
	}
	if math.IsInf(ceded, 1) {
		o.Reject("loading", "the ceded claims have an infinite mean, so a loading gives no price.")
	}
	m.ReinsuranceCost = (1 + loading) * m.Arrivals.Rate * ceded
	if m.ReinsuranceCost > m.Premium.Mean() {
		o.Reject("retention", "this cover costs %.4g a year, more than the whole premium of %.4g. Retain more.",
			m.ReinsuranceCost, m.Premium.Mean())
	}
	m.Premium.Linear -= m.ReinsuranceCost
}
