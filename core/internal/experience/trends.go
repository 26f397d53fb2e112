package experience

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// steepest bounds the logarithm of the counts' growth over the whole period.
const steepest = 30

// twoSided is the p-value of a t statistic.
func twoSided(t, freedom float64) float64 {
	if math.IsNaN(t) {
		return 1
	}
	return 2 * distuv.StudentsT{Sigma: 1, Nu: freedom}.Survival(math.Abs(t))
}

// sizeTrend regresses the logarithms of the claims on their years.
func (c Claims) sizeTrend() (slope, p float64) {
	var years, logs []float64
	for i, year := range c.Years {
		if year != Undated {
			years, logs = append(years, year), append(logs, math.Log(c.Amounts[i]))
		}
	}
	if len(years) < leastYears {
		return 0, 1
	}
	_, slope = stat.LinearRegression(years, logs, nil, false)
	r, freedom := stat.Correlation(years, logs, nil), float64(len(years)-2)
	return slope, twoSided(r*math.Sqrt(freedom/max(0, 1-r*r)), freedom)
}

// yearlyCounts are taken as Poisson, with means of exposure·e^(a + slope·year).
type yearlyCounts []Year

// expected gives the means whose sum is that of the counts, and the years counted from the first.
func (y yearlyCounts) expected(slope float64) (means, times, counts []float64) {
	for _, each := range y {
		t := float64(each.Year - y[0].Year)
		means, times, counts = append(means, each.Exposure*math.Exp(slope*t)), append(times, t), append(counts, float64(each.Count))
	}
	floats.Scale(floats.Sum(counts)/floats.Sum(means), means)
	return means, times, counts
}

// trend is the slope of greatest likelihood. Its test allows for overdispersion, as a quasi-Poisson model does.
func (y yearlyCounts) trend() (slope, p float64) {
	score := func(slope float64) float64 {
		means, times, counts := y.expected(slope)
		return floats.Dot(means, times) - floats.Dot(counts, times)
	}
	reach := steepest / float64(len(y))
	if !(score(-reach) < 0 && score(reach) > 0) { // every claim is in the first year, or in the last
		return 0, 1
	}
	slope = numerics.Root(score, -reach, reach, 1e-12)
	means, times, counts := y.expected(slope)
	freedom := float64(len(y) - 2)
	z := slope * math.Sqrt(floats.Sum(counts)*stat.PopVariance(times, means))
	if dispersion := stat.ChiSquare(counts, means) / freedom; dispersion > 1 {
		return slope, twoSided(z/math.Sqrt(dispersion), freedom)
	}
	return slope, 2 * numerics.NormalSurvival(math.Abs(z))
}

// overdispersion is Pearson's test, and the coefficient of variation of a yearly rate that would explain his statistic.
func (y yearlyCounts) overdispersion(slope, parameters float64) (variation, p float64) {
	means, _, counts := y.expected(slope)
	pearson, freedom := stat.ChiSquare(counts, means), float64(len(y))-parameters
	if !(pearson > freedom) {
		return 0, 1
	}
	return math.Sqrt((pearson/freedom - 1) / stat.Mean(means, nil)), numerics.GammaUpper(freedom/2, pearson/2)
}
