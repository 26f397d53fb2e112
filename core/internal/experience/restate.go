package experience

import "math"

// Restate puts the claims into the money of their last year. An undated one is taken to be from the middle.
//
// The years' reporting thresholds then differ, and only above the highest is every year complete.
// So that becomes the threshold, and the claims below it are left out. A claim that reached a limit stays there.
func (c Claims) Restate(inflation, threshold, limit float64) (Claims, float64) {
	factor := func(year float64) float64 { return math.Pow(1+inflation, float64(c.lastYear())-year) }
	threshold *= max(1, factor(float64(c.firstYear())))
	restated := Claims{From: c.From, To: c.To}
	for i, year := range c.Years {
		amount := c.Amounts[i] * factor(year)
		if year == Undated {
			amount = c.Amounts[i] * factor(float64(c.firstYear()+c.lastYear())/2)
		}
		if limit > 0 && max(amount, c.Amounts[i]) >= limit {
			amount = limit
		}
		if amount >= threshold {
			restated.Amounts, restated.Years = append(restated.Amounts, amount), append(restated.Years, year)
		}
	}
	return restated, threshold
}
