package core_test

import (
	"maps"
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core"
)

// searched is a continuous model that is quick to solve. One in three has a staircase for its ψ.
func (g generator) searched() object {
	s := object{
		"model": "continuous", "capital": g.spread(3, 30), "horizon": pick(g, 1, 3), "claims": g.law(1),
		"arrivals": object{"process": "poisson", "rate": pick(g, 2, 10)}, "premium": object{"process": "linear", "loading": g.spread(0.1, 1)},
	}
	if g.IntN(3) == 0 {
		s["claims"], s["checkEvery"] = object{"law": "discrete", "values": []float64{1, pick(g, 2.0, 5, 40)}, "probs": []float64{0.97, 0.03}}, 1
	} else if g.IntN(2) == 0 {
		s["horizon"] = "infinite"
	}
	return s
}

func exactWith(t *testing.T, s object, key string, value any) (p core.Point, known bool) {
	varied := maps.Clone(s)
	varied[key] = value
	result, err := core.Run(t.Context(), marshal(varied), core.Options{Method: "exact", MaxSeconds: 10})
	if refused(t, marshal(varied), err) {
		return p, false
	}
	return result.Points[0], result.Points[0].Converged
}

func TestASolutionIsTheLeastThatMeetsItsTarget(t *testing.T) {
	study(t, 8, 300, func(t *testing.T, g generator) (compared int) {
		s, target := g.searched(), g.spread(1e-4, 0.1)
		options := core.Options{Method: pick(g, "auto", "auto", "rare-event"), RelativeError: 0.05, MaxSeconds: 20}
		solve, key, stated := core.SolveCapital, "capital", func(x float64) any { return x }
		if g.IntN(3) == 0 {
			solve, key, stated = core.SolvePremium, "premium", func(x float64) any { return object{"process": "linear", "rate": x} }
		}
		found, err := solve(t.Context(), marshal(s), target, options)
		if refused(t, marshal(s), err) || found.Upper >= 1e90 {
			return 0
		}
		reach := found.Error * map[bool]float64{true: 1, false: 4}[found.Method == "exact"]
		if p, known := exactWith(t, s, key, stated(found.Value+reach)); known {
			if compared++; p.Lower > target*(1+1e-8) {
				t.Errorf("%s: %+v misses the target: %+v", marshal(s), found, p)
			}
		}
		if below := (found.Value - reach) * (1 - 1e-9); below > 0 {
			if p, known := exactWith(t, s, key, stated(below)); known {
				if compared++; p.Upper < target {
					t.Errorf("%s: less than %+v would do: %+v", marshal(s), found, p)
				}
			}
		}
		return compared
	})
}

func TestAScanFindsNoBetterRetention(t *testing.T) {
	study(t, 3, 80, func(t *testing.T, g generator) (compared int) {
		s := g.searched()
		treaty := object{"type": pick(g, "excess-of-loss", "excess-of-loss", "quota-share"), "retention": 0.99, "loading": g.spread(0.2, 2)}
		if treaty["type"] == "excess-of-loss" {
			treaty["retention"] = 10
		}
		s["reinsurance"] = treaty
		curve, err := core.Retention(t.Context(), marshal(s), core.Options{MaxSeconds: 30})
		if refused(t, marshal(s), err) || !curve.Best.Converged {
			return 0
		}
		// Where ψ jumps, the call warns that it may miss a narrow range, which the steps of these claims keep within this factor.
		factor := map[bool]float64{true: 1.5, false: 1.001}[s["checkEvery"] != nil]
		for range 25 {
			tried := maps.Clone(treaty)
			if tried["retention"] = g.spread(0.02, 100); treaty["type"] == "quota-share" {
				tried["retention"] = math.Sqrt(g.Float64())
			}
			if p, known := exactWith(t, s, "reinsurance", tried); known {
				if compared++; factor*p.Upper < curve.Best.Lower {
					t.Errorf("%s: %+v at %g beats %+v", marshal(s), p, tried["retention"], curve.Best)
				}
			}
		}
		return compared
	})
}
