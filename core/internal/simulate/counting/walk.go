package counting

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/simulate/path"
	"github.com/ruin-calculator/ruin/core/internal/simulate/tally"
)

// walkCounter is for a reserve that is a plain random walk, where most paths have claims enough to need valuing.
// One loop over a stream of gaps and claims then does all.
type walkCounter struct {
	model    *scenario.Continuous
	horizon  float64
	capitals []float64

	gaps, sizes, shortfalls [blockSize]float64
}

var plainWalk = feature.Method{Name: "plain walk", Handles: feature.ContinuousTime | feature.FiniteHorizon | feature.RenewalArrivals}

func isPlainWalk(s *scenario.Scenario, capital float64) bool {
	m := s.Continuous
	return plainWalk.Admits(s) && m.FallsOnlyAtClaims() &&
		capital < m.ExpectedClaims()*s.Horizon && numerics.Finite(m.ExpectedClaims())
}

// walk is the path under way.
type walk struct{ time, excess, shortfall float64 }

func (c *walkCounter) Count(stream *random.Stream, paths int, tallies []tally.Tally, clock *budget.Clock) {
	process := c.model.Arrivals
	var w walk
	for claims := 0; paths > 0; {
		n := int(min(blockSize, float64(paths)*(process.Rate*c.horizon+1)+1))
		gaps, sizes, unit := c.gaps[:n], c.sizes[:n], 1.0
		if stream.Exponentials(gaps); process.Gap == nil { // the time is then counted in mean gaps
			unit = process.Rate
		} else {
			process.Gap.Draw(gaps)
		}
		stream.Exponentials(sizes)
		c.model.Claims.Draw(sizes)
		ended := min(paths, w.advance(gaps, sizes, &c.shortfalls, arrivals.Reach(c.horizon)*unit, c.model.Premium.Linear*roundingSlack/unit))
		countRuins(c.shortfalls[:ended], c.capitals, tallies)
		if paths, claims = paths-ended, claims+n; ended > 0 {
			claims = 0
		}
		path.CheckLength(claims)
		clock.Tick(n/6 + 1)
	}
}

// advance lists the shortfalls of the paths that end. The claim of a gap that passes the horizon is not used.
//
//go:noinline
func (w *walk) advance(gaps, sizes []float64, shortfalls *[blockSize]float64, horizon, premium float64) (ended int) {
	time, excess, shortfall := w.time, w.excess, w.shortfall
	sizes = sizes[:len(gaps)]
	for i, gap := range gaps {
		if time += gap; time > horizon {
			shortfalls[ended%blockSize] = shortfall
			time, excess, shortfall = 0, 0, 0
			ended++
			continue
		}
		excess += sizes[i] - premium*gap
		shortfall = numerics.Larger(shortfall, excess)
	}
	*w = walk{time, excess, shortfall}
	return ended
}

// countRuins adds, at each capital, the shortfalls that exceed it. NaN, from an overflow, is ruin.
func countRuins(shortfalls, capitals []float64, tallies []tally.Tally) {
	for i, capital := range capitals {
		ruins, limit := uint64(0), math.Float64bits(capital*roundingSlack)
		for _, shortfall := range shortfalls { // numbers that are not negative have the order of their bits, and that needs no branch
			ruins += (limit - math.Float64bits(math.Abs(shortfall))) >> 63
		}
		if tallies[i].AddCount(float64(ruins)); ruins == 0 {
			return
		}
	}
}
