package core_test

import (
	"maps"
	"math"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruin-calculator/ruin/core"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
)

// knownTotal is a year's claims, whose survival function is a sum over their number.
type knownTotal struct {
	claims, arrivals object
	survival         func(x float64) float64
	mean, variance   float64
}

func overPoisson(mean float64, term func(n float64) float64) (sum float64) {
	for n := math.Floor(max(0, mean-14*math.Sqrt(mean))); n < mean+14*math.Sqrt(mean)+60; n++ {
		sum += distuv.Poisson{Lambda: mean}.Prob(n) * term(n)
	}
	return sum
}

func poissonAbove(mean, x float64) float64 {
	if x < 0 {
		return 1
	}
	return mathext.GammaIncReg(math.Floor(x+1e-9)+1, mean)
}

// knownTotal has gamma claims from wide to all but fixed, or two sizes on, near or off a lattice.
func (g generator) knownTotal(mostClaims float64) knownTotal {
	rate := g.spread(0.3, mostClaims)
	poisson := object{"process": "poisson", "rate": rate}
	if g.IntN(2) == 0 {
		shape := g.spread(0.3, 1e5)
		return knownTotal{object{"law": "gamma", "shape": shape, "rate": shape}, poisson, func(x float64) float64 {
			return overPoisson(rate, func(n float64) float64 {
				if n == 0 || x <= 0 {
					return min(n, 1)
				}
				return mathext.GammaIncRegComp(n*shape, shape*x)
			})
		}, rate, rate * (1 + 1/shape)}
	}
	large, share := pick(g, 2, 3, 1.1, 17)+pick(g, 0, g.spread(1e-6, 0.1), g.Float64()), pick(g, 0.5, 0.05)
	return knownTotal{object{"law": "discrete", "values": []float64{1, large}, "probs": []float64{1 - share, share}}, poisson, func(x float64) float64 {
		return overPoisson(rate*share, func(n float64) float64 { return poissonAbove(rate*(1-share), x-n*large+1e-9) })
	}, rate * (1 - share + share*large), rate * (1 - share + share*large*large)}
}

// withQuietYears mixes in a rate of 0, which leaves the ripple of the other years as it is.
func (k knownTotal) withQuietYears(busy float64) knownTotal {
	survival := k.survival
	k.arrivals = object{"process": "mixed-poisson", "rate": object{"law": "discrete", "values": []any{0, k.arrivals["rate"]}, "probs": []float64{1 - busy, busy}}}
	k.survival = func(x float64) float64 { return busy*survival(x) + (1-busy)*max(0, -math.Copysign(1, x)) }
	k.mean, k.variance = busy*k.mean, busy*k.variance+busy*(1-busy)*k.mean*k.mean
	return k
}

func (k knownTotal) scenario(more object) []byte {
	s := object{"model": "continuous", "capital": 0, "horizon": 1, "claims": k.claims, "arrivals": k.arrivals, "premium": object{"process": "linear", "rate": 0}}
	maps.Copy(s, more)
	return marshal(s)
}

func (k knownTotal) amounts(g generator) (amounts []float64) {
	for _, score := range []float64{-0.5, 1, 3, 5} {
		amounts = append(amounts, max(0, k.mean+score*math.Sqrt(k.variance))+g.Float64())
	}
	return amounts
}

// ofTheTruth is the relative error of the sums above, whose incomplete gamma functions have shapes up to 1e9.
const ofTheTruth = 1e-7

// check holds totals against the truth, to so many of their errors.
func (k knownTotal) check(t *testing.T, scenario []byte, got *core.TotalClaims, errors float64) int {
	t.Helper()
	if !(math.Abs(*got.Mean-k.mean) <= errors**got.MeanError && math.Abs(*got.SD-math.Sqrt(k.variance)) <= errors**got.SDError) {
		t.Errorf("%s: the mean is %g ± %g and the deviation %g ± %g, want %g and %g", scenario, *got.Mean, *got.MeanError, *got.SD, *got.SDError, k.mean, math.Sqrt(k.variance))
	}
	for _, p := range got.Curve {
		if want := k.survival(p.Amount); !(math.Abs(p.Probability-want) <= errors*p.Error+ofTheTruth*want) {
			t.Errorf("%s: %+v, want %g", scenario, p, want)
		}
	}
	for _, q := range got.Quantiles {
		reach := errors*q.Error + 1e-7*(1+q.Value)
		if k.survival(q.Value+reach) > (1-q.Level)*(1+ofTheTruth) || (q.Value > reach && k.survival(q.Value-reach) < (1-q.Level)*(1-ofTheTruth)) {
			t.Errorf("%s: %+v does not hold the quantile", scenario, q)
		}
	}
	return 2 + len(got.Curve) + len(got.Quantiles)
}

