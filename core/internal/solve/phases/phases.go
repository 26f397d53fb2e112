// Package phases says how a waiting time or a payment of any law enters the reserve's equation: as a few linear phases.
//
// A phase-type law has its own. Any other gets a matrix-exponential law with nearly its Laplace transform.
package phases

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/laws"
)

// Phases stands for some measures: the k-th has the mass Starts[k]·exp(Rates·x)·Ones beyond x.
type Phases struct {
	// Rates is upper triangular.
	Rates dense.Matrix
	// Exits is −Rates·Ones.
	Ones, Exits []float64
	Starts      [][]float64
	// Fitted is the number of phases that a fit chose, and 0 for a law's own.
	Fitted int
}

// Count is the number of phases.
func (p Phases) Count() int { return len(p.Ones) }

// Longest is the mean length of the slowest phase.
func (p Phases) Longest() (longest float64) {
	for k := range p.Count() {
		longest = max(longest, -1/p.Rates.At(k, k))
	}
	return longest
}

// Exponential is one phase.
func Exponential(rate float64) Phases {
	return Phases{Rates: dense.Column([]float64{-rate}), Ones: []float64{1}, Exits: []float64{rate}, Starts: [][]float64{{1}}}
}

// mostOwn is the number of phases beyond which a fit is the cheaper.
const mostOwn = 16

// own returns a law's phases, if they are few and never lead back.
func own(law *laws.Law) (p Phases, found bool) {
	stated := law.Phases()
	if stated == nil || len(stated.Start) > mostOwn {
		return p, false
	}
	n := len(stated.Start)
	p = Phases{Rates: dense.New(n, n), Ones: slices.Repeat([]float64{1}, n), Exits: make([]float64, n), Starts: [][]float64{stated.Start}}
	for i := range n {
		copy(p.Rates.Row(i), stated.Rates.RawRowView(i))
		if floats.Norm(p.Rates.Row(i)[:i], 1) > 0 {
			return p, false
		}
	}
	p.Rates.AddApplied(p.Exits, -1, p.Ones)
	return p, true
}

// Beside returns the phases of both, and the starts of each within those.
func Beside(a, b Phases) (both Phases, startsOfB [][]float64) {
	n := a.Count() + b.Count()
	both = Phases{Rates: dense.New(n, n), Ones: slices.Concat(a.Ones, b.Ones), Exits: slices.Concat(a.Exits, b.Exits)}
	both.Rates.AddBlock(0, 0, 1, a.Rates)
	both.Rates.AddBlock(a.Count(), a.Count(), 1, b.Rates)
	for _, start := range a.Starts {
		both.Starts = append(both.Starts, slices.Concat(start, make([]float64, b.Count())))
	}
	for _, start := range b.Starts {
		startsOfB = append(startsOfB, slices.Concat(make([]float64, a.Count()), start))
	}
	return both, startsOfB
}
