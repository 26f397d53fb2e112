package core_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ruin-calculator/ruin/core"
)

func dependence(copula string, theta float64, structure string) string {
	return fmt.Sprintf(`"claimDependence":{"copula":%q,"theta":%g,"structure":%q}`, copula, theta, structure)
}

func quantityOf(t *testing.T, f core.Formula, name string, i int) float64 {
	t.Helper()
	at := slices.IndexFunc(f.Quantities, func(q core.Quantity) bool { return strings.HasPrefix(q.Name, name) })
	if at < 0 || f.Quantities[at].Values[i] == nil {
		t.Fatalf("%s has no %s", f.ID, name)
	}
	return *f.Quantities[at].Values[i]
}

func TestWhichTheoremCoversTheTailIntegral(t *testing.T) {
	const (
		weibull = `"claims":{"law":"weibull","shape":0.5,"scale":1}`
		steps   = `"claims":{"law":"peterpaul","shape":1.5,"base":2}`
		mixed   = `"arrivals":{"process":"mixed-poisson","rate":{"law":"%s":2,"%s":2}}`
		gaps    = `"arrivals":{"process":"renewal","gap":{"law":"exp","rate":1},"dependence":{"copula":"fgm","theta":%g,"structure":"pairs"}}`
	)
	gammaRate, lognormalRate := fmt.Sprintf(mixed, `gamma","shape`, "rate"), fmt.Sprintf(mixed, `lnorm","meanlog`, "sdlog")
	for _, c := range []struct {
		source  string // empty if none applies
		changes []string
	}{
		{"Tang (2005)", []string{weibull, erlang}},
		{"Wang (2008), Theorem 2.2", []string{pareto, gammaRate}},
		{"Yang, Ma and Lin (2011), Theorem 2.2", []string{pareto, lognormalRate}},
		{"Yang, Ma and Lin (2011), Theorem 2.2", []string{pareto, dependence("frank", -2, "pairs")}},
		{"(2022), Theorem 1", []string{weibull, dependence("fgm", -1, "pairs")}},
		{"(2022), Theorem 2", []string{pareto, dependence("frank", 1, "pairs")}},
		{"(2022), Theorem 2", []string{pareto, dependence("gaussian", 0.8, "chain")}},
		{"(2014)", []string{pareto, endless, dependence("clayton", 2, "chain"), fmt.Sprintf(gaps, -0.5)}},
		{"Konstantinides", []string{weibull, endless}},
		{"compound Poisson total", []string{pareto, `"interest":0`}},
		{"", []string{}},
		{"", []string{pareto, erlang, `"interest":0`}},
		{"", []string{pareto, dependence("gumbel", 1.2, "pairs")}},
		{"", []string{weibull, dependence("gaussian", 0.8, "chain")}},
		{"", []string{weibull, gammaRate}},
		{"", []string{steps}},
		{"", []string{pareto, dependence("frank", 1, "pairs"), gammaRate}},
		{"", []string{pareto, endless, dependence("gaussian", 0.3, "pairs")}},
		{"", []string{pareto, endless, fmt.Sprintf(gaps, 0.5)}},
		{"", []string{pareto, `"volatility":1`}},
		{"", []string{pareto, `"reinsurance":{"type":"excess-of-loss","retention":50,"loading":0.1}`}},
	} {
		f := formulas(t, textbook(append([]string{`"interest":0.05`}, c.changes...)...))["tail-integral"]
		allHold := !slices.ContainsFunc(f.Conditions, func(c core.Condition) bool { return c.Holds == nil || !*c.Holds })
		if f.Applies != (c.source != "") || f.Applies != allHold || !strings.Contains(f.Source, c.source) || f.Values[0] == nil {
			t.Errorf("%v: applies is %v, by %q", c.changes, f.Applies, f.Source)
		}
	}
}

