package core_test

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"github.com/ruin-calculator/ruin/core"
)

type anyCall = func(ctx context.Context, scenario []byte, options core.Options) (any, error)

func asAny[T any](call func(context.Context, []byte, core.Options) (*T, error)) anyCall {
	return func(ctx context.Context, scenario []byte, options core.Options) (any, error) {
		return call(ctx, scenario, options)
	}
}

var everyCall = map[string]anyCall{
	"run": asAny(core.Run), "asymptote": asAny(core.Asymptote), "adjustment": asAny(core.Adjustment), "totals": asAny(core.Totals),
	"causes": asAny(core.Causes), "ruins": asAny(core.SampleRuins), "retention": asAny(core.Retention),
	"capital": func(ctx context.Context, scenario []byte, options core.Options) (any, error) {
		return core.SolveCapital(ctx, scenario, 0.01, options)
	},
	"premium": func(ctx context.Context, scenario []byte, options core.Options) (any, error) {
		return core.SolvePremium(ctx, scenario, 0.01, options)
	},
	"bootstrap": func(ctx context.Context, scenario []byte, options core.Options) (any, error) {
		return core.Bootstrap(ctx, scenario, core.Claims{Amounts: sample(200, (*rand.Rand).ExpFloat64, 0), Years: 100}, 20, options)
	},
}

// tabulated is a scenario whose tables are large, near a lattice, nested or all but empty.
func (g generator) tabulated() object {
	values := make([]float64, pick(g, 3, 400))
	for i := range values {
		values[i] = float64(g.IntN(pick(g, 5, 3000)))
	}
	count := pick(g, g.count(), object{"law": "pois", "lambda": g.spread(1e-9, 1e6)}, object{"law": "empirical", "values": append(values, 1)})
	size := pick(g, g.law(1), g.knownTotal(1).claims, undiscounted, object{"law": "compound", "count": g.count(), "size": g.law(1)})
	total := object{"law": "compound", "count": count, "size": size}
	if g.IntN(3) == 0 {
		total[pick(g, "above", "below", "limit", "deductible")] = g.spread(0.5, 100)
	}
	s := g.continuous()
	switch g.IntN(3) {
	case 0:
		s = g.discrete()
		s["loss"], total["shift"] = total, -g.spread(1, 100)
	case 1:
		s["claims"] = total
	default:
		delete(s, "claimDependence")
		s["claims"], s["checkEvery"], s["horizon"], s["premium"] = size, 1, pick(g, 1, 2.5), object{"process": "linear", "loading": 0.2}
		s["arrivals"] = pick(g, object{"process": "poisson", "rate": g.spread(1e-6, 1e5)}, object{"process": "mixed-poisson", "rate": count},
			object{"process": "seasonal-poisson", "rates": []float64{g.spread(1e-12, 1), 0, 10}, "period": pick(g, 1, 3)})
		s["volatility"] = pick(g, 0, g.spread(1e-4, 10))
	}
	return s
}

func TestNoCallFailsOrOverruns(t *testing.T) {
	// The slice only has to tell a call that ignores its limit from one on a busy machine.
	const limit = 300 * time.Millisecond
	overrun := map[bool]time.Duration{true: 2 * time.Second, false: 15 * time.Second}[*validate]
	study(t, 8, 300, func(t *testing.T, g generator) (answered int) {
		scenario := pick(g, g.scenario, func() []byte { return marshal(g.tabulated()) })()
		for name, call := range everyCall {
			deadline, before := time.Now().Add(limit+overrun), runtime.NumGoroutine()
			result, err := call(t.Context(), scenario, core.Options{MaxSeconds: limit.Seconds()})
			for runtime.NumGoroutine() > before && time.Now().Before(deadline) { // its workers have to stop too
				time.Sleep(time.Millisecond)
			}
			if time.Now().After(deadline) {
				t.Errorf("%s: %s overran its time", scenario, name)
			}
			if !refused(t, append([]byte(name), scenario...), err) {
				if _, err := json.Marshal(result); err != nil {
					t.Errorf("%s: %s: %v", scenario, name, err)
				}
				answered++
			}
		}
		return answered
	})
}
