// Package search finds the value at which a falling probability, known only within its error, passes a target, and the
// least of an objective.
//
// The probability may have steps, so nothing is claimed between two probes but that it falls. The result's limits are
// always two probes, of which one surely misses the target and the other surely meets it.
package search

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
)

// Search looks between Least and Largest, starting about Guess above Centre.
type Search struct {
	// Name says in messages what is varied.
	Name string
	// Method is reported if no probe names one.
	Method                                string
	Target, Least, Centre, Guess, Largest float64
	Evaluate                              func(values []float64) ([]engine.Point, error)
	Expired                               func() bool
	// Batched says that a solver gives many values for the price of one.
	Batched bool
	probes  []probe
}

// Found is the least value that meets the target, with its error and limits: with a confidence of over 95%, if simulated.
type Found struct {
	Value, Error, Lower, Upper float64
	Method                     string
	Converged                  bool
	Warnings                   []string
}

type probe struct {
	value float64
	engine.Point
}

// mostSearchRounds is far more than bisection needs to place a step.
const mostSearchRounds = 60

// Run searches. When time runs out it returns the bracket that it has.
func (s *Search) Run() (Found, error) {
	s.probes = nil
	err := s.enclose()
	for round, stalls, width := 0, 0, math.Inf(1); err == nil && round < mostSearchRounds; round++ {
		b := s.bracket()
		if stalls++; b.openWidth() < width/quickNarrowing {
			stalls = max(0, stalls-2)
		}
		width = b.openWidth()
		next, known := b.next(stalls, s.Batched), len(s.probes)
		if len(next) == 0 {
			return s.settled(b), nil
		}
		if s.Expired() {
			break
		}
		if err = s.try(next...); len(s.probes) == known && !s.Expired() {
			break
		}
	}
	if err != nil && !errors.Is(err, budget.ErrTimeUp) {
		return Found{}, err
	}
	return s.unsettled(s.bracket()), nil
}

const rough = "The search did not reach its accuracy, so the value is only rough."

func (s *Search) settled(b bracket) Found {
	f := b.found()
	if f.Converged = b.high.Converged && (b.low == nil || b.low.Converged); !f.Converged {
		f.Warnings = []string{rough}
	}
	if f.Upper == s.Least {
		f.Warnings = append(f.Warnings, "The target is met even with the least possible "+s.Name+".")
	}
	return f
}

func (s *Search) unsettled(b bracket) Found {
	f := b.found()
	f.Method = cmp.Or(f.Method, s.Method)
	switch {
	case b.high == nil && s.Expired():
		f.Warnings = []string{"Time ran out before any " + s.Name + " met the target. The value is only a lower limit. Allow more time."}
	case b.high == nil:
		f.Warnings = []string{"No " + s.Name + " could be shown to meet the target. The value is only a lower limit."}
	case s.Expired():
		f.Warnings = []string{"Time ran out, so only a range is known. Allow more time."}
	default:
		f.Warnings = []string{rough}
	}
	return f
}

func (s *Search) try(values ...float64) error {
	slices.Sort(values)
	values = slices.DeleteFunc(slices.Compact(values), func(v float64) bool {
		return slices.ContainsFunc(s.probes, func(p probe) bool { return p.value == v })
	})
	if len(values) == 0 {
		return nil
	}
	points, err := s.Evaluate(values)
	if err != nil {
		return err
	}
	for i, point := range points {
		if point.Known() {
			s.probes = append(s.probes, probe{values[i], point})
		}
	}
	slices.SortFunc(s.probes, func(a, b probe) int { return cmp.Compare(a.value, b.value) })
	return nil
}

// widestSearch is how many times the guess a value may be, before the target counts as out of reach.
const widestSearch = 1e24

// enclose finds probes on both sides of the target, unless the least value meets it already.
func (s *Search) enclose() error {
	const mostDoubtful = 6 // probes that seem to meet the target, where none is sure to
	if !(s.Guess > 0) {
		s.Guess = 1
	}
	step := min(s.Guess, s.Largest/widestSearch)
	centre, first := max(s.Centre, s.Least), step
	err := s.try(centre+step/2, centre+step, centre+1.6*step)
	for factor := 2.0; err == nil && s.bracket().high == nil; factor *= 1.5 {
		seeming := slices.IndexFunc(s.probes, func(p probe) bool { return p.Probability <= s.Target })
		if s.Expired() || (seeming >= 0 && len(s.probes)-seeming > mostDoubtful) {
			return budget.ErrTimeUp
		}
		if step *= factor; step > s.Largest || step > widestSearch*s.Guess {
			return s.outOfReach()
		}
		err = s.try(centre+1.6*step, centre+1.6*step*math.Sqrt(factor))
	}
	open := func() bool { return err == nil && s.bracket().low == nil && s.probes[0].value > s.Least }
	for _, lower := range []float64{centre + first/8, centre - first/2, centre - 2*first, centre - 8*first, s.Least} {
		if open() {
			err = s.try(max(lower, s.Least))
		}
	}
	if open() {
		return budget.ErrTimeUp
	}
	return err
}

func (s *Search) outOfReach() error {
	if len(s.probes) == 0 {
		return fault.Unsupported("target", "the ruin probability of this model could not be computed reliably.")
	}
	last := s.probes[len(s.probes)-1]
	return fault.Unsupported("target", "no %s reaches it: even at %.3g the ruin probability is %.4g.", s.Name, last.value, last.Probability)
}