// Without interest the tail integral is F̄(x)·λ(T), and for an endless Pareto I it is F̄(x)·∫e^(−αδt)λ(dt).
func TestMeanFunctions(t *testing.T) {
	const claims = `"claims":{"law":"pareto1","shape":2,"min":1},"capital":10`
	renewal := func(members string) string { return `"arrivals":{"process":"renewal",` + members + `}` }
	for name, c := range map[string]struct {
		changes string
		want    float64
	}{
		"Erlang gaps":      {erlang + `,"horizon":1.5`, 1.5 - (1-math.Exp(-6))/4},
		"uniform gaps":     {renewal(`"gap":{"law":"unif","min":0,"max":1}`) + `,"horizon":1.5`, math.Exp(1.5) - 1 - 0.5*math.Exp(0.5)},
		"constant gaps":    {renewal(`"gap":{"law":"discrete","values":[0.1],"probs":[1]}`) + `,"horizon":1`, 10},
		"delayed":          {renewal(`"gap":{"law":"exp","rate":3},"firstGap":{"law":"exp","rate":1}`) + `,"horizon":2`, 6 - 2*(1-math.Exp(-2))},
		"seasons":          {`"arrivals":{"process":"seasonal-poisson","rates":[3,0,1],"period":3},"horizon":5.5`, 7.5},
		"singular density": {renewal(`"gap":{"law":"gamma","shape":0.3,"rate":0.3}`) + `,"interest":0.1,` + endless, 1 / (math.Pow(1+0.2/0.3, 0.3) - 1)},
	} {
		f := formulas(t, textbook(claims, c.changes))["tail-integral"]
		if near(t, name, valueOf(t, f, 0), c.want/100, 1e-6); f.Errors != nil {
			t.Errorf("%s was simulated", name)
		}
	}
	// For FGM pairs of exponential gaps, E e^(−s(A+B)) = L² + θ·(2/(2+s) − L)², with L = 1/(1+s).
	const single, pair = 1 / 1.2, 1/1.44 - 0.8*(2/2.2-1/1.2)*(2/2.2-1/1.2)
	f := formulas(t, textbook(claims, endless, `"interest":0.1`, renewal(`"gap":{"law":"exp","rate":1},"dependence":{"copula":"fgm","theta":-0.8,"structure":"pairs"}`)))["tail-integral"]
	if want := (single + pair) / (1 - pair) / 100; f.Errors == nil || math.Abs(valueOf(t, f, 0)-want) > 4*f.Errors[0] || f.Errors[0] > 0.01*want {
		t.Errorf("dependent gaps: got %g ± %v, want %g", valueOf(t, f, 0), f.Errors, want)
	}
}

func TestLimitBoundsUseLF(t *testing.T) {
	for horizon, power := range map[string]float64{`"horizon":5`: 1, endless: 2} {
		all := formulas(t, textbook(horizon, `"interest":0.05,"claims":{"law":"peterpaul","shape":1.5,"base":2}`))
		integral := valueOf(t, all["tail-integral"], 0)
		near(t, "lower", valueOf(t, all["tail-integral-lower"], 0), integral*math.Pow(2, -1.5), 1e-12)
		near(t, "upper", valueOf(t, all["tail-integral-upper"], 0), integral*math.Pow(2, 1.5*power), 1e-12)
	}
}

