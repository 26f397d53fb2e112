package fit

import (
	"math"
	"slices"
)

// Plots holds the usual diagnostics at a selection of the claims. core.Plots describes the fields.
type Plots struct {
	Ranks                              []int
	Claims, Survival, MeanExcess, Hill []float64
}

// NewPlots takes every one of the largest claims, and ever fewer of the smaller ones. Of a band it takes the lower end,
// where alone the share above is known.
func NewPlots(curve Curve, inBands bool) (p Plots) {
	const rankShare, mostPoints, noSpread = 12, 60, 1e-12
	n, last := int(curve.size), curve.steps[len(curve.steps)-1]
	rank, next, above := 0, 1, last.at
	area, logArea := 0.0, 0.0 // under the curve from the present amount on, against x and against log x
	add := func(x, survival, beyond, area, logArea float64) {
		excess, hill := 0.0, 0.0
		if logArea > noSpread*beyond {
			excess, hill = area/beyond, (beyond-last.after)/logArea
		}
		p.Ranks, p.Claims = append(p.Ranks, rank), append(p.Claims, x)
		p.Survival = append(p.Survival, survival*curve.size/(curve.size+1))
		p.MeanExcess, p.Hill = append(p.MeanExcess, excess), append(p.Hill, hill)
	}
	for _, s := range slices.Backward(curve.steps) {
		area, logArea, above = area+s.after*(above-s.at), logArea+s.after*math.Log(above/s.at), s.at
		start := rank
		if inBands {
			if rank += int(s.count); s.low > 0 && rank >= min(next, n) {
				add(s.low, s.before, s.before, area+s.before*(s.at-s.low), logArea+s.before*math.Log(s.at/s.low))
				next = rank + min(rank/rankShare, n/mostPoints)
			}
			continue
		}
		for rank = next; rank <= start+int(s.count); rank = next {
			share := s.after + (s.before-s.after)*float64(rank-start)/s.count // equal claims share out the step
			add(s.at, share, share-(s.before-s.after)/s.count, area, logArea)
			if next += 1 + min(rank/rankShare, n/mostPoints); rank < n {
				next = min(next, n)
			}
		}
		rank = start + int(s.count)
	}
	return p
}
