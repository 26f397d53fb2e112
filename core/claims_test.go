package core_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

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

// Restated for falling prices, each old claim is censored at a limit of its own.
func TestDeflationRestatesTheLimitToo(t *testing.T) {
	claims := core.Claims{Limit: 10_000, Inflation: -0.05, Period: [2]float64{2010, 2020}}
	for age := range 10 {
		for rank := 0.5; rank < 500; rank++ {
			claims.Amounts = append(claims.Amounts, min(math.Exp(8+1.5*distuv.UnitNormal.Quantile(rank/500))/math.Pow(0.95, float64(age)), claims.Limit))
			claims.ClaimYears = append(claims.ClaimYears, float64(2019-age))
		}
	}
	fits, _ := fitted(t, claims)
	near(t, "meanlog", fits["lnorm"].Parameters[0].Value, 8, 1e-3)
	near(t, "sdlog", fits["lnorm"].Parameters[1].Value, 1.5, 5e-3)
}

func TestADeductibleBelowTheModeIsNoticed(t *testing.T) {
	amounts := sample(600, func(r *rand.Rand) float64 { return math.Exp(8.5 + r.NormFloat64()) }, 1000)
	result := asThePage(t, "fit", object{"claims": amounts}, object{"threshold": "detect", "maxSeconds": patient})
	near(t, "threshold", at(result, "threshold").(float64), 1000, 0)
	if sdlog := at(result, "fits.lnorm.parameters.1").(object); math.Abs(sdlog["value"].(float64)-1) > 3*sdlog["error"].(float64) {
		t.Errorf("sdlog is %v, want 1", sdlog)
	}
	whole := asThePage(t, "fit", object{"claims": sample(600, lognormalClaim, 0)}, object{"threshold": "detect", "maxSeconds": patient})
	near(t, "threshold of a whole sample", at(whole, "threshold").(float64), 0, 0)
}

// Kaplan and Meier's steps, by hand: each open claim passes its weight on to the larger claims.
func TestOpenClaimsRaiseTheMean(t *testing.T) {
	claims := core.Claims{Amounts: []float64{11, 23, 37, 41, 53, 67, 79, 83}, Censored: []bool{false, false, false, false, true, false, true, false}}
	_, all := fitted(t, claims)
	near(t, "mean", all.Sample.Mean, (11+23+37+41)/8.0+67/6.0+83/3.0, 1e-12)
	near(t, "censored", float64(all.Sample.Censored), 2, 0)
}

// An exponential loss has no memory, so what is paid above any deductible is the loss itself, up to the limit.
func TestPaymentsFollowEachPolicy(t *testing.T) {
	var claims core.Claims
	for i, excess := range sample(300, (*rand.Rand).ExpFloat64, 0) {
		deductible := float64(i % 3)
		claims.Amounts = append(claims.Amounts, deductible+min(excess, 2))
		claims.Deductibles, claims.Limits = append(claims.Deductibles, deductible), append(claims.Limits, deductible+2)
	}
	fits, _ := fitted(t, claims)
	rate := fits["exp"].Parameters[0].Value
	near(t, "mean payment", *fits["exp"].MeanPayment, -math.Expm1(-2*rate)/rate, 1e-5)
	scenario := textbook(endless, premium(2), `"capital":0`, `"claims":`+string(marshal(fits["exp"].Payments)))
	want := *fits["exp"].MeanPayment / 2
	near(t, "ψ(0)", run(t, scenario, core.Options{})[0].Probability, want, 1e-4)
	result, err := core.Bootstrap(t.Context(), scenario, claims, 40, core.Options{MaxSeconds: patient})
	must(err)
	if p := result.Points[0]; !(0.8*want < p.Lower && p.Lower < want && want < p.Upper && p.Upper < 1.2*want) {
		t.Errorf("%+v does not lie about %g", p, want)
	}
}

