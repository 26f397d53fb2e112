// Package experience looks at claims year by year: whether they grow, and whether their number varies more than a
// Poisson process allows.
package experience

import (
	"fmt"
	"math"
)

// Undated stands for the year of a claim that has none.
const Undated = 0

// Claims were observed between two times, in years such as 2019.5.
type Claims struct {
	Amounts, Years []float64
	From, To       float64
}

// Year holds the dated claims of one calendar year. core.Year describes the fields.
type Year struct {
	Year     int
	Exposure float64
	Count    int
	Mean     *float64
}

// History is what the years show. core.History describes the fields.
type History struct {
	Years                           []Year
	CountGrowth, SizeGrowth         *float64
	LatestRate, YearlyRateVariation float64
	Warnings                        []string
}

const (
	// A year that was observed for less than this share says too little for the tests.
	leastExposure = 0.5
	leastYears    = 3
	testLevel     = 0.05
	// With many claims any change is significant. A trend also has to amount to this share over the whole period,
	// and the rate has to vary by this share from year to year.
	leastChange, leastVariation = 0.1, 0.03
)

func (c Claims) firstYear() int { return int(math.Floor(c.From)) }
func (c Claims) lastYear() int  { return int(math.Ceil(c.To)) - 1 }

// History reports only what is significant. The growths are nil, and the variation is 0, where nothing is.
func (c Claims) History() History {
	h := History{Years: c.byYear(), Warnings: []string{}}
	var counts yearlyCounts
	dated, latest, latestExposure := 0.0, 0.0, 0.0
	for _, y := range h.Years {
		if y.Exposure >= leastExposure {
			counts = append(counts, y)
			latest, latestExposure = 0, 0
		}
		dated += float64(y.Count)
		latest += float64(y.Count)
		latestExposure += y.Exposure
	}
	if dated == 0 {
		return h
	}
	h.LatestRate = latest / latestExposure * float64(len(c.Amounts)) / dated
	if len(counts) < leastYears {
		return h
	}
	slope, parameters := 0.0, 1.0
	if b, p := counts.trend(); c.matters(b, p) {
		slope, parameters = b, 2
		h.CountGrowth = new(math.Expm1(b))
		h.Warnings = append(h.Warnings, fmt.Sprintf("The number of claims %s, so the average rate is not today's.", yearlyChange(b)))
	}
	if variation, p := counts.overdispersion(slope, parameters); p < testLevel && variation > leastVariation {
		h.YearlyRateVariation = variation
		h.Warnings = append(h.Warnings, fmt.Sprintf("The number of claims varies more than a fixed Poisson rate allows: "+
			"as if the rate itself varied by %.2g%% from year to year. A fixed rate understates the risk.", 100*variation))
	}
	if b, p := c.sizeTrend(); c.matters(b, p) {
		h.SizeGrowth = new(math.Expm1(b))
		h.Warnings = append(h.Warnings, fmt.Sprintf("The typical claim %s, so old claims are not like today's.", yearlyChange(b)))
	}
	return h
}

func (c Claims) matters(slope, p float64) bool {
	return p < testLevel && math.Abs(slope)*(c.To-c.From) > leastChange
}

func yearlyChange(slope float64) string {
	verb := map[bool]string{true: "rises", false: "falls"}[slope > 0]
	return fmt.Sprintf("%s by about %.1f%% a year", verb, 100*math.Abs(math.Expm1(slope)))
}

func (c Claims) byYear() []Year {
	years := make([]Year, c.lastYear()-c.firstYear()+1)
	sums := make([]float64, len(years))
	for i, year := range c.Years {
		if year != Undated {
			years[int(year)-c.firstYear()].Count++
			sums[int(year)-c.firstYear()] += c.Amounts[i]
		}
	}
	for i := range years {
		y := &years[i]
		y.Year = c.firstYear() + i
		y.Exposure = min(c.To, float64(y.Year+1)) - max(c.From, float64(y.Year))
		if y.Count > 0 {
			y.Mean = new(sums[i] / float64(y.Count))
		}
	}
	return years
}
