package core_test

import (
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ruin-calculator/ruin/core"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
)

// These are stated as courses and exams state them.
//
//go:embed testdata/textbook.json
var textbookJSON []byte

func TestTextbookProblems(t *testing.T) {
	var cases []referenceCase
	must(json.Unmarshal(textbookJSON, &cases))
	for _, c := range cases {
		for _, method := range []string{"auto", "rare-event"} {
			if method == "auto" || !testing.Short() || strings.Contains(string(c.Scenario), "checkEvery") {
				t.Run(c.ID+" "+method, func(t *testing.T) { c.check(t, method) })
			}
		}
	}
}

// The solver works on periods' totals and the simulations claim by claim, so they share nothing.
func TestChecksBySolverAndBySimulation(t *testing.T) {
	const seasons = `"arrivals":{"process":"seasonal-poisson","rates":[3,0,0.5,0.5],"period":2}`
	for _, changes := range []string{
		`"checkEvery":3`, `"checkEvery":0.25,"interest":0.1,"horizon":2.1`, `"checkEvery":0.5,` + seasons, `"checkEvery":3,"interest":0.05,` + seasons,
		`"checkEvery":2,"volatility":1.5`, `"checkEvery":2,` + endless + "," + premium(2), `"checkEvery":1,"interest":0.1,` + endless,
		`"checkEvery":2,` + pareto, `"checkEvery":1,"horizon":4.5,"claims":{"law":"discrete","values":[0.5,2],"probs":[0.7,0.3]}`,
		`"checkEvery":10,` + mixedRate(`{"law":"gamma","shape":4,"rate":4}`), `"checkEvery":5,` + mixedRate(`{"law":"unif","min":0.5,"max":1.5}`),
		`"checkEvery":2,"claims":{"law":"exp","rate":0.5,"limit":1.5}`, `"checkEvery":2,"interest":0.1,"claims":{"law":"discrete","values":[0.5,2],"probs":[0.7,0.3]}`,
	} {
		t.Run(changes, func(t *testing.T) {
			scenario := textbook(`"capital":[2,16]`, changes)
			solved := run(t, scenario, core.Options{Method: "exact", MaxSeconds: patient})
			counted := run(t, scenario, core.Options{Method: "crude", Paths: 40_000})
			for i, steered := range run(t, scenario, core.Options{Method: "rare-event", RelativeError: 0.03}) {
				if !solved[i].Converged || !agrees(solved[i], steered, 4) || contradict(solved[i], counted[i]) {
					t.Errorf("got %+v,\n%+v and\n%+v", solved[i], steered, counted[i])
				}
			}
		})
	}
}

// With claims at whole times only, a check at each of them misses nothing.
func TestChecksThatMissNothing(t *testing.T) {
	const clockwork = `"capital":12,"arrivals":{"process":"renewal","gap":{"law":"discrete","values":[1],"probs":[1]}}`
	always := run(t, textbook(clockwork), core.Options{})[0]
	if checked := run(t, textbook(clockwork, `"checkEvery":1`), core.Options{RelativeError: 0.02})[0]; !agrees(always, checked, 4) {
		t.Errorf("got %+v, want %+v", checked, always)
	}
}

// A Brownian motion looked at once is below zero with a normal probability, even from a capital of 0.
func TestOneCheckOfABrownianMotion(t *testing.T) {
	scenario := textbook(`"capital":[0,5],"horizon":4,"checkEvery":4,"volatility":1,"arrivals":{"process":"poisson","rate":1e-30}`)
	for _, method := range []string{"exact", "rare-event"} {
		for _, p := range run(t, scenario, core.Options{Method: method, RelativeError: 0.02}) {
			if want := numerics.NormalSurvival((p.Capital + 4.8) / 2); math.Abs(p.Probability-want) > 4*p.Error {
				t.Errorf("got %+v, want %g", p, want)
			}
		}
	}
}

func TestRuinComesAtACheck(t *testing.T) {
	ruins := testkit.Must(core.SampleRuins(t.Context(), textbook(`"checkEvery":3`), core.Options{MaxSeconds: patient}))
	if !slices.Equal(ruins.Checks, []float64{3, 6, 9, 10}) || !slices.Equal(slices.Compact(ruins.Time.Quantiles), ruins.Checks) {
		t.Errorf("got %v and %v", ruins.Checks, ruins.Time.Quantiles)
	}
}

