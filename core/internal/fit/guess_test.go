package fit

import (
	"math"
	"slices"
	"testing"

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
	if threshold := GuessThreshold(rounded, step); GuessRounding(exact) != 0 || step != 0.2 || threshold != 0.1 {
		t.Errorf("step %g, threshold %g", step, threshold)
	}
}
