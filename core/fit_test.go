package core_test

import (
	"encoding/csv"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ruin-calculator/ruin/core"
)

func fitted(t *testing.T, claims core.Claims) (byLaw map[string]core.Fit, all *core.Fits) {
	t.Helper()
	all, err := core.FitLaws(t.Context(), claims, core.Options{MaxSeconds: patient})
	must(err)
	byLaw = map[string]core.Fit{}
	for i, fit := range all.Fits {
		if byLaw[fit.Law["law"].(string)] = fit; i > 0 && fit.AIC < all.Fits[i-1].AIC {
			t.Error("the fits are not ranked")
		}
	}
	return byLaw, all
}

func sample(n int, draw func(*rand.Rand) float64, threshold float64) (amounts []float64) {
	for source := rand.New(rand.NewPCG(6, 7)); len(amounts) < n; {
		if x := draw(source); x > threshold {
			amounts = append(amounts, x)
		}
	}
	return amounts
}

func TestFitsWithClosedForms(t *testing.T) {
	amounts := sample(800, (*rand.Rand).ExpFloat64, 2)
	excess, logs := 0.0, 0.0
	for _, x := range amounts {
		excess, logs = excess+(x-2)/800, logs+math.Log(x/2)/800
	}
	fits, all := fitted(t, core.Claims{Amounts: amounts, Threshold: 2, Years: 4})
	near(t, "rate", fits["exp"].Parameters[0].Value, 1/excess, 1e-5)
	near(t, "its standard error", *fits["exp"].Parameters[0].Error, 1/excess/math.Sqrt(800), 1e-3)
	near(t, "AIC", fits["exp"].AIC, 2+1600*(math.Log(excess)+1), 1e-9)
	near(t, "shape", fits["pareto1"].Parameters[0].Value, 1/logs, 1e-5)
	near(t, "claims per year", all.Rate, 200, 0)
	last := len(all.Plots.Claims) - 1
	near(t, "mean excess", all.Plots.MeanExcess[last], excess, 0.005)
	near(t, "Hill", all.Plots.Hill[last], 1/logs, 0.005)
}

func TestTruncationIsAllowedFor(t *testing.T) {
	for _, n := range []int{3000, 60_000} { // the larger is grouped
		fits, _ := fitted(t, core.Claims{Threshold: 3, Amounts: sample(n, func(r *rand.Rand) float64 { return math.Exp(1 + 1.2*r.NormFloat64()) }, 3)})
		for i, want := range []float64{1, 1.2} {
			if p := fits["lnorm"].Parameters[i]; math.Abs(p.Value-want) > 4**p.Error || *p.Error > 0.15 {
				t.Errorf("%s is %g ± %g, want %g", p.Name, p.Value, *p.Error, want)
			}
		}
	}
}

func TestAParetoFitToLightClaimsRunsToABoundary(t *testing.T) {
	fits, all := fitted(t, core.Claims{Amounts: sample(500, func(r *rand.Rand) float64 { return (r.ExpFloat64() + r.ExpFloat64()) / 2 }, 0)})
	if !fits["pareto"].Boundary || fits["gamma"].Boundary || !slices.Contains(all.Skipped, "lgamma") {
		t.Errorf("got %+v and %+v, and skipped %v", fits["pareto"].Parameters, fits["gamma"].Parameters, all.Skipped)
	}
}

// The public files are not part of the project. RUIN_DATA names the folder that holds them.
func publicClaims(t *testing.T, name string) (amounts []float64) {
	file, err := os.Open(filepath.Join(os.Getenv("RUIN_DATA"), name))
	if err != nil {
		t.Skipf("%s is not in the folder that RUIN_DATA names", name)
	}
	defer func() { must(file.Close()) }()
	rows, err := csv.NewReader(file).ReadAll()
	must(err)
	for _, row := range rows[1:] {
		amount, err := strconv.ParseFloat(row[1], 64)
		must(err)
		amounts = append(amounts, amount)
	}
	return amounts
}

