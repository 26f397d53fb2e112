package steering

import (
	"math"
	"sort"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/simulate/cells"
	"github.com/ruin-calculator/ruin/core/internal/simulate/guide"
)

// course is a guide with the proposals that follow from it, which are built as paths need them.
type course struct {
	*guide.Guide
	index        int
	claims, gaps proposals
}

// proposals are those of the claims, or of the gaps.
type proposals struct {
	*guide.Sequence
	chances func(time, node int, state guide.State) []float64
	// A term that follows another is drawn through its innovation, on cells of their own. next says where in the
	// sequence's cells it then falls, for each edge of the term before and each edge of the innovation.
	innovations *cells.Partition
	next        [][]guide.Place
	tables      [][]*proposal // by time, then node and state
}

// proposal is the law of one draw, at a time and a reserve of the guide's.
type proposal struct {
	cells.Table
	// large is the first cell in which a claim comes near the reserve.
	large int
}

// mostTables take about 60 MB. Beyond that all are dropped, and built again as needed.
const mostTables = 60_000

func newCourse(g *guide.Guide, index int, clock *budget.Clock) *course {
	return &course{g, index, newProposals(g.Claims, g.ClaimChances, g.Times(), clock), newProposals(g.Gaps, g.GapChances, g.Times(), clock)}
}

func newProposals(sequence *guide.Sequence, chances func(int, int, guide.State) []float64, times int, clock *budget.Clock) proposals {
	const innovationStep = 0.35 // in normal scores
	p := proposals{Sequence: sequence, chances: chances, tables: make([][]*proposal, times)}
	if sequence.Dependence.Independent() {
		return p
	}
	r := sequence.Resolution
	p.innovations = cells.Cut(laws.Exponential(1), cells.Resolution{
		Top: r.Top, Step: math.Inf(1), Unit: 1, ScoreStep: innovationStep, LowestScore: r.LowestScore, Latent: true,
	}, clock)
	centres := make([]float64, sequence.Cells.Len())
	for cell := range centres {
		centres[cell] = sequence.Cells.Centre(cell)
	}
	for _, given := range finiteEdges(sequence.Cells) {
		var row []guide.Place
		near := 0
		for _, innovation := range finiteEdges(p.innovations) {
			place := guide.Locate(centres, copulas.NextHazard(sequence.Dependence.Copula, innovation, given), near)
			row, near = append(row, place), place.Node
		}
		p.next = append(p.next, row)
		clock.Tick(4 * len(row))
	}
	return p
}

// finiteEdges moves the two outer edges into their cells.
func finiteEdges(p *cells.Partition) []float64 {
	const inset = 0.1
	last := p.Len() - 1
	return append(append([]float64{p.HazardIn(0, inset)}, p.Edges[1:last+1]...), p.HazardIn(last, 1-inset))
}

// cellsIn is the partition that a draw in the state is made on.
func (p *proposals) cellsIn(own int) *cells.Partition {
	if own > 0 {
		return p.innovations
	}
	return p.Cells
}

// proposalAt returns a proposal. Of the state, own is the part that belongs to this sequence.
func (s *Sampler) proposalAt(p *proposals, time, node int, state guide.State, own int) *proposal {
	c := s.course
	states := c.Claims.States() * c.Gaps.States()
	index := node*states + state.Claim*c.Gaps.States() + state.Gap
	if tables := p.tables[time]; tables != nil && tables[index] != nil {
		return tables[index]
	}
	if s.tables++; s.tables > mostTables {
		s.rates.dropTables()
		s.tables = 0
	}
	if p.tables[time] == nil {
		p.tables[time] = make([]*proposal, len(c.Reserves)*states)
	}
	made := &proposal{large: firstLarge(c.Claims.Cells, c.ExposedAt(node))}
	if chances := p.chances(time, node, state); own == 0 {
		made.Table = cells.NewTable(p.Cells, chances, nil)
	} else {
		p.follow(made, chances, own-1)
	}
	s.clock.Tick(p.cellsIn(own).Len() / 2)
	p.tables[time][index] = made
	return made
}

// firstLarge is the first cell whose claims may leave less of a reserve than the cell is wide.
func firstLarge(claims *cells.Partition, reserve float64) int {
	cell := sort.Search(claims.Len(), func(cell int) bool { return claims.Highs[cell] > reserve })
	for cell > 0 && 2*claims.Highs[cell-1]-claims.Lows[cell-1] > reserve {
		cell--
	}
	return cell
}

// fewValues is the most values for which the second claim of a pair is always drawn as a large one. Which value an
// innovation gives turns on the first claim more finely than a table knows it.
const fewValues = 6

// follow makes the proposal of an innovation, after a term in the given cell. Each cell is judged by its four
// corners, so that a step of the law cannot hide inside it.
func (p *proposals) follow(made *proposal, chances []float64, given int) {
	n := p.innovations.Len()
	atEdge := func(edge int) (sum float64) {
		for _, row := range p.next[given : given+2] {
			place := row[edge]
			sum += chances[place.Node]
			if place.Share > 0 {
				sum += place.Share * (chances[place.Node+1] - chances[place.Node])
			}
		}
		return sum
	}
	importances, slopes, bottom := make([]float64, n), make([]float64, n), atEdge(0)
	for cell := range n {
		top := atEdge(cell + 1)
		importances[cell], slopes[cell], bottom = bottom+top, cells.Slope(bottom, top), top
	}
	made.Table = cells.NewTable(p.innovations, importances, slopes)
	if p.Law.Listed() && len(p.Law.Atoms) <= fewValues && !p.Remembers(given+1) {
		made.large = 0
		return
	}
	if made.large == p.Cells.Len() {
		made.large = n
		return
	}
	made.large = sort.Search(n, func(cell int) bool {
		return max(p.next[given][cell+1].Node, p.next[given+1][cell+1].Node)+1 >= made.large
	})
}

// blend is the mixture of the proposals at the nodes around a particle, each in proportion to its nearness. A draw is
// weighted by the whole mixture (the balance heuristic), so whatever one of them sees is covered.
type blend struct {
	parts  [4]*proposal
	shares [4]float64
	n      int
}

func (s *Sampler) blendAt(b *blend, p *proposals, at *particle, own int) {
	b.n = 0
	for later, timeShare := range [2]float64{1 - at.when.Share, at.when.Share} {
		for higher, reserveShare := range [2]float64{1 - at.where.Share, at.where.Share} {
			if share := timeShare * reserveShare; share > 0 {
				b.parts[b.n], b.shares[b.n] = s.proposalAt(p, at.when.Node+later, at.where.Node+higher, at.state, own), share
				b.n++
			}
		}
	}
}

func (b *blend) pick(uniform float64) *proposal {
	for i := range b.n - 1 {
		if uniform -= b.shares[i]; uniform < 0 {
			return b.parts[i]
		}
	}
	return b.parts[b.n-1]
}

func (b *blend) density(cell int, share float64) (sum float64) {
	for i, part := range b.parts[:b.n] {
		sum += b.shares[i] * part.Density(cell, share)
	}
	return sum
}

func (b *blend) tail(cell int) (sum float64) {
	for i, part := range b.parts[:b.n] {
		sum += b.shares[i] * part.Tail(cell)
	}
	return sum
}

// remember returns a sequence's state after a term with the given hazard, which was drawn in the given cell.
func (p *proposals) remember(own, cell int, hazard float64) int {
	switch {
	case !p.Remembers(own):
		return 0
	case own == 0 && cell >= 0:
		return 1 + cell
	}
	return 1 + p.Cells.Holding(hazard)
}
