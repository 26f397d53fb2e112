package core_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruin-calculator/ruin/core"
)

const (
	pareto   = `"claims":{"law":"pareto","shape":2.5,"scale":1.5}`
	endless  = `"horizon":"infinite"`
	paired   = `"claimDependence":{"copula":"clayton","theta":2,"structure":"pairs"}`
	erlang   = `"arrivals":{"process":"renewal","gap":{"law":"gamma","shape":2,"rate":2}}`
	constant = `{"law":"discrete","values":[1],"probs":[1]}`
)

var rough = core.Options{Method: "rare-event", RelativeError: 0.03}

func premium(rate float64) string {
	return fmt.Sprintf(`"premium":{"process":"linear","rate":%g}`, rate)
}

func expect(t *testing.T, what string, got core.Point, truth float64) {
	t.Helper()
	if !got.Converged || !agrees(got, core.Point{Probability: truth, Error: 1e-7 * truth}, 4) {
		t.Errorf("%s: got %+v, want %g", what, got, truth)
	}
}

func TestDigitsDoNotDependOnTheWorkers(t *testing.T) {
	for _, scenario := range [][]byte{textbook(pareto, paired, `"capital":[300,2,20]`), textbook(`"capital":[30,5]`, erlang), periods()} {
		for _, options := range []core.Options{rough, {Method: "crude", Paths: 123_457}} {
			options.Workers = 1
			alone := run(t, scenario, options)
			options.Workers = 5
			if shared := run(t, scenario, options); !reflect.DeepEqual(alone, shared) {
				t.Errorf("one worker gives %+v, and five %+v", alone, shared)
			}
			options.Seed = 2
			if other := run(t, scenario, options); reflect.DeepEqual(alone, other) {
				t.Error("another seed gives the same digits")
			}
			if options.Paths > 0 && alone[0].Paths != options.Paths {
				t.Errorf("ran %d paths", alone[0].Paths)
			}
		}
	}
}

func TestResultsKeepTheOrderOfTheCapitals(t *testing.T) {
	points := run(t, textbook(endless, premium(1.25), `"capital":[10,0,10,3]`), core.Options{})
	for i, capital := range []float64{10, 0, 10, 3} {
		expect(t, "classical formula", points[i], 0.8*math.Exp(-0.2*capital))
	}
}

func TestCasesThatActuarGetsWrong(t *testing.T) {
	near(t, "Erlang gaps", run(t, textbook(endless, erlang, premium(1.1), `"capital":10`), core.Options{})[0].Probability, 0.265241, 2e-6)
	near(t, "negative loading", run(t, textbook(endless, premium(0.9), `"capital":10`), core.Options{})[0].Probability, 1, 0)
}

func TestWhatTheoryAloneSettles(t *testing.T) {
	steady := `"arrivals":{"process":"renewal","gap":` + constant + `}`
	for name, c := range map[string]struct {
		scenario []byte
		want     float64
	}{
		"no loading":            {textbook(endless, `"premium":{"process":"linear","loading":0}`, paired), 1},
		"infinite mean":         {textbook(endless, `"claims":{"law":"pareto","shape":0.9,"scale":1}`, premium(1e6)), 1},
		"every rate too high":   {textbook(endless, `"arrivals":{"process":"mixed-poisson","rate":{"law":"unif","min":1.2,"max":2}}`), 1},
		"volatility at zero":    {textbook(`"volatility":0.1,"capital":0`), 1},
		"claims meet premiums":  {textbook(endless, steady, `"claims":`+constant, premium(1), `"capital":0`), 0},
		"too few claims":        {textbook(steady, `"claims":{"law":"unif","min":0,"max":1.6}`), 0},
		"discounting that adds": {periods(endless, `"discount":{"law":"lnorm","meanlog":0.01,"sdlog":0.1}`), 1},
		"losses never positive": {periods(`"loss":{"law":"unif","min":-2,"max":0}`), 0},
	} {
		for _, method := range []string{"auto", "crude"} {
			result, err := core.Run(t.Context(), c.scenario, core.Options{Method: method})
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			if p := result.Points[0]; p.Probability != c.want || p.Error != 0 || p.Lower != p.Upper || len(result.Warnings) != 1 {
				t.Errorf("%s: got %+v", name, result)
			}
		}
	}
}

