package core_test

import (
	"bytes"
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/ruin-calculator/ruin/core"
)

// Exponential claims with the mean 1, at the rate 1 and with a loading of 25%: R = 0.2, and ψ(u) = 0.8·e^(−u/5).
const exponentialModel = `{"model":"continuous","capital":10,"horizon":"infinite","claims":{"law":"exp","rate":1},
	"arrivals":{"process":"poisson","rate":1},"premium":{"process":"linear","rate":1.25}}`

// madeAlone makes one of the page's calls as a worker does, and reads its value.
func madeAlone[T any](t *testing.T, call, options, scenario string) T {
	var answer struct {
		Value T
		Error *core.Error
	}
	must(json.Unmarshal(core.Exchange(t.Context(), "alone\n"+call+"\n1\n"+options+"\n"+scenario, (&page{T: t}).send), &answer))
	if answer.Error != nil {
		t.Fatal(answer.Error)
	}
	return answer.Value
}

func wantNear(t *testing.T, name string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*math.Abs(want)) {
		t.Errorf("%s is %g, not %g", name, got, want)
	}
}

func TestASavedPageIsAScenario(t *testing.T) {
	saved := bytes.Replace([]byte(exponentialModel), []byte("{"), []byte(`{"page":{"view":"target","options":{"seed":7}},`), 1)
	withPage, err := core.ParseProblem(saved)
	must(err)
	plain, err := core.ParseProblem([]byte(exponentialModel))
	must(err)
	if !reflect.DeepEqual(withPage.Scenario(), plain.Scenario()) {
		t.Errorf("got %+v", withPage.Scenario())
	}
	if _, err := core.ParseProblem(bytes.Replace([]byte(exponentialModel), []byte("{"), []byte(`{"page":3,`), 1)); err == nil {
		t.Error("a page that is no object was passed over")
	}
}

func TestTheSidesOfLundbergsEquation(t *testing.T) {
	sides := madeAlone[struct{ At, Left, Right []float64 }](t, "sides", "{}", exponentialModel)
	if len(sides.At) < 25 || !(sides.At[len(sides.At)-1] > 0.2) {
		t.Fatalf("the values %v do not pass the root", sides.At)
	}
	for i, r := range sides.At {
		wantNear(t, "the left side", sides.Left[i], r/(1-r), 1e-12)
		wantNear(t, "the right side", sides.Right[i], 1.25*r, 1e-12)
	}
}

func TestTheDensityOfALimitedClaimHasItsAtomApart(t *testing.T) {
	limited := string(bytes.Replace([]byte(exponentialModel), []byte(`"exp"`), []byte(`"exp","limit":2`), 1))
	claims := madeAlone[struct {
		Laws map[string]struct{ Density, Atoms [][2]float64 }
	}](t, "describe", "{}", limited).Laws["claims"]
	if len(claims.Atoms) != 1 || len(claims.Density) < 20 {
		t.Fatalf("got %+v", claims)
	}
	wantNear(t, "the atom", claims.Atoms[0][1], math.Exp(-2), 1e-12)
	for _, cell := range claims.Density {
		wantNear(t, "the density", cell[1], math.Exp(-cell[0]), 1e-3)
	}
}

func TestAPreviewHasTheCapitalsAndThenTheGrid(t *testing.T) {
	frame := madeAlone[struct {
		Points   []core.Point
		Formulas []core.Formula
	}](t, "preview", `{"grid":[0,5],"once":1}`, exponentialModel)
	asymptote := frame.Formulas[slices.IndexFunc(frame.Formulas, func(f core.Formula) bool { return f.ID == "cramer-lundberg" })]
	for i, capital := range []float64{10, 0, 5} {
		wantNear(t, "ψ", frame.Points[i].Probability, 0.8*math.Exp(-capital/5), 1e-8)
		wantNear(t, asymptote.Name, *asymptote.Values[i], 0.8*math.Exp(-capital/5), 1e-8)
	}
}

// The profit is 0.25 − 0.3·(1 − retention). Within a year, ψ rises with the share that is kept.
func TestABestRetentionThatLosesMoneyHasAProfitableOneBesideIt(t *testing.T) {
	curve, err := core.Retention(t.Context(), []byte(`{"model":"continuous","capital":1.25,"horizon":1,"claims":{"law":"exp","rate":1},
		"arrivals":{"process":"poisson","rate":1},"premium":{"process":"linear","rate":1.25},
		"reinsurance":{"type":"quota-share","retention":0.8,"loading":0.3}}`), core.Options{MaxSeconds: patient})
	must(err)
	if curve.Best.Retention >= 1.0/6 || curve.BestProfitable == nil {
		t.Fatalf("got %+v and %+v", curve.Best, curve.BestProfitable)
	}
	wantNear(t, "the best profitable retention", curve.BestProfitable.Retention, 1.0/6, 1e-6)
}
