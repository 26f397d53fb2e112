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

// NewPlots takes every one of the largest claims, and ever fewer of the smaller ones.
func NewPlots(sorted []float64) (p Plots) {
	sum, logSum, next := 0.0, 0.0, 1
	for i, x := range slices.Backward(sorted) {
		larger := len(sorted) - 1 - i
		if rank := larger + 1; rank == next || i == 0 {
			next += 1 + min(rank/12, len(sorted)/60)
			excess, hill := 0.0, 0.0
			if spread := logSum/float64(larger) - math.Log(x); spread > 1e-12 {
				excess, hill = sum/float64(larger)-x, 1/spread
			}
			p.Ranks, p.Claims = append(p.Ranks, rank), append(p.Claims, x)
			p.Survival = append(p.Survival, float64(rank)/float64(len(sorted)+1))
			p.MeanExcess, p.Hill = append(p.MeanExcess, excess), append(p.Hill, hill)
		}
		sum, logSum = sum+x, logSum+math.Log(x)
	}
	return p
}
