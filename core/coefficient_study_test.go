package core_test

import (
	"bytes"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"github.com/ruin-calculator/ruin/core"
)

// closedLaw has its cumulant generating function written out. It is +Inf past the end.
type closedLaw struct {
	law      object
	mean     float64
	cumulant func(s float64) float64
}

func orInfinite(value float64) float64 {
	if math.IsNaN(value) {
		return math.Inf(1)
	}
	return value
}

func closedGamma(shape, rate float64) closedLaw {
	return closedLaw{object{"law": "gamma", "shape": shape, "rate": rate}, shape / rate, func(s float64) float64 { return orInfinite(-shape * math.Log1p(-s/rate)) }}
}

// layeredExponential is a standard exponential claim without the layer from a to b, where b may be infinite.
func layeredExponential(a, b float64) func(float64) float64 {
	return func(s float64) float64 {
		excess := s * -math.Expm1((s-1)*a) / (1 - s)
		if s == 1 {
			excess = a
		}
		if b < math.Inf(1) {
			if s >= 1 {
				return math.Inf(1)
			}
			excess += math.Exp(s*a-b) * s / (1 - s)
		}
		return math.Log1p(excess)
	}
}

func (g generator) closedSize() closedLaw {
	shape, cut := g.spread(0.1, 50), g.spread(0.05, 60)
	return pick(g,
		func() closedLaw { return closedGamma(shape, shape) },
		func() closedLaw {
			return closedLaw{object{"law": "invgauss", "mean": 1, "shape": shape}, 1, func(s float64) float64 { return orInfinite(2 * s / (1 + math.Sqrt(1-2*s/shape))) }}
		},
		func() closedLaw {
			return closedLaw{object{"law": "exp", "rate": 1, "limit": cut}, -math.Expm1(-cut), layeredExponential(cut, math.Inf(1))}
		},
		func() closedLaw {
			paid := math.Exp(-min(cut, 5))
			return closedLaw{object{"law": "phtype", "prob": []float64{1}, "rates": [][]float64{{-1}}, "deductible": min(cut, 5)}, paid, func(s float64) float64 {
				return math.Log1p(paid * math.Expm1(closedGamma(1, 1).cumulant(s)))
			}}
		},
		func() closedLaw {
			above := func(shape, x float64) float64 { return mathext.GammaIncRegComp(shape, x) }
			return closedLaw{object{"law": "gamma", "shape": shape, "rate": 1, "above": cut}, shape * above(shape+1, cut) / above(shape, cut), func(s float64) float64 {
				if s >= 1 {
					return math.Inf(1)
				}
				return -shape*math.Log1p(-s) + math.Log(above(shape, (1-s)*cut)/above(shape, cut))
			}}
		},
		func() closedLaw {
			rare := g.spread(1e-9, 0.3)
			return closedLaw{object{"law": "discrete", "values": []float64{1, 1 + cut}, "probs": []float64{1 - rare, rare}}, 1 + rare*cut, func(s float64) float64 {
				return floats.LogSumExp([]float64{math.Log1p(-rare) + s, math.Log(rare) + s*(1+cut)})
			}}
		},
	)()
}

func (g generator) closedCount(mean float64) closedLaw {
	size := g.spread(0.3, 100)
	policies := math.Ceil(mean * g.spread(1.5, 100))
	return pick(g,
		closedLaw{object{"law": "pois", "lambda": mean}, mean, func(s float64) float64 { return mean * math.Expm1(s) }},
		closedLaw{object{"law": "nbinom", "size": size, "mu": mean}, mean, func(s float64) float64 { return orInfinite(-size * math.Log1p(-mean/size*math.Expm1(s))) }},
		closedLaw{object{"law": "binom", "size": policies, "prob": mean / policies}, mean, func(s float64) float64 { return policies * math.Log1p(mean/policies*math.Expm1(s)) }})
}

