package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// bracket is what the probes prove.
type bracket struct {
	target, least, largest float64
	// low is the last probe that surely misses the target, and high the first that surely meets it. Either may be nil.
	low, high *probe
	// between holds the probes whose intervals include the target.
	between []probe
}

const (
	// A probability this near the target meets it, as where both are the same short decimal.
	tie = 1e-8
	// A probe is aimed so many half-widths of its interval from the target, and is near enough within so many.
	aimedAt, nearEnough = 2.1, 3
	// A simulated probe is sure of its side by this many half-widths, or 3 standard errors. Where ψ has steps, a
	// wrong side costs a whole one.
	sureBy = 1.5
	// finestLevel is the relative distance from the target below which even an exact probe need not come.
	finestLevel = 3e-7
	// A solver places a step to this share of its value, and simulation to this share of its own relative error.
	finestStep, simulatedStep = 1e-7, 0.05
	// Where the probability stays within its error of the target, the ends of that stretch are placed to this share of it.
	flatShare = 0.1
	// Interpolation that does not narrow the bracket this many times over is misled, as by a step.
	quickNarrowing = 5
	// A batched solver then divides the bracket into so many parts.
	batchParts = 12
)

// limit moves an end of the probe's interval out to where it is sure.
func (p probe) limit(end float64) float64 {
	if p.Method == engine.Exact {
		return end
	}
	return p.Probability + sureBy*(end-p.Probability)
}

func (s *Search) bracket() bracket {
	b, rest := bracket{target: s.Target, least: s.Least, largest: s.Largest}, s.probes
	if i := slices.IndexFunc(rest, func(p probe) bool { return p.limit(p.Upper) <= s.Target*(1+tie) }); i >= 0 {
		b.high, rest = &rest[i], rest[:i]
	}
	b.between = rest
	for i := range rest {
		if rest[i].limit(rest[i].Lower) > s.Target {
			b.low, b.between = &rest[i], rest[i+1:]
		}
	}
	return b
}

func (b bracket) all() (all []probe) {
	if b.low != nil {
		all = append(all, *b.low)
	}
	if all = append(all, b.between...); b.high != nil {
		all = append(all, *b.high)
	}
	return all
}

func (b bracket) simulated() bool {
	return slices.ContainsFunc(b.all(), func(p probe) bool { return p.Method != engine.Exact })
}

// level is log(ψ/target).
func (b bracket) level(p probe) float64 { return math.Log(p.Probability / b.target) }

// noise is the relative half-width of the probe that is nearest to the target.
func (b bracket) noise() float64 {
	nearest := slices.MinFunc(b.all(), func(p, q probe) int { return cmp.Compare(math.Abs(b.level(p)), math.Abs(b.level(q))) })
	return max((nearest.Upper-nearest.Lower)/2/max(nearest.Probability, b.target), finestLevel)
}

// side is an end of the bracket, with the next probe inwards.
type side struct{ end, inner probe }

func (s side) width() float64 { return math.Abs(s.end.value - s.inner.value) }

func (b bracket) resolution() float64 {
	if b.simulated() {
		return simulatedStep * min(b.noise(), 1) * (b.high.value - b.least)
	}
	return finestStep * b.high.value
}

// openSides lists the ends that could still come much closer. The bracket has a high end.
func (b bracket) openSides() (open []side) {
	all := b.all()
	last := len(all) - 1
	if last == 0 {
		return nil
	}
	sides := []side{{all[last], all[last-1]}}
	if b.low != nil {
		sides = append(sides, side{all[0], all[1]})
	}
	return slices.DeleteFunc(sides, func(s side) bool {
		return math.Abs(b.level(s.end)) <= nearEnough*b.noise() || s.width() <= max(b.resolution(), flatShare*(all[last].value-all[0].value))
	})
}

func (b bracket) openWidth() (widest float64) {
	for _, s := range b.openSides() {
		widest = max(widest, s.width())
	}
	return widest
}

// next lists the values to try, after so many rounds in which interpolation did badly. It is empty when the search is done.
func (b bracket) next(stalls int, batched bool) (values []float64) {
	for _, s := range b.openSides() {
		if stalls < 2 {
			values = append(values, b.interpolated(s))
		}
		if stalls > 0 {
			values = append(values, b.divided(s, batched && stalls > 1 && !b.simulated())...)
		}
	}
	return values
}

// interpolated aims just outside the noise about the target, and a little further for the curvature of log ψ.
func (b bracket) interpolated(s side) float64 {
	const leastShare = 1e-4
	outer, inner := b.level(s.end), b.level(s.inner)
	share := (math.Copysign(aimedAt*b.noise(), outer) - inner) / (outer - inner)
	if !numerics.Finite(outer - inner) {
		share = 0.5
	}
	bend := min(0.5, max(math.Abs(outer-inner), s.width()/b.high.value)/4)
	share = numerics.Clamp(share+bend*share*(1-share), leastShare, 1-leastShare)
	return s.inner.value + share*(s.end.value-s.inner.value)
}

// divided looks for a step. Those are mostly at round values, so it tries such, and just below the upper end.
func (b bracket) divided(s side, many bool) (values []float64) {
	low, high, parts := min(s.end.value, s.inner.value), max(s.end.value, s.inner.value), 2.0
	if many {
		parts = batchParts
	}
	step := (high - low) / parts
	for k := 1.0; k < parts; k++ {
		values = append(values, numerics.Roundest(low+(k-0.5)*step, low+(k+0.5)*step))
	}
	if many || numerics.Roundest(low+b.resolution(), high+2*step) == high {
		values = append(values, high-b.resolution()/2)
	}
	return slices.DeleteFunc(values, func(v float64) bool { return v <= low || v >= high })
}

// found interpolates within the bracket, but gives the upper end of a step.
func (b bracket) found() Found {
	all, f := b.all(), Found{Lower: b.least, Upper: b.largest}
	if b.low != nil {
		f.Lower = b.low.value
	}
	for _, p := range all {
		if f.Method == "" || p.Method != engine.Exact {
			f.Method = p.Method
		}
	}
	if b.high == nil {
		f.Value, f.Error = f.Lower, f.Upper-f.Lower
		return f
	}
	safe := slices.IndexFunc(all, func(p probe) bool { return p.Probability <= b.target*(1+tie) })
	f.Upper, f.Value = b.high.value, all[safe].value
	if safe > 0 {
		from, to := all[safe-1], all[safe]
		fall := b.level(from) - b.level(to)
		if step := to.value-from.value <= b.resolution() && fall > 2*nearEnough*b.noise(); !step && numerics.Finite(fall) {
			f.Value = from.value + (to.value-from.value)*min(b.level(from)/fall, 1)
		}
	}
	if f.Error = max(f.Upper-f.Value, f.Value-f.Lower); b.simulated() {
		f.Error /= sureBy * numerics.Z95
	}
	return f
}
