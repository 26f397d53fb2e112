package simulate

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/laws"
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
}

func newSequence(law *laws.Law, dependence copulas.Sequence, top float64) *sequence {
	if dependence.Independent() {
		return &sequence{cells: newCells(law, 512, top, true)}
	}
	s := &sequence{cells: newCells(law, 80, top, false), dependence: dependence}
	for _, given := range s.centres {
		values, cells := make([]float64, len(s.centres)), make([]int, len(s.centres))
		for k, innovation := range s.centres {
			hazard := min(copulas.NextHazard(dependence.Copula, innovation, given), top+1)
			values[k], cells[k] = min(law.At(hazard), 1e250), s.holding(hazard)
		}
		s.nextValues, s.nextCells = append(s.nextValues, values), append(s.nextCells, cells)
	}
	return s
}

// tiltedSequence weights each term by e^score(term).
type tiltedSequence struct {
	*sequence
	score func(float64) float64
	// growth is the long-run log E e^(Σ score) per term.
	growth float64
	// outlook is the log of what the terms after one in each cell contribute.
	outlook []float64
	first   *cellTable
	later   []*cellTable
}

func (s *sequence) tilted(score func(float64) float64, clock *budget.Clock) *tiltedSequence {
	n := len(s.values)
	t := &tiltedSequence{sequence: s, score: score, outlook: make([]float64, n)}
	if s.dependence.Independent() {
		t.growth = s.logMean(t.firstScores())
		clock.Tick(n / 4)
		return t
	}
	t.later = make([]*cellTable, n)
	rounds := 1
	if s.dependence.Chain {
		rounds = 6 // a few terms ahead: the true eigenvector of a sticky chain is all in its top cell
	}
	for range rounds {
		outlook := make([]float64, n)
		for i := range outlook {
			outlook[i] = s.logMean(t.laterScores(i))
		}
		before := s.logMean(t.firstScores())
		t.outlook = outlook
		t.growth = s.logMean(t.firstScores()) - before
		clock.Tick(n * n / 4)
	}
	if !s.dependence.Chain {
		t.growth = s.logMean(t.firstScores()) / 2
	}
	return t
}

func (t *tiltedSequence) firstScores() []float64 {
	scores := slices.Clone(t.outlook)
	for i, value := range t.values {
		scores[i] += t.score(value)
	}
	return scores
}

func (t *tiltedSequence) laterScores(given int) []float64 {
	scores := scoresOf(t.nextValues[given], t.score)
	if t.dependence.Chain {
		for k, cell := range t.nextCells[given] {
			scores[k] += t.outlook[cell]
		}
	}
	return scores
}

// draw returns the hazard of the term at the index, given the hazard of the one before.
func (t *tiltedSequence) draw(stream *random.Stream, index int, previous float64) (hazard, logWeight float64) {
	if !t.dependence.Follows(index) {
		if t.first == nil {
			t.first = t.tilt(t.firstScores(), 0)
		}
		return t.first.draw(stream)
	}
	given := t.holding(previous)
	if t.later[given] == nil {
		t.later[given] = t.tilt(t.laterScores(given), 0)
	}
	innovation, logWeight := t.later[given].draw(stream)
	return math.Min(copulas.NextHazard(t.dependence.Copula, innovation, previous), laws.MaxHazard), logWeight
}
