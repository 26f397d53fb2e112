package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Every law is sampled by inversion from a standard exponential, so that copulas and importance sampling work on
// all laws alike. Where the inverse has no fast closed form, it is tabulated on demand.
const (
	lowestOctave   = -40
	octaves        = 50
	cellsPerOctave = 8
	firstCell      = (1023 + lowestOctave) * cellsPerOctave
	tableDepth     = 16
	tableTolerance = 1e-11
)

type quantileTable []*quantileCell

// quantileCell is a polynomial where one fits, and otherwise two halves.
type quantileCell struct {
	panel  numerics.Panel
	fits   bool
	centre float64
	gain   float64
	halves [2]*quantileCell
}

// Draw turns standard exponential variates into variates of the law, in place.
func (l *Law) Draw(hazards []float64) {
	if fast, ok := l.shape.(fastDrawn); ok {
		fast.draw(hazards)
		return
	}
	if l.table == nil {
		l.table = make(quantileTable, octaves*cellsPerOctave)
	}
	for i, hazard := range hazards {
		if index := math.Float64bits(hazard)>>49 - firstCell; index < uint64(len(l.table)) {
			if cell := l.table[index]; cell != nil && cell.fits {
				hazards[i] = cell.panel.AtPosition((hazard - cell.centre) * cell.gain)
				continue
			}
		}
		hazards[i] = l.At(hazard)
	}
}

// DrawBySurvival is Draw for uniform variates, which it takes for survival values. A list of values needs no logarithm.
func (l *Law) DrawBySurvival(survivals []float64) {
	if list, ok := l.shape.(*discrete); ok {
		list.pick(survivals, -1, list.rising)
		return
	}
	numerics.LogAll(survivals, -1)
	l.Draw(survivals)
}

// At is Quantile to a relative 1e-10, and fast.
func (l *Law) At(hazard float64) float64 {
	index := math.Float64bits(hazard)>>49 - firstCell
	if index >= octaves*cellsPerOctave || hazard > MaxHazard-60 || (l.Inexact != nil && l.Continuous > 0) { // a table is too rough for polynomials
		return l.Quantile(hazard)
	}
	if l.table == nil {
		l.table = make(quantileTable, octaves*cellsPerOctave)
	}
	slot := &l.table[index]
	from, to := math.Float64frombits((index+firstCell)<<49), math.Float64frombits((index+firstCell+1)<<49)
	for range tableDepth {
		if *slot == nil {
			*slot = l.tabulate(from, to)
		}
		switch cell := *slot; {
		case cell.fits:
			return cell.panel.AtPosition((hazard - cell.centre) * cell.gain)
		case hazard < cell.centre:
			slot, to = &cell.halves[0], cell.centre
		default:
			slot, from = &cell.halves[1], cell.centre
		}
	}
	return l.Quantile(hazard)
}

func (l *Law) tabulate(from, to float64) *quantileCell {
	cell := &quantileCell{centre: (from + to) / 2, gain: 2 / (to - from)}
	low, high := l.Quantile(from), l.Quantile(to)
	if low == high && numerics.Finite(low) {
		cell.panel, cell.fits = numerics.Constant(low, from, to), true
		return cell
	}
	if len(l.AtomsIn(math.Nextafter(low, math.Inf(-1)), high)) > 0 { // an atom has to come out exactly
		return cell
	}
	cell.panel = numerics.Project(l.Quantile, from, to)
	miss := math.Abs(cell.panel.At(from)-low) + math.Abs(cell.panel.At(to)-high)
	cell.fits = miss <= tableTolerance*(math.Abs(low)+math.Abs(high))
	return cell
}
