package solve

import (
	"github.com/ruin-calculator/ruin/core/internal/budget"
)

// A time step combines eight implicit Euler steps of one length, so one factorisation serves all. With this
// length the rational approximation of e^z has order 7 and is L-stable (Nørsett's restricted Padé approximant).
const (
	stages      = 8
	stageLength = 0.17
)

// stageWeights expands e^z = w·Σ Lₖ(1/γ)·(1 − w)ᵏ, for w = 1/(1 − γz) and Laguerre's Lₖ, in powers of w.
var stageWeights = func() (weights [stages]float64) {
	previous, laguerre := 0.0, 1.0
	for k := range stages {
		term := laguerre
		for j := range k + 1 {
			weights[j] += term
			term *= -float64(k-j) / float64(j+1)
		}
		n := float64(k)
		previous, laguerre = laguerre, ((2*n+1-1/stageLength)*laguerre-n*previous)/(n+1)
	}
	return weights
}()

// evolve solves y′ = A·y + b from y = 0. The factors keep the Hessenberg shape, which a general LU would not use;
// the operator is dissipative, so they need no pivoting.
func (a lowerRows) evolve(b []float64, horizon float64, steps int, clock *budget.Clock) []float64 {
	length := stageLength * horizon / float64(steps)
	lu, starts := make(lowerRows, len(a)), make([]int, len(a))
	for r, source := range a {
		row := make([]float64, len(source))
		for k, entry := range source {
			row[k] = -length * entry
		}
		row[r]++
		for row[starts[r]] == 0 {
			starts[r]++
		}
		for k := starts[r]; k < r; k++ {
			row[k] /= lu[k][k]
			for n, upper := range lu[k][k+1:] {
				row[k+1+n] -= row[k] * upper
			}
		}
		lu[r] = row
		clock.Tick((r - starts[r]) / 2)
	}
	y, stage := make([]float64, len(b)), make([]float64, len(b))
	for range steps {
		copy(stage, y)
		clear(y)
		for _, weight := range stageWeights {
			for r, row := range lu {
				stage[r] += length*b[r] - dot(row[starts[r]:r], stage[starts[r]:r])
				clock.Tick(1 + (r-starts[r])/50)
			}
			for r := len(lu) - 1; r >= 0; r-- {
				row := lu[r]
				stage[r] = (stage[r] - dot(row[r+1:], stage[r+1:len(row)])) / row[r]
				y[r] += weight * stage[r]
			}
		}
	}
	return y
}

// dot is unrolled because each turn of a loop goes through a jump table under wasm.
func dot(a, b []float64) float64 {
	var even, odd float64
	b = b[:len(a)]
	for len(a) >= 8 && len(b) >= 8 {
		even += a[0]*b[0] + a[2]*b[2] + (a[4]*b[4] + a[6]*b[6])
		odd += a[1]*b[1] + a[3]*b[3] + (a[5]*b[5] + a[7]*b[7])
		a, b = a[8:], b[8:]
	}
	for i, x := range a {
		even += x * b[i]
	}
	return even + odd
}
