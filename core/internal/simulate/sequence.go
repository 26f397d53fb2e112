package simulate

import (
	"maps"
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
)

// sequence is a law with its dependence, cut into cells so that sums of its terms can be tilted.
// A dependent term is tilted through its innovation, with an eye to the terms that it will pull along.
type sequence struct {
	*cells
	dependence copulas.Sequence
	// The term that follows one in a cell, for an innovation in each cell: its value, and its own cell.
	nextValues [][]float64
	nextCells  [][]int
	// pairSums is the law of the sum of a pair, grouped: the growth of pairs needs nothing more.
	pairSums *cells
}

func newSequence(law *laws.Law, dependence copulas.Sequence, top, cellsPerUnit float64) *sequence {
	if dependence.Independent() {
		return &sequence{cells: newCells(law, int(cellsPerUnit*math.Log1p(math.Sqrt(top))), top, true)}
	}
	s := &sequence{cells: newCells(law, int(cellsPerUnit/2.5*math.Log1p(math.Sqrt(top))), top, false), dependence: dependence}
	for _, given := range s.centres {
		values, cells := make([]float64, len(s.centres)), make([]int, len(s.centres))
		for k, innovation := range s.centres {
			hazard := min(copulas.NextHazard(dependence.Copula, innovation, given), top+1)
			values[k], cells[k] = min(law.At(hazard), 1e250), s.holding(hazard)
		}
		s.nextValues, s.nextCells = append(s.nextValues, values), append(s.nextCells, cells)
	}
	if !dependence.Chain {
		s.groupPairSums(law.Typical())
	}
	return s
}

func (s *sequence) groupPairSums(typical float64) {
	groups := map[int]laws.Atom{}
	for i, first := range s.values {
		for k, second := range s.nextValues[i] {
			sum, mass := first+second, math.Exp(s.logMass[i]+s.logMass[k])
			if place := int(math.Log1p(sum/typical) / 0.015); mass > 1e-300 {
				group := groups[place]
				groups[place] = laws.Atom{At: group.At + (sum-group.At)*mass/(group.Mass+mass), Mass: group.Mass + mass}
			}
		}
	}
	s.pairSums = &cells{}
	for _, place := range slices.Sorted(maps.Keys(groups)) {
		s.pairSums.values, s.pairSums.logMass = append(s.pairSums.values, groups[place].At), append(s.pairSums.logMass, math.Log(groups[place].Mass))
	}
}

// tiltedSequence weights each term by e^(tilt·min(term, limit)). In a pair the limit is on the sum.
type tiltedSequence struct {
	*sequence
	tilt, limit float64
	// growth is the long-run logarithm of the mean weight per term.
	growth float64
	// outlook is, for a chain, the log of what the terms after one in each cell contribute.
	outlook []float64
	first   *cellTable
	later   []*cellTable
}

func (s *sequence) tilted(tilt, limit float64, clock *budget.Clock) *tiltedSequence {
	t := &tiltedSequence{sequence: s, tilt: tilt, limit: limit}
	n := len(s.values)
	switch {
	case s.dependence.Independent():
		t.growth = s.logMean(t.scores(s.values, 0))
		clock.Tick(n / 4)
	case !s.dependence.Chain:
		t.growth = s.pairSums.logMean(t.scores(s.pairSums.values, 0)) / 2
		clock.Tick(len(s.pairSums.values) / 4)
	default:
		t.outlook = make([]float64, n)
		for range 4 { // a few terms ahead: the true eigenvector of a sticky chain is all in its top cell
			outlook := make([]float64, n)
			for i := range outlook {
				outlook[i] = s.logMean(t.laterScores(i))
			}
			before := s.logMean(t.firstScores())
			t.outlook = outlook
			t.growth = s.logMean(t.firstScores()) - before
			clock.Tick(n * n / 4)
		}
	}
	return t
}

func (t *tiltedSequence) scores(values []float64, partner float64) []float64 {
	scores := make([]float64, len(values))
	for i, value := range values {
		if value += partner; value > t.limit {
			value = t.limit
		}
		scores[i] = t.tilt * value
	}
	return scores
}

func (t *tiltedSequence) firstScores() []float64 {
	scores := t.scores(t.values, 0)
	for i := range scores {
		if t.outlook != nil {
			scores[i] += t.outlook[i]
		} else if t.pairSums != nil {
			scores[i] = t.logMean(t.laterScores(i))
		}
	}
	return scores
}

func (t *tiltedSequence) laterScores(given int) []float64 {
	if t.outlook == nil {
		return t.scores(t.nextValues[given], t.values[given])
	}
	scores := t.scores(t.nextValues[given], 0)
	for k, cell := range t.nextCells[given] {
		scores[k] += t.outlook[cell]
	}
	return scores
}

// draw returns the hazard of the term at the index, given the hazard of the one before.
func (t *tiltedSequence) draw(stream *random.Stream, index int, previous float64) (hazard, logWeight float64) {
	if !t.dependence.Follows(index) {
		if t.first == nil {
			t.first = t.reweighted(t.firstScores(), 0)
		}
		return t.first.draw(stream)
	}
	if t.later == nil {
		t.later = make([]*cellTable, len(t.values))
	}
	given := t.holding(previous)
	if t.later[given] == nil {
		t.later[given] = t.reweighted(t.laterScores(given), 0)
	}
	innovation, logWeight := t.later[given].draw(stream)
	return numerics.Clamp(copulas.NextHazard(t.dependence.Copula, innovation, previous), 0, laws.MaxHazard), logWeight
}