// The mean loading is negative, yet ruin is not certain: it is the average of the classical formula over the rate.
func TestARandomLoading(t *testing.T) {
	scenario := textbook(endless, premium(1), `"capital":4,"arrivals":{"process":"mixed-poisson","rate":{"law":"discrete","values":[0.5,3],"probs":[0.7,0.3]}}`)
	for _, method := range []string{"auto", "crude"} {
		expect(t, method, run(t, scenario, core.Options{Method: method, RelativeError: 0.02})[0], 0.3+0.7*0.5*math.Exp(-2))
	}
	rarely := textbook(endless, premium(1), `"capital":60,"arrivals":{"process":"mixed-poisson","rate":{"law":"discrete","values":[0.5,3],"probs":[0.9999999999999,1e-13]}}`)
	expect(t, "a rare hopeless rate", run(t, rarely, rough)[0], 1e-13+0.5*math.Exp(-30))
}

// With exponential claims and premiums of means 1/a and 1/b, ψ = (1 − R/a)·e^(−Ru), R = (aν − bλ)/(λ + ν) (Boikov).
func TestRandomPremiums(t *testing.T) {
	const exponent = (1*3 - 2*1) / 4.0
	points := run(t, textbook(endless, `"capital":[2,80],"premium":{"process":"compound-poisson","rate":3,"size":{"law":"exp","rate":2}}`), rough)
	for _, p := range points {
		expect(t, "Boikov's formula", p, (1-exponent)*math.Exp(-exponent*p.Capital))
	}
}

func TestBrownianMotionAlone(t *testing.T) {
	const quiet = `"arrivals":{"process":"poisson","rate":1e-30},"volatility":1.5`
	normal := distuv.UnitNormal
	for _, c := range []struct {
		method  string
		capital float64
	}{{"crude", 1}, {"rare-event", 12}} {
		options, x := core.Options{Method: c.method, RelativeError: 0.02}, c.capital
		passage := normal.Survival((x+1.2*4)/3) + math.Exp(-2*1.2*x/2.25)*normal.Survival((x-1.2*4)/3)
		expect(t, "first passage", run(t, textbook(quiet, fmt.Sprintf(`"horizon":4,"capital":%g`, x)), options)[0], passage)
		// Harrison (1977), with interest. Fifty years leave nothing.
		scale := math.Sqrt(2*0.3) / 1.5
		harrison := math.Erfc(scale*(x/2+4)/math.Sqrt2) / math.Erfc(scale*4/math.Sqrt2)
		expect(t, "with interest", run(t, textbook(quiet, fmt.Sprintf(`"horizon":50,"interest":0.3,"capital":%g`, x/2)), options)[0], harrison)
	}
}

// Dufresne and Gerber's two exponentials, for exponential claims.
func TestVolatilityIsSolved(t *testing.T) {
	const c, d = 1.5, 0.5
	root := math.Sqrt((c+d)*(c+d) - 4*d*(c-1))
	r1, r2 := (c+d-root)/(2*d), (c+d+root)/(2*d)
	first := (1 - r1) * r2 / (r2 - r1)
	for _, p := range run(t, textbook(endless, premium(c), `"volatility":1,"capital":[0.1,2,90]`), core.Options{Method: "exact"}) {
		near(t, "ψ", p.Probability, first*math.Exp(-r1*p.Capital)+(1-first)*math.Exp(-r2*p.Capital), 1e-7)
	}
}

// Only the first moments are risky here, and two claims within them make up 5% of the probability.
func TestAPremiumThatDwarfsTheClaims(t *testing.T) {
	for _, changes := range []string{`"capital":25`, `"capital":[25,300],"claims":{"law":"weibull","shape":0.7,"scale":1}`} {
		solved := run(t, textbook(premium(500), changes), core.Options{Method: "exact"})
		for i, p := range run(t, textbook(premium(500), changes), core.Options{Method: "rare-event"}) {
			if !p.Converged || !agrees(p, solved[i], 4) {
				t.Errorf("%+v beside %+v", p, solved[i])
			}
		}
	}
}

