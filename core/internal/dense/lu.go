package dense

import "math"

// LU is a factorisation with partial pivoting. A singular matrix gives values that are not finite.
type LU struct {
	factors Matrix
	pivots  []int
}

// Factor overwrites a square matrix with its factors.
func Factor(m Matrix) LU { return factor(m, true) }

// FactorInOrder exchanges no rows, so that those with tiny solutions are not mixed with the others.
// It is for a matrix whose symmetric part is positive.
func FactorInOrder(m Matrix) LU { return factor(m, false) }

// panelWidth columns are factorised before the rest is updated, in one pass.
const panelWidth = 8

func factor(m Matrix, pivoting bool) LU {
	n, lu := m.Rows, LU{m, make([]int, m.Rows)}
	for first := 0; first < n; first += panelWidth {
		end := min(first+panelWidth, n)
		for k := first; k < end; k++ {
			lu.pivots[k] = k
			for i := k + 1; i < n && pivoting; i++ {
				if math.Abs(m.At(i, k)) > math.Abs(m.At(lu.pivots[k], k)) {
					lu.pivots[k] = i
				}
			}
			m.swap(k, lu.pivots[k])
			for i, top := k+1, m.Row(k); i < n; i++ {
				if row := m.Row(i); row[k] != 0 {
					row[k] /= top[k]
					AddScaled(row[k+1:], -row[k], top[k+1:end])
				}
			}
		}
		rest, i := m.Data[first*n+end:], first+1
		for ; end < n && (i < end || (n-i)%2 == 1); i++ {
			addCombination(m.Row(i)[end:], -1, m.Row(i)[first:min(i, end)], rest, n)
		}
		for ; end < n && i < n; i += 2 {
			addTwoCombinations(m.Row(i)[end:], m.Row(i + 1)[end:], -1, m.Row(i)[first:end], m.Row(i + 1)[first:end], rest, n)
		}
	}
	return lu
}

func (m Matrix) swap(i, j int) {
	if i == j {
		return
	}
	for k, a, b := 0, m.Row(i), m.Row(j); k < m.Cols; k++ {
		a[k], b[k] = b[k], a[k]
	}
}

// Solve overwrites the right-hand sides with the solutions.
func (lu LU) Solve(b Matrix) {
	n := lu.factors.Rows
	for k, pivot := range lu.pivots {
		b.swap(k, pivot)
	}
	// Rows go in pairs, which take out the rows before them together.
	eliminate := func(i, other, first, count int) {
		weights, others := lu.factors.Row(i)[first:][:count], lu.factors.Row(other)[first:][:count]
		switch {
		case b.Cols == 1 && other != i:
			b.Data[other] -= Dot(others, b.Data[first:])
			fallthrough
		case b.Cols == 1:
			b.Data[i] -= Dot(weights, b.Data[first:])
		case other == i:
			addCombination(b.Row(i), -1, weights, b.Data[first*b.Cols:], b.Cols)
		default:
			addTwoCombinations(b.Row(i), b.Row(other), -1, weights, others, b.Data[first*b.Cols:], b.Cols)
		}
	}
	for i := 0; i < n; i += 2 {
		if eliminate(i, min(i+1, n-1), 0, i); i+1 < n {
			AddScaled(b.Row(i+1), -lu.factors.At(i+1, i), b.Row(i))
		}
	}
	divide := func(i int) {
		for k, row := 0, b.Row(i); k < len(row); k++ {
			row[k] /= lu.factors.At(i, i)
		}
	}
	for i := n - 1; i >= 0; i -= 2 {
		eliminate(i, max(i-1, 0), i+1, n-1-i)
		if divide(i); i > 0 {
			AddScaled(b.Row(i-1), -lu.factors.At(i-1, i), b.Row(i))
			divide(i - 1)
		}
	}
}

// Inverse overwrites a square matrix, and returns its inverse.
func Inverse(m Matrix) Matrix {
	inverse := Identity(m.Rows)
	Factor(m).Solve(inverse)
	return inverse
}
