package core_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"os/exec"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/ruin-calculator/ruin/core"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/model"
)

func classical(change func(*model.Continuous)) model.Scenario {
	m := model.Continuous{Claims: model.Exponential(1), Arrivals: &model.Poisson{Rate: 1}, Premium: model.LoadedPremium{Loading: 0.25}}
	change(&m)
	return model.Scenario{Capitals: []float64{10}, Horizon: model.Infinite(), Model: m}
}

func TestAProblemKeepsNothingOfItsCaller(t *testing.T) {
	stated := classical(func(*model.Continuous) {})
	p := testkit.Must(core.NewProblem(stated))
	stated.Capitals[0] = 99
	stated.Model.(model.Continuous).Claims.Numbers["rate"] = -1
	p.Scenario().Capitals[0] = 99
	near(t, "ψ", testkit.Must(p.Run(t.Context(), core.Options{})).Points[0].Probability, 0.8*math.Exp(-2), 1e-9)
}

func TestRandomScenariosSurviveBeingTypedAndSaved(t *testing.T) {
	for seed := range uint64(100) {
		parsed, err := core.ParseProblem(newGenerator(seed, false).scenario())
		if err != nil {
			t.Fatal(err)
		}
		saved := testkit.Must(json.Marshal(testkit.Must(core.NewProblem(parsed.Scenario()))))
		var again core.Problem
		if err := json.Unmarshal(saved, &again); err != nil || !reflect.DeepEqual(again.Scenario(), parsed.Scenario()) {
			t.Errorf("%+v became %s", parsed.Scenario(), saved)
		}
	}
}

func TestBadTypedValuesNameTheirField(t *testing.T) {
	endless := model.Mixture([]float64{1}, model.Law{})
	endless.Parts["of"][0] = endless
	for field, stated := range map[string]model.Scenario{
		"model":                     {},
		"claims.law":                classical(func(m *model.Continuous) { m.Claims = model.Law{} }),
		"claims.shape":              classical(func(m *model.Continuous) { m.Claims = model.Pareto(math.NaN(), 1) }),
		"claims.probs":              classical(func(m *model.Continuous) { m.Claims = model.Atoms([]float64{1, 2}, []float64{1}) }),
		"claims.of.0":               classical(func(m *model.Continuous) { m.Claims = endless }),
		"arrivals":                  classical(func(m *model.Continuous) { m.Arrivals = (*model.Poisson)(nil) }),
		"reinsurance":               classical(func(m *model.Continuous) { m.Reinsurance = make([]model.Treaty, 11) }),
		"interest":                  classical(func(m *model.Continuous) { m.Interest = math.Inf(1) }),
		"claimDependence.structure": classical(func(m *model.Continuous) { m.ClaimDependence = &model.Dependence{Copula: model.Frank, Theta: 1} }),
	} {
		_, err := core.NewProblem(stated)
		if failure, ok := errors.AsType[*core.Error](err); !ok || failure.Code == "internal" || !strings.HasPrefix(failure.Field, field) {
			t.Errorf("%s: got %v", field, err)
		}
	}
}

func TestAnEmptyProblemIsInvalid(t *testing.T) {
	_, err := new(core.Problem).Run(t.Context(), core.Options{})
	if failure, ok := errors.AsType[*core.Error](err); !ok || failure.Code != "invalid" {
		t.Errorf("got %v", err)
	}
}

func TestABootstrapWithTooFewResultsDoesNotBlameTheTime(t *testing.T) {
	options := core.Options{Method: "crude", Paths: 10, MaxSeconds: patient}
	_, err := core.Bootstrap(t.Context(), textbook(`"capital":500`), core.Claims{Amounts: []float64{1, 2, 3, 4, 5}}, 20, options)
	if failure, ok := errors.AsType[*core.Error](err); !ok || failure.Field != "replicates" {
		t.Errorf("got %v", err)
	}
}

func TestEveryCallReportsTheContextsError(t *testing.T) {
	scenario := textbook(pareto, paired, `"reinsurance":{"type":"quota-share","retention":0.9,"loading":0.3}`)
	claims := core.Claims{Amounts: []float64{1, 2, 3, 5, 8, 30}}
	options := core.Options{Method: "crude", Paths: 1e14, MaxSeconds: 1e6}
	failure := func(_ any, err error) error { return err }
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, c := range map[string]struct {
		endless bool
		call    func(context.Context) error
	}{
		"run":        {true, func(ctx context.Context) error { return failure(core.Run(ctx, scenario, options)) }},
		"solve":      {true, func(ctx context.Context) error { return failure(core.SolvePremium(ctx, scenario, 0.01, options)) }},
		"retention":  {true, func(ctx context.Context) error { return failure(core.Retention(ctx, scenario, options)) }},
		"adjustment": {false, func(ctx context.Context) error { return failure(core.Adjustment(ctx, scenario, options)) }},
		"totals":     {false, func(ctx context.Context) error { return failure(core.Totals(ctx, scenario, options)) }},
		"bootstrap":  {true, func(ctx context.Context) error { return failure(core.Bootstrap(ctx, scenario, claims, 20, options)) }},
		"asymptote":  {false, func(ctx context.Context) error { return failure(core.Asymptote(ctx, scenario, options)) }},
		"ruins":      {false, func(ctx context.Context) error { return failure(core.SampleRuins(ctx, scenario, options)) }},
		"fit":        {false, func(ctx context.Context) error { return failure(core.FitLaws(ctx, claims, options)) }},
	} {
		err := c.call(cancelled)
		if public, ok := errors.AsType[*core.Error](err); !ok || public.Code != "aborted" || !errors.Is(err, context.Canceled) {
			t.Errorf("%s, cancelled: got %v", name, err)
		}
		if c.endless {
			ctx, stop := context.WithTimeout(t.Context(), 30*time.Millisecond)
			if err := c.call(ctx); !errors.Is(err, context.DeadlineExceeded) {
				t.Errorf("%s, past the context's deadline: got %v", name, err)
			}
			stop()
		}
	}
}

func TestGoDocShowsTheFields(t *testing.T) {
	if runtime.GOOS == "js" {
		t.Skip("wasm cannot start a program")
	}
	if shown := string(testkit.Must(exec.Command("go", "doc", ".", "Result").Output())); !strings.Contains(shown, "Warnings []string") {
		t.Errorf("go doc shows %s", shown)
	}
}
