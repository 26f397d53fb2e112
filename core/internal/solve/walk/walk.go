// Package walk solves models whose claims and gaps each take a list of values, on one lattice and with no interest.
// The reserve is then a random walk from claim to claim, and ψ a staircase. Either sequence may be dependent.
package walk

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/latent"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// longestMove limits a claim, or the income of a gap, in spans.
const longestMove = 2000

// spanOf is the lattice of the claims and of the income of the gaps, or 0.
func spanOf(m *scenario.Continuous) float64 {
	var amounts []float64
	for _, atom := range m.Claims.Atoms {
		amounts = append(amounts, atom.At)
	}
	for _, atom := range slices.Concat(m.Arrivals.Gap.Atoms, m.Arrivals.FirstGap.Atoms) {
		amounts = append(amounts, m.Premium.Linear*atom.At)
	}
	slices.Sort(amounts)
	return numerics.CommonSpan(amounts, amounts[len(amounts)-1]/longestMove)
}

// Covers reports whether the scenario is such a walk.
func Covers(s *scenario.Scenario) bool {
	m := s.Continuous
	if m.Arrivals.Gap == nil || m.Premium.Linear <= 0 {
		return false
	}
	return m.Claims.Listed() && m.Arrivals.Gap.Listed() && m.Arrivals.FirstGap.Listed() && (s.Infinite() || m.Arrivals.Gap.Low > 0) && spanOf(m) > 0
}

// move is one value of a claim or a gap, in spans. Its matrix takes the expectations after it to those after the term before.
type move struct {
	spans int
	dense.Matrix
}

// side is the claims or the gaps.
type side struct {
	// firsts has matrices of one row, for the start of the sequence.
	moves, firsts []move
	ones          []float64
}

func newSide(dependence copulas.Sequence, law, first *laws.Law, perSpan float64, r latent.Resolution, clock *budget.Clock) side {
	sequence := latent.New(dependence, r, clock, law, first)
	start := dense.Matrix{Rows: 1, Cols: sequence.States(), Data: sequence.Start}
	return side{movesOf(sequence, sequence.Mix, law, perSpan, clock), movesOf(sequence, start, first, perSpan, clock), sequence.Ones}
}

func movesOf(sequence *latent.Sequence, before dense.Matrix, law *laws.Law, perSpan float64, clock *budget.Clock) (moves []move) {
	measures, n := sequence.Split(law), sequence.States()
	clock.Reserve(len(law.Atoms) * n * n)
	for _, atom := range law.Atoms {
		masses, terms := make([]float64, measures.Count()), dense.New(n, n)
		measures.Nodes(numerics.Rule{}, math.Nextafter(atom.At, math.Inf(-1)), atom.At, clock, func(_ float64, first int, weights []float64) {
			copy(masses[first:], weights)
		})
		for _, term := range sequence.Terms {
			terms.Add(term.Before, term.After, term.Factor*masses[term.Measure])
		}
		m := move{int(math.Round(atom.At / perSpan)), dense.New(before.Rows, n)}
		m.AddProduct(1, before, terms)
		moves = append(moves, m)
		clock.TickProducts(n * n * n)
	}
	return moves
}

// walk is one resolution of both sides. A state is a state of the gaps with one of the claims, the latter counting faster.
type walk struct {
	gaps, claims side
	clock        *budget.Clock
}

func (w *walk) ones() (ones []float64) {
	for _, gap := range w.gaps.ones {
		for _, claim := range w.claims.ones {
			ones = append(ones, gap*claim)
		}
	}
	return ones
}

// both is the matrix of a gap and then a claim.
func both(gap, claim move) dense.Matrix {
	product := dense.New(gap.Rows*claim.Rows, gap.Cols*claim.Cols)
	for i := range gap.Rows {
		for j, factor := range gap.Row(i) {
			product.AddBlock(i*claim.Rows, j*claim.Cols, factor, claim.Matrix)
		}
	}
	return product
}

// first is ψ at a level, given the expectations after the first claim: nil past the horizon.
func (w *walk) first(level int, after func(earned, level int) []float64) float64 {
	psi := []float64{0}
	for _, gap := range w.gaps.firsts {
		for _, claim := range w.claims.firsts {
			if next := after(gap.spans, level+gap.spans-claim.spans); next != nil {
				both(gap, claim).AddApplied(psi, 1, next)
			}
		}
	}
	return psi[0]
}

const (
	solverName = "random walk"
	// roundingError is the relative error of an exact walk.
	roundingError = 1e-9
	copulaLevels  = 8
	// A sum of signed terms cannot be trusted to vanish.
	leastDependent = 1e-200
	// mostLevels keeps a level exact in float64.
	mostLevels = 1e15
)

// Solve is exact for independent terms, and otherwise refines the copulas.
func Solve(s *scenario.Scenario, goal refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	m, span := s.Continuous, spanOf(s.Continuous)
	levels := make([]int, len(s.Capitals))
	for i, capital := range s.Capitals {
		if capital/span > mostLevels {
			return
		}
		levels[i] = int(math.Floor(capital / span * (1 + 1e-12)))
	}
	refined := refine.Sequence{Solver: solverName, Target: refine.FourDigits, Answers: answers}
	least := 1e-3
	for level := range copulaLevels {
		depth := min(math.Log(float64(1+slices.Max(levels))/least), 40) + float64(level)
		r := latent.Resolution{Level: level, Lower: depth, Upper: 4 + 2*float64(level)} // short gaps and large claims do the harm
		w := &walk{gaps: newSide(m.Arrivals.Dependence, m.Arrivals.Gap, m.Arrivals.FirstGap, span/m.Premium.Linear, r, clock), clock: clock}
		r.Lower, r.Upper = r.Upper, r.Lower
		w.claims = newSide(m.Dependence, m.Claims, m.Claims, span, r, clock)
		var values []float64
		if s.Infinite() {
			values = w.endless(levels)
		} else {
			values = w.finite(levels, math.Floor(arrivals.Reach(s.Horizon)*m.Premium.Linear/span))
		}
		rounding := roundingError * (1 + 1e-5*float64(slices.Max(levels)))
		if s.Infinite() { // a thin loading magnifies it
			rounding *= 1 + 1e-5/scenario.Loading(m.Premium.Linear, m.ExpectedClaims())
		}
		if m.Dependence.Independent() && m.Arrivals.Dependence.Independent() {
			for i, value := range values {
				answers[i] = refine.Answer{Value: value, Error: max(rounding*value, refine.Smallest), Solver: solverName, Accurate: rounding <= refine.FourDigits}
			}
			return
		}
		for i, value := range values {
			if least = min(least, max(math.Abs(value), leastDependent)); value < leastDependent {
				values[i] = math.NaN()
			}
		}
		read := func(i int) refine.Reading {
			return refine.Reading{Value: values[i], Class: refine.Smooth, Unseen: refine.Unseen{Rounding: rounding * values[i]}}
		}
		if refined.Add(read) || refined.Meets(goal, clock.Work()) {
			return
		}
	}
}
