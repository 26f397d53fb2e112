package core_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ruin-calculator/ruin/core"
)

func sampleRuins(t *testing.T, scenario []byte) *core.Ruins {
	t.Helper()
	ruins, err := core.SampleRuins(t.Context(), scenario, core.Options{MaxSeconds: patient})
	must(err)
	for _, path := range ruins.Ruined {
		last := len(path.Reserves) - 1
		if !path.Ruined || path.Reserves[last] > 0 || slices.Min(path.Reserves[:last]) < 0 || !slices.IsSorted(path.Times) {
			t.Errorf("a ruined path is %+v", path)
		}
	}
	if len(ruins.Ruined) == 0 || len(ruins.Typical) == 0 {
		t.Fatalf("got %+v", ruins)
	}
	return ruins
}

func checkLaw(t *testing.T, what string, ruins *core.Ruins, law *core.Distribution, cdf func(float64) float64) {
	t.Helper()
	for i := 9; i < len(law.Levels); i += 20 {
		if got := cdf(law.Quantiles[i]); math.Abs(got-law.Levels[i]) > 2.2/math.Sqrt(ruins.EffectivePaths) {
			t.Errorf("%s: the quantile at level %g has the true level %g", what, law.Levels[i], got)
		}
	}
}

func TestTheDeficitOfExponentialClaimsIsExponential(t *testing.T) {
	for _, changes := range []string{`"capital":2`, `"capital":35,"interest":0.05`, `"capital":30,` + endless + "," + premium(2)} {
		ruins := sampleRuins(t, textbook(changes))
		checkLaw(t, changes, ruins, ruins.Deficit, func(x float64) float64 { return -math.Expm1(-x) })
		near(t, "mean deficit", *ruins.Deficit.Mean, 1, 4**ruins.Deficit.MeanError)
	}
}

// Given ruin by T, the time of ruin has the cdf ψ(x, t)/ψ(x, T), which the solver gives.
func TestTheTimeOfRuinIsWeightedCorrectly(t *testing.T) {
	for _, changes := range []string{`"capital":30`, pareto + `,"capital":300,"interest":0.1`, pareto + `,"capital":100,"interest":0.2,` + endless} {
		psi := func(horizon string) float64 { return run(t, textbook(changes, horizon), core.Options{})[0].Probability }
		ruins, total := sampleRuins(t, textbook(changes)), psi("")
		checkLaw(t, changes, ruins, ruins.Time, func(at float64) float64 { return psi(`"horizon":`+string(marshal(at))) / total })
	}
}

// From capital 0 the deficit has the equilibrium law, which for Pareto(4, 3) claims is Pareto(3, 3).
func TestTheDeficitFromZeroCapital(t *testing.T) {
	ruins := sampleRuins(t, textbook(endless, premium(4), `"capital":0,"claims":{"law":"pareto","shape":4,"scale":3}`))
	checkLaw(t, "deficit", ruins, ruins.Deficit, func(x float64) float64 { return 1 - math.Pow(1+x/3, -3) })
}

// Brownian motion with drift c that reaches 0 does so at an inverse Gaussian time, of mean x/c, with no deficit.
func TestRuinByDiffusion(t *testing.T) {
	ruins := sampleRuins(t, textbook(`"arrivals":{"process":"poisson","rate":1e-30},"volatility":1,"capital":6,"horizon":200`))
	near(t, "mean time", *ruins.Time.Mean, 5, 4**ruins.Time.MeanError/5)
	if *ruins.Deficit.Mean > 1e-25 { // claims come at a rate of 1e-30
		t.Errorf("the mean deficit is %g", *ruins.Deficit.Mean)
	}
}

func TestAnInfiniteMeanDeficitIsSaid(t *testing.T) {
	ruins := sampleRuins(t, textbook(`"capital":100,"claims":{"law":"pareto","shape":0.9,"scale":1}`))
	if ruins.Deficit.Mean != nil || !strings.Contains(strings.Join(ruins.Warnings, ""), "mean deficit is infinite") {
		t.Errorf("got %+v", ruins.Warnings)
	}
}

func mixedRate(law string) string { return `"arrivals":{"process":"mixed-poisson","rate":` + law + `}` }

// By Wald's identity, certain ruin by exponential claims comes after (capital + a mean claim)/(claims − premium) on average.
func TestTheTimeOfCertainRuin(t *testing.T) {
	for changes, want := range map[string]float64{
		premium(0.75) + `,"capital":5`: 24,
		premium(2) + `,"capital":30,` + mixedRate(`{"law":"discrete","values":[1,3],"probs":[0.9,0.1]}`): 31,      // the low rate adds 1e-6 of the ruins
		premium(1) + `,"capital":5,` + mixedRate(`{"law":"gamma","shape":6,"rate":1,"shift":1}`):         6.0 / 5, // E 1/(rate − 1) is 1/5
		premium(1) + `,"capital":5,` + mixedRate(`{"law":"discrete","values":[0,2],"probs":[0.5,0.5]}`):  6,
	} {
		ruins := sampleRuins(t, textbook(endless, changes))
		near(t, "mean time", *ruins.Time.Mean, want, 4**ruins.Time.MeanError/want)
		near(t, "mean deficit", *ruins.Deficit.Mean, 1, 4**ruins.Deficit.MeanError)
	}
}

func TestAnInfiniteMeanTimeIsSaidWithItsCause(t *testing.T) {
	for cause, changes := range map[string]string{
		"no drift":             premium(1) + `,"capital":0`,
		"as close as it likes": premium(1.5) + `,"capital":1,` + mixedRate(`{"law":"gamma","shape":8,"rate":8}`),
		"tail of the claims":   premium(3) + `,"claims":{"law":"pareto","shape":1.8,"scale":0.8}`,
		"wait for a claim":     premium(0.5) + `,"arrivals":{"process":"renewal","gap":{"law":"exp","rate":1},"firstGap":{"law":"pareto","shape":1,"scale":0.01}}`,
	} {
		ruins := sampleRuins(t, textbook(endless, changes))
		if ruins.Time.Mean != nil || !strings.Contains(strings.Join(ruins.Warnings, ""), cause) {
			t.Errorf("%s: got %v", cause, ruins.Warnings)
		}
	}
}

// From a large capital, the reserve that the big claim meets has the integrated tail (Asmussen and Klüppelberg).
func TestLateRuinsAreNotMissing(t *testing.T) {
	const capital, drift = 1e4, 2
	ruins := sampleRuins(t, textbook(endless, premium(3), `"capital":1e4,"claims":{"law":"pareto","shape":2.5,"scale":1.5}`))
	checkLaw(t, "time", ruins, ruins.Time, func(at float64) float64 { return 1 - math.Pow(1+drift*at/capital, -1.5) })
}

// From capital 0 with no premium the first claim ruins, and its mean is 10 although its variance is infinite.
func TestAMeanDeficitWithAnInfiniteVariance(t *testing.T) {
	const wild = `"claims":{"law":"pareto","shape":1.1,"scale":1}`
	near(t, "mean deficit", *sampleRuins(t, textbook(premium(0), `"capital":0`, wild)).Deficit.Mean, 10, 1e-9)
	ruins := sampleRuins(t, textbook(endless, premium(2), `"claims":{"law":"pareto","shape":2.5,"scale":1.5}`))
	if ruins.Deficit.MeanError != nil || !strings.Contains(strings.Join(ruins.Warnings, ""), "usually far too low") {
		t.Errorf("got %v", ruins.Warnings)
	}
}
