package fit

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

const (
	// A suggested tail has between so many claims, and this share of them all.
	leastInTail, widestTail = 10, 0.1
	// Each threshold that is tried leaves this share of the claims that the one before left.
	tailShrink = 0.8
	// paretoAgrees is the 15% point of √n times Kolmogorov's distance, for an exponential law with its mean
	// estimated (Stephens, 1974). A strict level, since a threshold that is too low biases the tail.
	paretoAgrees = 0.926
)

// SuggestSplice returns the lowest round threshold above which the claims agree with a Pareto law, or else the one at
// which they are nearest to that. It is 0 if the claims are too few.
func SuggestSplice(sample Sample) (best float64) {
	const leastForSplice = 4 * leastInTail
	spread := sample.unrounded()
	settled := spread.Amounts(Settled)
	if len(settled) < leastForSplice || sample.InBands() {
		return 0
	}
	nearest := math.Inf(1)
	for count := max(widestTail*float64(len(settled)), leastInTail); count >= leastInTail; count *= tailShrink {
		threshold := numerics.Roundest(settled[len(settled)-int(count)-1], settled[len(settled)-int(count*(1+tailShrink)/2)])
		tail := spread.above(threshold)
		if inTail := tail.Count(Settled); inTail < LeastClaims || float64(len(settled))-inTail < LeastClaims {
			continue
		}
		distance := tail.distanceFromPareto()
		if distance < nearest {
			best, nearest = threshold, distance
		}
		if distance < paretoAgrees {
			break
		}
	}
	return sample.BetweenIntervals(best)
}

// distanceFromPareto is √n times Kolmogorov's distance from the law that is fitted above the threshold.
func (s Sample) distanceFromPareto() (distance float64) {
	exposure := 0.0
	for _, c := range s.Claims {
		exposure += c.Count * math.Log(c.At/max(c.From, s.Threshold))
	}
	shape, curve := s.Count(Settled)/exposure, s.Curve()
	for _, step := range curve.steps {
		if survival := math.Pow(step.at/s.Threshold, -shape); step.events > 0 {
			distance = max(distance, step.before-survival, survival-step.after)
		}
	}
	return math.Sqrt(curve.size) * distance
}
