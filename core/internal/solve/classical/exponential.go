// Package classical holds the direct solvers for independent claims and a steady premium.
package classical

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// HasClosedForm holds for exponential claims at Poisson times, unless there is both interest and a horizon.
func HasClosedForm(s *scenario.Scenario) bool {
	c := s.Classical
	return c != nil && c.Premium > 0 && c.Law.ExponentialRate() > 0 && (s.Infinite() || c.Interest == 0)
}

// ClosedForm evaluates the closed forms, in units of the mean claim and of the time it takes to earn one.
func ClosedForm(s *scenario.Scenario, _ refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	c := s.Classical
	beta := c.Law.ExponentialRate()
	load, growth := c.ExpectedClaims/c.Premium, c.Interest/(beta*c.Premium)
	for i, capital := range s.Capitals {
		u, value := beta*capital, 0.0
		size := u * math.Abs(1-load) // of the exponents, whose rounding is the error
		switch {
		case !s.Infinite():
			horizon := s.Horizon * beta * c.Premium
			value, size = finiteExponential(load, u, horizon), u+math.Sqrt(min(horizon, 1e12))
		case growth > 0:
			value, size = segerdahl(load, growth, u), u+math.Abs(load-1)/growth*numerics.Indicator(load > 1)
		default:
			value = load * math.Exp(-(1-load)*u)
			size += u / 1e3
		}
		miss := value*(1e-9+1e-14*size) + refine.Smallest*numerics.Indicator(value < refine.Smallest)
		answers[i] = refine.Answer{Value: value, Error: miss, Solver: "closed form", Accurate: miss <= 1e-6*value || value < refine.Smallest}
		clock.Tick(5000)
	}
}

// around lists marks that close in on a peak from both sides.
func around(peak, width, span float64) []float64 {
	return append(numerics.Graded(peak, width, 2, span), numerics.Graded(peak, -width, 2, span)...)
}

// segerdahl is Segerdahl's ratio of incomplete gamma functions, as integrals scaled by their peak:
// the functions themselves underflow when the interest is small.
func segerdahl(load, growth, u float64) float64 {
	logDensity := func(y float64) float64 { return math.Log(load) + (load/growth-1)*math.Log1p(growth*y) - y }
	peak := max(0, (load-growth-1)/growth)
	top := max(0, logDensity(peak))
	beyond := func(from float64) float64 {
		start := max(from, peak)
		span := 100 + 40*math.Sqrt(load/growth)
		edges := numerics.Edges(from, start+span, around(start, min(1, 1/growth, 1/load)/4, span+peak))
		return numerics.Integrate(func(y float64) float64 { return math.Exp(logDensity(y) - top) }, edges)
	}
	return beyond(u) / (math.Exp(-top) + beyond(0))
}

// finiteExponential integrates the density of the time of ruin, whose Bessel form has positive terms only.
func finiteExponential(load, u, horizon float64) float64 {
	density := func(t float64) float64 {
		claims, reserve := math.Sqrt(load*t), math.Sqrt(u+t)
		z := 2 * claims * reserve
		mix := u*numerics.ScaledBesselI(0, z) + 2*t*numerics.ScaledBesselI(1, z)/z
		return load * math.Exp(-(claims-reserve)*(claims-reserve)) * mix / (u + t)
	}
	first := min(1, 1/load, horizon) / 8
	marks := append(numerics.Graded(0, first, 2, horizon), numerics.Graded(horizon, -first, 2, horizon)...)
	if load != 1 {
		marks = append(marks, around(u*min(1, 1/load)/math.Abs(1-load), first, horizon)...)
		marks = append(marks, around(u/math.Abs(1-load), first, horizon)...)
	}
	return numerics.Integrate(density, numerics.Edges(0, horizon, marks))
}
