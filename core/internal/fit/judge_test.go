package fit

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/model"
)

func drawSorted(stated model.Law, n int, seed uint64) []float64 {
	amounts := make([]float64, n)
	random.New(seed).Exponentials(amounts)
	testkit.Must(laws.Build(stated, "")).Draw(amounts)
	slices.Sort(amounts)
	return amounts
}

func TestHowOftenALawIsContradicted(t *testing.T) {
	const trials = 300
	truth := model.Pareto(2, 1)
	rejected := func(judged model.Law, limit float64) (share float64) {
		for seed := range uint64(trials) {
			drawn := truth
			if limit > 0 {
				drawn = truth.Limited(limit)
			}
			sorted := drawSorted(drawn, 500, seed)
			if !testkit.Must(NewJudge(sampleOf(sorted, limit), limit, 0).Of(&Estimate{Law: judged})).Plausible {
				share += 1.0 / trials
			}
		}
		return share
	}
	// The other two have the true law's mean, and its median.
	right, censored, light, heavy := rejected(truth, 0), rejected(truth, 5), rejected(model.Exponential(1), 0), rejected(model.Pareto(1, math.Sqrt2-1), 0)
	if right > 0.07 || right == 0 || censored > 0.07 || light < 0.99 || heavy < 0.99 {
		t.Errorf("the true law in %g, censored in %g; a lighter in %g, a heavier in %g", right, censored, light, heavy)
	}
}

// With five claims only the largest is tested, and P(largest > x) = 1 − (1 − e⁻ˣ)⁵.
func TestTheTailTestAgainstItsClosedForm(t *testing.T) {
	sorted := []float64{0.1, 0.2, 0.5, 1, 7}
	v := testkit.Must(NewJudge(sampleOf(sorted, 0), 0, 0).Of(&Estimate{Law: model.Exponential(1)}))
	testkit.Near(t, "p", v.TailTest, 2*(1-math.Pow(1-math.Exp(-7), 5)), 1e-9)
	testkit.Near(t, "median of the largest", v.Largest, -math.Log(1-math.Pow(0.5, 0.2)), 1e-9)
}

func sampleOf(amounts []float64, limit float64) Sample {
	var claims []Claim
	for _, x := range amounts {
		claims = append(claims, Exact(x).CensoredAt(cmp.Or(limit, Unbounded)))
	}
	return NewSample(claims, 0, 0)
}
