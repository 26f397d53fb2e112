package steering

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/simulate/cells"
)

// aim is what belongs to one capital.
type aim struct {
	capital, guess float64
	rates          cells.Table
	control        control
	// found is what a few pilot paths gave, or 0 while they run.
	found   float64
	starts  []float64 // the guess, by course
	chances []float64 // the guess, by the cell of a random rate
	// These are by course, and found when first needed.
	firstGaps []*cells.Table
	exits     []float64
}

func (s *Sampler) aimAt(capital float64) *aim {
	if known := s.aims[capital]; known != nil {
		return known
	}
	r := s.rates
	a := &aim{capital: capital, firstGaps: make([]*cells.Table, len(r.anchors)), exits: make([]float64, len(r.anchors))}
	starts := make([]float64, len(r.anchors))
	for i, anchor := range r.anchors {
		starts[i] = anchor.course.Start(capital)
	}
	if r.law == nil {
		a.guess = starts[0]
	} else {
		chances := make([]float64, r.cells.Len())
		for cell := range chances {
			chances[cell] = 1
			if cell < r.hopeless {
				above, share := r.around(cell)
				chances[cell] = starts[above] * math.Pow(starts[max(above-1, 0)]/starts[above], share)
			}
		}
		a.chances = chances
		a.guess, a.rates = floats.Dot(chances, r.cells.Masses), cells.NewTable(r.cells, chances, nil)
	}
	a.starts = starts
	s.aims[capital] = a
	a.control = s.controlAt(capital, a.guess)
	if s.pilot(a); a.found > (1+mostLeft)*a.control.alone {
		a.control = control{}
	}
	return a
}

// pilot draws a few paths from a stream of its own. They show how far off the guide is.
func (s *Sampler) pilot(a *aim) {
	const mostPaths, mostSteps = 32, 20_000
	stream, steps, paths, sum := random.New(0), s.steps, 0.0, 0.0
	for ; paths < mostPaths && s.steps-steps < mostSteps; paths++ {
		ruin, _ := s.Follow(stream, a.capital, nil)
		sum += ruin.Weight
	}
	a.found = sum / paths
}

func (a *aim) firstGap(c *course) *cells.Table {
	if a.firstGaps[c.index] == nil {
		a.firstGaps[c.index] = new(cells.NewTable(c.FirstGap, c.FirstGapChances(a.capital), nil))
	}
	return a.firstGaps[c.index]
}

func (a *aim) exit(s *Sampler, c *course) float64 {
	if a.exits[c.index] == 0 {
		a.exits[c.index] = s.exitReserve(c, a.capital, a.guess) + math.SmallestNonzeroFloat64
	}
	return a.exits[c.index]
}
