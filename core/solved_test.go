package core_test

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ruin-calculator/ruin/core"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/model"
)

// solvedWith gives the solvers the work of so many seconds, and a slow machine the time for it.
func solvedWith(t *testing.T, stated model.Scenario, seconds float64, hasty bool) []engine.Point {
	options := engine.Options{Method: engine.Auto, RelativeError: 0.01, MaxSeconds: seconds, Hasty: hasty, Paths: 1}
	outcome, err := engine.Engine{Session: schedule.Start(t.Context(), schedule.Local(2), 2, 4*seconds), Options: options}.Run(stated, nil)
	if fault.Is(err, fault.CodeInternal) {
		t.Fatal(err)
	}
	return outcome.Points
}

// In these, ever finer solutions can share an error. A solver need not converge on them, but must hold the truth.
//
//go:embed testdata/edges.json
var edgesJSON []byte

func TestErrorsHoldTheTruthAtTheEdges(t *testing.T) {
	var cases []referenceCase
	must(json.Unmarshal(edgesJSON, &cases))
	for _, c := range cases {
		t.Run(c.ID, func(t *testing.T) {
			t.Parallel()
			check := func(o engine.Outcome) {
				for i, p := range o.Points {
					if p.Method == engine.Exact && math.Abs(p.Probability-c.Truth[i]) > p.Error+3*c.TruthError[i] {
						t.Errorf("got %+v, want %g", p, c.Truth[i])
					}
				}
			}
			options := engine.Options{Method: engine.Auto, RelativeError: 0.01, MaxSeconds: 2, Paths: 1}
			e := engine.Engine{Session: schedule.Start(t.Context(), schedule.Local(2), 2, 3), Options: options} // some paths have no end
			check(testkit.Must(e.Run(testkit.Must(core.ParseProblem(c.Scenario)).Scenario(), check)))
		})
	}
}

// The solvers' quickest answers are held against counting, and against their own best on another mesh.
func TestSolversOverTheWholeCatalogue(t *testing.T) {
	count := 12
	if *validate {
		count = *scenarios
	} else if testing.Short() {
		count = 3
	}
	var points, solved, counted, refined int
	worst := 0.0
	for seed := range uint64(count) {
		text := newGenerator(*firstSeed+seed, seed%3 == 2).scenario()
		problem, err := core.ParseProblem(text)
		if err != nil {
			continue
		}
		stated := problem.Scenario()
		quick := solvedWith(t, stated, 2, true)
		counts, _ := problem.Run(t.Context(), core.Options{Method: "crude", Paths: 400_000, MaxSeconds: 1})
		stated.Capitals = append(stated.Capitals, 0.37*slices.Min(stated.Capitals), 0.61*stated.Capitals[1])
		best := solvedWith(t, stated, 15, false)
		for i, p := range quick {
			if points++; p.Method != engine.Exact || !p.Known() {
				if *validate {
					t.Logf("unsolved at %g: %s", p.Capital, text)
				}
				continue
			}
			if p.Converged {
				solved++
			}
			if counts != nil && counts.Points[i].Paths > 0 {
				if counted++; contradict(core.Point(p), counts.Points[i]) {
					t.Errorf("%s:\n%+v beside the count %+v", text, p, counts.Points[i])
				}
			}
			if b := best[i]; b.Method == engine.Exact && b.Known() && p.Error > 0 {
				share := math.Abs(p.Probability-b.Probability) / (p.Error + b.Error)
				if refined, worst = refined+1, max(worst, share); share > 1 {
					t.Errorf("%s:\n%+v beside the finer %+v", text, p, b)
				}
			}
		}
	}
	if solved == 0 {
		t.Error("nothing was solved")
	}
	t.Logf("| %d | %d | %d | %d | %d | %.2f |", count, points, solved, counted, refined, worst)
}

// Each first model comes within a relative 1e-5 of the second, which another solver takes.
func TestLimitsMeetSimplerModels(t *testing.T) {
	gaps := func(members string) string { return `"arrivals":{"process":"renewal",` + members + `}` }
	limits := map[string][2]string{
		"equal seasons":               {`"arrivals":{"process":"seasonal-poisson","rates":[1,1.00000001,1],"period":4}`, ""},
		"a rate all but known":        {`"arrivals":{"process":"mixed-poisson","rate":{"law":"unif","min":0.99999,"max":1.00001}}`, ""},
		"σ near 0":                    {`"volatility":1e-5`, ""},
		"nearly exponential gaps":     {gaps(`"gap":{"law":"weibull","shape":1.00000001,"scale":1}`), ""},
		"a first gap like the rest":   {gaps(`"gap":{"law":"exp","rate":1},"firstGap":{"law":"gamma","shape":1.00000001,"rate":1}`), ""},
		"Erlang gaps stated two ways": {gaps(`"gap":{"law":"gamma","shape":2.00000001,"rate":2}`), gaps(`"gap":{"law":"phtype","prob":[1,0],"rates":[[-2,2],[0,-2]]}`)},
		"many tiny payments":          {`"premium":{"process":"compound-poisson","rate":1.2e8,"size":{"law":"exp","rate":1e8}}`, ""},
		"gaps nearly independent":     {gaps(`"gap":{"law":"exp","rate":1},"dependence":{"copula":"fgm","theta":1e-8,"structure":"chain"}`), ""},
	}
	for copula, theta := range map[string]float64{"fgm": 1e-8, "amh": 1e-8, "frank": 1e-7, "clayton": 1e-8, "gumbel": 1 + 1e-11, "gaussian": 1e-8} {
		for _, structure := range []string{"pairs", "chain"} {
			limits[copula+" "+structure] = [2]string{fmt.Sprintf(`"claimDependence":{"copula":%q,"theta":%.14g,"structure":%q}`, copula, theta, structure), ""}
		}
	}
	for name, pair := range limits {
		for _, horizon := range []string{`"horizon":7`, endless} {
			if testing.Short() && horizon != endless {
				continue
			}
			options := core.Options{Method: "exact"}
			simpler := run(t, textbook(pair[1], horizon, `"capital":[0.5,18]`), options)
			for i, p := range testkit.Must(core.Run(t.Context(), textbook(pair[0], horizon, `"capital":[0.5,18]`), core.Options{MaxSeconds: patient})).Points {
				if want := simpler[i]; p.Method != "exact" || !p.Converged || math.Abs(p.Probability-want.Probability) > p.Error+want.Error+1e-5*want.Probability {
					t.Errorf("%s, %s: %+v beside %+v", name, horizon, p, want)
				}
			}
		}
	}
}
