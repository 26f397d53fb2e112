package walk

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/dense"
)

// endless groups the levels into blocks so high that a step leaves a block only for a neighbour. The matrix G of
// first passage into the block below is then the same everywhere, and ψ in block n is Gⁿ⁺¹·1.
func (w *walk) endless(levels []int) []float64 {
	gaps, claims, ones := w.gaps.moves, w.claims.moves, w.ones()
	height := max(1, gaps[len(gaps)-1].spans-claims[0].spans, claims[len(claims)-1].spans-gaps[0].spans)
	states, size := len(ones), height*len(ones)
	w.clock.Reserve(12 * size * size)
	blocks := [3]dense.Matrix{dense.New(size, size), dense.New(size, size), dense.New(size, size)} // down, level and up
	for _, gap := range gaps {
		for _, claim := range claims {
			step := both(gap, claim)
			for level := range height {
				to := height + level + gap.spans - claim.spans
				blocks[to/height].AddBlock(level*states, to%height*states, 1, step)
			}
			w.clock.TickProducts((height + 2) * states * states)
		}
	}
	powers, values := []dense.Matrix{w.firstPassage(blocks[0], blocks[1], blocks[2])}, make([]float64, len(levels))
	after := func(_, level int) []float64 {
		if level < 0 {
			return ones
		}
		psi := dense.Column(slices.Repeat(ones, height))
		for k, count := 0, level/height+1; count > 0; k, count = k+1, count/2 {
			if k == len(powers) {
				w.clock.Reserve((12 + k) * size * size)
				powers = append(powers, w.product(powers[k-1], powers[k-1]))
			}
			if count%2 == 1 {
				psi = w.product(powers[k], psi)
			}
		}
		return psi.Data[level%height*states:][:states]
	}
	for i, level := range levels {
		values[i] = w.first(level, after)
	}
	return values
}

func (w *walk) product(a, b dense.Matrix) dense.Matrix {
	product := dense.New(a.Rows, b.Cols)
	product.AddProduct(1, a, b)
	w.clock.TickProducts(len(a.Data) * b.Cols)
	return product
}

// firstPassage is Latouche and Ramaswami's logarithmic reduction: each turn doubles the height that the paths may reach.
func (w *walk) firstPassage(down, stay, up dense.Matrix) dense.Matrix {
	const mostTurns = 60
	leave := func() {
		loop := dense.Identity(stay.Rows)
		loop.AddBlock(0, 0, -1, stay)
		lu := dense.Factor(loop)
		lu.Solve(down)
		lu.Solve(up)
		w.clock.TickProducts(3 * len(stay.Data) * stay.Rows)
	}
	leave()
	passage, climbed := down.Columns(0, down.Cols), up
	for range mostTurns {
		stay = w.product(up, down)
		stay.AddProduct(1, down, up)
		down = w.product(down, down)
		up = w.product(up, up)
		leave()
		gain := w.product(climbed, down)
		if floats.Add(passage.Data, gain.Data); floats.Norm(gain.Data, 1) <= 1e-18*floats.Norm(passage.Data, 1) {
			return passage
		}
		climbed = w.product(climbed, up)
	}
	floats.Scale(math.NaN(), passage.Data)
	return passage
}
