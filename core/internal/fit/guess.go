package fit

import (
	"math"
	"slices"
	"sort"
	"strconv"
)

// GuessThreshold returns a round number just under the least claim if the claims crowd against it, and otherwise 0.
// Claims may have been rounded to a grid, and those below half its step then became 0.
func GuessThreshold(sorted []float64, grid float64) float64 {
	if grid > 0 {
		if sorted[0] < 1.5*grid || GuessThreshold(Sample{Step: grid}.Unrounded(sorted), 0) > 0 {
			return sorted[0] - grid/2
		}
		return 0
	}
	step := max(len(sorted)/10, 2)
	if len(sorted) < FewClaims {
		return 0
	}
	least, first, second := sorted[0], sorted[step]-sorted[0], sorted[2*step]-sorted[step]
	if first > 1.6*second || least < 2*first {
		return 0
	}
	for unit := math.Pow(10, math.Floor(math.Log10(least))); unit > least*1e-9; unit /= 10 {
		if round := math.Floor(least/unit) * unit; least-round <= 5*first/float64(step) && round <= least {
			return round
		}
	}
	return least
}

// leastAtLimit equal claims at the very top are no chance, if they also outnumber those at the next few values.
const leastAtLimit, valuesCompared = 3, 3

// A pile of claims may be a limit though some are larger, if it has at least so many for each of those.
const leastForEachAbove = 3

// GuessLimit returns the amount at which the largest claims pile up, or 0, and how many claims exceed it even so.
func GuessLimit(sorted []float64) (limit float64, above int) {
	tied := func(end int) int { return end - sort.SearchFloat64s(sorted, sorted[end-1]) }
	standsOut := func(end int) bool {
		pile, below := tied(end), end-tied(end)
		if pile < leastAtLimit+leastForEachAbove*(len(sorted)-end) || below < LeastClaims {
			return false
		}
		for range valuesCompared {
			if below == 0 || tied(below) >= pile {
				return false
			}
			below -= tied(below)
		}
		return true
	}
	const deepest = 0.05
	for end := len(sorted); float64(len(sorted)-end) <= deepest*float64(len(sorted)); end -= tied(end) {
		if standsOut(end) {
			return sorted[end-1], len(sorted) - end
		}
	}
	return 0, 0
}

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
func SuggestSplice(sorted []float64, limit float64) (best float64) {
	const leastForSplice = 4 * leastInTail
	uncensored := len(sorted)
	if limit > 0 {
		uncensored = sort.SearchFloat64s(sorted, limit)
	}
	if uncensored < leastForSplice {
		return 0
	}
	nearest := math.Inf(1)
	for count := max(widestTail*float64(uncensored), leastInTail); count >= leastInTail; count *= tailShrink {
		threshold := roundest(sorted[uncensored-int(count)-1], sorted[uncensored-int(count*(1+tailShrink)/2)])
		tail := sorted[sort.Search(len(sorted), func(i int) bool { return sorted[i] > threshold }):]
		if len(sorted)-len(tail) < LeastClaims || len(tail)-(len(sorted)-uncensored) < LeastClaims {
			continue
		}
		distance := distanceFromPareto(tail, threshold, len(sorted)-uncensored)
		if distance < paretoAgrees {
			return threshold
		}
		if distance < nearest {
			best, nearest = threshold, distance
		}
	}
	return best
}

// roundest returns the number with the fewest digits that lies between two others, or else the lower.
func roundest(low, high float64) float64 {
	const mostDigits = 8
	for digits := range mostDigits {
		round, _ := strconv.ParseFloat(strconv.FormatFloat((low+high)/2, 'e', digits, 64), 64) // it reads what it wrote
		if round >= low && round < high {
			return round
		}
	}
	return low
}

// distanceFromPareto is √n times Kolmogorov's distance from the fitted law. The last claims are censored.
func distanceFromPareto(tail []float64, threshold float64, censored int) (distance float64) {
	logs, n := slices.Clone(tail), float64(len(tail))
	sum := 0.0
	for i, x := range tail {
		logs[i] = math.Log(x / threshold)
		sum += logs[i]
	}
	shape := (n - float64(censored)) / sum
	for i, log := range logs[:len(logs)-censored] {
		cdf := -math.Expm1(-shape * log)
		distance = max(distance, cdf-float64(i)/n, float64(i+1)/n-cdf)
	}
	return math.Sqrt(n) * distance
}
