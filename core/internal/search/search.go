// Package search closes in on the value at which a falling probability, known only within its error, passes a target.
package search

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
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
	probes                                []probe
}

// Found is the least value that meets the target, with its error and 95% interval.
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

// Run searches. When time runs out it returns the bracket that it has.
func (s *Search) Run() (Found, error) {
	if err := s.bracket(); errors.Is(err, budget.ErrTimeUp) {
		return s.bestBracket(), nil
	} else if err != nil {
		return Found{}, err
	}
	if s.firstSafe() > 0 {
		return s.narrow()
	}
	return Found{
		Value: s.Least, Lower: s.Least, Upper: s.Least, Method: s.probes[0].Method, Converged: s.probes[0].Upper <= s.Target,
		Warnings: []string{"The target is met even with the least possible " + s.Name + "."},
	}, nil
}

// bestBracket lies between the last value that surely misses the target and the first that surely meets it.
func (s *Search) bestBracket() Found {
	f := Found{Lower: s.Least, Upper: s.Largest, Method: s.Method}
	for _, p := range s.probes {
		if p.Lower > s.Target && p.value < f.Upper {
			f.Lower = p.value
		} else if p.Upper <= s.Target {
			f.Upper = min(f.Upper, p.value)
		}
		f.Method = p.Method
	}
	f.Value, f.Error = f.Lower+(f.Upper-f.Lower)/2, (f.Upper-f.Lower)/2
	f.Warnings = []string{"Time ran out, so only a range is known. Allow more time."}
	if f.Upper == s.Largest {
		f.Value, f.Error = f.Lower, f.Upper-f.Lower
		f.Warnings = []string{"Time ran out before any " + s.Name + " met the target. The value is only a lower limit. Allow more time."}
	}
	return f
}

func (s *Search) try(values ...float64) error {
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

// firstSafe is the index of the first probe that meets the target, or −1.
func (s *Search) firstSafe() int {
	return slices.IndexFunc(s.probes, func(p probe) bool { return p.Probability <= s.Target })
}

// widestSearch is how many times the guess a value may be, before the target counts as out of reach.
const widestSearch = 1e24

// bracket finds probes on both sides of the target, unless the least value meets it already.
func (s *Search) bracket() error {
	if !(s.Guess > 0) {
		s.Guess = 1
	}
	step := min(s.Guess, s.Largest/widestSearch)
	centre, first := max(s.Centre, s.Least), step
	err := s.try(centre+step/2, centre+step, centre+1.6*step)
	for factor := 2.0; err == nil && s.firstSafe() < 0; factor *= 1.5 {
		if s.Expired() {
			return budget.ErrTimeUp
		}
		if step *= factor; step > s.Largest || step > widestSearch*s.Guess {
			return s.outOfReach()
		}
		err = s.try(centre+1.6*step, centre+1.6*step*math.Sqrt(factor))
	}
	for _, lower := range []float64{centre + first/8, centre - first/2, centre - 2*first, centre - 8*first, s.Least} {
		if err == nil && s.firstSafe() == 0 && s.probes[0].value > s.Least {
			err = s.try(max(lower, s.Least))
		}
	}
	if err == nil && s.firstSafe() == 0 && s.probes[0].value > s.Least {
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

// belies tries the ends of a solver's interval. They come from interpolation, which a kink in ψ would mislead.
func (s *Search) belies(f Found, low, high probe) (bool, error) {
	ends := slices.DeleteFunc([]float64{f.Lower, f.Upper}, func(v float64) bool { return !(v > low.value && v < high.value) })
	if low.Method != engine.Exact || len(ends) == 0 || s.Expired() {
		return false, nil
	}
	err := s.try(ends...)
	sure := s.bestBracket()
	return sure.Upper == ends[0] && ends[0] == f.Lower || sure.Lower == f.Upper, err
}

// narrow interpolates log ψ, until the bracket is so tight that noise would hide the slope.
func (s *Search) narrow() (Found, error) {
	for slope := 0.0; ; {
		safe := s.firstSafe()
		low, high := s.probes[safe-1], s.probes[safe]
		width, fall := high.value-low.value, math.Log(low.Probability/high.Probability)
		noise := low.Error / low.Probability
		share, curvature := 0.5, 0.5
		if numerics.Finite(fall) {
			share, noise = math.Log(low.Probability/s.Target)/fall, max(noise, high.Error/high.Probability)
			curvature = min(0.5, max(fall, width/high.value)/4)
		}
		if fall > 8*noise || slope == 0 {
			slope = fall / width
		}
		value := low.value + share*width
		jump := width <= 1e-7*high.value
		tight := fall <= max(0.02, 30*noise)
		if s.Expired() && !jump && (!tight || !low.Converged || !high.Converged) {
			f := s.bestBracket()
			f.Value = numerics.Clamp(value, f.Lower, f.Upper)
			f.Error = max(f.Upper-f.Value, f.Value-f.Lower)
			return f, nil
		}
		if tight || jump {
			if jump {
				value, curvature = high.value, 1
			}
			f := Found{Value: value, Error: math.Hypot(noise/slope, curvature*width*numerics.Indicator(noise < 1e-4 || !tight))}
			f.Lower, f.Upper = max(s.Least, value-numerics.Z95*f.Error), value+numerics.Z95*f.Error
			f.Method, f.Converged = low.Method, low.Converged && high.Converged
			if !f.Converged {
				f.Warnings = []string{"The search did not reach its accuracy, so the value is only rough."}
			}
			if belied, err := s.belies(f, low, high); err != nil || !belied {
				return f, err
			}
			continue
		}
		reach := max(width*numerics.Clamp(curvature/2, 0.02, 0.17), 6*noise/slope)
		outside := func(v float64) bool { return !(v > low.value && v < high.value) }
		if err := s.try(slices.DeleteFunc([]float64{value - reach, value + reach, low.value + width/2}, outside)...); err != nil {
			return Found{}, err
		}
		if now := s.firstSafe(); s.probes[now].value-s.probes[now-1].value == width && !s.Expired() {
			return Found{}, fault.Unsupported("target", "the ruin probability near this target could not be computed reliably.")
		}
	}
}
