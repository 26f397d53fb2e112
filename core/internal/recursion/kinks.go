package recursion

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// maxCorners bounds the panels added to each row. More corners than this are each too slight to matter.
const maxCorners = 16

// kinks lists the places inside the grid where the density of the loss may jump.
func (r *Recursion) kinks() []float64 {
	loss := r.model.Loss
	all := append([]float64{loss.Low, loss.High}, loss.Kinks()...)
	slices.Sort(all)
	return slices.DeleteFunc(slices.Compact(all), func(kink float64) bool {
		return !numerics.Finite(kink) || kink <= r.grid.lowest()
	})
}

func (r *Recursion) discountedKinks() (corners []float64) {
	kinks, atoms := r.kinks(), r.model.Discount.Atoms
	if len(kinks)*len(atoms) > maxCorners {
		return nil
	}
	for _, kink := range kinks {
		for _, atom := range atoms {
			corners = append(corners, kink*atom.At)
		}
	}
	return corners
}

// KinkError allows for interpolating across kinks, as a relative error. That error depends on where in its cell
// a kink falls, so two grids can share it and refinement can miss it. Its integral is at most a twelfth of
// the jump in density times the square of the cell; the allowance is twice that, per unit of the loss's spread.
func (r *Recursion) KinkError() (allowance float64) {
	loss := r.model.Loss
	for _, kink := range r.kinks() {
		cell := r.Curve().Cell(kink)
		bend := math.Abs(loss.Survival(kink-cell) - 2*loss.Survival(kink) + loss.Survival(kink+cell))
		allowance += bend * cell / loss.Scale() / 6
	}
	return allowance
}