// Exponential claims of rate β and a premium of 1 + θ times the claims have R = βθ/(1 + θ).
func TestTheAdjustmentCoefficient(t *testing.T) {
	for _, c := range []struct {
		scenario []byte
		want     float64
		equation string
	}{
		{textbook(), 1.0 / 6, "(1/(1 − R) − 1) = 1.2·R"},
		{textbook(`"claims":{"law":"gamma","shape":2,"scale":0.5},"arrivals":{"process":"poisson","rate":100}`, premium(120)), (19 - math.Sqrt(265)) / 12, "100·((1 − 0.5·R)^(−2) − 1) = 120·R"},
		{textbook(`"volatility":1`, premium(2)), (5 - math.Sqrt(17)) / 2, "(1/(1 − R) − 1) = 2·R − 0.5·R²"},
		{textbook(`"premium":{"process":"compound-poisson","rate":3,"size":{"law":"exp","rate":2}}`), 0.25, "(1/(1 − R) − 1) = 3·(1 − 1/(1 + 0.5·R))"},
		{textbook(`"arrivals":{"process":"renewal","gap":{"law":"gamma","shape":2,"rate":2}}`, premium(2)), (math.Sqrt(5) - 1) / 2, "1/(1 − R) · (1 + 0.5·2·R)^(−2) = 1"},
		{periods(`"loss":{"law":"norm","mean":-1,"sd":3},"dependence":null`), 2.0 / 9, "e^(−R + 4.5·(R)²) = 1"},
	} {
		got := testkit.Must(core.Adjustment(t.Context(), c.scenario, core.Options{}))
		if near(t, c.equation, *got.Coefficient, c.want, 1e-9); got.Equation != c.equation || !got.Applies {
			t.Errorf("got %+v", got)
		}
	}
}

func TestAMissingCoefficientHasAReason(t *testing.T) {
	for reason, changes := range map[string]string{
		"heavy-tailed": pareto, "does not exceed": premium(1), "becomes infinite before": premium(20) + `,"claims":{"law":"invgauss","mean":1,"shape":0.5}`,
		"random claim rate":                    mixedRate(`{"law":"unif","min":0.5,"max":1}`),
		"R > 0. Ruin has no Lundberg equation": pareto + `,"claimDependence":{"copula":"frank","theta":2,"structure":"pairs"}`,
	} {
		if got := testkit.Must(core.Adjustment(t.Context(), textbook(changes), core.Options{})); got.Coefficient != nil || got.Applies || !strings.Contains(got.Reason, reason) {
			t.Errorf("%s: got %+v", reason, got)
		}
	}
}

// With exponential claims of mean 100 and loadings of 30% and 40%, a share a has R = (0.4a − 0.1)/(100a·(1.4a − 0.1)).
// That is largest at a = (1 + 1/√1.4)/4, and positive from a = 1/4.
func TestTheBestQuotaShare(t *testing.T) {
	scenario := textbook(endless, `"capital":2000,"claims":{"law":"exp","mean":100},"arrivals":{"process":"poisson","rate":40},
		"premium":{"process":"linear","loading":0.3},"reinsurance":{"type":"quota-share","retention":0.8,"price":1120}`)
	coefficient := func(a float64) float64 { return (0.4*a - 0.1) / (100 * a * (1.4*a - 0.1)) }
	curve := testkit.Must(core.Retention(t.Context(), scenario, core.Options{Objective: "coefficient"}))
	best := (1 + 1/math.Sqrt(1.4)) / 4
	near(t, "best share", curve.Best.Retention, best, min(curve.BestError/best, 1e-3))
	near(t, "its coefficient", *curve.Best.Coefficient, coefficient(best), 1e-8)
	near(t, "break-even", *curve.BreakEven, 0.25, 1e-9)

	safest := numerics.Root(func(a float64) float64 { // the slope of log ψ, which is log(a/(1.4a − 0.1)) − 2000·R
		return 1/a - 1.4/(1.4*a-0.1) - 2000*(coefficient(a+1e-6)-coefficient(a-1e-6))/2e-6
	}, 0.3, 0.9, 1e-12)
	curve = testkit.Must(core.Retention(t.Context(), scenario, core.Options{}))
	near(t, "safest share", curve.Best.Retention, safest, min(curve.BestError/safest, 1e-3))
}

// A cheap share is best far below the first grid. With σ = 0.2, R is the small root of a quadratic in which the share scales the claims.
func TestTheBestRetentionMayLieBeyondTheGrid(t *testing.T) {
	coefficient := func(a float64) float64 {
		c, d := 1.2-1.1*(1-a), 0.02
		return (c*a + d - math.Sqrt((c*a+d)*(c*a+d)-4*a*d*(c-a))) / (2 * a * d)
	}
	best := numerics.Root(func(a float64) float64 { return coefficient(a-1e-6) - coefficient(a+1e-6) }, 0.002, 0.05, 1e-9)
	scenario := textbook(endless, `"volatility":0.2,"reinsurance":{"type":"quota-share","retention":0.5,"loading":0.1}`)
	curve := testkit.Must(core.Retention(t.Context(), scenario, core.Options{Objective: "coefficient"}))
	near(t, "best share", curve.Best.Retention, best, min(curve.BestError/best, 0.01))
}

