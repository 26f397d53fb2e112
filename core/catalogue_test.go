package core_test

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"github.com/ruin-calculator/ruin/core"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve"
	"github.com/ruin-calculator/ruin/core/internal/solve/general"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
	"github.com/ruin-calculator/ruin/core/internal/theory"
)

// figures holds what each of some methods answered. One that refused, or whose theorem does not apply, has no entry.
type figures map[string]float64

type probe func(t *testing.T, stated []byte) figures

// roughly is enough to tell whether a key was read.
var roughly = core.Options{RelativeError: 0.3, MaxSeconds: patient}

func callProbe[T any](name string, options core.Options, call func(context.Context, []byte, core.Options) (*T, error), read func(*T) float64) probe {
	return func(t *testing.T, stated []byte) figures {
		result, err := call(t.Context(), stated, options)
		if refused(t, stated, err) || math.IsNaN(read(result)) {
			return nil
		}
		return figures{name: read(result)}
	}
}

func simulationProbe(method string, paths int64) probe {
	return callProbe(method, core.Options{Method: method, Paths: paths, MaxSeconds: patient}, core.Run, func(r *core.Result) float64 { return r.Points[0].Probability })
}

func solverProbe(t *testing.T, stated []byte) figures {
	s, found := scenariotest.Build(string(stated)), figures{}
	if certain, err := theory.Certain(s, s.Capitals[0]); certain != nil || err != nil {
		return nil
	}
	solvers := solve.Directs()
	for _, solver := range solvers {
		if solver.Covers(s) {
			found.addAnswer(t, solver.Name, s, solver.Solve)
		}
	}
	if general.Obstacle(s) == "" {
		found.addAnswer(t, "general solver", s, func(s *scenario.Scenario, goal refine.Goal, answers []refine.Answer, clock *budget.Clock) {
			copy(answers, general.Refined(s, goal, clock).Answers())
		})
	}
	return found
}

func (f figures) addAnswer(t *testing.T, name string, s *scenario.Scenario, solver solve.Solver) {
	goal, clock := refine.Goal{RelativeError: roughly.RelativeError, Allowance: 3_000_000}, testkit.Clock(t)
	clock.Within(goal.Allowance, func() {
		if answer := solver.Run(s, goal, clock)[0]; answer.Solver != "" {
			f[name] = answer.Value
		}
	})
}

func formulaProbe(t *testing.T, stated []byte) figures {
	found := figures{}
	for id, f := range formulas(t, stated) {
		if f.Applies && f.Values[0] != nil && *f.Values[0] > 0 {
			found[id] = *f.Values[0]
		}
	}
	return found
}

func lowerBoundProbe(t *testing.T, stated []byte) figures {
	s := scenariotest.Build(string(stated))
	if bound := theory.LowerBound(s, s.Capitals[0], testkit.Clock(t)); bound > 0 {
		return figures{"lower bound": bound}
	}
	return nil
}

var (
	crudeProbe     = simulationProbe("crude", 30_000)
	rareEventProbe = simulationProbe("rare-event", 200)
	totalsProbe    = callProbe("totals", core.Options{Paths: 2000, Amounts: []float64{3.3}, Levels: []float64{0.5}, MaxSeconds: patient}, core.Totals,
		func(r *core.TotalClaims) float64 { return r.Curve[0].Probability })
	adjustmentProbe = callProbe("adjustment", roughly, core.Adjustment, func(r *core.AdjustmentCoefficient) float64 {
		if r.Coefficient == nil {
			return math.NaN()
		}
		return *r.Coefficient
	})
	// The calls below are made of the methods above, and are slow. They get only the keys that name a feature.
	slowProbes = []probe{
		callProbe("ruins", roughly, core.SampleRuins, func(r *core.Ruins) float64 { return *r.Time.Mean }),
		callProbe("causes", roughly, core.Causes, func(r *core.RuinCauses) float64 { return r.Points[0].ByOscillation.Probability }),
		callProbe("retention", core.Options{Method: "crude", Paths: 3000, MaxSeconds: patient}, core.Retention, func(r *core.RetentionCurve) float64 { return r.Without.Probability }),
		callProbe("solve", core.Options{Method: "crude", RelativeError: 0.1, MaxSeconds: patient}, func(ctx context.Context, stated []byte, options core.Options) (*core.Solution, error) {
			return core.SolveCapital(ctx, stated, 0.1, options)
		}, func(r *core.Solution) float64 { return r.Value }),
		callProbe("bootstrap", core.Options{Method: "crude", MaxSeconds: patient}, func(ctx context.Context, stated []byte, options core.Options) (*core.Uncertainty, error) {
			return core.Bootstrap(ctx, stated, core.Claims{Amounts: sample(200, (*rand.Rand).ExpFloat64, 0)}, 20, options)
		}, func(r *core.Uncertainty) float64 { return r.Points[0].Median }),
	}
)