func TestMonotonicity(t *testing.T) {
	for _, base := range []string{pareto + "," + paired, erlang + `,"interest":0.05`, pareto} {
		at := func(changes ...string) core.Point {
			return run(t, textbook(append([]string{base, `"capital":12`}, changes...)...), core.Options{RelativeError: 0.03})[0]
		}
		middle := at()
		for name, lower := range map[string]core.Point{"capital": at(`"capital":16`), "horizon": at(`"horizon":5`), "premium": at(premium(2))} {
			if lower.Upper >= middle.Lower {
				t.Errorf("%s, safer %s: %+v is not below %+v", base, name, lower, middle)
			}
		}
	}
	previous, ultimate := 0.0, run(t, textbook(pareto, endless, `"interest":0.1`), core.Options{})[0].Probability
	for _, horizon := range []float64{1, 5, 20, 100} {
		p := run(t, textbook(pareto, fmt.Sprintf(`"interest":0.1,"horizon":%g`, horizon)), core.Options{})[0]
		if p.Lower <= previous || p.Lower > ultimate {
			t.Errorf("horizon %g gives %+v, after %g and below %g", horizon, p, previous, ultimate)
		}
		previous = p.Upper
	}
	near(t, "the limit", previous, ultimate, 1e-4)
}

func TestUnitsOfMoneyAndTimeDoNotMatter(t *testing.T) {
	scaled := func(claims string, money, years float64) []byte {
		return textbook(fmt.Sprintf(`"capital":[%g,%g],"horizon":%g,"interest":%g,"arrivals":{"process":"poisson","rate":%g},"claims":{"law":%s,"scale":%g}`,
			3*money, 40*money, 10*years, 0.04/years, 1/years, claims, money), premium(1.3*money/years))
	}
	for _, claims := range []string{`"pareto","shape":2.5`, `"weibull","shape":1.5`} {
		for _, options := range []core.Options{{}, rough} {
			plain := run(t, scaled(claims, 1, 1), options)
			for i, p := range run(t, scaled(claims, 3e6, 365), options) {
				if !agrees(p, plain[i], 4) || !p.Converged {
					t.Errorf("%s: %+v became %+v", claims, plain[i], p)
				}
			}
		}
	}
}

func TestRareEventAgreesWithCrudeOverAGrid(t *testing.T) {
	laws := []string{pareto, `"claims":{"law":"gamma","shape":2,"rate":2}`, `"claims":{"law":"peterpaul","shape":2,"base":1.5,"shift":-1.5}`}
	dependences := []string{"", paired, `"claimDependence":{"copula":"gaussian","theta":-0.6,"structure":"chain"}`, `"claimDependence":{"copula":"gumbel","theta":1.5,"structure":"pairs"}`}
	arrivals := []string{"", `"arrivals":{"process":"mixed-poisson","rate":{"law":"gamma","shape":6,"rate":6}}`,
		`"arrivals":{"process":"seasonal-poisson","rates":[2,0],"period":3}`, erlang,
		`"arrivals":{"process":"renewal","gap":{"law":"exp","rate":1},"firstGap":` + constant + `,"dependence":{"copula":"frank","theta":3,"structure":"chain"}}`}
	premiums := []string{"", `"premium":{"process":"compound-poisson","rate":2,"size":{"law":"exp","rate":2},"base":0.3}`, `"volatility":0.8`}
	horizons := []string{`"horizon":6`, `"horizon":6,"interest":0.05`, endless + `,"interest":0.3`}
	count := 45
	if testing.Short() {
		count = 6
	}
	g := newGenerator(3, false)
	for range count {
		scenario := textbook(`"capital":[1,5]`, pick(g, laws...), pick(g, dependences...), pick(g, arrivals...), pick(g, premiums...), pick(g, horizons...))
		counted := run(t, scenario, core.Options{Method: "crude", Paths: 20_000, Seed: 5})
		for i, p := range run(t, scenario, rough) {
			if !p.Converged || !agrees(p, counted[i], 4) {
				t.Errorf("%s: %+v beside %+v", scenario, p, counted[i])
			}
		}
	}
}

func TestTheDiscreteMethodsAgree(t *testing.T) {
	for _, changes := range []string{
		`"event":"terminal"`, `"dependence":{"copula":"clayton","theta":-0.4}`, `"dependence":{"copula":"gaussian","theta":0.6},"horizon":3,"discount":{"law":"unif","min":0.7,"max":1.1}`,
		`"loss":{"law":"lnorm","meanlog":1,"sdlog":1,"shift":-4},"dependence":{"copula":"frank","theta":-5}`,
		`"capital":3,"loss":{"law":"exp","rate":1,"shift":-1},"dependence":{"copula":"sarmanov","theta":-2}`,
		`"loss":{"law":"discrete","values":[-5,4,15],"probs":[0.6,0.3,0.1]},"horizon":5`,
		endless + `,"discount":` + constant + `,"dependence":null`,
	} {
		scenario := periods(changes)
		solved := run(t, scenario, core.Options{Method: "exact"})[0]
		for _, method := range []string{"rare-event", "crude"} {
			if p := run(t, scenario, core.Options{Method: method, RelativeError: 0.04})[0]; !solved.Converged || !p.Converged || !agrees(p, solved, 4) {
				t.Errorf("%s: %+v beside %+v", changes, p, solved)
			}
		}
	}
}

