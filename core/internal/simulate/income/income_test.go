package income

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
)

// Weighted back, tilted steps give the natural mean income, (c + ν·E payment)·(1 − e^(−δt))/δ.
func TestATiltIsUndoneByItsDensity(t *testing.T) {
	const draws, span = 40_000, 2.0
	m := scenariotest.Continuous(`"volatility":0.7,"interest":0.1,"premium":{"process":"compound-poisson","rate":2,"size":{"law":"exp","rate":2},"base":0.3}`).Continuous
	tilt, e, stream, scores := NewLadder(m, 1, nil).Rung(90), NewEarner(m), random.New(4), make([]float64, draws)
	for i := range scores {
		logDensity := 0.0
		for e.Restart(); e.Time < span; logDensity += tilt.LogDensity(&e.Last) {
			e.Step(stream, span, tilt)
		}
		scores[i] = e.Income * math.Exp(-logDensity)
	}
	mean, deviation := stat.MeanStdDev(scores, nil)
	want := 1.3 * (1 - math.Exp(-0.2)) / 0.1
	testkit.Near(t, "mean income", mean, want, 4*deviation/math.Sqrt(draws)/want)
}

// For Brownian motion with drift the bound is e^(−2cu/σ²) over a long span, and e^(−(u + ct)²/(2σ²t)) over a short one.
func TestTheDipHasChernoffsBound(t *testing.T) {
	ladder := NewLadder(scenariotest.Continuous(`"volatility":2`).Continuous, 100, nil)
	for span, want := range map[float64]float64{1000: -2 * 1.2 * 20 / 4, 5: -26 * 26 / 40.0} {
		outlook := ladder.Over(20, span)
		testkit.Near(t, "log chance", outlook.Dip().LogChance, want, rungStep)
	}
}

// Over a span with the mean m and the variance v, a term b·e^(−θx) of ψ gives b·e^(−θm + θ²v/2), under the tilt θ.
func TestEachTermOfPsiGetsItsOwnTilt(t *testing.T) {
	const reserve, mean, variance, steep = 30, 31.2, 25, 0.8
	outlook := NewLadder(scenariotest.Continuous(`"volatility":5`).Continuous, 100, nil).Over(reserve, 1)
	falling := func(x float64) float64 { return math.Exp(-steep * x) }
	want := falling(mean) * math.Exp(steep*steep*variance/2)
	for _, flat := range []float64{want / 20, 20 * want} {
		ways := outlook.Toward(func(x float64) float64 { return math.Log(flat + falling(x)) })
		if flat > want {
			ways[0], ways[1] = ways[1], ways[0]
		}
		testkit.Near(t, "the steep term's tilt", ways[0].Tilt.theta, steep, coarseStride*rungStep)
		testkit.Near(t, "its chance", math.Exp(ways[0].LogChance), want, 0.1)
		testkit.Near(t, "the flat term's chance", math.Exp(ways[1].LogChance), flat, 0.1)
	}
	if ways := outlook.Toward(func(x float64) float64 { return -steep * x }); ways[1].LogChance > ways[0].LogChance-5 {
		t.Errorf("one term has two ways: %+v", ways)
	}
}
