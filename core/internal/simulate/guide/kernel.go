package guide

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/simulate/cells"
)

// kernel is the law of the next claim or gap, or of the sum of the next few, on cells.
//
// It depends on a state. That is 0 for a term that starts afresh, and otherwise one more than the cell of the term before.
type kernel struct {
	// The values of the cells are taken less the centre, which is 0 for a single term.
	centre             float64
	lows, means, highs []float64
	rows               [][]float64 // the masses of the cells, by state
	// memory is the state after each cell, where the next term depends on this one.
	memory []int
	chain  bool
}

func (k *kernel) remembers(state int) bool { return k.memory != nil && (state == 0 || k.chain) }

// memoryIn is the memory of a term that is drawn in the state, or nil.
func (k *kernel) memoryIn(state int) []int {
	if k.remembers(state) {
		return k.memory
	}
	return nil
}

// Sequence is the claims or the gaps, as a Markov chain on cells.
type Sequence struct {
	Law        *laws.Law
	Dependence copulas.Sequence
	Cells      *cells.Partition
	Resolution cells.Resolution
	single     *kernel
	// blocks[b] is the sum of blockRatio^b terms. Those shorter than the base are nil, and only the base has a row for each state.
	blocks []*kernel
	base   int
}

func newSequence(law *laws.Law, dependence copulas.Sequence, r cells.Resolution, clock *budget.Clock) *Sequence {
	s := &Sequence{Law: law, Dependence: dependence, Cells: cells.Cut(law, r, clock), Resolution: r}
	p := s.Cells
	s.single = &kernel{lows: p.Lows, means: p.Means, highs: p.Highs, rows: [][]float64{p.Masses}, chain: dependence.Chain}
	s.blocks = []*kernel{s.single}
	if dependence.Independent() {
		return s
	}
	for given := range p.Len() {
		s.single.rows, s.single.memory = append(s.single.rows, s.following(given)), append(s.single.memory, given+1)
		clock.Tick(4 * len(withinCell.Nodes) * p.Len())
	}
	if dependence.Chain && dependence.Tau > 0 {
		s.restoreMemory()
	}
	return s
}

var (
	withinCell  = numerics.Gauss(4)
	innovations = numerics.Hermite(9)
)

// following is the law of the term after one in a cell.
func (s *Sequence) following(given int) []float64 {
	p := s.Cells
	row := make([]float64, p.Len())
	withinCell.Each(0, 1, func(share, weight float64) {
		survival, above := math.Exp(-p.HazardIn(given, share)), 1.0
		for cell := range row {
			next := min(above, copulas.Exceed(s.Dependence.Copula, math.Exp(-p.Edges[cell+1]), survival))
			row[cell] += weight * (above - next)
			above = next
		}
	})
	return row
}

// restoreMemory undoes what the cells add to a chain's steps, since a term that crosses an edge is taken to be anywhere in
// its new cell. It lowers the flow between neighbours until the mean square step, in normal scores, is the true one.
// Both directions are lowered alike, which keeps the law of a term.
func (s *Sequence) restoreMemory() {
	const leastKept = 0.02
	p, rows := s.Cells, s.single.rows[1:]
	scores, kept := make([]float64, p.Len()), make([]float64, p.Len())
	for cell := range scores {
		scores[cell] = numerics.NormalAtHazard(p.Centre(cell))
	}
	for cell, row := range rows {
		excess, neighbours := 0.0, 0.0
		for next, mass := range row {
			step := scores[next] - scores[cell]
			square := mass * step * step
			excess += square
			neighbours += square * numerics.Indicator(next == cell-1 || next == cell+1)
		}
		for i, innovation := range innovations.Nodes {
			next := copulas.NextHazard(s.Dependence.Copula, -math.Log(numerics.NormalSurvival(innovation)), p.Centre(cell))
			excess -= innovations.Weights[i] * math.Pow(numerics.NormalAtHazard(next)-scores[cell], 2)
		}
		if kept[cell] = 1; excess > 0 && neighbours > 0 {
			kept[cell] = max(1-excess/neighbours, leastKept)
		}
	}
	for cell := 1; cell < len(rows); cell++ {
		held := 1 - (kept[cell-1]+kept[cell])/2
		for _, move := range [2][2]int{{cell - 1, cell}, {cell, cell - 1}} {
			row := rows[move[0]]
			row[move[0]] += held * row[move[1]]
			row[move[1]] *= 1 - held
		}
	}
}

// States is the number of states.
func (s *Sequence) States() int { return len(s.single.rows) }

// Remembers reports whether a term that is drawn in the state has a bearing on the next.
func (s *Sequence) Remembers(state int) bool { return s.single.remembers(state) }

// first is the kernel of a first term with a law of its own.
func (s *Sequence) first(p *cells.Partition) *kernel {
	k := &kernel{lows: p.Lows, means: p.Means, highs: p.Highs, rows: [][]float64{p.Masses}}
	if s.single.memory != nil {
		for cell := range p.Len() {
			k.memory = append(k.memory, 1+s.Cells.Holding(p.Centre(cell)))
		}
	}
	return k
}

func dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for len(a) >= 4 && len(b) >= 4 { // unrolled, because each turn of a loop goes through a jump table under wasm
		sum += a[0]*b[0] + a[1]*b[1] + a[2]*b[2] + a[3]*b[3]
		a, b = a[4:], b[4:]
	}
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
