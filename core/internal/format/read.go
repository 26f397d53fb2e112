// Package format translates between the typed scenario and its stored form. It checks nothing: fields does that.
package format

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/model"
)

// Version is the version of the scenario and result formats.
const Version = 1

// InfiniteWord stands for the horizon without end.
const InfiniteWord = "infinite"

// ReadScenario reads a checked scenario.
func ReadScenario(o fields.Object) model.Scenario {
	s := model.Scenario{Capitals: o.Numbers("capital"), Horizon: o.NumberOr("horizon", model.Infinite())}
	if o.Word("horizon") == InfiniteWord {
		s.Horizon = model.Infinite()
	}
	switch o.Word("model") {
	case "continuous":
		s.Model = readContinuous(o)
	case "equilibrium":
		s.Model = model.Equilibrium{
			Law: ReadLaw(o.Object("equilibrium")), ExpectedClaims: o.Number("expectedClaims"),
			Premium: readPremium(o.Object("premium")), Interest: o.Number("interest"),
		}
	default:
		s.Model = model.Discrete{
			Loss: ReadLaw(o.Object("loss")), Discount: ReadLaw(o.Object("discount")),
			Dependence: readDependence(o.Object("dependence")), Terminal: o.Word("event") == "terminal",
		}
	}
	return s
}

func readContinuous(o fields.Object) model.Continuous {
	m := model.Continuous{
		Claims: ReadLaw(o.Object("claims")), Arrivals: readArrivals(o.Object("arrivals")), Premium: readPremium(o.Object("premium")),
		Interest: o.Number("interest"), Volatility: o.Number("volatility"), ClaimDependence: readDependence(o.Object("claimDependence")),
	}
	m.CheckEvery = o.Number("checkEvery")
	for _, treaty := range o.Objects("reinsurance") {
		m.Reinsurance = append(m.Reinsurance, model.Treaty{
			Type: model.TreatyType(treaty.Word("type")), Retention: treaty.Number("retention"), Loading: treaty.Number("loading"),
			Cover: treaty.Number("cover"), Price: optional(treaty, "price"),
		})
	}
	return m
}

func readArrivals(o fields.Object) model.Arrivals {
	switch o.Word("process") {
	case "renewal":
		renewal := model.Renewal{Gap: ReadLaw(o.Object("gap")), Dependence: readDependence(o.Object("dependence"))}
		if o.Has("firstGap") {
			renewal.FirstGap = new(ReadLaw(o.Object("firstGap")))
		}
		return renewal
	case "mixed-poisson":
		return model.MixedPoisson{Rate: ReadLaw(o.Object("rate"))}
	case "seasonal-poisson":
		return model.SeasonalPoisson{Rates: o.Numbers("rates"), Period: o.Number("period")}
	}
	return model.Poisson{Rate: o.Number("rate")}
}

func readPremium(o fields.Object) model.Premium {
	switch {
	case o.Word("process") == "compound-poisson":
		return model.CompoundPoissonPremium{Rate: o.Number("rate"), Size: ReadLaw(o.Object("size")), Base: o.Number("base")}
	case o.Has("loading"):
		return model.LoadedPremium{Loading: o.Number("loading")}
	}
	return model.LinearPremium{Rate: o.Number("rate")}
}

func readDependence(o fields.Object) *model.Dependence {
	if o == nil {
		return nil
	}
	return &model.Dependence{Copula: model.Copula(o.Word("copula")), Theta: o.Number("theta"), Structure: model.Structure(o.Word("structure"))}
}

// ReadLaw reads a checked law of any family.
func ReadLaw(o fields.Object) model.Law {
	law := model.Law{Name: o.Word("law"), Shift: o.Number("shift"), Factor: o.Number("factor"),
		Above: optional(o, "above"), Below: optional(o, "below"), Limit: optional(o, "limit"), Deductible: optional(o, "deductible")}
	for key, value := range o {
		switch value := value.(type) {
		case float64:
			if !slices.Contains([]string{"shift", "above", "below", "limit", "deductible", "factor"}, key) {
				put(&law.Numbers, key, value)
			}
		case []float64:
			put(&law.Lists, key, value)
		case [][]float64:
			put(&law.Matrices, key, value)
		case fields.Object:
			put(&law.Inner, key, ReadLaw(value))
		case []fields.Object:
			parts := make([]model.Law, len(value))
			for i, part := range value {
				parts[i] = ReadLaw(part)
			}
			put(&law.Parts, key, parts)
		}
	}
	return law
}

func optional(o fields.Object, key string) *float64 {
	if !o.Has(key) {
		return nil
	}
	return new(o.Number(key))
}

func put[T any](into *map[string]T, key string, value T) {
	if *into == nil {
		*into = map[string]T{}
	}
	(*into)[key] = value
}