func TestSumsOfDecimalsTie(t *testing.T) {
	const poisson3 = `"horizon":1,"arrivals":{"process":"poisson","rate":3},`
	for claims, c := range map[string]struct{ amount, atMost float64 }{
		`{"law":"discrete","values":[0.1],"probs":[1]}`:                {0.3, 1 + 3 + 4.5 + 4.5},
		`{"law":"discrete","values":[1000,1414.21],"probs":[0.5,0.5]}`: {2000, 1 + 3 + 4.5/4},
	} {
		got := testkit.Must(core.Totals(t.Context(), textbook(poisson3+`"claims":`+claims), core.Options{Amounts: []float64{c.amount}}))
		near(t, claims, got.Curve[0].Probability, 1-c.atMost*math.Exp(-3), 1e-8)
	}
}

// Eight values on no lattice have too many sums to list. Twice the least is an atom of the total, which the table smooths.
func TestTheTotalsErrorAllowsForItsAtoms(t *testing.T) {
	scenario := textbook(`"horizon":2,"claims":{"law":"discrete","values":[1,1.41421,1.5,1.6,1.7,1.8,1.9,1.95],"probs":[0.65,0.05,0.05,0.05,0.05,0.05,0.05,0.05]}`)
	got := testkit.Must(core.Totals(t.Context(), scenario, core.Options{Amounts: []float64{2}})).Curve[0]
	if want := 1 - (3+2*0.65*0.65)*math.Exp(-2); math.Abs(got.Probability-want) > got.Error {
		t.Errorf("got %+v, want %g", got, want)
	}
}

// A geometric loss less 1 has memoryless overshoots, so ψ(u) = (9/11)^(u + 2).
func TestAGeometricWalk(t *testing.T) {
	scenario := periods(endless, `"capital":50,"dependence":null,"loss":{"law":"nbinom","size":1,"prob":0.55,"shift":-1},"discount":{"law":"discrete","values":[1],"probs":[1]}`)
	near(t, "ψ(50)", run(t, scenario, core.Options{Method: "exact"})[0].Probability, math.Pow(9.0/11, 52), 1e-7)
}

// The reserve is back at its capital at every check, although the loading is 0.
func TestChecksOfAReserveThatRepeatsItself(t *testing.T) {
	const one, quarter = `{"law":"discrete","values":[1],"probs":[1]}`, `{"law":"discrete","values":[0.25],"probs":[1]}`
	scenario := textbook(endless, premium(1), `"capital":0,"checkEvery":1,"claims":`+one+`,"arrivals":{"process":"renewal","gap":`+one+`,"firstGap":`+quarter+"}")
	var failure *core.Error
	if _, err := core.Run(t.Context(), scenario, core.Options{}); !errors.As(err, &failure) || failure.Field != "horizon" {
		t.Errorf("got %v", err)
	}
}

// Half of each claim, with the layer from 1 to 3 of that taken away, is min(X/2, 1) + (X/2 − 3)⁺.
func TestTreatiesApplyInOrder(t *testing.T) {
	const treaties = `"reinsurance":[{"type":"quota-share","retention":0.5,"loading":0.1},{"type":"excess-of-loss","retention":1,"cover":2,"price":0.09}]`
	kept := (1-math.Exp(-2))/2 + math.Exp(-6)/2
	near(t, "ψ(0)", run(t, textbook(endless, `"capital":0`, treaties), core.Options{})[0].Probability, kept/(1.2-0.55-0.09), 1e-8)

	curve := testkit.Must(core.Retention(t.Context(), textbook(endless, treaties), core.Options{Treaty: 1, Objective: "coefficient"}))
	near(t, "without the layer", *curve.WithoutCoefficient, 2-1/0.65, 1e-9)

	var failure *core.Error
	if _, err := core.Run(t.Context(), textbook(strings.Replace(treaties, "0.09", "0.9", 1)), core.Options{}); !errors.As(err, &failure) || failure.Field != "reinsurance.1.price" {
		t.Errorf("got %v", err)
	}
}

