package discrete

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// rippleError is what a mesh misses at a capital of the ripple of compound losses near a lattice. Coarse meshes all smooth
// that away alike. The mesh follows a wavelength there, and gives psi.
func rippleError(m *scenario.Discrete, capital, wavelength float64, psi func(float64) float64) float64 {
	length := 0.0
	for _, stage := range m.Distinct() {
		length = max(length, stage.Loss.Ripple(wavelength, capital))
	}
	if length == 0 {
		return 0
	}
	reach := max(length, wavelength)
	below := max(0, capital-reach)
	return length * math.Abs(psi(below)-psi(capital+reach)) / (capital + reach - below)
}

// followedWavelength is the shortest that every element up to a reserve follows.
func (a axis) followedWavelength(reserve float64) float64 {
	const termsPerWave = 4
	widest := 0.0
	for i := range a.Find(reserve+a.depth) + 1 {
		widest = max(widest, a.Width(i))
	}
	return widest * termsPerWave / float64(a.Terms)
}
