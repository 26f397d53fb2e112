package core

import (
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/model"
)

// alikeCall is the page's alone: by field and by entry, the distributions and processes with the present one's mean.
var alikeCall = call[*Problem, map[string]fields.JSON]{
	do: func(e engine.Engine, p *Problem, options fields.Object, _ func(*map[string]fields.JSON)) (*map[string]fields.JSON, error) {
		described, err := describeCall.do(e, p, options, nil)
		if err != nil {
			return nil, err
		}
		for path, law := range described.stated {
			described.Alike[path] = alikeLaws(law)
		}
		return &described.Alike, nil
	},
}

// alikeLaws gives each law with the keys of every way to state it.
func alikeLaws(stated model.Law) fields.JSON {
	all := fields.JSON{}
	for name, law := range laws.Alike(stated) {
		if everyWay := laws.Equivalents(law); everyWay != nil {
			law.Numbers = everyWay
		}
		all[name] = format.WriteLaw(law)
	}
	return all
}

// alikeProcesses keeps the claim rate, and the income.
func alikeProcesses(s *scenario.Scenario) map[string]fields.JSON {
	alike, m := map[string]fields.JSON{}, s.Continuous
	if m == nil || s.Discrete != nil {
		return alike
	}
	rate, income := m.Arrivals.Rate, m.Premium.Mean()+m.ReinsuranceCost
	if !(rate > 0 && numerics.Finite(1/rate) && numerics.Finite(rate) && numerics.Finite(income/rate)) {
		return alike
	}
	gamma := func(mean float64) fields.JSON { return format.WriteLaw(model.ByMoments("gamma", mean, mean/2)) }
	alike["arrivals"] = fields.JSON{
		"poisson":          fields.JSON{"rate": rate},
		"renewal":          fields.JSON{"gap": gamma(1 / rate)},
		"mixed-poisson":    fields.JSON{"rate": gamma(rate)},
		"seasonal-poisson": fields.JSON{"rates": []float64{rate / 2, 3 * rate / 2}, "period": 1},
	}
	if income > 0 {
		alike["premium"] = fields.JSON{"linear": fields.JSON{"rate": income}, "compound-poisson": fields.JSON{"rate": rate, "size": gamma(income / rate)}}
	}
	return alike
}