const (
	atoms       = `"claims":{"law":"discrete","values":[0.5,1,3],"probs":[0.5,0.25,0.25]}`
	threeRates  = `"discount":{"law":"discrete","values":[0.5,0.8,1],"probs":[0.2,0.3,0.5]}`
	noDiscount  = `"discount":{"law":"discrete","values":[1],"probs":[1]}`
	counts      = `"loss":{"law":"binom","size":60,"prob":0.4,"shift":-23}`
	independent = `"dependence":null`
)

func gaps(values, probs string) string {
	return `"arrivals":{"process":"renewal","gap":{"law":"discrete","values":` + values + `,"probs":` + probs + `}}`
}

// Between them these bring out every method. The changes that match idle leave a base the model that it was.
var bases = map[string]struct {
	scenario []byte
	probes   []probe
	idle     string
}{
	"light":         {textbook(`"capital":2.2`, `"horizon":3`), []probe{solverProbe, crudeProbe, totalsProbe, lowerBoundProbe}, ""},
	"rare":          {textbook(`"capital":12`, `"horizon":3`), []probe{rareEventProbe}, ""},
	"year ends":     {textbook(`"capital":2.2`, `"horizon":2.5`, `"checkEvery":2`), []probe{solverProbe}, ""},
	"light forever": {textbook(endless, premium(2.5)), []probe{solverProbe, formulaProbe, adjustmentProbe}, ""},
	"heavy":         {textbook(pareto, `"interest":0.05`), []probe{formulaProbe}, ""},
	"heavy forever": {textbook(pareto, endless, premium(2.5), `"interest":0.05`), []probe{formulaProbe}, ""},
	"heavy walk":    {textbook(pareto, endless, premium(2.5)), []probe{formulaProbe}, ""},
	"atoms":         {textbook(`"capital":2.2`, `"horizon":12`, premium(1), atoms, gaps("[0.5,1.5]", "[0.4,0.6]")), []probe{solverProbe}, ""},
	"steady gaps":   {textbook(`"horizon":3`, gaps("[1]", "[1]")), []probe{solverProbe}, `arrivals\.dependence.*|arrivals\.gap\.values`},
	"equilibrium": {changed(`{"model":"equilibrium","capital":200,"equilibrium":{"law":"pareto","shape":3,"scale":2},"expectedClaims":0.5,
		"premium":{"process":"linear","rate":1}}`), []probe{solverProbe, formulaProbe}, ""},
	"periods": {periods(independent, threeRates, `"capital":2`, `"horizon":3`, `"loss":{"law":"exp","rate":0.5,"shift":-2}`),
		[]probe{solverProbe, formulaProbe, crudeProbe, totalsProbe, adjustmentProbe}, ""},
	"rare periods":   {periods(independent, threeRates, `"capital":90`, `"horizon":3`), []probe{rareEventProbe}, ""},
	"heavy periods":  {periods(independent, threeRates, `"loss":{"law":"pareto","shape":3,"scale":2,"shift":-2}`), []probe{formulaProbe}, ""},
	"rising":         {periods(independent, `"horizon":2`, `"discount":{"law":"discrete","values":[0.9,1.1],"probs":[0.4,0.6]}`), []probe{formulaProbe}, ""},
	"listed periods": {periods(independent, threeRates, counts, `"capital":2`, `"horizon":3`), []probe{solverProbe}, ""},
	"lattice":        {periods(independent, noDiscount, counts, `"capital":2`, `"horizon":1`), []probe{solverProbe}, `dependence.*|discount\..*|event`},
}

