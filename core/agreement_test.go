package core_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruin-calculator/ruin/core"
)

var (
	validate  = flag.Bool("validate", false, "run the whole of the studies, as make validate does")
	scenarios = flag.Int("scenarios", 300, "the scenarios in the whole study of the solvers")
	firstSeed = flag.Uint64("seed", 1000, "the seed of its first scenario")
)

// agreementCounts is the report of make validate.
type agreementCounts struct{ scenarios, refused, points, converged, compared int }

// contradict reports whether two results cannot both be right. The levels allow for thousands of comparisons.
func contradict(a, b core.Point) bool {
	if b.Method != "crude" || b.Paths == 0 {
		return !agrees(a, b, 4.5) && (a.Upper < b.Lower || b.Upper < a.Lower)
	}
	if a.Upper == 1 && !a.Converged {
		return false
	}
	// Few ruins are not normal, so the count is tested against the nearest probability that the errors allow.
	paths := float64(b.Paths)
	bias := math.Sqrt(max(0, b.Error*b.Error-b.Probability*(1-b.Probability)/paths))
	if b.Probability == 0 || b.Probability == 1 {
		bias = b.Upper - b.Lower
	}
	ruins, slack := math.Round(b.Probability*paths), 4*a.Error+2*bias
	if high := a.Probability + slack; b.Probability > high {
		return high == 0 || (distuv.Binomial{N: paths, P: high}).Survival(ruins-1) < 1e-5
	}
	low := a.Probability - slack
	return b.Probability < low && (low == 1 || (distuv.Binomial{N: paths, P: low}).CDF(ruins) < 1e-5)
}

func compareMethods(t *testing.T, scenario []byte, seconds float64, counts *agreementCounts) {
	counts.scenarios++
	var results [][]core.Point
	for _, method := range []string{"exact", "rare-event", "crude"} {
		options := core.Options{Method: method, RelativeError: 0.03, MaxSeconds: seconds}
		if method == "crude" {
			options.Paths, options.MaxSeconds = 100_000, seconds/2
		}
		var failure *core.Error
		if _, err := core.Run(t.Context(), scenario, core.Options{Method: method, MaxSeconds: 1e-9}); errors.As(err, &failure) && failure.Code == "invalid" {
			counts.refused++
			return
		}
		result, err := core.Run(t.Context(), scenario, options)
		if errors.As(err, &failure) && failure.Code != "internal" {
			continue
		}
		if err != nil {
			t.Fatalf("%s, %s: %v", scenario, method, err)
		}
		marshal(result) // fails on NaN
		for i, p := range result.Points {
			for _, earlier := range results {
				if counts.compared++; contradict(earlier[i], p) {
					t.Errorf("%s:\n%+v\n%+v", scenario, earlier[i], p)
				}
			}
			if method == "rare-event" {
				if counts.points++; p.Converged {
					counts.converged++
				}
			}
		}
		results = append(results, result.Points)
	}
	checkBounds(t, scenario, results, seconds)
}

// checkBounds holds every bound that claims to be true at each capital against the computed probabilities.
func checkBounds(t *testing.T, scenario []byte, results [][]core.Point, seconds float64) {
	all, err := core.Asymptote(t.Context(), scenario, core.Options{MaxSeconds: 2 * seconds})
	var failure *core.Error
	if errors.As(err, &failure) && failure.Code == "limit" {
		return
	}
	if err != nil {
		t.Fatalf("%s: %v", scenario, err)
	}
	if r, err := core.Adjustment(t.Context(), scenario, core.Options{MaxSeconds: 2 * seconds}); !refused(t, scenario, err) {
		all.Formulas = append(all.Formulas, core.Formula{ID: "lundberg-bound", Applies: r.Applies, Values: r.Bounds})
	}
	for _, f := range all.Formulas {
		for i, value := range f.Values {
			if value != nil && *value < 0 {
				t.Errorf("%s: %s is %g", scenario, f.ID, *value)
			}
			if value == nil || !f.Applies || len(results) == 0 {
				continue
			}
			p := results[0][i]
			above, below := p.Probability-4.5*p.Error > *value, p.Probability+4.5*p.Error < *value && p.Converged
			if ((f.ID == "lundberg-bound" || f.ID == "interest-upper") && above) || (f.ID == "interest-lower" && below) {
				t.Errorf("%s: %s is %g beside %+v", scenario, f.ID, *value, p)
			}
		}
	}
}

func TestMethodsAgreeOnRandomScenarios(t *testing.T) {
	usual, extreme, seconds := 24, 8, 1.0
	if testing.Short() {
		usual, extreme = 4, 2
	}
	if *validate {
		usual, extreme, seconds = 200, 300, 1.5
	}
	for _, study := range []struct {
		name  string
		count int
	}{{"usual", usual}, {"extreme", extreme}} {
		var counts agreementCounts
		for seed := range study.count {
			t.Run(fmt.Sprint(study.name, seed), func(t *testing.T) {
				compareMethods(t, newGenerator(uint64(seed), study.name == "extreme").scenario(), seconds, &counts)
			})
		}
		t.Logf("%s: %+v", study.name, counts)
		mustHaveCompared(t, counts.compared, study.count)
	}
}