func TestTabulatedTotalsMatchExactSums(t *testing.T) {
	study(t, 8, 400, func(t *testing.T, g generator) int {
		k := g.knownTotal(5000)
		scenario, options := k.scenario(nil), core.Options{Amounts: k.amounts(g), Levels: []float64{0.5, 0.995, 1 - 1e-8}, MaxSeconds: patient}
		if g.IntN(3) == 0 { // the same total, as four periods
			count := object{"law": "pois", "lambda": k.arrivals["rate"].(float64) / 4}
			scenario = marshal(object{"model": "discrete", "capital": 0, "horizon": 4, "discount": undiscounted,
				"loss": object{"law": "compound", "count": count, "size": k.claims, "shift": -1}})
		} else if g.IntN(3) == 0 {
			k = k.withQuietYears(pick(g, 0.7, 0.02))
			scenario = k.scenario(nil)
		}
		return k.check(t, scenario, testkit.Must(core.Totals(t.Context(), scenario, options)), 1)
	})
}

// A dependence or a gap that differs from the Poisson model's by a millionth makes the total a simulated one.
func TestSimulatedTotalsMatchExactSums(t *testing.T) {
	study(t, 4, 200, func(t *testing.T, g generator) int {
		k := g.knownTotal(100)
		scenario := k.scenario(pick(g, object{"claimDependence": object{"copula": "fgm", "theta": 1e-6, "structure": "chain"}},
			object{"arrivals": object{"process": "renewal", "gap": object{"law": "weibull", "shape": 1 + 1e-8, "scale": 1 / k.arrivals["rate"].(float64)}}}))
		options := core.Options{Amounts: k.amounts(g), Levels: []float64{0.5, 0.995, 1 - 1e-8}, Paths: 20_000, Seed: g.Int64N(1e9) + 1, MaxSeconds: patient}
		got := testkit.Must(core.Totals(t.Context(), scenario, options))
		if got.Method != "crude" || !got.Quantiles[2].Beyond || *got.MeanError > 1e-5*k.mean {
			t.Errorf("%s: %+v", scenario, got)
		}
		return k.check(t, scenario, got, 4.5)
	})
}

// With no premium, the deficit at the last check is the largest, so ψ is the total's survival function.
func TestYearEndRuinMatchesExactSums(t *testing.T) {
	study(t, 6, 300, func(t *testing.T, g generator) int {
		k := g.knownTotal(3000)
		more := object{"capital": k.amounts(g), "checkEvery": pick(g, 1, 1, 0.5, 1.0/3)}
		if rate := k.arrivals["rate"].(float64); more["checkEvery"] == 1.0 && g.IntN(2) == 0 {
			volatility := g.spread(0.003, 1)
			k.claims, k.mean, k.variance, more["volatility"] = undiscounted, rate, rate, volatility
			k.survival = func(x float64) float64 {
				return overPoisson(rate, func(n float64) float64 { return distuv.UnitNormal.CDF((n - x) / volatility) })
			}
			more["capital"] = k.amounts(g)
		}
		scenario, compared := k.scenario(more), 0
		for _, p := range run(t, scenario, core.Options{Method: "exact", MaxSeconds: 4}) {
			if want := k.survival(p.Capital); !(math.Abs(p.Probability-want) <= p.Error+ofTheTruth*want) {
				t.Errorf("%s: %+v, want %g", scenario, p, want)
			}
			if p.Converged {
				compared++
			}
		}
		return compared
	})
}

// Pairs under the FGM copula with standard exponential margins have the covariance θ/4, and E X²Y = 2 + 3θ/4.
func TestMomentsOfDependentClaims(t *testing.T) {
	scenario := textbook(`"arrivals":{"process":"renewal","gap":{"law":"discrete","values":[1],"probs":[1]}}`,
		`"claimDependence":{"copula":"fgm","theta":1,"structure":"pairs"}`)
	got := testkit.Must(core.Totals(t.Context(), scenario, core.Options{MaxSeconds: patient}))
	variance, third := 5*(2+2.0/4), 5*(4+6*(3.0/4-2.0/4))
	near(t, "mean", *got.Mean, 10, 1e-12)
	near(t, "deviation", *got.SD, math.Sqrt(variance), min(4**got.SDError / *got.SD, 0.01))
	near(t, "skewness", *got.Skewness, third/math.Pow(variance, 1.5), min(4**got.SkewnessError / *got.Skewness, 0.05))
}
