package laws

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
)

func compoundOf(count, size string) *Law {
	return parse(fmt.Sprintf(`{"law":"compound","count":%s,"size":%s}`, count, size))
}

// checkSum asks that the stated error holds the truth, and is at most a relative one.
func checkSum(t *testing.T, name string, law *Law, mostError float64, truth func(x float64) float64) {
	t.Helper()
	for _, hazard := range []float64{1e-6, 0.01, 0.3, 1, 3, 8, 12, 20, 30, 40} {
		x := law.Quantile(hazard)
		got, want := law.Survival(x), truth(x)
		if stated := law.Inexact(want); !(math.Abs(got-want) <= stated+1e-10*want && stated <= max(mostError*want, 1e-16*numerics.Indicator(law.Tail.Heavy()))) {
			t.Errorf("%s at %g: got %g ± %.2g, want %g", name, x, got, stated, want)
		}
		if law.Continuous > 0 && len(law.AtomsIn(x-1e-9, x)) == 0 {
			testkit.Near(t, name+" hazard", law.Hazard(x), hazard, 1e-4)
		}
	}
}

// Given their number, gamma claims add up to a gamma variate. The count multiplies the rounding of an FFT.
func TestCompoundGammaSums(t *testing.T) {
	for _, c := range []struct {
		count string
		shape float64
	}{
		{`{"law":"pois","lambda":0.003}`, 1}, {`{"law":"pois","lambda":1}`, 0.3}, {`{"law":"pois","lambda":20}`, 2}, {`{"law":"pois","lambda":50000}`, 0.6},
		{`{"law":"pois","lambda":4}`, 400}, {`{"law":"binom","size":1000,"prob":0.02}`, 2}, {`{"law":"nbinom","size":0.5,"mu":30}`, 1},
		{`{"law":"discrete","values":[0,2,7],"probs":[0.5,0.3,0.2]}`, 3}, {`{"law":"binom","size":3,"prob":1}`, 1},
	} {
		counts := parse(c.count).Atoms
		checkSum(t, c.count, compoundOf(c.count, fmt.Sprintf(`{"law":"gamma","shape":%g,"rate":2}`, c.shape)), 5e-6+6e-9*counts[len(counts)-1].At, func(x float64) (sum float64) {
			for _, n := range counts {
				if n.At > 0 {
					sum += n.Mass * numerics.GammaUpper(n.At*c.shape, 2*x)
				}
			}
			return sum
		})
	}
}

// The sum of n Lévy variates is n² times one, and so is as heavy as a tail can be.
func TestACompoundOfHeavyClaims(t *testing.T) {
	for _, count := range []string{`{"law":"pois","lambda":2}`, `{"law":"pois","lambda":300}`} {
		counts := parse(count).Atoms
		checkSum(t, count, compoundOf(count, `{"law":"invgamma","shape":0.5,"scale":1}`), 5e-6, func(x float64) (sum float64) {
			for _, n := range counts {
				sum += n.Mass * math.Erf(n.At/math.Sqrt(x+1e-300))
			}
			return sum
		})
	}
}

// Claims of 1 and 3 come as two independent Poisson counts.
func TestACompoundOnALattice(t *testing.T) {
	law := compoundOf(`{"law":"pois","lambda":10}`, `{"law":"discrete","values":[0,100,300],"probs":[0.2,0.5,0.3]}`)
	if !law.Listed() {
		t.Fatal("the sum is not a list of values")
	}
	checkSum(t, "lattice", law, 5e-6, func(x float64) (sum float64) {
		for large := range 200 {
			left := math.Floor(x/100+1e-9) - 3*float64(large)
			above := 1.0
			if left >= 0 {
				above = numerics.GammaLower(left+1, 5)
			}
			sum += distuv.Poisson{Lambda: 3}.Prob(float64(large)) * above
		}
		return sum
	})
}

// Two claims that are capped at 1 exceed an x between 1 and 2 with the chance e^−x·(1 + 2 − x), by memorylessness.
func TestACompoundUnderALimit(t *testing.T) {
	law := compoundOf(`{"law":"binom","size":2,"prob":1}`, `{"law":"exp","rate":1,"limit":1}`)
	for _, x := range []float64{1.2, 1.7, 1.95} {
		want := math.Exp(-x) * (3 - x)
		testkit.Near(t, "survival", law.Survival(x), want, min(law.Inexact(want)/want, 1e-4))
	}
	testkit.Near(t, "both at the limit", law.AtomsIn(1.9, 2)[0].Mass, math.Exp(-2), 1e-12)
}

// Discounted from a uniform time, exponential claims at a Poisson rate add up to a negative binomial number of exponentials.
func TestADiscountedSum(t *testing.T) {
	const rate, interest, years = 20.0, 0.05, 4.0
	law := DiscountedSum(aggregate.Poisson(rate*years), Discounted{Exponential(1), []Stretch{{0, interest * years, 1}}}, 0, nil)
	growth := math.Exp(interest * years)
	checkSum(t, "discounted", law, 5e-6, func(x float64) (sum float64) {
		for n := 1.0; n < 2000; n++ {
			sum += math.Exp(aggregate.NegativeBinomial(rate/interest, rate/interest*(growth-1)).LogMass(n)) * numerics.GammaUpper(n, growth*x)
		}
		return sum
	})
}

func TestASumWithANormalTerm(t *testing.T) {
	law := Compound(aggregate.Poisson(3), Point(1), 0.25, nil)
	checkSum(t, "normal term", law, 5e-6, func(x float64) (sum float64) {
		for n := range 100 {
			sum += distuv.Poisson{Lambda: 3}.Prob(float64(n)) * numerics.NormalSurvival((x-float64(n))/0.5)
		}
		return sum
	})
}

func TestACompoundsDensityAndMomentsFitItsTable(t *testing.T) {
	law := compoundOf(`{"law":"nbinom","size":4,"prob":0.25}`, `{"law":"lnorm","meanlog":0,"sdlog":1}`)
	testkit.Near(t, "mean", law.Mean(), 12*math.Exp(0.5), 1e-12)
	testkit.Near(t, "mean by the table", law.Partial(1, 1e-9), law.Mean(), 1e-7)
	mass := 0.0
	law.Nodes(numerics.Gauss(8), 30, 1e6, func(_, weight float64) { mass += weight })
	testkit.Near(t, "mass", mass, law.Survival(30), 1e-6)
}
