package core_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
)

type object = map[string]any

// textbook is a compound Poisson model with exponential claims, changed by the given JSON members. A null removes one.
func textbook(changes ...string) []byte {
	return []byte(scenariotest.Changed(scenariotest.Classical, changes...))
}

// periods is the discrete model of the 2017 paper, changed likewise.
func periods(changes ...string) []byte {
	return changed(`{"model":"discrete","capital":20,"horizon":8,"loss":{"law":"exp","rate":0.1,"shift":-16},
		"discount":{"law":"discrete","values":[0.2,0.6,1],"probs":[0.3,0.4,0.3]},"dependence":{"copula":"fgm","theta":1}}`, changes...)
}

func changed(base string, changes ...string) []byte {
	return []byte(scenariotest.Changed(base, changes...))
}

func marshal(value any) []byte {
	encoded, err := json.Marshal(value)
	must(err)
	return encoded
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}

// patient keeps a slow machine from turning a test of accuracy into a test of speed.
const patient = 600

func run(t testing.TB, scenario []byte, options core.Options) []core.Point {
	t.Helper()
	if options.MaxSeconds == 0 {
		options.MaxSeconds = patient
	}
	result, err := core.Run(t.Context(), scenario, options)
	if err != nil {
		t.Fatalf("%s: %v", scenario, err)
	}
	for _, p := range result.Points {
		if !(0 <= p.Lower && p.Lower <= p.Probability && p.Probability <= p.Upper && p.Upper <= 1 && p.Error >= 0) {
			t.Fatalf("%s: malformed point %+v", scenario, p)
		}
		if !p.Converged && len(result.Warnings) == 0 {
			t.Errorf("%s: %+v did not converge, and there is no warning", scenario, p)
		}
	}
	return result.Points
}

func formulas(t testing.TB, scenario []byte, psi0 ...float64) map[string]core.Formula {
	t.Helper()
	result, err := core.Asymptote(t.Context(), scenario, core.Options{Psi0: psi0, MaxSeconds: patient})
	if err != nil {
		t.Fatalf("%s: %v", scenario, err)
	}
	byID := map[string]core.Formula{}
	for _, f := range result.Formulas {
		byID[f.ID] = f
	}
	return byID
}

func valueOf(t testing.TB, f core.Formula, i int) float64 {
	t.Helper()
	if i >= len(f.Values) || f.Values[i] == nil {
		t.Fatalf("formula %q has no value at index %d", f.ID, i)
	}
	return *f.Values[i]
}

var near = testkit.Near

func agrees(a, b core.Point, deviations float64) bool {
	return math.Abs(a.Probability-b.Probability) <= deviations*math.Hypot(a.Error, b.Error)
}
