package core_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ruin-calculator/ruin/core"
)

func lognormalClaim(r *rand.Rand) float64 { return math.Exp(7.5 + r.NormFloat64()) }

func TestRoundedClaimsGiveTheLawBeforeRounding(t *testing.T) {
	amounts := sample(5000, func(r *rand.Rand) float64 { return 1000 * math.Round(lognormalClaim(r)/1000) }, 0)
	byLaw, fits := fitted(t, core.Claims{Amounts: amounts, Threshold: 500})
	own := byLaw["lnorm"]
	for i, truth := range []float64{7.5, 1} {
		if p := own.Parameters[i]; math.Abs(p.Value-truth) > 3**p.Error {
			t.Errorf("%s is %g ± %g", p.Name, p.Value, *p.Error)
		}
	}
	if !own.Plausible || len(fits.Warnings) != 1 {
		t.Errorf("%v, %v", own.Warnings, fits.Warnings)
	}
}

func TestAFewClaimsAreNotGivenAnInfiniteMean(t *testing.T) {
	for amounts := range slices.Chunk(sample(400, lognormalClaim, 0), 8) {
		if byLaw, all := fitted(t, core.Claims{Amounts: amounts}); byLaw[all.Recommended].Mean == nil {
			t.Errorf("%v: %s", amounts, all.Recommended)
		}
	}
}

func TestTheTrueInflationLeavesNoTrendUnderALimit(t *testing.T) {
	for _, inflation := range []float64{0.08, -0.01} {
		claims := core.Claims{Limit: 4000, Inflation: inflation, Period: [2]float64{2000, 2020}}
		for i, x := range sample(8000, lognormalClaim, 0) {
			age := float64(i % 20)
			claims.Amounts = append(claims.Amounts, min(x/math.Pow(1+inflation, age), claims.Limit))
			claims.ClaimYears = append(claims.ClaimYears, 2019-age)
		}
		if _, all := fitted(t, claims); all.History.SizeGrowth != nil {
			t.Errorf("inflation %g leaves a growth of %g", inflation, *all.History.SizeGrowth)
		}
	}
}