func TestInterestBoundsContainTheSolution(t *testing.T) {
	equilibrium := func(law string, rho float64) []byte {
		return textbook(fmt.Sprintf(`"model":"equilibrium","claims":null,"arrivals":null,"horizon":null,"capital":[3,30,1000],"interest":0.11,"equilibrium":%s,"expectedClaims":%g`, law, rho), premium(1))
	}
	scenarios := [][]byte{
		equilibrium(`{"law":"pareto","shape":5,"scale":4}`, 0.9), equilibrium(`{"law":"pareto","shape":0.6,"scale":1}`, 0.3),
		equilibrium(`{"law":"weibull","shape":0.3,"scale":0.1}`, 0.5), equilibrium(`{"law":"lnorm","meanlog":0,"sdlog":1}`, 0.2),
		textbook(pareto, endless, `"interest":0.03,"capital":[3,30,1000]`),
	}
	for _, scenario := range scenarios {
		all := formulas(t, scenario)
		lower, upper, star := all["interest-lower"], all["interest-upper"], all["tail-integral"]
		for i, p := range run(t, scenario, core.Options{}) {
			if !lower.Applies || valueOf(t, lower, i) > p.Probability || valueOf(t, upper, i) < p.Probability {
				t.Errorf("%s: %g is outside [%g, %g]", scenario, p.Probability, valueOf(t, lower, i), valueOf(t, upper, i))
			}
			if quantityOf(t, lower, "σ", i) > quantityOf(t, lower, "D", i) || (i > 0 && quantityOf(t, lower, "Δ", i) > quantityOf(t, lower, "Δ", i-1)) {
				t.Errorf("%s: σ exceeds D, or Δ rises", scenario)
			}
			if i == 2 && math.Abs(p.Probability/valueOf(t, star, i)-1) > quantityOf(t, lower, "Bound", i) {
				t.Errorf("%s: (2.5) fails", scenario)
			}
		}
	}
	// Example 3.1 of the paper: for a Pareto I law, D = a/(a+1) and σ(v) = (vᵃ − 1)/(vᵃ⁺¹ − 1).
	lower := formulas(t, equilibrium(`{"law":"pareto1","shape":3,"min":1}`, 0.5))["interest-lower"]
	near(t, "D", quantityOf(t, lower, "D", 1), 0.75, 1e-9)
	near(t, "σ", quantityOf(t, lower, "σ", 1), 7.0/15, 1e-9)
	if all := formulas(t, equilibrium(`{"law":"pareto","shape":3,"scale":2}`, 1.5)); all["interest-lower"].Applies || !all["tail-integral"].Applies {
		t.Error("the bounds need ρ < c, and the asymptote does not")
	}
}

func TestClassicalFormulas(t *testing.T) {
	all := formulas(t, textbook(endless, premium(1.25), `"capital":10`))
	for id, want := range map[string]float64{
		"cramer-lundberg": 0.8 * math.Exp(-2), "de-vylder": 0.8 * math.Exp(-2), "beekman-bowers": 0.8 * math.Exp(-2),
		"lundberg-bound": math.Exp(-2), "diffusion": math.Exp(-2.5), "embrechts-veraverbeke": 4 * math.Exp(-10),
	} {
		near(t, id, valueOf(t, all[id], 0), want, 1e-8)
		if all[id].Applies != (id != "diffusion" && id != "embrechts-veraverbeke") {
			t.Errorf("%s: applies is %v", id, all[id].Applies)
		}
	}
	// Gamma(2, 1) claims with loading 0.25: the moments are 2, 6 and 24, and R solves 2.5·R² − 4·R + 0.5 = 0.
	all = formulas(t, textbook(endless, premium(2.5), `"capital":10,"claims":{"law":"gamma","shape":2,"rate":1}`))
	near(t, "R", quantityOf(t, all["lundberg-bound"], "Adjustment", 0), (4-math.Sqrt(11))/5, 1e-10)
	near(t, "De Vylder", valueOf(t, all["de-vylder"], 0), 2.25/2.75*math.Exp(-0.75*0.5/2.75*10), 1e-10)
	for _, changes := range []string{erlang + `,"claims":{"law":"gamma","shape":3,"rate":3}`, `"claims":{"law":"unif","min":0,"max":2},"volatility":0.5`} {
		far := textbook(endless, `"capital":40`, changes)
		near(t, "Cramér–Lundberg far out", valueOf(t, formulas(t, far)["cramer-lundberg"], 0), run(t, far, core.Options{})[0].Probability, 1e-5)
	}
	far := textbook(endless, pareto, `"capital":1e7`)
	near(t, "Embrechts–Veraverbeke far out", valueOf(t, formulas(t, far)["embrechts-veraverbeke"], 0), run(t, far, core.Options{})[0].Probability, 1e-4)
}

