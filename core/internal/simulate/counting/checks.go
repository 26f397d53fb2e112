package counting

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/random"
)

// bookChecked is book where ruin is looked for only at checks. A claim's margin is the least at those before the next claim.
func (l *ledger) bookChecked(stream *random.Stream, times, sizes []float64, end float64) {
	m, e, passed := l.model, &l.earner, 0.0
	leastUntil := func(checks float64) float64 {
		least := math.Inf(1)
		for ; passed < checks; passed++ {
			l.lowestIncome(stream, min((passed+1)*m.CheckEvery, end))
			if least = min(least, e.Income*roundingSlack-l.paid); m.FallsOnlyAtClaims() { // the later ones are no worse
				passed = checks - 1
			}
		}
		return least
	}
	e.Restart()
	margin := &l.opening
	for j, t := range times {
		*margin = leastUntil(m.ChecksBefore(t))
		l.lowestIncome(stream, t)
		l.amounts[j], margin = sizes[j]*e.Discount, &l.margins[j]
		l.paid += l.amounts[j]
	}
	*margin = leastUntil(m.ChecksBefore(end) + 1)
	l.lowestIncome(stream, end)
}
