package experience

import (
	"math"
	"slices"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
)

// yearly has so many claims in each year from 2000, all of that year's size.
func yearly(counts []int, size func(year int) float64) Claims {
	c := Claims{From: 2000, To: float64(2000 + len(counts))}
	for year, count := range counts {
		c.Years = append(c.Years, slices.Repeat([]float64{float64(2000 + year)}, count)...)
		c.Amounts = append(c.Amounts, slices.Repeat([]float64{size(year)}, count)...)
	}
	return c
}

func one(int) float64 { return 1 }

func TestExactGrowthIsFound(t *testing.T) {
	h := yearly([]int{50, 100, 200, 400}, func(year int) float64 { return math.Pow(1.07, float64(year)) }).History()
	testkit.Near(t, "growth of the counts", *h.CountGrowth, 1, 1e-9)
	testkit.Near(t, "growth of the sizes", *h.SizeGrowth, 0.07, 1e-9)
	if h.LatestRate != 400 || h.YearlyRateVariation != 0 || len(h.Warnings) != 2 {
		t.Errorf("got %+v", h)
	}
}

// The counts have mean 100 and variance 1200, of which a Poisson law explains 100.
func TestOverdispersion(t *testing.T) {
	h := yearly([]int{70, 130, 130, 70}, one).History()
	testkit.Near(t, "variation", h.YearlyRateVariation, math.Sqrt(1100)/100, 1e-9)
	if h.CountGrowth != nil || h.SizeGrowth != nil {
		t.Errorf("got %+v", h)
	}
}

func TestPartsOfYearsAndUndatedClaims(t *testing.T) {
	c := yearly([]int{50, 100, 100, 25}, one)
	c.From, c.To = 2000.5, 2003.25
	c.Amounts, c.Years = append(c.Amounts, slices.Repeat([]float64{1}, 55)...), append(c.Years, make([]float64, 55)...)
	h := c.History()
	testkit.Near(t, "latest rate", h.LatestRate, 120, 1e-12)
	if len(h.Warnings) > 0 || h.Years[0].Exposure != 0.5 || h.Years[3].Exposure != 0.25 {
		t.Errorf("got %+v", h)
	}
}

func TestASteadyPoissonProcessIsSeldomAccused(t *testing.T) {
	const trials = 400
	stream, trends, dispersions := random.New(3), 0.0, 0.0
	for range trials {
		counts, gaps := make([]int, 8), make([]float64, 400)
		stream.Exponentials(gaps)
		for i, at := 0, gaps[0]/30; at < 8; i, at = i+1, at+gaps[i+1]/30 {
			counts[int(at)]++
		}
		h := yearly(counts, one).History()
		if h.CountGrowth != nil {
			trends++
		}
		if h.YearlyRateVariation > 0 {
			dispersions++
		}
	}
	if most := trials*testLevel + 3*math.Sqrt(trials*testLevel); trends > most || dispersions > most || dispersions == 0 {
		t.Errorf("%g trends and %g overdispersions in %d", trends, dispersions, trials)
	}
}

func TestEachYearHasItsFactor(t *testing.T) {
	c := Claims{From: 2000, To: 2003}
	got := []float64{c.Factor(1, 2000), c.Factor(1, 2002), c.Factor(1, Undated), c.LargestFactor(1), c.LargestFactor(-0.5)}
	if !slices.Equal(got, []float64{4, 1, 2, 4, 1}) {
		t.Errorf("got %v", got)
	}
}
