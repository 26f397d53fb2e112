package tally

import (
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
)

func constantTally(paths int, score float64) Tally {
	t := Tally{Paths: float64(paths)}
	for range paths {
		t.Add(score)
	}
	return t
}

func TestOneDominantWeightSaysNothingOfAnUpperLimit(t *testing.T) {
	sums := constantTally(49_999, 1e-20)
	sums.Merge(constantTally(1, 1e-12))
	if e := sums.Weighted(0); e.Trusted || e.Meets(0.5) || e.Lower != 0 || e.Upper != 1 {
		t.Errorf("got %+v", e)
	}
}

func TestAWeightThatWasNotSeenIsAllowedFor(t *testing.T) {
	sums := constantTally(2000, 1e-9)
	testkit.Near(t, "error", sums.Weighted(1e-7).Error, 1e-7/2000, 1e-9)
	if !sums.Weighted(1e-9).Meets(0.01) || sums.Weighted(1e-7).Meets(0.01) {
		t.Error("the possible weight does not decide")
	}
}

func TestALowerBoundRefutesASoundLookingEstimate(t *testing.T) {
	sums, stream := Tally{Paths: 5000}, random.New(2)
	for range 5000 {
		sums.Add(1e-9 * stream.Uniform())
	}
	if e := sums.Weighted(0).AtLeast(4e-10); !e.Meets(0.05) {
		t.Errorf("above the bound, got %+v", e)
	}
	if e := sums.Weighted(0).AtLeast(1e-7); e.Meets(0.5) || !e.Refuted || e.Lower != 1e-7 || e.Upper != 1 {
		t.Errorf("below the bound, got %+v", e)
	}
}

// Newcombe (1998) gives Wilson's interval for 81 of 263 as 0.2553 to 0.3662, and for 0 of 20 as 0 to 0.1611.
func TestWilsonInterval(t *testing.T) {
	count := func(ruins, paths float64) Estimate {
		sums := Tally{Paths: paths}
		sums.AddCount(ruins)
		return sums.Count()
	}
	if e := count(81, 263); math.Abs(e.Lower-0.2553) > 5e-5 || math.Abs(e.Upper-0.3662) > 5e-5 {
		t.Errorf("got %+v", e)
	}
	if e := count(0, 20); math.Abs(e.Upper-0.1611) > 5e-5 || e.Error == 0 {
		t.Errorf("got %+v", e)
	}
}
