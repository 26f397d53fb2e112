package fit

import (
	"math"
	"slices"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/model"
)

func TestALimitIsGuessedOnlyWhereClaimsPileUp(t *testing.T) {
	for want, sorted := range map[float64][]float64{9: {1, 2, 3, 4, 5, 6, 9, 9, 9}, 0: {1, 1, 1, 2, 2, 2, 2, 3, 3, 3}} {
		if got, _ := GuessLimit(sorted); got != want {
			t.Errorf("%v gave %g", sorted, got)
		}
	}
}

func TestAClaimAboveAPileDoesNotHideIt(t *testing.T) {
	if limit, above := GuessLimit(append(drawSorted(model.Pareto(2, 1).Limited(3), 500, 1), 4)); limit != 3 || above != 1 {
		t.Errorf("%d above %g", above, limit)
	}
}

func TestAGridIsFoundAndIsNoThreshold(t *testing.T) {
	exact := drawSorted(model.Exponential(1), 500, 1)
	rounded := slices.Clone(exact)
	for i, x := range exact {
		rounded[i] = math.Round(x/0.2) * 0.2
	}
	rounded = slices.DeleteFunc(rounded, func(x float64) bool { return x == 0 })
	step := GuessRounding(rounded)
	sample := NewSample(sampleOf(rounded, 0).Claims, 0, step)
	if threshold := testkit.Must(GuessThreshold(sample, nil)).Threshold; GuessRounding(exact) != 0 || step != 0.2 || threshold != 0.1 {
		t.Errorf("step %g, threshold %g", step, threshold)
	}
}

// The mode of this law is at 1,808, and one loss in 18 is below 1,000.
func TestAThresholdBelowTheModeIsNoticed(t *testing.T) {
	const trials = 60
	shares := func(law model.Law) (taken, noticed float64) {
		for seed := range uint64(trials) {
			found := testkit.Must(GuessThreshold(sampleOf(drawSorted(law, 600, seed), 0), nil))
			if law.Above != nil && found.Threshold > 0 && found.Threshold != *law.Above {
				t.Errorf("the threshold is put at %g", found.Threshold)
			}
			taken += numerics.Indicator(found.Threshold > 0 && !found.Doubtful) / trials
			noticed += numerics.Indicator(found.Threshold > 0) / trials
		}
		return taken, noticed
	}
	if taken, noticed := shares(model.Lognormal(8.5, 1).Exceeding(1000)); taken < 0.9 || noticed < 0.999 {
		t.Errorf("a true threshold is taken in %g, and noticed in %g", taken, noticed)
	}
	for _, law := range []model.Law{model.Lognormal(8.5, 1), model.Gamma(3, 1), model.Pareto(2.5, 100)} {
		if taken, noticed := shares(law); taken > 0.04 || noticed > 0.2 {
			t.Errorf("%v: a false threshold is taken in %g, and noticed in %g", law, taken, noticed)
		}
	}
}
