package numerics

import (
	"math"
	"strconv"
)

// CommonSpan is the largest amount of which every value is a whole multiple, or 0 if that is below the least.
// Typed decimals count as exact.
func CommonSpan(values []float64, least float64) (span float64) {
	const remainderTie, multipleTie = 1e-10, 1e-12
	for _, value := range values {
		for other := value; other > remainderTie*value; { // Euclid's algorithm
			span, other = other, math.Abs(math.Remainder(span, other))
		}
		if value == 0 {
			continue
		}
		if span = value / math.Round(value/span); span < least {
			return 0
		}
	}
	for _, value := range values {
		if span == 0 || math.Abs(math.Remainder(value, span)) > multipleTie*value {
			return 0
		}
	}
	return span
}

// Roundest returns the number with the fewest digits that lies between two others, or else the lower.
func Roundest(low, high float64) float64 {
	const mostDigits = 12
	for digits := range mostDigits {
		round, _ := strconv.ParseFloat(strconv.FormatFloat((low+high)/2, 'e', digits, 64), 64) // it reads what it wrote
		if round >= low && round < high {
			return round
		}
	}
	return low
}