// The figures are from aggregateDist("recursive") of actuar 3.3.2, on a lattice of the given step.
func TestTotalsAgreeWithActuar(t *testing.T) {
	year := func(count, size string) []byte {
		return periods(`"horizon":1,"dependence":null`, fmt.Sprintf(`"loss":{"law":"compound","count":%s,"size":%s,"shift":-9}`, count, size))
	}
	for _, c := range []struct {
		scenario                []byte
		step                    float64
		amounts, cdf, quantiles []float64
	}{
		{textbook(`"claims":{"law":"gamma","shape":2,"rate":1}`), 0.005, []float64{10, 20, 40},
			[]float64{0.0842581825618, 0.5345910479370, 0.9877940975383}, []float64{19.330, 30.295, 40.810, 43.530}},
		{textbook(`"horizon":1,"claims":{"law":"lnorm","meanlog":0,"sdlog":1}`, mixedRate(`{"law":"gamma","shape":4,"scale":3}`)), 0.01, []float64{10, 40, 100},
			[]float64{0.258620684155, 0.916191856313, 0.999629379545}, []float64{17.00, 37.96, 63.44, 70.91}},
		{year(`{"law":"binom","size":30,"prob":0.2}`, `{"law":"discrete","values":[100,200,500],"probs":[0.5,0.3,0.2]}`), 0, []float64{500, 1300, 4000},
			[]float64{0.103695325058, 0.596944193807, 0.999880487500}, []float64{1200, 2100, 2900, 3100}},
	} {
		for i := range c.amounts { // a point of the lattice holds the half step above it
			c.amounts[i] += c.step / 2
		}
		got := testkit.Must(core.Totals(t.Context(), c.scenario, core.Options{Amounts: c.amounts, Levels: []float64{0.5, 0.9, 0.99, 0.995}}))
		for i, point := range got.Curve {
			near(t, "survival", point.Probability, 1-c.cdf[i], 2e-5)
		}
		for i, q := range got.Quantiles {
			near(t, "quantile", q.Value, c.quantiles[i], 1e-9+c.step/c.quantiles[i])
		}
	}
}

// Ten exponential claims on average have the cumulants 10, 20 and 60, and ten exactly are their own translated gamma law.
func TestTheTotalsMomentsAndApproximations(t *testing.T) {
	got := testkit.Must(core.Totals(t.Context(), textbook(), core.Options{Levels: []float64{0.975}}))
	near(t, "skewness", *got.Skewness, 60/math.Pow(20, 1.5), 1e-12)
	near(t, "normal quantile", *got.Quantiles[0].Normal, 10+numerics.Z95*math.Sqrt(20), 1e-12)
	ten := testkit.Must(core.Totals(t.Context(), periods(`"horizon":10,"loss":{"law":"exp","rate":1,"shift":-2}`), core.Options{}))
	for _, q := range ten.Quantiles {
		near(t, "gamma quantile", *q.Gamma+20, q.Value+20, 1e-6)
	}
	simulated := testkit.Must(core.Totals(t.Context(), textbook(`"claimDependence":{"copula":"fgm","theta":1e-6,"structure":"pairs"}`), core.Options{Levels: []float64{0.975}}))
	if q := simulated.Quantiles[0]; simulated.Method != "crude" || math.Abs(q.Value-got.Quantiles[0].Value) > 4*q.Error {
		t.Errorf("got %+v, want %+v", q, got.Quantiles[0])
	}
}

// For exponential claims, each cause is a sum of e^(−r·u) over the two roots r (Dufresne and Gerber, 1991). Ruin by oscillation is 1 at 0,
// and the memoryless deficit gives Σ weight/(1 − r) = 0.
func TestRuinByOscillation(t *testing.T) {
	low, high := (5-math.Sqrt(17))/2, (5+math.Sqrt(17))/2
	for _, method := range []string{"auto", "rare-event"} {
		split := testkit.Must(core.Causes(t.Context(), textbook(endless, premium(2), `"volatility":1,"capital":[8,0,0.3]`), core.Options{Method: method, MaxSeconds: 100}))
		for _, p := range split.Points {
			u := p.Total.Capital
			want := ((1-low)*math.Exp(-low*u) - (1-high)*math.Exp(-high*u)) / (high - low)
			if share := p.ByOscillation; math.Abs(share.Probability-want) > 4*share.Error+1e-15 || share.Error > 0.05*want || (method == "auto") != (p.Method == "exact") && u > 0 {
				t.Errorf("%s: got %+v, want %g", method, p, want)
			}
			near(t, "the sum", p.ByClaim.Probability+p.ByOscillation.Probability, p.Total.Probability, 1e-12)
		}
	}
}

func TestADiscreteModelListsOnlyItsOwnFormulas(t *testing.T) {
	listed := formulas(t, periods(endless, `"dependence":null,"loss":{"law":"norm","mean":-1,"sd":3},"discount":{"law":"discrete","values":[1],"probs":[1]}`))
	for _, id := range []string{"de-vylder", "beekman-bowers"} {
		if _, found := listed[id]; found {
			t.Errorf("%s is listed", id)
		}
	}
	near(t, "Lundberg's bound", valueOf(t, listed["lundberg-bound"], 0), math.Exp(-20*2.0/9), 1e-9)
}