// The expected values are those of R's fitdistrplus 1.1-8, and the closed form for pareto1.
func TestFitsToPublicClaims(t *testing.T) {
	fits, _ := fitted(t, core.Claims{Amounts: publicClaims(t, "danishuni.csv")})
	for law, want := range map[string][]float64{
		"pareto1": {-3353.128, 1.27073}, "lnorm": {-4057.898, 0.78695, 0.71655}, "pareto": {-4622.833, 5.3689, 13.841},
		"gamma": {-4767.096, 1.29761, 0.38333}, "weibull": {-4803.621, 0.95852, 3.29075},
	} {
		near(t, law+" log-likelihood", fits[law].LogLikelihood, want[0], 3e-7)
		for i, value := range want[1:] {
			near(t, law+" parameter", fits[law].Parameters[i].Value, value, 1e-4)
		}
	}
	fits, _ = fitted(t, core.Claims{Amounts: publicClaims(t, "secura.csv"), Threshold: 1_200_000})
	near(t, "secura", fits["pareto1"].Parameters[0].Value, 1.83410, 1e-5)
}

// The refitted mean is nearly normal, so the interval is the classical formula at the mean ± 1.96 standard errors.
func TestBootstrap(t *testing.T) {
	claims := core.Claims{Amounts: sample(2000, (*rand.Rand).ExpFloat64, 0)}
	fits, _ := fitted(t, claims)
	mean, variance := 1/fits["exp"].Parameters[0].Value, 0.0
	for _, x := range claims.Amounts {
		variance += (x - mean) * (x - mean) / 2000
	}
	scenario := textbook(endless, premium(2), `"claims":`+string(marshal(fits["exp"].Law)))
	result, err := core.Bootstrap(t.Context(), scenario, claims, 400, core.Options{MaxSeconds: patient})
	must(err)
	psi := func(z float64) float64 {
		m := mean + z*math.Sqrt(variance/2000)
		return m / 2 * math.Exp(-(1/m-0.5)*5)
	}
	// With 400 replicates a 2.5% quantile has a standard error of 0.13 in z.
	for z, got := range map[float64]float64{-1.96: result.Points[0].Lower, 0: result.Points[0].Median, 1.96: result.Points[0].Upper} {
		if got < psi(z-0.5) || got > psi(z+0.5) {
			t.Errorf("got %g, want about %g", got, psi(z))
		}
	}
}

// A censored exponential sample's rate is the uncensored count over the total.
func TestCensoringAtALimit(t *testing.T) {
	amounts, total, seen := sample(900, (*rand.Rand).ExpFloat64, 0), 0.0, 0
	for _, x := range amounts {
		if total += min(x, 1.5); x < 1.5 {
			seen++
		}
	}
	fits, all := fitted(t, core.Claims{Amounts: amounts, Limit: 1.5})
	rate := float64(seen) / total
	near(t, "rate", fits["exp"].Parameters[0].Value, rate, 1e-5)
	near(t, "mean of what is paid", *fits["exp"].Mean, -math.Expm1(-1.5*rate)/rate, 1e-5)
	if all.Sample.Censored != 900-seen || fits["exp"].Law["limit"] != 1.5 || !fits["exp"].Plausible {
		t.Errorf("got %+v and %+v", all.Sample, fits["exp"])
	}
}

// Nine in ten are about 1, and the rest are Pareto with shape 1.5 from 3.
func bodyAndTail(r *rand.Rand) float64 {
	if r.Float64() < 0.9 {
		return math.Exp(0.3 * r.NormFloat64())
	}
	return 3 * math.Exp(r.ExpFloat64()/1.5)
}

