package experience

import "math"

// Factor puts a claim of a year into the money of the last. An undated one is taken to be from the middle.
func (c Claims) Factor(inflation, year float64) float64 {
	if year == Undated {
		year = float64(c.firstYear()+c.lastYear()) / 2
	}
	return math.Pow(1+inflation, float64(c.lastYear())-year)
}

// LargestFactor is that of the year whose reporting threshold becomes the highest. Only above that is every year complete.
func (c Claims) LargestFactor(inflation float64) float64 {
	return max(1, c.Factor(inflation, float64(c.firstYear())))
}
