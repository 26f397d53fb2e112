package laws

import (
	"slices"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/model"
)

func TestAnotherFamilyKeepsTheMeanAndWhereItCanTheDeviation(t *testing.T) {
	for sd, unable := range map[float64][]string{
		500:  {"exp", "pareto", "gpd", "norm", "phtype", "pois", "binom"},
		2000: {"exp", "norm", "unif", "empirical", "pois", "binom"},
	} {
		alike := Alike(model.ByMoments("gamma", 1000, sd).Limited(5))
		for _, family := range Families {
			law := testkit.Must(Builder{}.NonNegative(alike[family.Name], family.Name))
			testkit.Near(t, family.Name+" mean", law.Mean(), 1000, 1e-6)
			if !slices.Contains(unable, family.Name) {
				testkit.Near(t, family.Name+" deviation", law.Deviation(), sd, 1e-6)
			}
		}
	}
}

func TestAlikeWithoutAPositiveFiniteMean(t *testing.T) {
	testkit.Near(t, "the median", Alike(model.Pareto(1, 7))["exp"].Numbers["mean"], 7, 1e-12)
	negative := Alike(model.Normal(-1, 3))
	testkit.Near(t, "deviation", negative["unif"].Numbers["sd"], 3, 1e-12)
	if _, exists := negative["gamma"]; exists {
		t.Errorf("got %v", negative)
	}
}
