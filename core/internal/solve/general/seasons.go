package general

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// Seasons enter through time: the operator is constant within each, and the equation runs backward through the calendar.

// season is a stretch of a period at one rate. Neighbours with the same rate are one season.
type season struct{ start, length, rate float64 }

func seasonsOf(m *scenario.Continuous) (seasons []season) {
	rates := m.Arrivals.Seasons()
	length := m.Arrivals.Period() / float64(len(rates))
	for first, i := 0, 1; i <= len(rates); i++ {
		if i == len(rates) || rates[i] != rates[first] {
			seasons = append(seasons, season{float64(first) * length, float64(i-first) * length, rates[first]})
			first = i
		}
	}
	return seasons
}

// calendar steps through the seasons, and keeps their factorisations while there is room.
type calendar struct {
	*equation
	seasons  []season
	period   float64
	round    Round
	steppers map[[2]float64]*stepper // by length and rate
	kept     int                     // floats
	clock    *budget.Clock
}

func (e *equation) newCalendar(m *scenario.Continuous, round Round, clock *budget.Clock) *calendar {
	return &calendar{e, seasonsOf(m), m.Arrivals.Period(), round, map[[2]float64]*stepper{}, e.floats, clock}
}

// stepperFor divides a stretch into steps, as a share of the span that gets them all.
func (c *calendar) stepperFor(length, rate, span float64) (s *stepper, steps int) {
	count := float64(c.round.stepsFor(length / span))
	key := [2]float64{length / count, rate}
	if s = c.steppers[key]; s == nil {
		s = c.newStepper(key[0], rate, c.clock)
		if c.kept+2*s.floats < budget.MostFloats {
			c.kept += s.floats
			c.steppers[key] = s
		}
	}
	return s, int(count)
}

// back takes a solution from a time in the period back to the end of its first season, and returns the steps that remain.
func (c *calendar) back(x []float64, from, span, ruin float64) (last *stepper, steps int) {
	for _, s := range slices.Backward(c.seasons[1:]) {
		if length := min(s.length, from-s.start); length > numerics.Rounding*c.period {
			stepper, count := c.stepperFor(length, s.rate, span)
			stepper.advance(x, count, ruin, c.clock)
		}
	}
	length := min(c.seasons[0].length, from)
	return c.stepperFor(length, c.seasons[0].rate, span)
}

// wholeWayBack takes a solution from a time in the period back to its start.
func (c *calendar) wholeWayBack(x []float64, from, span, ruin float64) {
	last, steps := c.back(x, from, span, ruin)
	last.advance(x, steps, ruin, c.clock)
}

// finite goes back from the horizon. Earlier horizons end in other seasons, so the march does not pass them.
func (c *calendar) finite(horizon float64) *Profiles {
	x, span := c.newSolution(), min(horizon, c.period)
	periods := math.Ceil(horizon/c.period*(1-numerics.Rounding)) - 1
	from := horizon - periods*c.period
	for ; periods > 0; periods-- {
		c.wholeWayBack(x, from, span, 1)
		from = c.period
	}
	last, steps := c.back(x, from, span, 1)
	return last.finish(x, steps, c.clock, nil)
}

// endless finds the fixed point of one period's map Φ.
//
// Far from 0 a reserve sees only the mean rate, whose operator Ā gives 1 − Φ ≈ −period·Ā there, and near 0 Φ forgets
// its start. So 1 − (period·Ā)⁻¹ is nearly the inverse of 1 − Φ, and GMRES needs few turns with it.
func (c *calendar) endless(m *scenario.Continuous) *Profiles {
	least, tolerance := c.round.Least, c.round.tolerance()
	mean := c.newResolvent(0, m.Arrivals.Rate, c.clock)
	c.kept += mean.floats
	correction := func(x []float64, ruin float64) []float64 {
		change := slices.Clone(x)
		c.wholeWayBack(change, c.period, c.period, ruin)
		dense.AddScaled(change, -1, x)
		slow := slices.Clone(change)
		mean.solve(slow, 1/c.period, 0, c.clock)
		dense.AddScaled(change, 1, slow)
		return change
	}
	x := c.newSolution()
	mean.solve(x, 0, 1, c.clock)
	var left []float64
	for restart, size := 0, math.Inf(1); ; restart++ {
		left = correction(x, 1)
		scales, before := c.scales(x, left, least), size
		// Sharp seasons may take ψ many orders from that at the mean rate, and the scales have to follow it there.
		if size = floats.Norm(floats.DivTo(make([]float64, len(x)), left, scales), math.Inf(1)); size <= tolerance || restart == mostRestarts || (size < 0.1 && size > before/2) {
			break
		}
		dense.AddScaled(x, -1, numerics.GMRES(func(v []float64) []float64 { return correction(v, 0) }, left, scales, tolerance/4, mostDirections))
	}
	dense.AddScaled(x, 1, left)
	profiles, doubt := c.pastTheTop(m, m.Arrivals.Rate, c.profile(x)), c.profile(left)
	for i := range c.Count() {
		profiles.Truncation[i*c.Terms] += 2 * floats.Norm(doubt[i*c.Terms:][:c.Terms], 1)
	}
	return profiles
}

const (
	mostRestarts   = 8
	mostDirections = 14
)

// scales gives each coefficient the size of the solution, or of its change, on its element.
func (c *calendar) scales(x, change []float64, least float64) (scales []float64) {
	for size, i := c.perElement(), 0; i < c.Count(); i++ {
		scale := max(floats.Norm(x[i*size:][:size], math.Inf(1)), floats.Norm(change[i*size:][:size], math.Inf(1)), least)
		scales = append(scales, slices.Repeat([]float64{scale}, size)...)
	}
	return scales
}
