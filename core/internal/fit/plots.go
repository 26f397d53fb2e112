package fit

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Plots holds the usual diagnostics at a selection of the claims, from the largest down.
type Plots struct {
	Ranks  []int     `json:"ranks"` // 1 is the largest claim
	Claims []float64 `json:"claims"`
	// Survival is rank/(n + 1).
	Survival []float64 `json:"survival"`
	// MeanExcess and Hill use the claims larger than this one. For the largest, and among ties, they may be 0.
	MeanExcess []float64 `json:"meanExcess"`
	Hill       []float64 `json:"hill"`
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

// Compare fills in what the fitted law says at the points of the plots.
func (f *Fit) Compare(p Plots) {
	law := laws.Parse(fields.Object{Values: f.Law})
	for i, x := range p.Claims {
		f.Survival, f.Quantiles = append(f.Survival, law.Survival(x)), append(f.Quantiles, min(law.InverseSurvival(p.Survival[i]), 1e300))
	}
	if mean := law.Mean(); numerics.Finite(mean) {
		f.Mean = &mean
	}
}
