package cells

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
)

// A table is a defensive mixture, so that no error in the importances can starve a cell.
const (
	// naturalShare of the draws follow the law itself, which bounds one draw's likelihood ratio by its inverse. It is also about
	// the relative variance that a draw adds when the tilt is strong.
	naturalShare = 0.002
	// leastChance keeps a cell of tiny mass within reach of a uniform variate.
	leastChance = 1e-10
	// steepest keeps the density within a cell away from 0.
	steepest = 0.9
)

// Table is a proposal law on a partition: a chance for each cell, and within it the law itself times a linear density.
type Table struct {
	tails  []float64 // the chance of each cell or a later one, and then 0
	slopes []float32
}

// NewTable gives each cell a chance in proportion to its mass times its importance. A slope, between −1 and 1, is the
// importance at the cell's top less that at its bottom, over their sum. Without slopes they are taken from the neighbours.
func NewTable(p *Partition, importances, slopes []float64) Table {
	n := p.Len()
	t := Table{tails: make([]float64, n+1), slopes: make([]float32, n)}
	total := 0.0
	for k, mass := range p.Masses {
		total += mass * importances[k]
	}
	natural := naturalShare
	if !(total > math.SmallestNonzeroFloat64) {
		natural, total = 1, 1
	}
	for k := n - 1; k >= 0; k-- {
		t.tails[k] = t.tails[k+1] + p.Masses[k]*importances[k]/total*(1-natural) + p.Masses[k]*natural + leastChance
		if slopes != nil {
			t.slopes[k] = float32(numerics.Clamp(slopes[k], -steepest, steepest))
		} else if k > 0 && k < n-1 && p.Lows[k] < p.Highs[k] {
			t.slopes[k] = float32(gentler(Slope(importances[k-1], importances[k]), Slope(importances[k], importances[k+1])))
		}
	}
	for k := n - 1; k >= 0; k-- {
		t.tails[k] /= t.tails[0]
	}
	return t
}

// Slope is that of a cell with the given importances at its ends.
func Slope(bottom, top float64) float64 {
	if bottom == top {
		return 0
	}
	return (top - bottom) / (top + bottom)
}

func gentler(a, b float64) float64 {
	switch {
	case a*b <= 0:
		return 0
	case a > 0:
		return min(a, b, steepest)
	}
	return max(a, b, -steepest)
}

// Cell draws a cell.
func (t *Table) Cell(stream *random.Stream) int {
	u, tails := stream.Uniform(), t.tails
	cell := 0
	for left := len(tails) - 1; left > 1; left -= left >> 1 {
		if next := cell + left>>1; tails[next] > u { // compiles to a select, not a branch
			cell = next
		}
	}
	return cell
}

// Share draws a place within a cell, as a share of its mass.
func (t *Table) Share(stream *random.Stream, cell int) float64 {
	slope, u := float64(t.slopes[cell]), stream.Uniform()
	return 2 * u / (1 - slope + math.Sqrt((1-slope)*(1-slope)+4*slope*u))
}

// Density is that of Cell and Share together. The law's own is the cell's mass.
func (t *Table) Density(cell int, share float64) float64 {
	return (t.tails[cell] - t.tails[cell+1]) * (1 + float64(t.slopes[cell])*(2*share-1))
}

// Tail is the chance of the cell or a later one.
func (t *Table) Tail(cell int) float64 { return t.tails[cell] }

// Draw returns a cell and a hazard in it, with the likelihood ratio that undoes the table.
func (t *Table) Draw(stream *random.Stream, p *Partition) (cell int, hazard, ratio float64) {
	cell = t.Cell(stream)
	share := t.Share(stream, cell)
	return cell, p.HazardIn(cell, share), p.Masses[cell] / t.Density(cell, share)
}
