package core_test

import (
	"math"
	"math/rand/v2"
	"sync"
)

// generator draws valid scenarios from the whole catalogue. With extreme, it favours the edges of each range.
type generator struct {
	*rand.Rand
	extreme bool
}

func newGenerator(seed uint64, extreme bool) generator {
	return generator{rand.New(rand.NewPCG(seed, 2011)), extreme}
}

func pick[T any](g generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g generator) number(usual []float64, extreme ...float64) float64 {
	if g.extreme && g.IntN(3) == 0 {
		return pick(g, extreme...)
	}
	return pick(g, usual...)
}

// law has a typical size of about unit.
func (g generator) law(unit float64) object {
	index := g.number([]float64{1.5, 2.5, 4}, 1.001, 0.7, 40)
	return pick(g,
		func() object { return object{"law": "exp", "rate": 1 / unit} },
		func() object {
			shape := g.number([]float64{0.5, 2, 3.5}, 0.05, 400)
			return object{"law": "gamma", "shape": shape, "rate": shape / unit}
		},
		func() object {
			return object{"law": "weibull", "shape": g.number([]float64{0.5, 0.8, 2}, 0.2, 1.001, 20), "scale": unit}
		},
		func() object {
			return object{"law": "lnorm", "meanlog": math.Log(unit), "sdlog": g.number([]float64{0.5, 1, 1.5}, 0.02, 3)}
		},
		func() object { return object{"law": "pareto", "shape": index, "scale": unit * index / 2} },
		func() object { return object{"law": "pareto1", "shape": index, "min": unit / 2} },
		func() object { return object{"law": "burr", "shape1": index / 2, "shape2": 2, "scale": unit} },
		func() object { return object{"law": "llogis", "shape": index, "scale": unit} },
		func() object { return object{"law": "invgamma", "shape": index, "scale": unit * index} },
		func() object { return object{"law": "unif", "min": pick(g, 0, unit/2), "max": 2 * unit} },
		func() object {
			if unit != 1 {
				return object{"law": "pareto", "shape": 3, "scale": unit, "above": unit / 2}
			}
			return pick(g, object{"law": "lgamma", "shapelog": 2, "ratelog": index + 1, "shift": -1}, object{"law": "peterpaul", "shape": index, "base": 2})
		},
		func() object {
			return object{"law": "phtype", "prob": []float64{0.7, 0.3}, "rates": [][]float64{{-3 / unit, 1 / unit}, {0.2 / unit, -0.6 / unit}}}
		},
		func() object {
			return object{"law": "discrete", "values": []float64{pick(g, 0, unit/2), unit, 4 * unit}, "probs": []float64{0.3, 0.6, 0.1}}
		},
		func() object {
			values := make([]float64, pick(g, 7, 300))
			for i := range values {
				values[i] = unit * math.Exp(g.NormFloat64()*0.7)
			}
			return object{"law": "empirical", "values": values}
		},
		func() object {
			return object{"law": pick(g, "gamma", "lnorm", "weibull", "invgauss", "pareto"), "mean": unit, "sd": unit * g.number([]float64{1.2, 2}, 1.001, 30)}
		},
		func() object {
			return object{"law": "norm", "mean": unit, "sd": unit * g.number([]float64{0.3, 1}, 1e-3), "above": 0}
		},
		func() object {
			return object{"law": "pareto", "shape": index, "scale": unit, pick(g, "limit", "below"): unit * g.number([]float64{2, 8}, 1e-3, 1e6)}
		},
		func() object { return object{"law": "genpareto", "shape1": index, "shape2": 2, "rate": 2 / unit} },
		func() object {
			return object{"law": "gpd", "shape": g.number([]float64{-0.3, 0.3}, -1, 0, 0.9), "scale": unit}
		},
		func() object {
			law := object{"law": "lnorm", "meanlog": 0.5, "sdlog": 1, "deductible": g.number([]float64{0.5, 2}, 30), "factor": unit}
			law[pick(g, "limit", "above")] = law["deductible"].(float64) * pick(g, 1.5, 10)
			return law
		},
		func() object {
			return object{"law": "mixture", "weights": []float64{0.8, 0.2}, "of": []object{g.law(unit / 2), g.law(3 * unit)}}
		},
	)()
}

// gap has a finite mean of about 1.
func (g generator) gap() object {
	return pick(g, object{"law": "gamma", "shape": 2, "rate": 2}, object{"law": "weibull", "shape": 0.7, "scale": 0.8},
		object{"law": "lnorm", "meanlog": -0.3, "sdlog": 0.8}, object{"law": "unif", "min": 0.2, "max": 1.8},
		object{"law": "pareto", "shape": 3, "scale": 2}, object{"law": "discrete", "values": []float64{0.5, 1.5}, "probs": []float64{0.5, 0.5}})
}

func (g generator) copula() object {
	return pick(g,
		object{"copula": "fgm", "theta": g.number([]float64{-0.6, 0.6}, -1, 1)},
		object{"copula": "amh", "theta": g.number([]float64{-0.6, 0.6}, -1, 1)},
		object{"copula": "frank", "theta": g.number([]float64{-4, 3}, -200, 200)},
		object{"copula": "clayton", "theta": g.number([]float64{-0.4, 1.5}, -0.999, 100)},
		object{"copula": "gumbel", "theta": g.number([]float64{1.3, 2}, 1.0001, 100)},
		object{"copula": "gaussian", "theta": g.number([]float64{-0.5, 0.6}, -0.999, 0.999)})
}