func TestATailThatNoSingleLawHasIsSpliced(t *testing.T) {
	amounts, logs, inTail, body := sample(4000, bodyAndTail, 0), 0.0, 0.0, 0.0
	for _, x := range amounts {
		if x > 4 {
			logs, inTail = logs+math.Log(x/4), inTail+1
		} else {
			body += x
		}
	}
	_, all := fitted(t, core.Claims{Amounts: amounts, Splice: 4})
	hill, first := inTail/logs, all.Spliced[0]
	near(t, "Hill's estimate", first.Parameters[0].Value, hill, 1e-5)
	near(t, "sum", *first.Sum, body+inTail*4*hill/(hill-1), 1e-4)
	if all.Recommended != "empirical+pareto1" || all.Spliced[2].ID != "lnorm+pareto1" || all.Fits[0].Plausible || len(all.Fits[0].Warnings) == 0 {
		t.Errorf("%s is recommended, and the best by AIC has %+v", all.Recommended, all.Fits[0].Verdict)
	}
	if _, all = fitted(t, core.Claims{Amounts: amounts}); all.Splice < 2.5 || all.Splice > 10 {
		t.Errorf("the suggested splice is %g", all.Splice)
	}
}

func TestTheTrueLawIsRecommended(t *testing.T) {
	if _, all := fitted(t, core.Claims{Amounts: sample(3000, func(r *rand.Rand) float64 { return math.Exp(1.5 * r.NormFloat64()) }, 0)}); all.Recommended != "lnorm" {
		t.Errorf("got %s", all.Recommended)
	}
}

func TestBadFitOptionsNameTheirField(t *testing.T) {
	amounts := sample(50, (*rand.Rand).ExpFloat64, 0)
	for field, claims := range map[string]core.Claims{
		"limit": {Limit: 1e-9}, "splice": {Splice: 100}, "claimYears": {Inflation: 0.1}, "period": {ClaimYears: make([]float64, 50), Period: [2]float64{2001, 2000}},
	} {
		claims.Amounts = amounts
		_, err := core.FitLaws(t.Context(), claims, core.Options{})
		if got, _ := errors.AsType[*core.Error](err); got == nil || got.Field != field {
			t.Errorf("%s: got %v", field, err)
		}
	}
}

// With exponential claims the capital is log(m/(c·target))/(1/m − 1/c), for a mean m that is nearly normal.
func TestBootstrapOfTheCapital(t *testing.T) {
	claims := core.Claims{Amounts: sample(2000, (*rand.Rand).ExpFloat64, 0)}
	fits, _ := fitted(t, claims)
	mean, deviation := stat.MeanStdDev(claims.Amounts, nil)
	problem, err := core.ParseProblem(textbook(endless, premium(2), `"claims":`+string(marshal(fits["exp"].Law))))
	must(err)
	result, err := problem.BootstrapCapital(t.Context(), claims, 0.01, 400, core.Options{MaxSeconds: patient})
	must(err)
	capital := func(z float64) float64 {
		m := mean + z*deviation/math.Sqrt(2000)
		return math.Log(m/2/0.01) / (1/m - 0.5)
	}
	for z, got := range map[float64]float64{-1.96: result.Capital.Lower, 0: result.Capital.Median, 1.96: result.Capital.Upper} {
		if got < capital(z-0.5) || got > capital(z+0.5) {
			t.Errorf("got %g, want about %g", got, capital(z))
		}
	}
}

func TestEverySplicedLawCanBeResampled(t *testing.T) {
	claims := core.Claims{Amounts: sample(1000, bodyAndTail, 0), Limit: 200}
	_, all := fitted(t, claims)
	for _, spliced := range all.Spliced {
		scenario := textbook(endless, premium(3), `"claims":`+string(marshal(spliced.Law)))
		own, err := core.Run(t.Context(), scenario, core.Options{MaxSeconds: patient})
		must(err)
		result, err := core.Bootstrap(t.Context(), scenario, claims, 20, core.Options{MaxSeconds: patient})
		must(err)
		if psi, in := own.Points[0].Probability, result.Points[0]; !(in.Lower < psi && psi < in.Upper) {
			t.Errorf("%s: %g is outside %+v", spliced.ID, psi, in)
		}
	}
}
