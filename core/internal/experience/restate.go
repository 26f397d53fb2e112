package experience

import "math"

// Restate puts the claims into the money of their last year. An undated one is taken to be from the middle.
//
// The reporting threshold of the first year is then the highest, and only above it is every year complete.
// So that becomes the threshold, and the claims below it are left out.
func (c Claims) Restate(inflation, threshold float64) (Claims, float64) {
	factor := func(year float64) float64 { return math.Pow(1+inflation, float64(c.lastYear())-year) }
	threshold *= factor(float64(c.firstYear()))
	restated := Claims{From: c.From, To: c.To}
	for i, year := range c.Years {
		amount := c.Amounts[i] * factor(year)
		if year == Undated {
			amount = c.Amounts[i] * factor(float64(c.firstYear()+c.lastYear())/2)
		}
		if amount >= threshold {
			restated.Amounts, restated.Years = append(restated.Amounts, amount), append(restated.Years, year)
		}
	}
	return restated, threshold
}