func (g generator) sequence() object {
	dependence := g.copula()
	dependence["structure"] = pick(g, "pairs", "chain")
	return dependence
}

func (g generator) arrivals() object {
	renewal := object{"process": "renewal", "gap": g.gap()}
	if g.IntN(3) == 0 {
		renewal["firstGap"] = g.gap()
	}
	if g.IntN(3) == 0 {
		renewal["dependence"] = g.sequence()
	}
	poisson := object{"process": "poisson", "rate": 1}
	return pick(g, poisson, poisson, poisson, renewal, renewal, object{"process": "mixed-poisson", "rate": g.gap()},
		object{"process": "seasonal-poisson", "rates": []float64{2.5, 0, 0.5}, "period": pick(g, 1, 7)})
}

func (g generator) capitals(unit float64) []float64 {
	return []float64{unit * g.number([]float64{1, 3}, 0), unit * 10, unit * g.number([]float64{25}, 300, 1e12/unit)}
}

func (g generator) continuous() object {
	unit := g.number([]float64{1}, 1e6, 1e-3)
	s := object{
		"model": "continuous", "capital": g.capitals(unit), "claims": g.law(unit), "arrivals": g.arrivals(),
		"horizon":  pick[any](g, g.number([]float64{1, 5, 20}, 1e-3, 300), g.number([]float64{10}, 0.1), "infinite"),
		"interest": g.number([]float64{0, 0.05, 0.2}, 1e-9, 3),
		"premium": pick(g, object{"process": "linear", "loading": g.number([]float64{0.3, 1}, 1e-4, -0.5, 100)},
			object{"process": "linear", "rate": unit * g.number([]float64{3}, 0, 500)},
			object{"process": "compound-poisson", "rate": 2, "size": object{"law": "exp", "rate": 1 / unit}, "base": pick(g, 0, unit)}),
	}
	if g.IntN(3) == 0 {
		s["claimDependence"] = g.sequence()
	}
	if g.IntN(7) == 0 {
		s["volatility"] = unit * g.number([]float64{0.7}, 1e-3, 10)
	}
	if g.IntN(7) == 0 {
		share, layer := object{"type": "quota-share", "retention": 0.7, "loading": 0.2}, object{"type": "excess-of-loss", "retention": 2 * unit, "cover": 3 * unit, "price": unit / 10}
		s["reinsurance"] = pick[any](g, object{"type": "excess-of-loss", "retention": 5 * unit, "loading": 0.2}, share, layer, []object{share, layer})
	}
	if g.IntN(6) == 0 {
		s["checkEvery"] = g.number([]float64{0.25, 1, 3}, 0.01, 1e3)
	}
	return s
}

// count has a mean of about 1.
func (g generator) count() object {
	return pick(g, object{"law": "pois", "lambda": g.number([]float64{1}, 1e-6, 500)}, object{"law": "binom", "size": 4, "prob": g.number([]float64{0.25}, 1)},
		object{"law": "nbinom", "size": g.number([]float64{0.5, 3}, 1e4), "mu": 1})
}

func (g generator) discrete() object {
	unit := g.number([]float64{1}, 1e6)
	loss := g.law(unit)
	if g.IntN(5) == 0 {
		loss = object{"law": "compound", "count": g.count(), "size": loss}
	}
	loss["shift"] = -unit * pick(g, 0, 1.5, 3)
	s := object{
		"model": "discrete", "capital": g.capitals(unit), "loss": loss, "horizon": pick[any](g, 1, 4, 12, "infinite"),
		"event": pick(g, "ruin", "ruin", "terminal"),
		"discount": pick(g, object{"law": "discrete", "values": []float64{0.6, 0.9, pick(g, 0.95, 1, 1.2)}, "probs": []float64{0.3, 0.4, 0.3}},
			object{"law": "unif", "min": g.number([]float64{0.6}, 0), "max": 1}, object{"law": "lnorm", "meanlog": -0.2, "sdlog": g.number([]float64{0.2}, 1)},
			object{"law": "mixture", "weights": []float64{0.7, 0.3}, "of": []object{
				{"law": "unif", "min": 0.5, "max": 0.9}, {"law": "discrete", "values": []float64{0.9}, "probs": []float64{1}}}}),
	}
	if g.IntN(2) == 0 {
		s["dependence"] = pick(g, g.copula(), g.copula(), object{"copula": "sarmanov", "theta": pick(g, -0.1, 0.1)})
	}
	return s
}

func (g generator) ofKnownKeys() object {
	if g.IntN(4) == 0 {
		return decoded(marshal(g.discrete()))
	}
	return decoded(marshal(g.continuous()))
}

// drawnKeys holds the keys and the choices that the functions above know.
var drawnKeys = sync.OnceValue(func() map[string]bool {
	keys := map[string]bool{}
	for seed := range uint64(2000) {
		keysOf(newGenerator(seed, false).ofKnownKeys(), "model", keys)
	}
	return keys
})

func (g generator) scenario() []byte { return marshal(g.withUndrawnKeys(g.ofKnownKeys(), drawnKeys())) }
