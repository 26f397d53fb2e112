package elements

import (
	"math"
	"sync"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/solve/latent"
)

// Claim is the operator ∫ ψ(u − y) μ(dy) of one measure on one element, with ψ = 1 below 0.
type Claim struct {
	// Own acts on the element itself, and Below on the profile from element First on.
	Own, Below dense.Matrix
	First      int
	// Ruin is the projection of μ(y > u).
	Ruin []float64
}

// negligibleMass is far below any probability that the mesh is refined for.
const negligibleMass = 1e-70

// Claims returns the operator of each measure on the i-th element.
//
// How two elements overlap is a polynomial in y, in three pieces. So a measure enters each piece only through its
// Legendre moments there, and atoms and narrow peaks are exact however wide the elements are.
func (s Space) Claims(i int, measures *latent.Measures, clock *budget.Clock) []Claim {
	a := newAssembly(s, measures, clock)
	rows, first, last := make([]dense.Matrix, measures.Count()), make([]int, measures.Count()), make([]int, measures.Count())
	for j := range i + 1 {
		inner, outer := s.Edges[i]-s.Edges[j], s.Edges[i+1]-s.Edges[j+1]
		corners := [4]float64{max(0, s.Edges[i]-s.Edges[j+1]), min(inner, outer), max(inner, outer), s.Edges[i+1] - s.Edges[j]}
		for piece := range 3 {
			a.eachBlock(i, j, corners[piece], corners[piece+1], func(measure int, block dense.Matrix) {
				if rows[measure].Data == nil {
					rows[measure] = dense.New(s.Terms, (i+1-j)*s.Terms)
					first[measure] = j
				}
				if j < i {
					last[measure] = j + 1
				}
				rows[measure].AddBlock(0, (j-first[measure])*s.Terms, 1, block)
			})
		}
	}
	claims, beyond := make([]Claim, measures.Count()), measures.Beyond(s.Width(i))
	for k, ruin := range a.ruin(i) {
		claims[k] = Claim{Own: dense.New(s.Terms, s.Terms), First: i, Ruin: ruin}
		claims[k].Own.AddBlock(0, 0, measures.Mass(k)-beyond[k], dense.Identity(s.Terms))
		if rows[k].Data != nil {
			claims[k].Own.AddBlock(0, 0, 1, rows[k].Columns((i-first[k])*s.Terms, s.Terms))
			claims[k].First = first[k]
			claims[k].Below = rows[k].Columns(0, max(0, last[k]-first[k])*s.Terms)
		}
	}
	return claims
}

type assembly struct {
	Space
	measures *latent.Measures
	rules    *rules
	// moments has a row for each measure, and overlaps one for each shift.
	moments, overlaps, block dense.Matrix
	basis, shares            []float64
	clock                    *budget.Clock
}

// rules holds the quadratures for one number of terms.
type rules struct {
	overlap, law, shifts numerics.Rule
	// toShares turns Legendre moments into the weights of the shifts.
	toShares dense.Matrix
}

var rulesByTerms = func() (all [MaxTerms + 1]func() *rules) {
	for terms := range all {
		all[terms] = sync.OnceValue(func() *rules { return newRules(terms) })
	}
	return all
}()

func newRules(terms int) *rules {
	r := &rules{numerics.Gauss(terms), numerics.Gauss(terms + 3), numerics.Gauss(2 * terms), dense.New(2*terms, 2*terms)}
	for k, node := range r.shifts.Nodes {
		row := r.toShares.Row(k)
		numerics.Legendre(row, node)
		for n := range row {
			row[n] *= r.shifts.Weights[k] * (float64(n) + 0.5)
		}
	}
	return r
}

func newAssembly(s Space, measures *latent.Measures, clock *budget.Clock) *assembly {
	p := s.Terms
	return &assembly{
		Space: s, measures: measures, rules: rulesByTerms[p](), clock: clock, basis: make([]float64, 2*p), shares: make([]float64, 2*p),
		moments: dense.New(measures.Count(), 2*p), overlaps: dense.New(2*p, p*p), block: dense.New(p, p),
	}
}

