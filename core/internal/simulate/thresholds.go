package simulate

import "math"

// thresholds finds, for a claim, the least discounted amount at which it both ruins and is the largest claim up
// to the ruin, with the rest of the path held fixed. Among equal claims the first counts as the largest.
type thresholds struct {
	list               []threshold
	largest, shortfall float64
	amounts, margins   []float64
	// The later records of the path: next[i] is the first claim after i that is larger, and
	// dip[i] is the least margin from i until then. They are worked out only if needed.
	next    []int32
	dip     []float64
	chained bool
}

type threshold struct {
	term
	largestBefore, marginBefore float64
	largestAfter, marginAfter   float64 // the margin is the least from this claim on, without this claim
}

const tieBreak = 1e-12

func (t *thresholds) find(l *ledger, n int, terms []term) {
	t.amounts, t.margins, t.chained, t.list = l.amounts[:n], l.margins[:n], false, t.list[:0]
	largest, margin, done := -1.0, l.opening, 0
	for _, term := range terms {
		if term.claim >= n {
			break
		}
		largest, margin = extremes(t.amounts[done:term.claim], t.margins[done:term.claim], largest, margin)
		done = term.claim
		t.list = append(t.list, threshold{term: term, largestBefore: largest*(1+tieBreak) + 1e-300, marginBefore: margin})
	}
	largest, margin = extremes(t.amounts[done:], t.margins[done:], largest, margin)
	t.largest, t.shortfall = largest, -margin/roundingSlack
	largest, margin, done = -1, math.Inf(1), n
	for k := len(t.list) - 1; k >= 0; k-- {
		item := &t.list[k]
		largest, margin = extremes(t.amounts[item.claim+1:done], t.margins[item.claim+1:done], largest, margin)
		done = item.claim + 1
		item.largestAfter = largest
		item.marginAfter = t.amounts[item.claim] + t.margins[item.claim]
		if margin < t.margins[item.claim] {
			item.marginAfter = t.amounts[item.claim] + margin
		}
	}
}

func extremes(amounts, margins []float64, largest, least float64) (float64, float64) {
	margins = margins[:len(amounts)]
	for i, amount := range amounts {
		if amount > largest {
			largest = amount
		}
		if margins[i] < least {
			least = margins[i]
		}
	}
	return largest, least
}

func (t *thresholds) least(item *threshold, capital float64) float64 {
	least := capital + item.marginAfter
	if item.largestAfter > least && item.largestAfter > item.largestBefore {
		least = t.alongRecords(item.claim, capital)
	}
	if least > item.largestBefore {
		return least
	}
	return item.largestBefore
}

// alongRecords weighs ruin after each later record: the margin is lower by then, but the record has to be beaten.
func (t *thresholds) alongRecords(claim int, capital float64) float64 {
	if !t.chained {
		t.chain()
	}
	base := capital + t.amounts[claim]
	least := base + t.margins[claim]
	for i := claim + 1; i < len(t.amounts) && t.amounts[i] < least*(1+tieBreak); i = int(t.next[i]) {
		least = min(least, max(t.amounts[i]*(1-tieBreak)-1e-300, base+t.dip[i]))
	}
	return least
}

func (t *thresholds) chain() {
	n := len(t.amounts)
	t.next, t.dip, t.chained = grown(t.next, n), resized(t.dip, n), true
	for i := n - 1; i >= 0; i-- {
		next, dip := i+1, t.margins[i]
		for next < n && t.amounts[next] <= t.amounts[i] {
			if t.dip[next] < dip {
				dip = t.dip[next]
			}
			next = int(t.next[next])
		}
		t.next[i], t.dip[i] = int32(next), dip
	}
}
