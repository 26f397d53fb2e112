package core_test

import (
	"fmt"
	"math"
	"sync"
	"testing"

	"github.com/ruin-calculator/ruin/core"
)

// knownCase has one capital. Its truth comes from a solver, on the scenario itself or on an equal one.
type knownCase struct {
	name, method     string
	scenario, solved []byte
}

func knownCases() (cases []knownCase) {
	const (
		pareto    = `"claims":{"law":"pareto","shape":2.5,"scale":1.5}`
		wild      = `"claims":{"law":"pareto","shape":1.2,"scale":0.2}`
		lognormal = `"claims":{"law":"lnorm","meanlog":-0.5,"sdlog":1}`
		weibull   = `"claims":{"law":"weibull","shape":0.7,"scale":0.8}`
		gamma     = `"claims":{"law":"gamma","shape":3,"rate":3}`
		uniform   = `"claims":{"law":"unif","min":0,"max":2}`
		lattice   = `"claims":{"law":"discrete","values":[0.5,1,3],"probs":[0.5,0.4,0.1]}`
		steps     = `"claims":{"law":"peterpaul","shape":1.5,"base":2},"premium":{"process":"linear","rate":4}`
		interest  = `"interest":0.1`
		forEver   = `"horizon":"infinite"`
		ample     = `"premium":{"process":"linear","rate":2}`
		erlang    = `"arrivals":{"process":"renewal","gap":{"law":"gamma","shape":2,"rate":2}}`
	)
	add := func(name string, build func(...string) []byte, common, rare float64, equal string, changes ...string) {
		for method, capital := range map[string]float64{"crude": common, "rare-event": rare} {
			members := append([]string{fmt.Sprintf(`"capital":%g`, capital)}, changes...)
			cases = append(cases, knownCase{name, method, build(append(members, equal)...), build(members...)})
		}
	}
	faint := func(copula, structure string) string {
		return fmt.Sprintf(`"claimDependence":{"copula":%q,"theta":1e-7,"structure":%q}`, copula, structure)
	}
	add("exponential", textbook, 5, 50, "")
	add("exponential, interest", textbook, 5, 30, "", interest)
	add("exponential, for ever", textbook, 3, 40, "", forEver, ample)
	add("exponential, interest, for ever", textbook, 4, 40, "", forEver, interest)
	add("gamma, Erlang gaps, for ever", textbook, 1, 15, "", gamma, erlang, forEver, ample)
	add("uniform", textbook, 4, 25, "", uniform)
	add("lattice", textbook, 4, 30, "", lattice)
	add("Pareto", textbook, 10, 1000, "", pareto)
	add("Pareto, short horizon", textbook, 0.2, 100, "", pareto, `"horizon":0.1`)
	add("Pareto 1.2", textbook, 10, 1e6, "", wild, interest)
	add("Pareto, interest, for ever", textbook, 5, 500, "", pareto, interest, forEver)
	add("Pareto, for ever", textbook, 3, 300, "", pareto, forEver, `"premium":{"process":"linear","rate":3}`)
	add("lognormal", textbook, 8, 200, "", lognormal, interest)
	add("Weibull 0.7", textbook, 8, 80, "", weibull)
	add("Peter and Paul, interest, for ever", textbook, 20, 1e5, "", steps, forEver, interest)
	add("exponential, a premium 500 times the claims", textbook, 0, 20, "", `"premium":{"process":"linear","rate":500}`, `"horizon":2`)
	add("Brownian, for ever", textbook, 2, 30, "", forEver, ample, `"volatility":1`)
	add("excess of loss", textbook, 6, 40, "", pareto, `"reinsurance":{"type":"excess-of-loss","retention":4,"loading":0.3}`)
	add("Pareto, faint pairs", textbook, 10, 2000, faint("frank", "pairs"), pareto, interest)
	add("Pareto, faint chain", textbook, 10, 2000, faint("fgm", "chain"), pareto, `"horizon":3`)
	add("gamma, faint pairs", textbook, 4, 25, faint("fgm", "pairs"), gamma)
	add("lognormal, faint seasons", textbook, 8, 100, `"arrivals":{"process":"seasonal-poisson","rates":[1.000001,0.999999],"period":1}`, lognormal)
	add("exponential, faint mixing", textbook, 5, 40, `"arrivals":{"process":"mixed-poisson","rate":{"law":"unif","min":0.99999,"max":1.00001}}`)
	add("discrete time", periods, 5, 150, "")
	add("discrete time, Pareto", periods, 10, 1e4, "", `"loss":{"law":"pareto","shape":2,"scale":5,"shift":-6}`)
	add("discrete time, for ever", periods, 5, 100, "", forEver)
	add("discrete time, Gumbel", periods, 10, 200, "", `"dependence":{"copula":"gumbel","theta":1.5}`, `"horizon":2`)
	return cases
}

// A correct interval covers less than 90% of 200 seeds about once in 900 scenarios.
func TestIntervalsCoverTheTruth(t *testing.T) {
	seeds, stride := 10, 3
	if testing.Short() {
		seeds, stride = 6, 9
	}
	if *validate {
		seeds, stride = 200, 1
	}
	var covered, total float64
	for i, c := range knownCases() {
		if i/2%stride != 0 {
			continue
		}
		truth := run(t, c.solved, core.Options{Method: "exact"})[0]
		points := make([]core.Point, seeds)
		var group sync.WaitGroup
		for half := range 2 {
			group.Go(func() {
				for seed := half; seed < seeds; seed += 2 {
					points[seed] = run(t, c.scenario, core.Options{Method: c.method, RelativeError: 0.05, Seed: int64(1000*i + seed + 1), Workers: 1})[0]
				}
			})
		}
		group.Wait()
		hits := 0.0
		for _, p := range points {
			if p.Lower-truth.Error <= truth.Probability && truth.Probability <= p.Upper+truth.Error {
				hits++
			}
		}
		covered, total = covered+hits, total+float64(seeds)
		t.Logf("| %s | %s | %.2g | %.1f%% |", c.name, points[0].Estimator, truth.Probability, 100*hits/float64(seeds))
		if !truth.Converged || (*validate && hits < 0.9*float64(seeds)) {
			t.Errorf("%s, %s: %g of %d intervals cover %+v", c.name, c.method, hits, seeds, truth)
		}
	}
	t.Logf("overall: %.2f%% of %g", 100*covered/total, total)
	if covered < 0.95*total-3.5*math.Sqrt(0.0475*total) {
		t.Errorf("only %g of %g intervals cover the truth", covered, total)
	}
}
