package core_test

import (
	"context"
	"maps"
	"math"

	"github.com/ruin-calculator/ruin/core"
)

// trap is a scenario that tempts a simulation into missing a way to ruin, with a solver's truth at its one capital.
type trap struct {
	ID         string    `json:"id"`
	Scenario   object    `json:"scenario"`
	Truth      []float64 `json:"truth"`
	TruthError []float64 `json:"truthError"`
	kind       string
}

// trapKind changes a plain model. If it returns a second way to ruin, that gets the weight which makes it as likely as the first.
type trapKind struct {
	name   string
	change func(g generator, s object) (secondWay func(weight float64) object)
}

var trapKinds = []trapKind{
	{"a faint heavy tail", func(g generator, s object) func(float64) object {
		tail := pick(g, object{"law": "pareto", "shape": pick(g, 1.5, 2.5, 4), "scale": 2}, object{"law": "lnorm", "meanlog": 1, "sdlog": pick(g, 0.7, 1.5)},
			object{"law": "weibull", "shape": 0.5, "scale": 2}, object{"law": "exp", "rate": 0.1})
		return mixedIn(s, "claims", tail)
	}},
	{"a far atom", func(g generator, s object) func(float64) object {
		share := pick(g, 0.4, 0.6, 0.85, 1.1)
		return func(weight float64) object {
			return mixedIn(s, "claims", pointAt(math.Ceil(share*s["capital"].(float64))))(weight)
		}
	}},
	{"a huge claim that interest outgrows", func(g generator, s object) func(float64) object {
		size := math.Pow(10, 3+4*g.Float64())
		s["interest"], s["horizon"] = pick(g, 0.05, 0.1, 0.3), pick[any](g, 300, "infinite")
		return mixedIn(s, "claims", pick(g, pointAt(size), object{"law": "unif", "min": 0.9 * size, "max": size}))
	}},
	{"a rare high rate", func(g generator, s object) func(float64) object {
		high := pick(g, 1.5, 2.5, 6)
		return func(weight float64) object {
			return with(s, "arrivals", object{"process": "mixed-poisson", "rate": object{"law": "discrete", "values": []float64{1, high}, "probs": []float64{1 - weight, weight}}})
		}
	}},
	{"strongly dependent claims", func(g generator, s object) func(float64) object {
		s["claims"], s["claimDependence"] = pick(g, g.lightClaims(), g.law(1)), g.strongSequence()
		return nil
	}},
	{"strongly dependent gaps", func(g generator, s object) func(float64) object {
		s["arrivals"] = object{"process": "renewal", "gap": pick(g, g.gap(), object{"law": "exp", "rate": 1}), "dependence": g.strongSequence()}
		return nil
	}},
	{"peaked seasons", func(g generator, s object) func(float64) object {
		rates := make([]float64, pick(g, 2, 4, 12))
		for i := range rates {
			rates[i] = pick(g, 0, 0, 0.3)
		}
		rates[g.IntN(len(rates))] = float64(len(rates))
		s["claims"], s["arrivals"] = pick(g, g.lightClaims(), g.law(1)), object{"process": "seasonal-poisson", "rates": rates, "period": pick(g, 1, 8, 40)}
		return nil
	}},
	{"a mixed rate", func(g generator, s object) func(float64) object {
		shape := pick(g, 2.0, 10, 100)
		s["claims"] = pick(g, g.lightClaims(), g.law(1))
		s["arrivals"] = object{"process": "mixed-poisson", "rate": pick(g, g.gap(), object{"law": "gamma", "shape": shape, "rate": shape})}
		return nil
	}},
	{"random income", func(g generator, s object) func(float64) object {
		if g.IntN(2) == 0 {
			s["volatility"] = pick(g, 0.5, 2, 5)
		} else {
			size := pick(g, 0.3, 2, 15)
			s["premium"] = object{"process": "compound-poisson", "rate": 2 / size, "size": pick(g, object{"law": "exp", "rate": 1 / size}, pointAt(size)), "base": pick(g, 0, 0.5)}
		}
		return pick(g, nil, mixedIn(s, "claims", object{"law": "pareto", "shape": 2.5, "scale": 2}))
	}},
	{"the whole catalogue", func(g generator, s object) func(float64) object {
		clear(s)
		maps.Copy(s, g.continuous())
		return nil
	}},
	{"discrete time", func(g generator, s object) func(float64) object {
		clear(s)
		if maps.Copy(s, g.discrete()); g.IntN(3) == 0 {
			s["dependence"] = g.strongCopula()
		}
		return pick(g, nil, mixedIn(s, "loss", pick(g, object{"law": "pareto", "shape": 2.5, "scale": 2}, pointAt(30))))
	}},
}

