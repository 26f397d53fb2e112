package givenruin

import (
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/simulate/path"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
)

// The weights are as small as those of a rare ruin, and stand 3 to 1.
var sample = Sample{
	{Ruins: []path.Ruin{{Time: 10, Deficit: 1, Weight: 3e-200}}, Paths: []path.Path{{Times: []float64{10}}}},
	{},
	{Ruins: []path.Ruin{{Time: 2, Deficit: 5, Weight: 1e-200}}, Paths: []path.Path{{Times: []float64{2}}}},
}

func TestWeightedSummaries(t *testing.T) {
	testkit.Near(t, "effective size", sample.EffectiveSize(), 1.6, 1e-14)
	time := sample.Time(1.5)
	testkit.Near(t, "mean time", *time.Mean, 8, 1e-14)
	if time.Quantiles[19] != 2 || time.Quantiles[29] != 10 || time.MeanError != nil || sample.Deficit(Moments{Deficit: 1}).Mean != nil {
		t.Errorf("got %+v", time)
	}
}

func TestPathsAreDrawnByWeight(t *testing.T) {
	const draws = 4000
	stream, sum := random.New(2), 0.0
	for range draws {
		sum += sample.Paths(1, stream)[0].Times[0]
	}
	testkit.Near(t, "mean time", sum/draws, 8, 0.028) // four standard errors
}