// unaffected says why a method may give the same answer after a change. Both sides are patterns.
var unaffected = []struct{ methods, keys, reason string }{
	{".*", "version", "it names the format"},
	{"totals", `capital|checkEvery|interest|volatility|event|(premium|discount|dependence).*|reinsurance\.(loading|price)`, "the total is that of the claims alone"},
	{"totals", `arrivals\.rates|arrivals=seasonal-poisson`, "whole rounds of seasons bring the claims of their mean rate"},
	{"adjustment", "capital", "R is that of every capital"},
	{"adjustment|lundberg-bound", `horizon|interest|checkEvery|event|discount\..*`, "these only lower ψ"},
	{"adjustment", `arrivals\.(firstGap.*|period|rates)|arrivals=seasonal-poisson`, "R is a rate in the long run"},
	{"embrechts-veraverbeke", "arrivals=renewal", "the theorem needs only the mean rate"},
	{"tail-integral.*|premium-adjusted", "claimDependence.*|arrivals=mixed-poisson", "the theorems show that the limit does not feel them"},
	{"tail-integral.*", `premium.*|reinsurance\.(loading|price)`, "the premium is of a lower order"},
	{"gamma-tail.*|tang-tsitsiashvili|top-discount", "event", "the theorems give both events the same limit"},
	{"lower bound", `checkEvery|claimDependence\..*|arrivals\.dependence.*`, "it rests on the first claim, or on a deficit at the horizon"},
}

func matches(pattern, text string) bool {
	return regexp.MustCompile("^(" + pattern + ")$").MatchString(text)
}

func excused(method, key string) bool {
	return slices.ContainsFunc(unaffected, func(u struct{ methods, keys, reason string }) bool {
		return matches(u.methods, method) && matches(u.keys, key)
	})
}

func decoded(text []byte) (o object) {
	must(json.Unmarshal(text, &o))
	return o
}

// checkChanges returns the methods that it could compare.
func checkChanges(t *testing.T, changes []change, probes []probe) (compared []string) {
	known := map[string]figures{}
	figuresOf := func(s object) figures {
		stated := marshal(s)
		if known[string(stated)] == nil {
			known[string(stated)] = figures{}
			if _, err := core.ParseProblem(stated); err == nil {
				for _, probe := range probes {
					maps.Copy(known[string(stated)], probe(t, stated))
				}
			}
		}
		return known[string(stated)]
	}
	for _, c := range changes {
		for method, before := range figuresOf(c.before) {
			after, answered := figuresOf(c.after)[method]
			if answered && math.Abs(after-before) <= 1e-11*before && string(marshal(c.before)) != string(marshal(c.after)) && !excused(method, c.key) {
				t.Errorf("%s ignores %s: it gives %g for %s", method, c.key, after, marshal(c.after))
			}
			compared = append(compared, method)
		}
	}
	return compared
}

// Methods that all ignore a key agree with each other, so no other test would notice.
func TestNoMethodIgnoresAKey(t *testing.T) {
	var compared []string
	for name, base := range bases {
		t.Run(name, func(t *testing.T) {
			changes := slices.DeleteFunc(changesOf(decoded(base.scenario), "model"), func(c change) bool { return matches(base.idle, c.key) })
			compared = append(compared, checkChanges(t, changes, base.probes)...)
		})
	}
	for _, solver := range solve.Directs() {
		if !slices.Contains(compared, solver.Name) && solver.Name != "check for a loss" { // that answers only 0
			t.Errorf("no base brings out the %s", solver.Name)
		}
	}
}

