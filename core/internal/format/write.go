package format

import (
	"math"
	"reflect"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/model"
)

// WriteScenario gives any typed scenario its stored form, valid or not, so that one check serves both.
func WriteScenario(s model.Scenario) fields.JSON {
	o := fields.JSON{"version": float64(Version), "capital": s.Capitals, "horizon": s.Horizon}
	if math.IsInf(s.Horizon, 1) {
		o["horizon"] = InfiniteWord
	}
	switch m := byValue(s.Model).(type) {
	case model.Continuous:
		writeContinuous(o, m)
	case model.Equilibrium:
		o["model"] = "equilibrium"
		o["equilibrium"] = WriteLaw(m.Law)
		o["expectedClaims"] = m.ExpectedClaims
		writePremium(o, m.Premium)
		writeUnlessZero(o, "interest", m.Interest)
		if s.Horizon == 0 { // this model has but one horizon, which need not be stated
			delete(o, "horizon")
		}
	case model.Discrete:
		o["model"] = "discrete"
		o["loss"] = WriteLaw(m.Loss)
		o["discount"] = WriteLaw(m.Discount)
		writeDependence(o, "dependence", m.Dependence)
		if m.Terminal {
			o["event"] = "terminal"
		}
	}
	return o
}

// byValue lets a pointer stand for its value, as Go's method sets do.
func byValue(choice any) any {
	if value := reflect.Indirect(reflect.ValueOf(choice)); value.IsValid() {
		return value.Interface()
	}
	return nil
}

func writeContinuous(o fields.JSON, m model.Continuous) {
	o["model"] = "continuous"
	o["claims"] = WriteLaw(m.Claims)
	writeArrivals(o, m.Arrivals)
	writePremium(o, m.Premium)
	writeUnlessZero(o, "interest", m.Interest)
	writeUnlessZero(o, "volatility", m.Volatility)
	writeDependence(o, "claimDependence", m.ClaimDependence)
	writeUnlessZero(o, "checkEvery", m.CheckEvery)
	treaties := ListOf(m.Reinsurance, writeTreaty)
	if len(treaties) == 1 {
		o["reinsurance"] = treaties[0]
	} else if len(treaties) > 1 {
		o["reinsurance"] = treaties
	}
}

func writeTreaty(t model.Treaty) any {
	o := fields.JSON{"type": string(t.Type), "retention": t.Retention}
	writeUnlessZero(o, "cover", t.Cover)
	if writeUnlessNil(o, "price", t.Price); t.Price == nil || t.Loading != 0 {
		o["loading"] = t.Loading
	}
	return o
}

func writeUnlessNil(o fields.JSON, key string, value *float64) {
	if value != nil {
		o[key] = *value
	}
}

func writeArrivals(o fields.JSON, arrivals model.Arrivals) {
	switch a := byValue(arrivals).(type) {
	case model.Poisson:
		o["arrivals"] = fields.JSON{"process": "poisson", "rate": a.Rate}
	case model.MixedPoisson:
		o["arrivals"] = fields.JSON{"process": "mixed-poisson", "rate": WriteLaw(a.Rate)}
	case model.SeasonalPoisson:
		o["arrivals"] = fields.JSON{"process": "seasonal-poisson", "rates": a.Rates, "period": a.Period}
	case model.Renewal:
		renewal := fields.JSON{"process": "renewal", "gap": WriteLaw(a.Gap)}
		if a.FirstGap != nil {
			renewal["firstGap"] = WriteLaw(*a.FirstGap)
		}
		writeDependence(renewal, "dependence", a.Dependence)
		o["arrivals"] = renewal
	}
}

func writePremium(o fields.JSON, premium model.Premium) {
	switch p := byValue(premium).(type) {
	case model.LinearPremium:
		o["premium"] = fields.JSON{"process": "linear", "rate": p.Rate}
	case model.LoadedPremium:
		o["premium"] = fields.JSON{"process": "linear", "loading": p.Loading}
	case model.CompoundPoissonPremium:
		payments := fields.JSON{"process": "compound-poisson", "rate": p.Rate, "size": WriteLaw(p.Size)}
		writeUnlessZero(payments, "base", p.Base)
		o["premium"] = payments
	}
}

func writeDependence(o fields.JSON, key string, d *model.Dependence) {
	if d == nil {
		return
	}
	dependence := fields.JSON{"copula": string(d.Copula), "theta": d.Theta}
	if d.Structure != "" {
		dependence["structure"] = string(d.Structure)
	}
	o[key] = dependence
}

func writeUnlessZero(o fields.JSON, key string, value float64) {
	if value != 0 {
		o[key] = value
	}
}

// mostWrittenLaws ends the writing of a mixture that holds itself. The check refuses far fewer.
const mostWrittenLaws = 10_000

// WriteLaw gives a law its stored form.
func WriteLaw(law model.Law) fields.JSON { return writeLaw(law, new(int)) }

func writeLaw(law model.Law, written *int) fields.JSON {
	o := fields.JSON{"law": law.Name}
	for key, number := range law.Numbers {
		o[key] = number
	}
	for key, list := range law.Lists {
		o[key] = list
	}
	for key, rows := range law.Matrices {
		o[key] = ListOf(rows, func(row []float64) any { return row })
	}
	if *written++; *written < mostWrittenLaws {
		for key, parts := range law.Parts {
			o[key] = ListOf(parts, func(part model.Law) any { return writeLaw(part, written) })
		}
		for key, inner := range law.Inner {
			o[key] = writeLaw(inner, written)
		}
	}
	writeUnlessNil(o, "above", law.Above)
	writeUnlessNil(o, "below", law.Below)
	writeUnlessNil(o, "limit", law.Limit)
	writeUnlessNil(o, "deductible", law.Deductible)
	writeUnlessZero(o, "shift", law.Shift)
	writeUnlessZero(o, "factor", law.Factor)
	return o
}

// ListOf writes each item of a list.
func ListOf[T any](items []T, write func(T) any) []any {
	list := make([]any, len(items))
	for i, item := range items {
		list[i] = write(item)
	}
	return list
}
