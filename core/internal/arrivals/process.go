// Package arrivals holds the processes by which claims arrive.
package arrivals

import (
	"math"
	"slices"
	"sort"

	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/model"
)

// MaxSeasons limits the pieces of a seasonal rate.
const MaxSeasons = 1000

// Process is a Poisson process, a renewal process with a Gap, a mixed one with a Mixing, or a seasonal one.
type Process struct {
	// Rate is the long-run expected number of claims per unit of time.
	Rate          float64
	Mixing        *laws.Law
	Gap, FirstGap *laws.Law
	Dependence    copulas.Sequence
	poisson       bool
	period        float64
	seasons       []float64
	// elapsed is the share of a period's claims expected by the start of each season, and then 1.
	elapsed []float64
}

var exampleGap = fields.JSON{"law": "gamma", "shape": 2, "rate": 2}

// Table describes the processes to the parser and the form.
var Table = fields.NewTable("process", []fields.Entry{
	{Name: "poisson", Title: "Poisson", Feature: feature.Neutral, Params: fields.AllNeutral(fields.Num("rate", "Claims per year", fields.Positive, 1))},
	{Name: "renewal", Title: "Renewal", Feature: feature.RenewalArrivals, Help: "The inter-arrival times follow a distribution of your choice.", Params: []fields.Param{
		fields.From("gap", "Inter-arrival time", "law", exampleGap).Neutral(),
		fields.From("firstGap", "A different time to the first claim", "law", fields.JSON{"law": "exp", "rate": 2}).Opt().Is(feature.DelayedArrivals),
		fields.From("dependence", "Dependence between inter-arrival times", "sequence", fields.JSON{"copula": "fgm", "theta": -0.5, "structure": "pairs"}).Opt().Is(feature.GapDependence),
	}},
	{Name: "mixed-poisson", Title: "Mixed Poisson", Feature: feature.MixedRate, Help: "The rate is drawn once, at the start.", Params: fields.AllNeutral(
		fields.From("rate", "Distribution of the rate", "law", fields.JSON{"law": "gamma", "shape": 8, "rate": 8}),
	)},
	{Name: "seasonal-poisson", Title: "Seasonal Poisson", Feature: feature.Seasons, Help: "The period is cut into equal seasons.", Params: fields.AllNeutral(
		fields.List("rates", "Claims per year in each season", fields.NonNegative, MaxSeasons, 1.6, 0.8, 0.4, 1.2),
		fields.Num("period", "Period, in years", fields.Positive, 1),
	)},
})

// Build makes the process at the field "arrivals".
func Build(stated model.Arrivals, builder laws.Builder) (*Process, error) {
	switch stated := stated.(type) {
	case model.Renewal:
		return buildRenewal(stated, builder)
	case model.MixedPoisson:
		return buildMixed(stated, builder)
	case model.SeasonalPoisson:
		return buildSeasonal(stated)
	}
	return NewPoisson(stated.(model.Poisson).Rate), nil
}

// NewPoisson is the plain Poisson process.
func NewPoisson(rate float64) *Process { return &Process{Rate: rate, poisson: true} }

// Renewal is the ordinary renewal process with the given gaps.
func Renewal(gap *laws.Law) *Process { return &Process{Rate: 1 / gap.Mean(), Gap: gap, FirstGap: gap} }

func buildRenewal(stated model.Renewal, builder laws.Builder) (*Process, error) {
	gap, err := builder.WithMean(stated.Gap, "arrivals.gap")
	if err != nil {
		return nil, err
	}
	p := Renewal(gap)
	if stated.FirstGap != nil {
		if p.FirstGap, err = builder.NonNegative(*stated.FirstGap, "arrivals.firstGap"); err != nil {
			return nil, err
		}
	}
	p.Dependence = copulas.BuildSequence(stated.Dependence)
	if p.Gap.ExponentialRate() > 0 && p.Ordinary() {
		return NewPoisson(p.Gap.ExponentialRate()), nil
	}
	return p, nil
}

