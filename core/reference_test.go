package core_test

import (
	_ "embed"
	"encoding/json"
	"strings"
	"testing"

	"github.com/ruin-calculator/ruin/core"
)

// Each case names the source of its values: a closed form, a publication or an independent program.
//
//go:embed testdata/reference.json
var referenceJSON []byte

// These have many claims, or more than one way to ruin.
//
//go:embed testdata/hard.json
var hardJSON []byte

type referenceCase struct {
	ID, Group         string
	Scenario          json.RawMessage
	Truth, TruthError []float64
	Formulas          map[string][]float64
	Applies           map[string]bool
	FormulaOptions    struct{ Psi0 []float64 }
}

func referenceCases() (cases []referenceCase) {
	must(json.Unmarshal(referenceJSON, &cases))
	return cases
}

func (c referenceCase) check(t *testing.T, method string) {
	for i, p := range run(t, c.Scenario, core.Options{Method: method, RelativeError: 0.02, Seed: 7}) {
		if truth := (core.Point{Probability: c.Truth[i], Error: c.TruthError[i]}); !p.Converged || !agrees(p, truth, 4) {
			t.Errorf("got %+v, want %g", p, c.Truth[i])
		}
		if solvable := c.Group != "first" && c.Group != "heavy" && c.Group != "trap"; solvable && method == "auto" && (p.Method != "exact" || p.Error > 1e-4*c.Truth[i]) {
			t.Errorf("got %+v, want four digits from a solver", p)
		}
	}
}

func TestReferenceProbabilities(t *testing.T) {
	for _, c := range referenceCases() {
		if testing.Short() && c.Group == "bounds" && !strings.HasSuffix(c.ID, "0.11") {
			continue
		}
		t.Run(c.ID, func(t *testing.T) { c.check(t, "auto") })
	}
}

func TestHardCases(t *testing.T) {
	var cases []referenceCase
	must(json.Unmarshal(hardJSON, &cases))
	for _, c := range cases {
		if !testing.Short() || !strings.HasPrefix(c.ID, "chain") {
			t.Run(c.ID, func(t *testing.T) { c.check(t, "auto") })
		}
	}
}

func TestReferenceProbabilitiesByRareEvent(t *testing.T) {
	for _, c := range referenceCases() {
		if c.Group != "bounds" {
			t.Run(c.ID, func(t *testing.T) { c.check(t, "rare-event") })
		}
	}
}

// Simulation need not converge on these in so few paths, but its interval must hold the truth.
func TestTrapsByRareEvent(t *testing.T) {
	var cases []referenceCase
	must(json.Unmarshal(hardJSON, &cases))
	points, converged := 0, 0
	for _, c := range cases {
		if c.Group != "trap" || strings.HasPrefix(c.ID, "mixed") || (testing.Short() && strings.HasPrefix(c.ID, "chain")) {
			continue // a rate that nearly uses up the premium makes paths of a million claims
		}
		for i, p := range run(t, c.Scenario, core.Options{Method: "rare-event", Paths: 2000}) {
			if truth := (core.Point{Probability: c.Truth[i], Error: c.TruthError[i]}); !agrees(p, truth, 4) {
				t.Errorf("%s: got %+v, want %g", c.ID, p, c.Truth[i])
			}
			if points++; p.Error < 0.05*p.Probability {
				converged++
			}
		}
	}
	if 10*converged < 8*points {
		t.Errorf("only %d of %d points are within 5%%", converged, points)
	}
}

func TestReferenceFormulas(t *testing.T) {
	for _, c := range referenceCases() {
		all := formulas(t, c.Scenario, c.FormulaOptions.Psi0...)
		for id, values := range c.Formulas {
			for i, want := range values {
				near(t, c.ID+" "+id, valueOf(t, all[id], i), want, 1e-6)
			}
		}
		for id, want := range c.Applies {
			if all[id].Applies != want {
				t.Errorf("%s: %s applies is %v", c.ID, id, !want)
			}
		}
	}
}
