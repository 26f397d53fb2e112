// Package path holds the record of one simulated path.
package path

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
)

// Rounding is the share of a path's turnover by which a reserve may be below zero and not be ruin, so that typed decimals tie.
const Rounding = 1e-12

// MaxExpectedClaims limits the expected claims of one path, and MaxClaims those that it draws.
const (
	MaxExpectedClaims = 1_000_000
	MaxClaims         = 10 * MaxExpectedClaims
)

// CheckLength refuses a path that has grown too long.
func CheckLength(claims int) {
	if claims >= MaxClaims {
		budget.Unwind(fault.Limit("arrivals", "one path reached %d claims, which is the limit of simulation.", MaxClaims))
	}
}

// Path is the reserve along one path, in the money of the day. It ends at the horizon, or at ruin.
type Path struct {
	Times, Reserves []float64
	Ruined          bool
}

// Ruin is how one path was ruined. Weighted, such paths have the law given ruin, and the probability of ruin as their mean.
type Ruin struct {
	Time, Deficit, Weight float64
	// MeanDeficit is the mean of the deficit given the path until its last claim, where that is known, and otherwise the deficit.
	MeanDeficit float64
	// Censored says that the path was given up at Time, with its ruin still to come.
	Censored bool
}

// Pilot is what a few paths from a stream of their own showed.
type Pilot struct {
	// Guess is the guide's ψ, which is also about the largest weight that a path can have. It is 0 if there is no guide to go by.
	Guess float64
	// Found is their mean weight, and Cost the work of one.
	Found, Cost float64
}

// A pilot ends after this many paths or steps, and gives up a path that is longer.
const PilotPaths, PilotSteps = 32, 20_000

// RunPilot follows paths, which add to the steps.
func RunPilot(guess float64, steps *int, stepWork float64, follow func(*random.Stream) Ruin) Pilot {
	stream, start, paths, sum := random.New(0), *steps, 0.0, 0.0
	for ; paths < PilotPaths && *steps-start < PilotSteps; paths++ {
		sum += follow(stream).Weight
	}
	return Pilot{guess, sum / paths, stepWork * float64(*steps-start) / paths}
}

// Add appends a point.
func (p *Path) Add(time, reserve float64) {
	const largest = 1e300 // JSON has no infinity
	p.Times, p.Reserves = append(p.Times, min(time, largest)), append(p.Reserves, numerics.Clamp(reserve, -largest, largest))
}

// Truncate keeps the first n points.
func (p *Path) Truncate(n int) { p.Times, p.Reserves = p.Times[:n], p.Reserves[:n] }

// CopyFrom makes the path a copy of another, in its own memory.
func (p *Path) CopyFrom(other *Path) {
	p.Times, p.Reserves, p.Ruined = append(p.Times[:0], other.Times...), append(p.Reserves[:0], other.Reserves...), other.Ruined
}

// Thinned is a copy to draw. Of a long path it keeps the ends, and the highest and lowest points of each stretch.
func (p *Path) Thinned() Path {
	const stretches = 400
	return p.ThinnedTo(stretches)
}

// ThinnedTo is Thinned with so many stretches.
func (p *Path) ThinnedTo(stretches int) (thin Path) {
	n := len(p.Times)
	if n <= 3*stretches {
		thin.CopyFrom(p)
		return thin
	}
	kept := []int{0, n - 2, n - 1}
	for s := range stretches {
		from := s * n / stretches
		part := p.Reserves[from : (s+1)*n/stretches]
		kept = append(kept, from+slices.Index(part, slices.Min(part)), from+slices.Index(part, slices.Max(part)))
	}
	slices.Sort(kept)
	thin.Ruined = p.Ruined
	for _, i := range slices.Compact(kept) {
		thin.Add(p.Times[i], p.Reserves[i])
	}
	return thin
}