func buildMixed(stated model.MixedPoisson, builder laws.Builder) (*Process, error) {
	law, err := builder.WithMean(stated.Rate, "arrivals.rate")
	if err != nil {
		return nil, err
	}
	if law.Low == law.High {
		return NewPoisson(law.Low), nil
	}
	return &Process{Rate: law.Mean(), Mixing: law}, nil
}

func buildSeasonal(stated model.SeasonalPoisson) (*Process, error) {
	rates := stated.Rates
	if slices.Max(rates) == 0 {
		return nil, fault.Invalid("arrivals.rates", "needs at least one positive rate.")
	}
	if slices.Min(rates) == slices.Max(rates) {
		return NewPoisson(rates[0]), nil
	}
	p := &Process{period: stated.Period, seasons: rates, elapsed: make([]float64, len(rates)+1)}
	for i, rate := range rates {
		p.elapsed[i+1] = p.elapsed[i] + rate
	}
	total := p.elapsed[len(rates)]
	for i := range p.elapsed {
		p.elapsed[i] /= total
	}
	p.Rate = total / float64(len(rates))
	return p, nil
}

// Poisson reports whether this is a plain Poisson process.
func (p *Process) Poisson() bool { return p.poisson }

// Seasonal reports whether the rate follows the seasons.
func (p *Process) Seasonal() bool { return p.elapsed != nil }

// Period is the length of a round of seasons, or 0 if there are none.
func (p *Process) Period() float64 { return p.period }

// IndependentGaps reports whether this is a Poisson, renewal or delayed renewal process.
func (p *Process) IndependentGaps() bool {
	return p.Poisson() || (p.Gap != nil && p.Dependence.Independent())
}

// Ordinary reports whether the gaps are independent and the first is like the others.
func (p *Process) Ordinary() bool { return p.IndependentGaps() && p.FirstGap == p.Gap }

// GapLaw is the law of the gaps of a process with IndependentGaps.
func (p *Process) GapLaw() *laws.Law {
	if p.Gap == nil {
		return laws.Exponential(p.Rate)
	}
	return p.Gap
}

// Operational is the time that a process at the long-run rate would need for the claims expected by t.
func (p *Process) Operational(t float64) float64 {
	if !p.Seasonal() || math.IsInf(t, 1) {
		return t
	}
	periods, share := math.Modf(t / p.period)
	season, part := math.Modf(share * float64(len(p.elapsed)-1))
	i := min(int(season), len(p.elapsed)-2)
	return p.period * (periods + p.elapsed[i] + part*(p.elapsed[i+1]-p.elapsed[i]))
}

// Idle is the time before the first season with claims.
func (p *Process) Idle() float64 {
	first := slices.IndexFunc(p.seasons, func(rate float64) bool { return rate > 0 })
	if first <= 0 {
		return 0
	}
	return p.period * float64(first) / float64(len(p.seasons))
}

// Seasons lists the rate in each season.
func (p *Process) Seasons() []float64 { return p.seasons }

// Lead is the most by which Operational runs ahead of the calendar.
func (p *Process) Lead() (lead float64) {
	for i, share := range p.elapsed {
		lead = max(lead, p.period*(share-float64(i)/float64(len(p.elapsed)-1)))
	}
	return lead
}

// Calendar inverts Operational.
func (p *Process) Calendar(operational float64) float64 {
	if !p.Seasonal() || math.IsInf(operational, 1) {
		return operational
	}
	periods, share := math.Modf(operational / p.period)
	seasons := len(p.elapsed) - 1
	i := sort.Search(seasons, func(i int) bool { return p.elapsed[i+1] > share })
	return p.period * (periods + (float64(i)+(share-p.elapsed[i])/(p.elapsed[i+1]-p.elapsed[i]))/float64(seasons))
}
