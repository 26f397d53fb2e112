package scenario

import (
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/model"
)

// Declared holds the features that the keys of a checked scenario name in the catalogue.
func Declared(stated model.Scenario) feature.Set {
	return Tables.Features(format.WriteScenario(stated), "model")
}

// inspected holds the features that Forms reads off the built model, where they may prove absent: equal seasons are
// none. Any other feature that a key names stays on.
var inspected = feature.Continuous | feature.Discrete | feature.Equilibrium | feature.ObservationDates

// Forms implements feature.Model. An endless random walk has two.
func (s *Scenario) Forms() (forms []feature.Set) {
	common := s.declared&^inspected | feature.Penalty.If(s.Question() != RuinProbability) |
		feature.InfiniteHorizon.If(s.Infinite()) | feature.FiniteHorizon.If(!s.Infinite())
	if m := s.Discrete; m != nil {
		_, isSarmanov := m.Joint.(sarmanov)
		forms = append(forms, common|feature.DiscreteTime|feature.TerminalDeficit.If(m.Terminal)|
			feature.LossDependence.If(m.Joint != nil)|feature.Sarmanov.If(isSarmanov))
	}
	if m := s.Continuous; m != nil {
		forms = append(forms, common|feature.ContinuousTime|feature.ObservationDates.If(s.Checked())|m.Dynamics.features()|m.Environment.features())
	}
	if forms == nil {
		forms = append(forms, common|feature.Equilibrium|feature.Interest.If(s.Classical.Interest != 0))
	}
	return forms
}

func (d Dynamics) features() feature.Set {
	return feature.Interest.If(d.Interest != 0) | feature.Volatility.If(d.Volatility != 0) | feature.RandomPremiums.If(d.Premium.Size != nil)
}

func (e Environment) features() feature.Set {
	p := e.Arrivals
	return feature.RenewalArrivals.If(p.Gap != nil) | feature.DelayedArrivals.If(p.FirstGap != p.Gap) |
		feature.MixedRate.If(p.Mixing != nil) | feature.Seasons.If(p.Seasonal()) |
		feature.ClaimDependence.If(!e.Dependence.Independent()) | feature.GapDependence.If(!p.Dependence.Independent()) |
		feature.MarkovChain.If(e.Dependence.Chain || p.Dependence.Chain)
}
