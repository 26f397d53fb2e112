package simulate

import (
	"math"
	"slices"
	"sort"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
)

// cells partitions the hazard of a law. Tilting reweights whole cells and keeps the law within each, so it works
// for every law, and its weights are exact however roughly the tilt was chosen.
type cells struct {
	edges   []float64 // the last is +Inf
	logMass []float64
	share   []float64 // of the tail from a cell's start that lies in the cell
	centres []float64
	values  []float64
}

// newCells spaces about count cells up to a hazard, closely at both ends of the law. Atoms get edges; with merge
// they also get a single cell.
func newCells(law *laws.Law, count int, top float64, merge bool) *cells {
	var marks []float64
	for i := 1; i <= count; i++ {
		root := math.Expm1(math.Log1p(math.Sqrt(top)) * float64(i) / float64(count))
		marks = append(marks, root*root)
	}
	atoms := law.AtomsIn(math.Inf(-1), law.Quantile(top))
	for _, atom := range atoms[max(0, len(atoms)-count/4):] {
		marks = append(marks, law.Hazard(atom.At), law.Hazard(math.Nextafter(atom.At, math.Inf(-1))))
	}
	marks = slices.DeleteFunc(marks, func(hazard float64) bool { return hazard > top*1.001 })
	c := &cells{edges: []float64{0}}
	for _, edge := range numerics.Edges(0, math.Inf(1), marks)[1:] {
		from := c.edges[len(c.edges)-1]
		if edge-from < 1e-9*from {
			continue
		}
		centre := from + 1
		if width := edge - from; !math.IsInf(edge, 1) {
			centre -= width / math.Expm1(width)
		}
		value := min(law.At(centre), 1e250)
		if merge && len(c.values) > 0 && value == c.values[len(c.values)-1] {
			c.edges[len(c.edges)-1] = edge
			continue
		}
		c.edges, c.centres, c.values = append(c.edges, edge), append(c.centres, centre), append(c.values, value)
	}
	for i := range c.values {
		c.share = append(c.share, -math.Expm1(c.edges[i]-c.edges[i+1]))
		c.logMass = append(c.logMass, math.Log(c.share[i])-c.edges[i])
	}
	return c
}

func (c *cells) holding(hazard float64) int {
	return max(0, sort.SearchFloat64s(c.edges, hazard)-1)
}

// logMean is log E e^score, and leaves each cell's share of it in scores.
func (c *cells) logMean(scores []float64) float64 {
	top := math.Inf(-1)
	for i := range scores {
		if scores[i] += c.logMass[i]; scores[i] > top {
			top = scores[i]
		}
	}
	sum := 0.0
	for i, score := range scores {
		scores[i] = 0
		if score > top-40 {
			scores[i] = numerics.Exp(score - top)
			sum += scores[i]
		}
	}
	for i := range scores {
		scores[i] /= sum
	}
	return top + math.Log(sum)
}

// cellTable draws hazards from tilted cells.
type cellTable struct {
	cells           *cells
	alias           random.Alias
	logWeights      []float64
	logTotal, total float64
}

// reweighted multiplies each cell by e^score, and overwrites scores. A share of the natural law is mixed in, and no cell
// is starved altogether.
func (c *cells) reweighted(scores []float64, natural float64) *cellTable {
	t := &cellTable{cells: c, logTotal: c.logMean(scores), logWeights: make([]float64, len(scores))}
	t.total = math.Exp(t.logTotal)
	natural = max(natural, 1e-9)
	for i := range scores {
		scores[i] = (1-natural)*scores[i] + natural*numerics.Exp(c.logMass[i])
		t.logWeights[i] = c.logMass[i] - numerics.Log(scores[i])
	}
	t.alias = random.NewAlias(scores)
	return t
}

func (t *cellTable) drawCell(stream *random.Stream) (cell int, hazard float64) {
	cell = t.alias.Draw(stream)
	return cell, t.cells.edges[cell] - numerics.Log1p(-stream.Uniform()*t.cells.share[cell])
}

func (t *cellTable) draw(stream *random.Stream) (hazard, logWeight float64) {
	cell, hazard := t.drawCell(stream)
	return hazard, t.logWeights[cell]
}

func scoresOf(values []float64, score func(float64) float64) []float64 {
	scores := make([]float64, len(values))
	for i, value := range values {
		scores[i] = score(value)
	}
	return scores
}