func featuresOf(s object) feature.Set { return scenario.Tables.Features(s, "model") }

// everyCallAnswers is a scenario that no call refuses.
var everyCallAnswers = textbook(`"capital":1`, `"horizon":2`, `"volatility":0.7`, `"reinsurance":{"type":"quota-share","retention":0.8,"loading":0.3}`)

func TestNoCallIgnoresAFeature(t *testing.T) {
	changes := slices.DeleteFunc(changesOf(decoded(everyCallAnswers), "model"), func(c change) bool { return featuresOf(c.before) == featuresOf(c.after) })
	if compared := checkChanges(t, changes, slowProbes); len(slices.Compact(slices.Sorted(slices.Values(compared)))) < len(slowProbes) {
		t.Errorf("only %v were compared", compared)
	}
}

func TestEveryKeyNamesItsFeature(t *testing.T) {
	for name, table := range scenario.Tables {
		for _, entry := range table.Entries {
			if entry.Feature == 0 {
				t.Errorf("%s %s names no feature", name, entry.Name)
			}
			for _, param := range slices.Concat(entry.Params, table.Common) {
				if param.Kind != fields.Horizon && param.Feature == 0 && (param.Kind != fields.Choice || len(param.ChoiceFeatures) != len(param.Choices)) {
					t.Errorf("%s of %s %s names no feature", param.Key, name, entry.Name)
				}
			}
		}
	}
}

var dummy = feature.Define("claims.factor", "a dummy")

// withParam changes the catalogue for one test.
func withParam(t *testing.T, tableName string, change func([]fields.Param) []fields.Param) {
	table := scenario.Tables[tableName]
	t.Cleanup(func() { scenario.Tables[tableName] = table })
	changed := table
	changed.Common = change(slices.Clone(table.Common))
	scenario.Tables[tableName] = changed
}

// The catalogue alone says that a distribution's factor is a feature. Nothing else in the code knows.
func TestANewFeatureIsRefusedEverywhere(t *testing.T) {
	withParam(t, "law", func(params []fields.Param) []fields.Param {
		i := slices.IndexFunc(params, func(p fields.Param) bool { return p.Key == "factor" })
		params[i] = params[i].Is(dummy)
		return params
	})
	probes := append([]probe{solverProbe, formulaProbe, lowerBoundProbe, crudeProbe, rareEventProbe, totalsProbe, adjustmentProbe}, slowProbes...)
	scenarios := [][]byte{everyCallAnswers, textbook(endless, premium(0.5))} // ruin is certain in the last
	for _, base := range bases {
		scenarios = append(scenarios, base.scenario)
	}
	for _, text := range scenarios {
		s := decoded(text)
		for _, key := range []string{"claims", "loss", "equilibrium"} {
			if law, given := s[key].(object); given {
				law["factor"] = 1.01
			}
		}
		for _, probe := range probes {
			if answered := probe(t, marshal(s)); len(answered) > 0 {
				t.Errorf("%s: %v", marshal(s), answered)
			}
		}
		_, err := core.Run(t.Context(), marshal(s), roughly)
		if failure, _ := errors.AsType[*core.Error](err); failure == nil || failure.Code != "unsupported" || !regexp.MustCompile("a dummy").MatchString(failure.Message) {
			t.Errorf("%s: %v", marshal(s), err)
		}
	}
}

func TestAKeyThatTheTypedScenarioDropsIsABug(t *testing.T) {
	withParam(t, "model", func(params []fields.Param) []fields.Param {
		return append(params, fields.Num("levy", "Levy", fields.Positive, 1).Opt().Is(dummy))
	})
	_, err := core.Run(t.Context(), textbook(`"levy":1`), roughly)
	if failure, _ := errors.AsType[*core.Error](err); failure == nil || failure.Code != "internal" {
		t.Errorf("got %v", err)
	}
	drawn := 0
	for seed := range uint64(20) {
		if decoded(newGenerator(seed, false).scenario())["levy"] != nil {
			drawn++
		}
	}
	mustHaveCompared(t, drawn, 2)
}
