package fit

import (
	"sort"
)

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
