package core_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/ruin-calculator/ruin/core"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
)

func TestSolvingBackwards(t *testing.T) {
	classical := textbook(endless, premium(1.25), `"capital":20`)
	for _, options := range []core.Options{{MaxSeconds: patient}, {Method: "rare-event", RelativeError: 0.02, MaxSeconds: patient}} {
		capital, err := core.SolveCapital(t.Context(), classical, 1e-4, options)
		must(err)
		rate, err := core.SolvePremium(t.Context(), classical, math.Exp(-20.0/3)/1.5, options)
		must(err)
		for want, got := range map[float64]*core.Solution{5 * math.Log(8000): capital, 1.5: rate} {
			if !got.Converged || math.Abs(got.Value-want) > 4*got.Error || got.Error > 0.005*want {
				t.Errorf("got %+v, want %g", got, want)
			}
		}
	}
}

// The values are from Seal's formula, averaged over the rate where that is mixed.
func TestSolvingForALargePortfolio(t *testing.T) {
	known := textbook(`"capital":2e6,"horizon":1,"claims":{"law":"gamma","shape":0.6,"rate":2e-4},"arrivals":{"process":"poisson","rate":5e4}`)
	doubtful := textbook(`"horizon":1,"claims":{"law":"gamma","shape":0.7,"rate":2.8e-4},"premium":{"process":"linear","loading":0.05}`,
		`"arrivals":{"process":"mixed-poisson","rate":{"law":"gamma","shape":400,"rate":0.02}}`)
	for _, seconds := range []float64{patient, 1e-9, 0.02, 0.1} {
		options := core.Options{MaxSeconds: seconds}
		for want, got := range map[float64]*core.Solution{
			151_297_300: testkit.Must(core.SolvePremium(t.Context(), known, 0.005, options)),
			4_000_000:   testkit.Must(core.SolveCapital(t.Context(), doubtful, 0.0073283237, options)),
		} {
			const rounding = 50
			if got.Lower > want+rounding || got.Upper < want-rounding || (seconds == patient && (!got.Converged || got.Error > 1e-3*want)) || (!got.Converged && len(got.Warnings) == 0) {
				t.Errorf("in %g s: got %+v, want %g", seconds, got, want)
			}
		}
	}
}

func TestASolutionGivesItsTarget(t *testing.T) {
	equilibrium := `"model":"equilibrium","claims":null,"arrivals":null,"horizon":null,"equilibrium":{"law":"pareto","shape":3,"scale":2},"expectedClaims":0.9`
	for _, scenario := range [][]byte{textbook(pareto, `"horizon":1`), periods(), textbook(equilibrium)} {
		solution, err := core.SolveCapital(t.Context(), scenario, 0.005, core.Options{MaxSeconds: patient})
		must(err)
		near(t, "ψ at the capital found", run(t, changed(string(scenario), `"capital":`+string(marshal(solution.Value))), core.Options{})[0].Probability, 0.005, 1e-3)
	}
	extra, err := core.SolvePremium(t.Context(), periods(), 0.005, core.Options{MaxSeconds: patient})
	must(err)
	shifted := periods(`"loss":{"law":"exp","rate":0.1,"shift":` + string(marshal(-16-extra.Value)) + `}`)
	near(t, "ψ at the premium found", run(t, shifted, core.Options{})[0].Probability, 0.005, 1e-3)
}

func TestTargetsOutOfReachOrAlreadyMet(t *testing.T) {
	var failure *core.Error
	if _, err := core.SolveCapital(t.Context(), textbook(endless, premium(0.9)), 0.01, core.Options{}); !errors.As(err, &failure) || !strings.Contains(failure.Message, "no capital reaches it") {
		t.Errorf("got %v", err)
	}
	if solution, err := core.SolveCapital(t.Context(), textbook(endless, premium(10)), 0.2, core.Options{}); err != nil || solution.Value != 0 || len(solution.Warnings) != 1 {
		t.Errorf("got %+v, %v", solution, err)
	}
}

// A share a of exponential claims, at loadings θ = 0.2 and ξ = 0.3, leaves the premium 1.3·a − 0.1.
func TestQuotaShare(t *testing.T) {
	psi := func(a float64) float64 {
		load := a / (1.3*a - 0.1)
		return min(1, load*math.Exp(-(1-load)*50/a))
	}
	curve, err := core.Retention(t.Context(), textbook(endless, `"capital":50,"reinsurance":{"type":"quota-share","retention":0.5,"loading":0.3}`), core.Options{})
	must(err)
	for _, p := range curve.Points {
		near(t, "ψ", p.Probability, psi(p.Retention), 1e-8)
	}
	best := 1.0
	for a := 0.4; a <= 1; a += 0.001 {
		best = min(best, psi(a))
	}
	near(t, "the best", curve.Best.Probability, best, 0.002)
	near(t, "without", curve.Without.Probability, psi(1), 1e-8)
}

func TestACappedClaimIsLightTailed(t *testing.T) {
	scenario := textbook(pareto, endless, `"capital":150,"reinsurance":{"type":"excess-of-loss","retention":6,"loading":0.3}`)
	solved, simulated, bound := run(t, scenario, core.Options{})[0], run(t, scenario, rough)[0], formulas(t, scenario)["lundberg-bound"]
	if !agrees(solved, simulated, 4) || !bound.Applies || valueOf(t, bound, 0) < solved.Probability {
		t.Errorf("got %+v, %+v and %+v", solved, simulated, bound)
	}
	// Without claims above the retention the reserve at 0 gives ρ/c of the retained risk.
	retained := 1 - math.Pow(1.5/7.5, 1.5)
	near(t, "ψ(0)", run(t, changed(string(scenario), `"capital":0`), core.Options{})[0].Probability, retained/(1.2-1.3*(1-retained)), 1e-9)
}
