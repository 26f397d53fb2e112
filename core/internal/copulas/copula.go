// Package copulas joins random variables. A copula is one file with a Family, and one line in Families.
//
// A copula joins cdf values, but its functions here take survival values, 1 − cdf, which keep the far tail.
// All families are exchangeable, so a chain can be drawn in either direction.
package copulas

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/model"
)

// Families is the catalogue of copulas.
var Families = []Family{
	frankFamily,
	fgmFamily,
	amhFamily,
	claytonFamily,
	gumbelFamily,
	gaussianFamily,
}

// Family is a copula's entry in the catalogue.
type Family struct {
	fields.Entry
	independentAt float64
	build         func(theta float64) Copula
}

// Copula is the joint law of two survival values.
type Copula interface {
	// exceed and next are Exceed and Next away from the edges of the square.
	exceed(p, given float64) float64
	next(w, given float64) float64
	Facts() Facts
}

// batched is next for many pairs, for a family that gains by it. It may decline.
type batched interface {
	nextAll(w, given []float64) bool
}

// Facts is what theorems and readers ask about a copula.
type Facts struct {
	Tau                  float64 // Kendall's; its sign is that of the quadrant dependence
	LowerTail, UpperTail float64
	// BoundedDensity holds on the whole square, and CalmCorner near the corner where both values are large.
	BoundedDensity, CalmCorner bool
	// ExtremeSettles says that, given one ever larger value, the other's law tends to one with a positive density.
	ExtremeSettles bool
	// SharpEdge says that the density ends along a curve inside the square, with an infinite slope or value.
	SharpEdge bool
}

// Survival values are kept this far inside (0, 1), so that their logarithms are finite.
const (
	nearZero = 1e-305
	nearOne  = 1 - 0x1p-53
)

func inside(p float64) float64 {
	if p >= nearOne {
		return nearOne
	}
	if p > nearZero {
		return p
	}
	return nearZero
}

// Exceed is the probability that one survival value is below p, given the other.
func Exceed(c Copula, p, given float64) float64 {
	if p <= 0 || p >= 1 {
		return numerics.Indicator(p >= 1)
	}
	return numerics.Clamp(c.exceed(p, inside(given)), 0, 1)
}

// Next inverts Exceed: at a uniform w it draws one survival value given the other.
func Next(c Copula, w, given float64) float64 { return inside(c.next(inside(w), inside(given))) }

// NextHazard is Next for hazards: it turns an exponential innovation into the hazard that follows the given one.
func NextHazard(c Copula, innovation, given float64) float64 {
	return -numerics.Log(Next(c, numerics.Exp(-innovation), numerics.Exp(-given)))
}

// NextHazards is NextHazard for many pairs. It overwrites both lists, and leaves the results in the first.
func NextHazards(c Copula, innovations, given []float64) {
	numerics.ExpAll(innovations, -1, 1, 0)
	numerics.ExpAll(given, -1, 1, 0)
	HazardsFromUniforms(c, innovations, given)
}

// HazardsFromUniforms is NextHazards for uniform innovations, and given survival values.
func HazardsFromUniforms(c Copula, innovations, given []float64) {
	given = given[:len(innovations)]
	if fast, ok := c.(batched); !ok || !fast.nextAll(innovations, given) {
		for i, w := range innovations {
			innovations[i] = inside(c.next(inside(w), inside(given[i])))
		}
	}
	numerics.LogAll(innovations, -1)
}

// Build makes a copula of the catalogue. It returns nil for independence.
func Build(stated model.Dependence) Copula {
	family := Families[slices.IndexFunc(Families, func(f Family) bool { return f.Name == string(stated.Copula) })]
	if math.Abs(stated.Theta-family.independentAt) < 1e-12 {
		return nil
	}
	return family.build(stated.Theta)
}

func theta(label string, allowed fields.Range, example float64) []fields.Param {
	return []fields.Param{fields.Num("theta", label, allowed, example)}
}