func pointAt(value float64) object {
	return object{"law": "discrete", "values": []float64{value}, "probs": []float64{1}}
}

func with(s object, key string, value any) object {
	changed := maps.Clone(s)
	changed[key] = value
	return changed
}

func mixedIn(s object, key string, rare object) func(float64) object {
	return func(weight float64) object {
		return with(s, key, object{"law": "mixture", "weights": []float64{1 - weight, weight}, "of": []any{s[key], rare}})
	}
}

func (g generator) lightClaims() object {
	return pick(g, object{"law": "exp", "rate": 1}, object{"law": "gamma", "shape": 3, "rate": 3}, object{"law": "unif", "min": 0, "max": 2},
		object{"law": "discrete", "values": []float64{pick(g, 0, 1.0), 2}, "probs": []float64{0.6, 0.4}})
}

func (g generator) strongCopula() object {
	return pick(g, object{"copula": "frank", "theta": pick(g, -20, -8, 8, 20)}, object{"copula": "clayton", "theta": pick(g, -0.8, 2, 5)},
		object{"copula": "gumbel", "theta": pick(g, 1.5, 3)}, object{"copula": "gaussian", "theta": pick(g, -0.9, 0.7, 0.9)})
}

func (g generator) strongSequence() object {
	return with(g.strongCopula(), "structure", pick(g, "pairs", "chain"))
}

// solvedClosely is a solver's answer, if that is far closer than the simulation will be.
func solvedClosely(s object) (core.Point, bool) {
	const closely = 0.003
	result, err := core.Run(context.Background(), marshal(s), core.Options{Method: "exact", RelativeError: closely, MaxSeconds: 2, Workers: 1})
	if err != nil {
		return core.Point{}, false
	}
	p := result.Points[0]
	return p, p.Converged && p.Error > 0 && p.Probability > 1e-17
}

// drawTrap places the capital at a probability between 0.1 and 1e-15. It fails where no solver gives the truth.
func drawTrap(seed uint64) (trap, bool) {
	g, kind := newGenerator(seed, false), trapKinds[seed%uint64(len(trapKinds))]
	s := object{
		"model": "continuous", "capital": 1, "claims": g.lightClaims(), "horizon": pick[any](g, 2, 10, 50, "infinite"), "interest": pick(g, 0, 0, 0.05),
		"premium":  object{"process": "linear", "loading": pick(g, 0.2, 0.5, 1.5)},
		"arrivals": pick(g, object{"process": "poisson", "rate": 1}, object{"process": "poisson", "rate": 1}, object{"process": "renewal", "gap": g.gap()}),
	}
	secondWay, target := kind.change(g, s), math.Pow(10, -1-14*g.Float64())
	found, err := core.SolveCapital(context.Background(), marshal(s), target, core.Options{Method: "exact", RelativeError: 0.2, MaxSeconds: 0.5, Workers: 1})
	if err != nil || !(found.Value > 0) {
		return trap{}, false
	}
	s["capital"] = found.Value
	if secondWay != nil { // what it adds to ψ is about in proportion to its weight
		const leastWeight, mostWeight = 1e-9, 0.03
		weight := min(max(100*target, leastWeight), mostWeight)
		trial, solved := solvedClosely(secondWay(weight))
		if !solved {
			return trap{}, false
		}
		s = secondWay(min(max(weight*target/max(trial.Probability-target, target/100), leastWeight), mostWeight))
	}
	truth, solved := solvedClosely(s)
	return trap{Scenario: with(s, "capital", []any{s["capital"]}), Truth: []float64{truth.Probability}, TruthError: []float64{truth.Error}, kind: kind.name}, solved
}
