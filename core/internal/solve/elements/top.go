package elements

import "math"

const (
	// topRatio is the ratio of the reserves from which the tail is extrapolated.
	topRatio = 4
	// slowestFall is that of the flattest tail that the catalogue admits, of index 0.02.
	slowestFall = 0.98
	// unresolvedTail is the factor by which ψ at the top may exceed what is seen, where it does not fall like a power.
	unresolvedTail = 100
)

// PastTheTop estimates the true ψ at the top, from a solution that took it as 0 there.
//
// Far out, a heavy-tailed ψ falls like a power, so Aitken's rule gives it. The same rule from one step lower gives the doubt.
func (s Space) PastTheTop(psi []float64) (value, doubt float64) {
	var values [4]float64 // at the top, and at each step below it
	for k := 1; k < len(values); k++ {
		values[k] = s.At(psi, s.Top()/math.Pow(topRatio, float64(k)))
	}
	ratio := func(k int) float64 { return (values[k+1] - values[k]) / (values[k+2] - values[k+1]) }
	remaining := func(ratio float64) float64 { return min(1, values[1]*ratio/(1-ratio)) }
	switch near, far := ratio(0), ratio(1); {
	case !(values[1] > 0 && values[2] > values[1] && values[3] > values[2]): // nothing but noise is left
		return 0, math.Abs(values[1])
	case max(near, far) < slowestFall:
		return remaining(near), math.Abs(remaining(near) - remaining(far))
	}
	return 0, min(1, unresolvedTail*values[3])
}
