package solve

import (
	"math"
	"sort"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// elements is a discontinuous Galerkin space: Legendre polynomials on each element of a mesh.
type elements struct {
	edges []float64
	terms int
	rule  numerics.Rule
}

func (e elements) count() int          { return len(e.edges) - 1 }
func (e elements) size() int           { return e.count() * e.terms }
func (e elements) width(i int) float64 { return e.edges[i+1] - e.edges[i] }

// lowerRows is a block lower Hessenberg matrix: each row ends with the block right of the diagonal.
type lowerRows [][]float64

func (e elements) newMatrix() lowerRows {
	rows := make(lowerRows, e.size())
	for r := range rows {
		rows[r] = make([]float64, min((r/e.terms+2)*e.terms, e.size()))
	}
	return rows
}

// at evaluates a solution at u, from the right of an edge, where the information comes from.
func (e elements) at(solution []float64, u float64) (value float64) {
	i := sort.Search(e.count()-1, func(i int) bool { return e.edges[i+1] > u })
	basis := make([]float64, e.terms)
	numerics.Legendre(basis, 2*(u-e.edges[i])/e.width(i)-1)
	for n, p := range basis {
		value += solution[i*e.terms+n] * p
	}
	return value
}

// transport is the operator (c + ru)·∂ᵤ − λ, with upwind fluxes and nothing flowing in at the top.
func (e elements) transport(premium, interest, rate float64) lowerRows {
	a := e.newMatrix()
	basis, slopes := make([]float64, e.terms), make([]float64, e.terms)
	for i := range e.count() {
		base, width := i*e.terms, e.width(i)
		e.rule.Each(-1, 1, func(z, weight float64) {
			numerics.Legendre(basis, z)
			for n := 1; n < e.terms; n++ {
				slopes[n] = z*slopes[n-1] + float64(n)*basis[n-1]
			}
			speed := premium + interest*(e.edges[i]+width*(1+z)/2)
			for m := range e.terms {
				for n := range e.terms {
					a[base+m][base+n] += float64(2*m+1) / width * weight * speed * basis[m] * slopes[n]
				}
			}
		})
		for m := range e.terms {
			flux := float64(2*m+1) / width * (premium + interest*e.edges[i+1])
			a[base+m][base+m] -= rate
			for n := range e.terms {
				a[base+m][base+n] -= flux
				if i+1 < e.count() {
					a[base+m][base+e.terms+n] += flux * float64(1-2*(n%2))
				}
			}
		}
	}
	return a
}

// source projects λ·P(X > u).
func (e elements) source(claims *laws.Law, rate float64) []float64 {
	b, basis := make([]float64, e.size()), make([]float64, e.terms+1)
	for i := range e.count() {
		from, to := e.edges[i], e.edges[i+1]
		b[i*e.terms] = rate * claims.Survival(to)
		claims.Nodes(e.rule, from, to, func(x, weight float64) { // each claim size adds a step
			z := 2*(x-from)/(to-from) - 1
			numerics.Legendre(basis, z)
			b[i*e.terms] += rate * weight * (z + 1) / 2
			for m := 1; m < e.terms; m++ {
				b[i*e.terms+m] += rate * weight * (basis[m+1] - basis[m-1]) / 2
			}
		})
	}
	return b
}

// addClaims adds the operator λ·∫ ψ(u − y) dB(y).
//
// How two elements overlap is a polynomial in y, in three pieces. So the law enters each piece only through its
// Legendre moments there, and atoms and narrow peaks are exact however wide the elements are.
func (e elements) addClaims(a lowerRows, claims *laws.Law, rate float64, clock *budget.Clock) {
	shifts := numerics.Gauss(2 * e.terms)
	lawRule := numerics.Gauss(e.terms + 3)
	moments, basis := make([]float64, 2*e.terms), make([]float64, 2*e.terms)
	for i := range e.count() {
		for j := range i + 1 {
			inner, outer := e.edges[i]-e.edges[j], e.edges[i+1]-e.edges[j+1]
			corners := [4]float64{max(0, e.edges[i]-e.edges[j+1]), min(inner, outer), max(inner, outer), e.edges[i+1] - e.edges[j]}
			for piece := range 3 {
				from, to := corners[piece], corners[piece+1]
				if from >= to || claims.Between(from, to) < 1e-290 {
					continue
				}
				clear(moments)
				claims.Nodes(lawRule, from, to, func(y, weight float64) {
					numerics.Legendre(basis, 2*(y-from)/(to-from)-1)
					for k, p := range basis {
						moments[k] += weight * p * (float64(k) + 0.5)
					}
					clock.Tick(2)
				})
				shifts.Each(-1, 1, func(z, weight float64) {
					numerics.Legendre(basis, z)
					share := 0.0
					for k, p := range basis {
						share += moments[k] * p
					}
					e.addOverlap(a, i, j, from+(to-from)*(1+z)/2, rate*weight*share)
				})
				clock.Tick(e.terms * e.terms * e.terms * e.terms / 10)
			}
		}
	}
	for r := range a {
		a[r][r] += rate * claims.CDF(0)
	}
}

func (e elements) addOverlap(a lowerRows, i, j int, shift, weight float64) {
	var here, there [maxTerms]float64
	from, to := max(e.edges[j], e.edges[i]-shift), min(e.edges[j+1], e.edges[i+1]-shift)
	weight *= max(0, to-from) / 2 / e.width(i)
	for k, node := range e.rule.Nodes {
		v := from + (to-from)*(1+node)/2
		numerics.Legendre(here[:e.terms], 2*(v+shift-e.edges[i])/e.width(i)-1)
		numerics.Legendre(there[:e.terms], 2*(v-e.edges[j])/e.width(j)-1)
		for m, p := range here[:e.terms] {
			factor, row := float64(2*m+1)*weight*e.rule.Weights[k]*p, a[i*e.terms+m][j*e.terms:][:e.terms]
			for n := range row {
				row[n] += factor * there[n]
			}
		}
	}
}

// roughness is the size of an element's two highest terms, and its mean.
func (e elements) roughness(solution []float64, i int) (top, mean float64) {
	terms := solution[i*e.terms:][:e.terms]
	return math.Abs(terms[e.terms-1]) + math.Abs(terms[e.terms-2])/4, math.Abs(terms[0])
}
