package theory

import (
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
)

const (
	endless = `"horizon":"infinite"`
	one     = `{"law":"discrete","values":[1],"probs":[1]}`
	steady  = `"arrivals":{"process":"renewal","gap":` + one + `},"claims":` + one
	burst   = `"horizon":1,"arrivals":{"process":"seasonal-poisson","rates":[24000,0,0,0,0,0,0,0,0,0,0,0],"period":1},"premium":{"process":"linear","rate":4000}`
)

var continuous = scenariotest.Continuous

func premium(members string) string { return `"premium":{"process":"linear",` + members + `}` }

func discounted(law string) *scenario.Scenario {
	return scenariotest.Discrete(endless, `"capital":5,"loss":{"law":"exp","rate":1,"shift":-1.5},"discount":`+law)
}

func TestCertainSaysOnlyWhatIsProved(t *testing.T) {
	const never, always, open, refused = "0", "1", "open", "refused"
	for name, c := range map[string]struct {
		scenario *scenario.Scenario
		want     string
	}{
		"a loading of 0 at any capital":         {continuous(endless, premium(`"loading":0`), `"capital":1e30`), always},
		"a tie of typed decimals":               {continuous(endless, premium(`"rate":0.1`), `"claims":{"law":"exp","rate":30},"arrivals":{"process":"poisson","rate":3}`), always},
		"a loading below rounding":              {continuous(endless, premium(`"loading":1e-20`), `"capital":1e30`), refused},
		"a thin loading":                        {continuous(endless, premium(`"loading":1e-12`)), open},
		"a loss that a huge capital rounds off": {continuous(endless, steady, premium(`"rate":0.5`), `"capital":1e17`), always},
		"the last claim is just paid":           {continuous(steady, premium(`"rate":0.7`), `"capital":3`), never},
		"the last claim is not":                 {continuous(steady, premium(`"rate":0.7`), `"capital":2.999999`), open},
		"interest just pays the claims":         {continuous(steady, premium(`"rate":0`), `"interest":0.1,"capital":6.0105`), never},
		"interest does not":                     {continuous(steady, premium(`"rate":0`), `"interest":0.1,"capital":6.0103`), open},
		"a tie that a narrow law magnifies":     {continuous(endless, steady, premium(`"loading":5e-15`), `"claims":{"law":"unif","min":0.999999999,"max":1.000000001}`), refused},
		"a net premium that cancels":            {continuous(endless, premium(`"loading":0.2`), `"capital":1e-15,"reinsurance":{"type":"quota-share","retention":1e-17,"loading":0.2}`), refused},
		"reinsurance at no loading":             {continuous(endless, premium(`"loading":0`), `"reinsurance":{"type":"quota-share","retention":0.3,"loading":0}`), always},
		"interest that overflows": {continuous(premium(`"rate":0`), `"claims":`+one, `"capital":1,"interest":1,"horizon":5000`,
			`"arrivals":{"process":"renewal","gap":{"law":"empirical","values":[1000]},"firstGap":{"law":"empirical","values":[0,1]}}`), open},
		"a season that underflows":              {continuous(`"horizon":1e-100,"arrivals":{"process":"seasonal-poisson","rates":[1e-100,1e100],"period":1e100}`), open},
		"before the first season":               {continuous(`"horizon":0.5,"arrivals":{"process":"seasonal-poisson","rates":[0,4],"period":1}`), never},
		"a factor just below 1":                 {discounted(`{"law":"discrete","values":[0.999999999999],"probs":[1]}`), open},
		"factors about 1, a little below":       {discounted(`{"law":"discrete","values":[0.999999999997,1.000000000001],"probs":[0.5,0.5]}`), open},
		"factors that cancel":                   {discounted(`{"law":"discrete","values":[0.8,1.25],"probs":[0.5,0.5]}`), always},
		"a lognormal with no drift":             {discounted(`{"law":"lnorm","meanlog":0,"sdlog":0.1}`), always},
		"a lognormal with a faint one":          {discounted(`{"law":"lnorm","meanlog":-1e-13,"sdlog":0.1}`), open},
		"a drift within the quadrature's error": {discounted(`{"law":"unif","min":0,"max":2.718281828459}`), refused},
	} {
		got := open
		if certain, err := Certain(c.scenario, c.scenario.Capitals[0]); fault.Is(err, fault.CodeUnsupported) {
			got = refused
		} else if certain != nil {
			got = map[float64]string{0: never, 1: always}[certain.Probability]
		}
		if got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

// The truths are closed forms, or come from independent lattice recursions and counting.
func TestTheChernoffBoundHolds(t *testing.T) {
	const twoPoints = `"claims":{"law":"discrete","values":[1,2],"probs":[0.5,0.5]}`
	pairs := `"claims":{"law":"discrete","values":[0,2],"probs":[0.7,0.3]},"claimDependence":{"copula":"clayton","theta":-0.9,"structure":"pairs"}`
	for name, c := range map[string]struct {
		scenario     *scenario.Scenario
		truth, bound float64 // the bound must also be of some use
	}{
		"Poisson":         {continuous(endless, premium(`"rate":1.25`), `"capital":100`), 0.8 * math.Exp(-20), 1e-7},
		"Erlang gaps":     {continuous(endless, premium(`"rate":1.1`), `"capital":10,"arrivals":{"process":"renewal","gap":{"law":"gamma","shape":2,"rate":2}}`), 0.265241, 0.9},
		"random premiums": {continuous(endless, `"capital":200,"premium":{"process":"compound-poisson","rate":3,"size":{"law":"exp","rate":2}}`), 1.4465624e-22, 1e-19},
		"a burst":         {continuous(burst, `"capital":1500`), 0.99, 1},
		"seasons":         {continuous(twoPoints, premium(`"rate":2`), `"capital":40,"arrivals":{"process":"seasonal-poisson","rates":[4,0,0,0],"period":1}`), 4.5698161e-11, 1e-6},
		"pairs":           {continuous(steady, pairs, premium(`"rate":1`), `"capital":40,"horizon":100`), 1.122732e-31, 1e-5},
		"discrete time":   {discounted(`{"law":"discrete","values":[0.999999999999],"probs":[1]}`), 0.022634597, 0.1},
	} {
		bound := math.Exp(logChernoffBound(c.scenario, c.scenario.Capitals[0], 0.01, nil))
		if bound < c.truth || bound > c.bound {
			t.Errorf("%s: the bound is %g, and the truth %g", name, bound, c.truth)
		}
	}
}

func TestNegligible(t *testing.T) {
	chained := `"arrivals":{"process":"renewal","gap":{"law":"exp","rate":1},"dependence":{"copula":"clayton","theta":50,"structure":"chain"}}`
	for name, c := range map[string]struct {
		scenario *scenario.Scenario
		want     bool
	}{
		"a huge capital":          {continuous(`"capital":1e12`), true},
		"beyond the whole burst":  {continuous(burst, `"capital":9000`), true},
		"within the burst":        {continuous(burst, `"capital":1500`), false},
		"gaps that bunch":         {continuous(chained, `"capital":10000`), false},
		"a heavy tail":            {continuous(`"capital":1e90,"claims":{"law":"weibull","shape":0.9,"scale":1}`), false},
		"gaps shifted far back":   {continuous(premium(`"rate":0.5`), `"capital":2000,"horizon":2000,"arrivals":{"process":"renewal","gap":{"law":"unif","min":10000,"max":10001,"shift":-10000}}`), false},
		"a tilt near rounding":    {continuous(endless, premium(`"loading":1e-11`), `"capital":1e11`), false},
		"a tilt below rounding":   {continuous(endless, premium(`"rate":0.5`), `"capital":1e20,"interest":1e-22`), false},
		"no capital":              {continuous(`"capital":0`), false},
		"a loss over a long time": {scenariotest.Discrete(endless, `"capital":5000,"loss":{"law":"exp","rate":1,"shift":-0.5},"discount":{"law":"discrete","values":[0.99999],"probs":[1]}`), false},
	} {
		if got := testkit.Must(Negligible(c.scenario, c.scenario.Capitals[0], nil)); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