// eachBlock visits what the claims in (from, to] take from element j to element i.
//
// From 0 it integrates (overlap − overlap at 0)/y against y·μ(dy). The quadrature's error is then one in the mean claim,
// which is harmless, and not one in the mass, which would add up over millions of claims.
func (a *assembly) eachBlock(i, j int, from, to float64, visit func(measure int, block dense.Matrix)) {
	if from >= to || a.measures.Law.Between(from, to) < negligibleMass {
		return
	}
	least, most := math.MaxInt, 0
	a.measures.Nodes(a.rules.law, from, to, a.clock, func(y float64, first int, weights []float64) {
		numerics.Legendre(a.basis, 2*(y-from)/(to-from)-1)
		factor := 1.0
		if from == 0 {
			factor = y
		}
		for k, weight := range weights {
			dense.AddScaled(a.moments.Row(first+k), factor*weight, a.basis)
		}
		least, most = min(least, first), max(most, first+len(weights))
	})
	for k, node := range a.rules.shifts.Nodes {
		a.overlap(a.overlaps.Row(k), i, j, from+(to-from)*(1+node)/2, from == 0)
	}
	for measure := least; measure < most; measure++ {
		clear(a.shares)
		clear(a.block.Data)
		a.rules.toShares.AddApplied(a.shares, 1, a.moments.Row(measure))
		clear(a.moments.Row(measure))
		dense.Matrix{Rows: 1, Cols: len(a.block.Data), Data: a.block.Data}.AddProduct(1, dense.Matrix{Rows: 1, Cols: len(a.shares), Data: a.shares}, a.overlaps)
		visit(measure, a.block)
	}
	a.clock.TickProducts(len(a.overlaps.Data) * (2*a.Terms + 4 + max(0, most-least)))
}

// overlap projects the polynomials of element j, moved up by the shift, on element i.
func (a *assembly) overlap(block []float64, i, j int, shift float64, perShift bool) {
	var here, there [MaxTerms * MaxTerms]float64
	p := a.Terms
	// Positions are measured from the foot of element j, so that a narrow element far from 0 keeps its digits.
	foot := a.Edges[i] - a.Edges[j] - shift
	from, to := max(0, foot), min(a.Width(j), foot+a.Width(i))
	factor := max(0, to-from) / 2 / a.Width(i)
	var values [MaxTerms]float64
	for k, node := range a.rules.overlap.Nodes {
		v := from + (to-from)*(1+node)/2
		numerics.Legendre(there[k*p:][:p], 2*v/a.Width(j)-1)
		numerics.Legendre(values[:p], 2*(v-foot)/a.Width(i)-1)
		for m := range p {
			here[m*p+k] = float64(2*m+1) * factor * a.rules.overlap.Weights[k] * values[m]
		}
	}
	clear(block)
	if factor = 1; perShift {
		factor /= shift
		for m := 0; m < p && i == j; m++ {
			block[m*p+m] = -factor
		}
	}
	dense.Matrix{Rows: p, Cols: p, Data: block}.AddProduct(factor, dense.Matrix{Rows: p, Cols: p, Data: here[:p*p]}, dense.Matrix{Rows: p, Cols: p, Data: there[:p*p]})
}

func (a *assembly) ruin(i int) [][]float64 {
	projections := make([][]float64, a.measures.Count())
	for k, mass := range a.measures.Beyond(a.Edges[i+1]) {
		projections[k] = make([]float64, a.Terms)
		projections[k][0] = mass
	}
	basis, step := make([]float64, a.Terms+1), make([]float64, a.Terms)
	a.measures.Nodes(a.rules.law, a.Edges[i], a.Edges[i+1], a.clock, func(y float64, first int, weights []float64) { // each claim size adds a step
		numerics.Legendre(basis, a.position(i, y))
		step[0] = (y - a.Edges[i]) / a.Width(i)
		for m := 1; m < a.Terms; m++ {
			step[m] = (basis[m+1] - basis[m-1]) / 2
		}
		for k, weight := range weights {
			dense.AddScaled(projections[first+k], weight, step)
		}
	})
	return projections
}