func TestACrudeRunWithNoRuinStillBoundsIt(t *testing.T) {
	if p := run(t, textbook(`"capital":500`), core.Options{Method: "crude", Paths: 1000})[0]; p.Probability != 0 || p.Upper < 0.003 || p.Converged {
		t.Errorf("got %+v", p)
	}
}

func TestAProbabilityBelowTheRangeOfNumbers(t *testing.T) {
	for _, method := range []string{"auto", "rare-event"} {
		if p := run(t, textbook(`"capital":1e12`), core.Options{Method: method})[0]; p.Probability != 0 || p.Upper == 0 || p.Upper > 1e-270 {
			t.Errorf("%s: got %+v", method, p)
		}
	}
}

// These runs could not end by themselves within the test's time.
func TestTimeLimitsAndCancellingEndARun(t *testing.T) {
	hugePaths := textbook(`"horizon":900000,"volatility":1,"interest":1e-3`, paired)
	for _, scenario := range [][]byte{hugePaths, periods(`"horizon":100000`)} {
		options := core.Options{Method: "crude", Paths: 1e14, MaxSeconds: 0.2}
		if p := run(t, scenario, options)[0]; p.Converged {
			t.Errorf("got %+v", p)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	var reported *core.Result
	_, err := core.Run(ctx, textbook(), core.Options{Method: "crude", Paths: 1e14, MaxSeconds: 1e6, OnProgress: func(partial *core.Result) {
		reported = partial
		cancel()
	}})
	var failure *core.Error
	if !errors.As(err, &failure) || failure.Code != "aborted" || reported.Points[0].Paths == 0 {
		t.Errorf("got %v after %+v", err, reported)
	}
}

func TestAutoSaysWhenItTurnsToSimulation(t *testing.T) {
	result, err := core.Run(t.Context(), textbook(`"interest":0.01,"horizon":2,"capital":150`), core.Options{RelativeError: 0.1, MaxSeconds: patient})
	if err != nil {
		t.Fatal(err)
	}
	if p := result.Points[0]; p.Method != "rare-event" || !p.Converged || !strings.Contains(strings.Join(result.Warnings, ""), "simulation was used") {
		t.Errorf("got %+v", result)
	}
}

func TestCountingSurvivesDiscountFactorsThatCompound(t *testing.T) {
	doubling := `"dependence":null,"discount":{"law":"discrete","values":[2],"probs":[1]}`
	// The loss is symmetric, and so is its sum, however far past the range of float64.
	symmetric := periods(doubling, `"capital":0,"horizon":1500,"event":"terminal","loss":{"law":"unif","min":-1,"max":1}`)
	if p := run(t, symmetric, core.Options{Method: "crude", Paths: 4000})[0]; math.Abs(p.Probability-0.5) > 0.03 {
		t.Errorf("a symmetric sum is positive with probability %g", p.Probability)
	}
}

// The first two truths come from independent counting, and the third from the closed form for an undiscounted walk.
func TestNoShortcutHidesARisk(t *testing.T) {
	for _, c := range []struct {
		scenario     []byte
		truth, error float64
	}{
		{textbook(`"capital":1500,"horizon":1,"arrivals":{"process":"seasonal-poisson","rates":[24000,0,0,0,0,0,0,0,0,0,0,0],"period":1}`, premium(4000)), 0.99675, 4e-4},
		{textbook(`"capital":10000,"arrivals":{"process":"renewal","gap":{"law":"exp","rate":1},"dependence":{"copula":"clayton","theta":50,"structure":"chain"}}`, premium(1.5)), 1.65e-4, 2.9e-5},
		{periods(endless, `"capital":5,"dependence":null,"loss":{"law":"exp","rate":1,"shift":-1.5},"discount":{"law":"discrete","values":[0.999999999999],"probs":[1]}`), 0.022634597, 2.3e-7},
	} {
		p := run(t, c.scenario, core.Options{RelativeError: 0.05, MaxSeconds: 2})[0]
		held := !p.Converged && p.Lower <= c.truth && c.truth <= p.Upper
		if !held && !agrees(p, core.Point{Probability: c.truth, Error: c.error}, 4) {
			t.Errorf("%s: got %+v, want %g", c.scenario, p, c.truth)
		}
	}
}