func TestNothingIsRecommendedThatTheClaimsContradict(t *testing.T) {
	amounts := sample(2000, func(r *rand.Rand) float64 { return math.Pow(30, float64(r.IntN(3))) * (1 + r.Float64()) }, 0)
	_, all := fitted(t, core.Claims{Amounts: amounts})
	for _, fit := range slices.Concat(all.Fits, all.Spliced) {
		if fit.ID == all.Recommended && !fit.Plausible {
			t.Errorf("%s is recommended", fit.ID)
		}
	}
	if slices.ContainsFunc(all.Fits, func(fit core.Fit) bool { return fit.Plausible }) {
		t.Error("a single law is plausible for three clusters")
	}
}

func TestAFewDaysAreNotSilentlyAYear(t *testing.T) {
	for years, warns := range map[float64]bool{0.01: true, 2: false} {
		_, all := fitted(t, core.Claims{Amounts: sample(50, lognormalClaim, 0), Years: years})
		if strings.Contains(strings.Join(all.Warnings, " "), "scaled up") != warns {
			t.Errorf("%g years: %v", years, all.Warnings)
		}
	}
}

// With claims that are all but equal, only the rate is uncertain.
func TestBootstrapVariesTheRateOfAnyArrivals(t *testing.T) {
	claims := core.Claims{Amounts: sample(100, func(r *rand.Rand) float64 { return 1 + 1e-3*r.Float64() }, 0), Years: 100}
	for _, arrivals := range []string{`{"process":"renewal","gap":{"law":"gamma","shape":2,"rate":2}}`, `{"process":"seasonal-poisson","rates":[0.5,1.5],"period":1}`} {
		scenario := textbook(premium(1.5), `"capital":1`, `"horizon":3`, `"arrivals":`+arrivals, `"claims":`+string(marshal(object{"law": "empirical", "values": claims.Amounts})))
		result, err := core.Bootstrap(t.Context(), scenario, claims, 40, core.Options{MaxSeconds: patient})
		must(err)
		if p := result.Points[0]; p.Upper < 1.5*p.Lower { // the rate's interval alone spans 1.2/0.8
			t.Errorf("%s: %+v", arrivals, p)
		}
	}
}

// Open claims below the start of the tail must not sway the choice of a tail.
func TestOpenClaimsDoNotFavourLightTails(t *testing.T) {
	source, light := rand.New(rand.NewPCG(2, 4)), 0
	for range 10 {
		var claims core.Claims
		for range 500 {
			loss, known := math.Exp(8.5+1.2*source.NormFloat64()), math.Exp(9.5+1.2*source.NormFloat64())
			claims.Amounts, claims.Censored = append(claims.Amounts, min(loss, known)), append(claims.Censored, known < loss)
		}
		if _, all := fitted(t, claims); slices.Contains([]string{"exp", "gamma", "weibull"}, all.Recommended) {
			light++
		}
	}
	if light > 0 {
		t.Errorf("%d of 10 lognormal samples got a light tail", light)
	}
}

// Inflation gives each year's bands other ends, so they overlap.
func TestOverlappingBandsDoNotContradictTheirLaw(t *testing.T) {
	claims, ends := core.Claims{Inflation: 0.01, Period: [2]float64{2020, 2024}}, []float64{0, 500, 1000, 2500, 5000, 10000, math.Inf(1)}
	for i, x := range sample(2000, lognormalClaim, 0) {
		band, _ := slices.BinarySearch(ends, x/math.Pow(1.01, float64(3-i%4)))
		claims.Amounts = append(claims.Amounts, min((ends[band-1]+ends[band])/2, 10000))
		claims.Intervals, claims.ClaimYears = append(claims.Intervals, [2]float64(ends[band-1:])), append(claims.ClaimYears, float64(2020+i%4))
	}
	if fits, _ := fitted(t, claims); !fits["lnorm"].Plausible || fits["exp"].Plausible {
		t.Errorf("lognormal %+v, exponential %+v", fits["lnorm"].Verdict, fits["exp"].Verdict)
	}
}
