package search

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
)

func searchIn(psi func(float64) float64, target float64) *Search {
	return &Search{Name: "capital", Target: target, Guess: 1, Largest: 1e90, Expired: func() bool { return false },
		Evaluate: func(values []float64) (points []engine.Point, _ error) {
			for _, value := range values {
				p := psi(value)
				points = append(points, engine.Point{Probability: p, Error: 1e-9 * p, Lower: p, Upper: p, Method: engine.Exact, Converged: true})
			}
			return points, nil
		}}
}

func TestTheIntervalHoldsTheRoot(t *testing.T) {
	for root, psi := range map[float64]func(float64) float64{
		5 * math.Log(800): func(u float64) float64 { return 0.8 * math.Exp(-u/5) },
		999_999:           func(u float64) float64 { return 1 / math.Sqrt(1+u) },
		7:                 func(u float64) float64 { return map[bool]float64{true: 0.5, false: 0}[u < 7] },
		1.5:               func(u float64) float64 { return 1e-3 * math.Exp(max(1.5-u, (1.5-u)/50)) },
		0:                 func(float64) float64 { return 1e-4 },
	} {
		if f := testkit.Must(searchIn(psi, 1e-3).Run()); !f.Converged || f.Lower > root || f.Upper < root || f.Error > 1e-3*root {
			t.Errorf("got %+v, want %g", f, root)
		}
	}
}

func TestWhenTimeRunsOutTheBracketHoldsTheRoot(t *testing.T) {
	root := 5 * math.Log(800)
	for allowed := range 5 {
		s, calls := searchIn(func(u float64) float64 { return 0.8 * math.Exp(-u/5) }, 1e-3), 0
		evaluate := s.Evaluate
		s.Expired = func() bool { return calls >= allowed }
		s.Evaluate = func(values []float64) ([]engine.Point, error) {
			if calls++; calls > allowed {
				return slices.Repeat([]engine.Point{{Error: 1, Upper: 1}}, len(values)), nil
			}
			return evaluate(values)
		}
		f := testkit.Must(s.Run())
		if f.Lower > root || f.Upper < root || f.Value < f.Lower || f.Value > f.Upper || (allowed < 2 && (f.Converged || f.Warnings == nil)) {
			t.Errorf("after %d rounds: %+v, beside %g", allowed, f, root)
		}
	}
}

func TestFailuresEndTheSearch(t *testing.T) {
	s := searchIn(func(float64) float64 { return 0.5 }, 0.1)
	if _, err := s.Run(); !fault.Is(err, fault.CodeUnsupported) {
		t.Errorf("a target out of reach gave %v", err)
	}
	s.Evaluate = func([]float64) ([]engine.Point, error) { return nil, errors.ErrUnsupported }
	if _, err := s.Run(); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("a failure became %v", err)
	}
}
