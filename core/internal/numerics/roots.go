package numerics

import "math"

// Root finds a zero of an increasing f between low and high, where f(low) ≤ 0 ≤ f(high), to within the absolute
// tolerance. It is regula falsi with the Illinois rule, and bisects when that stalls or f is infinite.
// gonum has no scalar root finder.
func Root(f func(float64) float64, low, high, tolerance float64) float64 {
	fLow, fHigh := f(low), f(high)
	if fLow >= 0 {
		return low
	}
	side, width := 0, math.Inf(1)
	for step := 0; step < 400 && high-low > tolerance; step++ {
		x := low + (high-low)*(fLow/(fLow-fHigh))
		if step%4 == 3 {
			if high-low > width/2 {
				x = math.NaN()
			}
			width = high - low
		}
		if !(x > low && x < high) {
			if x = low + (high-low)/2; x <= low || x >= high {
				break
			}
		}
		switch fx := f(x); {
		case fx == 0:
			return x
		case fx < 0:
			if side < 0 {
				fHigh /= 2
			}
			low, fLow, side = x, fx, -1
		default:
			if side > 0 {
				fLow /= 2
			}
			high, fHigh, side = x, fx, 1
		}
	}
	return high
}

// PositiveRoot finds a zero of an increasing f on (0, ∞) to full precision, searching outward from a guess.
// It returns 0 if f is never negative, and +Inf if f is never positive.
func PositiveRoot(f func(float64) float64, guess float64) float64 {
	const tiny, huge = 1e-305, 1e305
	low, high := guess, guess
	for factor := 2.0; !(f(low) < 0); factor *= factor {
		if low <= tiny {
			return 0
		}
		high, low = low, max(low/factor, tiny)
	}
	for factor := 2.0; f(high) < 0; factor *= factor {
		if high >= huge {
			return math.Inf(1)
		}
		low, high = high, min(high*factor, huge)
	}
	for high > 4*low {
		if middle := math.Sqrt(low) * math.Sqrt(high); f(middle) < 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return Root(f, low, high, 4e-16*low)
}

// Peak finds where a function with one maximum between low and high has it, by so many golden sections.
func Peak(f func(float64) float64, low, high float64, sections int) float64 {
	const share = 1 / math.Phi
	left, right := high-share*(high-low), low+share*(high-low)
	atLeft, atRight := f(left), f(right)
	for range sections {
		if atLeft < atRight {
			low, left, atLeft = left, right, atRight
			right = low + share*(high-low)
			atRight = f(right)
		} else {
			high, right, atRight = right, left, atLeft
			left = high - share*(high-low)
			atLeft = f(left)
		}
	}
	return (low + high) / 2
}