func TestLognormalClaimsHaveNoLundbergBound(t *testing.T) {
	f := formulas(t, textbook(endless, `"claims":{"law":"lnorm","meanlog":-1,"sdlog":0.5}`))["lundberg-bound"]
	if f.Applies || f.Values[0] != nil || !strings.Contains(strings.Join(f.Notes, ""), "No adjustment coefficient exists") {
		t.Errorf("got %+v", f)
	}
}

func TestTheTruthTendsToEachDiscreteFormula(t *testing.T) {
	const (
		below = `"discount":{"law":"discrete","values":[0.4,0.8],"probs":[0.5,0.5]},"dependence":{"copula":"frank","theta":2},"capital":[100,600]`
		gamma = `"loss":{"law":"gamma","shape":2,"rate":0.2,"shift":-12}`
	)
	for _, c := range []struct {
		id, changes string
		tolerance   float64
	}{
		{"gamma-tail", below, 1e-3}, {"gamma-tail", below + `,"event":"terminal"`, 1e-3}, {"gamma-tail", below + "," + endless, 1e-3},
		{"gamma-tail", below + "," + gamma + `,"capital":[200,2000]`, 0.02},
		{"gamma-tail", `"horizon":3,"capital":[1000,6000],"dependence":{"copula":"fgm","theta":0.9}`, 0.05},
		{"gamma-tail", below + `,"capital":[10,60],"loss":{"law":"exp","rate":1,"shift":-1},"dependence":{"copula":"sarmanov","theta":2}`, 1e-3},
		{"top-discount", `"horizon":2,"capital":[100,2000],"dependence":null,"discount":{"law":"discrete","values":[0.9,1.2],"probs":[0.5,0.5]}`, 1e-3},
		{"tang-tsitsiashvili", `"capital":[100,1e5],"dependence":null,"loss":{"law":"pareto","shape":2,"scale":5,"shift":-6}`, 1e-3},
		{"tang-tsitsiashvili", endless + `,"capital":[100,1e5],"dependence":null,"loss":{"law":"pareto","shape":2,"scale":5,"shift":-6}`, 1e-3},
	} {
		scenario := periods(c.changes)
		f, points := formulas(t, scenario)[c.id], run(t, scenario, core.Options{Method: "exact"})
		miss := func(i int) float64 { return math.Abs(points[i].Probability/valueOf(t, f, i) - 1) }
		if !f.Applies || miss(1) > c.tolerance || miss(1) > miss(0) {
			t.Errorf("%s: applies is %v, and it misses by %g and then %g", c.changes, f.Applies, miss(0), miss(1))
		}
	}
}

func TestFormulaTenAsPrintedDoesNotConverge(t *testing.T) {
	scenario := periods(`"horizon":3,"capital":[1000,3000,6000]`)
	all := formulas(t, scenario)
	for i, p := range run(t, scenario, core.Options{Method: "exact"}) {
		corrected := []float64{1.27, 1.09, 1.04}[i] // from an independent recursion
		near(t, "corrected", p.Probability/valueOf(t, all["gamma-tail"], i), corrected, 0.005)
		near(t, "printed", p.Probability/valueOf(t, all["gamma-tail-printed"], i), corrected*1.7*1.7, 0.005)
	}
	if all["gamma-tail-printed"].Applies {
		t.Error("the printed formula is said to apply")
	}
}

func TestWhereTheGammaTailTheoremsStop(t *testing.T) {
	for changes, mention := range map[string]string{
		`"discount":{"law":"unif","min":0.5,"max":0.9}`:                      "order of magnitude",
		`"discount":{"law":"discrete","values":[0.9,1.1],"probs":[0.5,0.5]}`: "do not apply",
		`"dependence":{"copula":"gumbel","theta":2}`:                         "",
		endless: "",
	} {
		if f := formulas(t, periods(changes))["gamma-tail"]; f.Applies || !strings.Contains(strings.Join(f.Notes, ""), mention) {
			t.Errorf("%s: got %+v", changes, f)
		}
	}
}
