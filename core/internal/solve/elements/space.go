// Package elements discretises functions of the reserve by discontinuous Galerkin: Legendre polynomials on each
// element of a mesh. It gives the operators that move a reserve, and knows nothing of time or of background states.
package elements

import (
	"math"
	"sort"

	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// MaxTerms is the most polynomials on an element.
const MaxTerms = 8

// Space is a mesh from 0, with so many polynomials on each element. A profile lists their coefficients, element by element.
type Space struct {
	Edges []float64
	Terms int
}

// Count is the number of elements.
func (s Space) Count() int { return len(s.Edges) - 1 }

// Size is the length of a profile.
func (s Space) Size() int { return s.Count() * s.Terms }

// Width is that of an element.
func (s Space) Width(i int) float64 { return s.Edges[i+1] - s.Edges[i] }

// Top is where the mesh ends.
func (s Space) Top() float64 { return s.Edges[s.Count()] }

// Find is the element that holds a reserve. An edge belongs to the element above it, where the information comes from.
func (s Space) Find(u float64) int {
	return sort.Search(s.Count()-1, func(i int) bool { return s.Edges[i+1] > u })
}

func (s Space) position(i int, u float64) float64 { return 2*(u-s.Edges[i])/s.Width(i) - 1 }

// At evaluates a profile.
func (s Space) At(profile []float64, u float64) float64 {
	var basis [MaxTerms]float64
	i := s.Find(u)
	numerics.Legendre(basis[:s.Terms], s.position(i, u))
	return dense.Dot(basis[:s.Terms], profile[i*s.Terms:])
}

// Joined evaluates a profile with the jump at the head of its element closed, by Radau's polynomial of the next degree.
// Upwinding makes the value at an edge far more accurate than those between, and this passes an order of that on to them.
func (s Space) Joined(profile []float64, u float64) float64 {
	var basis [MaxTerms + 1]float64
	i := s.Find(u)
	own := profile[i*s.Terms:][:s.Terms]
	numerics.Legendre(basis[:s.Terms+1], s.position(i, u))
	value := dense.Dot(basis[:s.Terms], own)
	if (i+2)*s.Terms > len(profile) {
		return value
	}
	jump := 0.0
	for n := range s.Terms {
		jump += AtFoot(n)*profile[(i+1)*s.Terms+n] - own[n]
	}
	most := 2 * math.Abs(own[s.Terms-1]) // a larger jump is a true step
	return value + numerics.Clamp(jump, -most, most)*(basis[s.Terms]+basis[s.Terms-1])/2
}

// Constant is the profile of a constant.
func (s Space) Constant(value float64) []float64 {
	profile := make([]float64, s.Size())
	for i := range s.Count() {
		profile[i*s.Terms] = value
	}
	return profile
}

// Folds measures how much a profile varies across an element, by its two highest terms: it is the ρ of the
// e^(−ρ·u/width) that has terms as large. Those count beside the profile's mean there, or beside least if that is larger.
func (s Space) Folds(profile []float64, i int, least float64) (folds float64) {
	terms := profile[i*s.Terms:][:s.Terms]
	factor := 1 / max(math.Abs(terms[0]), least)
	for n := 1; n < s.Terms; n++ {
		if factor *= float64(4*n - 2); n >= s.Terms-2 { // (2n)!/n!
			folds = max(folds, math.Pow(math.Abs(terms[n])*factor, 1/float64(n)))
		}
	}
	return folds
}

// LeastParts is how much an element that matters has to shrink for the next solution. While that gains a polynomial,
// moving the edges is enough. After that every element must be cut, or two solutions would share its error and agree.
func (s Space) LeastParts() float64 {
	if s.Terms < MaxTerms {
		return 1.04
	}
	return 1.3
}

// Remesh returns new edges, with about counts[i] elements in place of the i-th. It keeps the fixed ones, which have to be edges already.
func (s Space) Remesh(counts, fixed []float64) []float64 {
	const slack = 0.25 // so that a lone element between two fixed edges is not halved for a small excess
	edges, first := []float64{0}, 0
	for _, end := range numerics.Edges(0, s.Top(), fixed)[1:] {
		last, total := first, 0.0
		for ; last < s.Count() && s.Edges[last] < end; last++ {
			total += counts[last]
		}
		parts := math.Ceil(total - slack)
		for k, i, passed := 1.0, first, 0.0; k < parts; k++ {
			for ; passed+counts[i] < k*total/parts; i++ {
				passed += counts[i]
			}
			edges = append(edges, s.inside(i, (k*total/parts-passed)/counts[i]))
		}
		edges = append(edges, end)
		first = last
	}
	return numerics.Edges(0, s.Top(), edges)
}

// inside is a share of the way through an element, geometrically unless that starts at 0.
func (s Space) inside(i int, share float64) float64 {
	if i == 0 {
		return share * s.Edges[1]
	}
	return s.Edges[i] * math.Pow(s.Edges[i+1]/s.Edges[i], share)
}
