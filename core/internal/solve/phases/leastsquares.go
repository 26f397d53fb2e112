package phases

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/dense"
)

// leastSquares finds the combination of some rows that comes nearest a target, under linear constraints.
// gonum's QR takes none.
type leastSquares struct {
	// The rows are lower·orthonormal.
	orthonormal, lower dense.Matrix
	constraints        dense.Matrix
	// corrections holds the cheapest way to move each constraint, and coupling what that does to all of them.
	corrections dense.Matrix
	coupling    dense.LU
}

// newLeastSquares overwrites the rows.
func newLeastSquares(rows, constraints dense.Matrix) leastSquares {
	n := rows.Rows
	p := leastSquares{orthonormal: rows, lower: dense.New(n, n), constraints: constraints, corrections: dense.New(constraints.Rows, n)}
	for k := range n {
		row := rows.Row(k)
		p.strip(row, p.lower.Row(k)[:k])
		length := math.Sqrt(dense.Dot(row, row))
		p.lower.Add(k, k, length)
		floats.Scale(1/length, row)
	}
	coupling := dense.New(constraints.Rows, constraints.Rows)
	for c := range constraints.Rows {
		correction := p.corrections.Row(c)
		for k := range n {
			correction[k] = (constraints.At(c, k) - dense.Dot(p.lower.Row(k)[:k], correction)) / p.lower.At(k, k)
		}
		p.toCombination(correction)
		for d := range constraints.Rows {
			coupling.Add(d, c, dense.Dot(constraints.Row(d), correction))
		}
	}
	p.coupling = dense.Factor(coupling)
	return p
}

// strip moves a vector's parts along the first orthonormal rows into parts. It is Gram and Schmidt's, twice over for rounding.
func (p leastSquares) strip(vector, parts []float64) {
	for range 2 {
		for k := range parts {
			part := dense.Dot(p.orthonormal.Row(k), vector)
			parts[k] += part
			dense.AddScaled(vector, -part, p.orthonormal.Row(k))
		}
	}
}

// toCombination turns parts along the orthonormal rows into weights of the original ones.
func (p leastSquares) toCombination(parts []float64) {
	for k := len(parts) - 1; k >= 0; k-- {
		parts[k] /= p.lower.At(k, k)
		dense.AddScaled(parts, -parts[k], p.lower.Row(k)[:k])
	}
}

// solve returns the weights, and leaves the residual in the target.
func (p leastSquares) solve(target, wanted []float64) []float64 {
	weights, moved := make([]float64, p.lower.Rows), make([]float64, p.lower.Rows)
	p.strip(target, weights)
	p.toCombination(weights)
	for range 3 { // again for what rounding left
		missing := slices.Clone(wanted)
		p.constraints.AddApplied(missing, -1, weights)
		p.coupling.Solve(dense.Column(missing))
		for c, amount := range missing {
			dense.AddScaled(weights, amount, p.corrections.Row(c))
			dense.AddScaled(moved, amount, p.corrections.Row(c))
		}
	}
	for k, amount := range moved {
		for j, part := range p.lower.Row(k)[:k+1] {
			dense.AddScaled(target, -amount*part, p.orthonormal.Row(j))
		}
	}
	return weights
}
