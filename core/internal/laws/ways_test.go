package laws

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/model"
)

func TestEveryLawOfTwoParametersTakesAMeanAndADeviation(t *testing.T) {
	for _, family := range Families {
		if len(family.Params) != 2 || family.Params[0].Kind != fields.Number {
			continue
		}
		own := parse(fmt.Sprintf(`{"law":%q,%q:%v,%q:%v}`, family.Name, family.Params[0].Key, family.Params[0].Example, family.Params[1].Key, family.Params[1].Example))
		mean, sd := own.Mean(), math.Sqrt(own.Moment(2)-own.Mean()*own.Mean())
		if math.IsInf(sd, 1) {
			mean, sd = 3, 4
		}
		law := parse(fmt.Sprintf(`{"law":%q,"mean":%v,"sd":%v}`, family.Name, mean, sd))
		testkit.Near(t, family.Name+" mean", law.Mean(), mean, 1e-9)
		testkit.Near(t, family.Name+" second moment", law.Moment(2), mean*mean+sd*sd, 1e-9)
	}
}

func TestAnImpossiblePairSaysWhy(t *testing.T) {
	for why, stated := range map[string]model.Law{
		"always exceeds its mean": model.ByMoments("pareto", 10, 5), "variance exceeds its mean": model.ByMoments("nbinom", 10, 2),
		"whole number of policies": model.ByMoments("binom", 10, 2), "must be positive": model.ByMoments("gamma", -1, 1),
		"values exceed 1": model.ByMoments("lgamma", 0.5, 1), "gives a shape": model.ByMoments("gamma", 1, 100),
	} {
		_, err := Build(stated, "claims")
		if err == nil || !strings.Contains(err.Error(), why) || !slices.Contains([]string{"claims.sd", "claims.mean"}, fault.Of(err).Field) {
			t.Errorf("%s: got %v", why, err)
		}
	}
}

// Uniform on (2, 8], capped at 5 and moved by 10, has half its mass at 15.
func TestTheOrderOfTheCuts(t *testing.T) {
	law := parse(`{"law":"unif","min":0,"max":10,"shift":10,"limit":5,"below":8,"above":2}`)
	testkit.Near(t, "mean", law.Mean(), (13.5+15)/2, 1e-12)
	testkit.Near(t, "atom", law.Atoms[0].Mass, 0.5, 1e-12)
}

func TestNormalClaimsNeedAThresholdUnlessHardlyAnyAreNegative(t *testing.T) {
	if law, err := (Builder{}).NonNegative(model.Normal(6.1, 1), "claims"); err != nil || law.Low != 0 {
		t.Errorf("got %v", err)
	}
	if _, err := (Builder{}).NonNegative(model.Normal(5.9, 1), "claims"); err == nil || fault.Of(err).Field != "claims.above" {
		t.Errorf("got %v", err)
	}
	testkit.Near(t, "half-normal mean", testkit.Must(Builder{}.NonNegative(model.Normal(0, 1).Exceeding(0), "claims")).Mean(), math.Sqrt(2/math.Pi), 1e-12)
}
