package steering

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
)

func meanWeight(s *Sampler, capital float64, paths int) (mean, standardError float64) {
	stream, weights := random.New(6), make([]float64, paths)
	for i := range weights {
		ruin, _ := s.Follow(stream, capital, nil)
		weights[i] = ruin.Weight
	}
	mean, deviation := stat.MeanStdDev(weights, nil)
	return mean, deviation / math.Sqrt(float64(paths))
}

// The guide is for a premium of 1.5, and the paths earn 2. Cramér's closed form gives the truth.
func TestAWrongGuideBringsNoBias(t *testing.T) {
	with := func(premium string) *scenario.Scenario {
		return scenariotest.Continuous(`"horizon":"infinite","capital":12,"premium":{"process":"linear","rate":` + premium + `}`)
	}
	s := New(with("1.5"), 12, 0.003, testkit.Clock(t))
	s.model = with("2").Continuous
	want := math.Exp(-6) / 2
	mean, standardError := meanWeight(s, 12, 20_000)
	testkit.Near(t, "ψ", mean, want, min(4*standardError/want, 0.1))
}

func TestTablesNeverChangeAResult(t *testing.T) {
	built := scenariotest.Continuous(`"capital":30,"volatility":0.5,"claimDependence":{"copula":"gumbel","theta":2,"structure":"chain"}`)
	fresh, used := New(built, 30, 0.003, testkit.Clock(t)), New(built, 30, 0.003, testkit.Clock(t))
	meanWeight(used, 10, 100)
	used.rates.dropTables()
	a, _ := meanWeight(fresh, 30, 50)
	if b, _ := meanWeight(used, 30, 50); a != b || a == 0 {
		t.Errorf("got %g and %g", a, b)
	}
}

// A fall of the Brownian term and one large claim are about equally likely here. Paths that are steered to one of them
// alone meet the other so seldom that their relative variance is over 40.
func TestTwoWaysToRuinLeaveNoHeavyWeights(t *testing.T) {
	const capital, paths, mostRelativeVariance = 35, 100_000, 4
	built := scenariotest.Continuous(`"capital":35,"horizon":2,"volatility":5,"claims":{"law":"mixture","weights":[0.999,0.001],
		"of":[{"law":"discrete","values":[1,2],"probs":[0.6,0.4]},{"law":"pareto","shape":2.5,"scale":2}]}`)
	mean, standardError := meanWeight(New(built, capital, 0.003, testkit.Clock(t)), capital, paths)
	if got := paths * standardError * standardError / (mean * mean); !(got < mostRelativeVariance) {
		t.Errorf("the relative variance is %g", got)
	}
}