func (g generator) closedCompound(claims float64) closedLaw {
	count, size := g.closedCount(claims), g.closedSize()
	return closedLaw{object{"law": "compound", "count": count.law, "size": size.law}, claims * size.mean, func(s float64) float64 {
		if own := size.cumulant(s); own < math.Inf(1) {
			return count.cumulant(own)
		}
		return math.Inf(1)
	}}
}

// lundbergCase returns a scenario, and a function that is negative below R and positive above.
func (g generator) lundbergCase() (scenario object, excess func(r float64) float64) {
	loading := g.spread(0.01, 6)
	if g.IntN(3) == 0 {
		loss := pick(g, g.closedCount(g.spread(0.5, 2000)), g.closedCompound(g.spread(0.5, 2000)))
		loss.law["shift"] = -(1 + loading) * loss.mean
		return object{"model": "discrete", "loss": loss.law, "discount": undiscounted}, func(r float64) float64 { return loss.cumulant(r) - r*(1+loading)*loss.mean }
	}
	claims := pick(g, g.closedSize(), g.closedSize(), g.closedCompound(g.spread(0.1, 10)))
	scenario = object{"model": "continuous", "claims": claims.law, "arrivals": object{"process": "poisson", "rate": 1}}
	if g.IntN(4) == 0 {
		retention, cover := g.spread(0.1, 5), g.spread(0.1, 30)
		scenario["claims"], scenario["reinsurance"] = object{"law": "exp", "rate": 1}, object{"type": "excess-of-loss", "retention": retention, "cover": cover, "price": 0}
		claims.mean, claims.cumulant = 1-math.Exp(-retention)+math.Exp(-retention-cover), layeredExponential(retention, retention+cover)
	}
	premium, volatility := (1+loading)*claims.mean, pick(g, 0, 0, claims.mean)
	scenario["premium"], scenario["volatility"] = object{"process": "linear", "rate": premium}, volatility
	income := func(r float64) float64 { return premium*r - volatility*volatility*r*r/2 }
	if g.IntN(3) > 0 {
		return scenario, func(r float64) float64 { return math.Expm1(claims.cumulant(r)) - income(r) }
	}
	shape := g.spread(0.5, 300)
	gap := closedGamma(shape, shape)
	scenario["arrivals"] = object{"process": "renewal", "gap": gap.law}
	return scenario, func(r float64) float64 { return claims.cumulant(r) + gap.cumulant(-income(r)) }
}

// writtenRoot bisects. It is NaN where the function jumps from well below 0 to infinity, or is never positive.
func writtenRoot(excess func(float64) float64, poles bool) float64 {
	low, high := 1e-12, 500.0
	for range 200 {
		if middle := math.Sqrt(low * high); excess(middle) < 0 {
			low = middle
		} else {
			high = middle
		}
	}
	if high == 500 || (math.IsInf(excess(high), 1) && !poles) {
		return math.NaN()
	}
	return high
}

func TestTheCoefficientSolvesItsEquation(t *testing.T) {
	study(t, 40, 1500, func(t *testing.T, g generator) int {
		stated, excess := g.lundbergCase()
		stated["capital"], stated["horizon"] = 1, "infinite"
		scenario := marshal(stated)
		got, err := core.Adjustment(t.Context(), scenario, core.Options{MaxSeconds: patient})
		if refused(t, scenario, err) {
			return 0
		}
		// Only the inverse Gaussian's function is finite where it ends.
		want := writtenRoot(excess, !bytes.Contains(scenario, []byte("invgauss")))
		switch {
		case got.Coefficient == nil && !math.IsNaN(want):
			t.Errorf("%s: %s Want %g", scenario, got.Reason, want)
		case got.Coefficient == nil || *got.Coefficient > 499:
		case !(math.Abs(*got.Coefficient-want) <= got.Error+1e-11*want && got.Error < 1e-7*want):
			t.Errorf("%s: got %.12g ± %.2g, want %.12g", scenario, *got.Coefficient, got.Error, want)
		}
		return 1
	})
}
