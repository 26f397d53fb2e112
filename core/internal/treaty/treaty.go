// Package treaty varies the retention of one of a scenario's treaties.
package treaty

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/model"
)

// Varied is a scenario at its first capital, with one treaty picked.
type Varied struct {
	Warnings []string
	stated   model.Scenario
	model    model.Continuous
	picked   int
	cession  scenario.Cession
	// Stepped says that the ruin probability may jump as the retention changes: claims with atoms meet fixed times.
	Stepped bool
	clock   *budget.Clock
}

// Vary picks a treaty, counting from 0. A price is for one retention only, so it becomes the loading that it amounts to.
func Vary(stated model.Scenario, picked int, clock *budget.Clock) (*Varied, error) {
	m, _ := stated.Model.(model.Continuous)
	switch {
	case len(m.Reinsurance) == 0:
		return nil, fault.Invalid("reinsurance", "this is missing. Choose a treaty and the reinsurer's loading first.")
	case picked >= len(m.Reinsurance):
		return nil, fault.Invalid("treaty", "counts from 0, and the scenario has %d.", len(m.Reinsurance))
	}
	built, err := scenario.Build(stated, clock)
	if err != nil {
		return nil, err
	}
	stated.Capitals, m.Reinsurance = stated.Capitals[:1], slices.Clone(m.Reinsurance)
	v := &Varied{Warnings: []string{}, stated: stated, model: m, picked: picked, cession: built.Continuous.Cessions[picked], clock: clock}
	gap := built.Continuous.Arrivals.Gap
	v.Stepped = len(v.cession.Before.Atoms) > 0 && (built.Checked() || (gap != nil && len(gap.Atoms) > 0))
	for i := picked; i < len(m.Reinsurance); i++ { // what the later ones take changes too
		t, c := &m.Reinsurance[i], built.Continuous.Cessions[i]
		switch {
		case t.Price == nil:
		case c.ExpectedClaims > 0 && numerics.Finite(c.ExpectedClaims):
			t.Price, t.Loading = nil, c.Price/c.ExpectedClaims-1
			v.Warnings = append(v.Warnings, fmt.Sprintf("The price of %.4g is a loading of %.3g%%, which is kept as the retention changes.", c.Price, 100*t.Loading))
		case i == picked:
			return nil, fault.Unsupported(scenario.TreatyField(i, len(m.Reinsurance), "price"), "this says nothing of the price of other retentions, "+
				"since the expected ceded claims are 0 or infinite.")
		}
	}
	return v, nil
}

func (v *Varied) with(treaties []model.Treaty) model.Scenario {
	stated, m := v.stated, v.model
	m.Reinsurance = treaties
	stated.Model = m
	return stated
}

// At is the scenario with another retention.
func (v *Varied) At(retention float64) model.Scenario {
	treaties := slices.Clone(v.model.Reinsurance)
	treaties[v.picked].Retention = retention
	return v.with(treaties)
}

// Without is the scenario without the treaty.
func (v *Varied) Without() model.Scenario {
	return v.with(slices.Delete(slices.Clone(v.model.Reinsurance), v.picked, v.picked+1))
}

const (
	// The grid has between so many points, each at most this many times the last if that allows.
	gridPoints, mostGridPoints, widestRatio = 12, 24, 2
	// It starts at half of a claim with this hazard, which three in five exceed.
	bottomHazard = 0.5
	// Retentions this near each other, in proportion, are one.
	sameRetention = 1e-6
	// An excess-of-loss treaty is tried up to a claim with this hazard, which 6 in a million exceed.
	topHazard, largestRetention = 12, 1e90
	// The break-even retention is sought down to this share of the least of the grid.
	tinyShare = 1e-6
	// The grid has a point this little above it, since the best retention is often near.
	pastBreakEven = 1.25
	// Another just below it shows where ruin becomes certain in the long run.
	shortOfBreakEven = 0.999
)

// evenGrid reaches from well below the usual small claim to beyond the rare large one.
func (v *Varied) evenGrid() []float64 {
	t, claims := v.model.Reinsurance[v.picked], v.cession.Before
	if t.Type == model.QuotaShare {
		return floats.Span(make([]float64, gridPoints), 1.0/gridPoints, 1)
	}
	top := max(min(claims.High, max(claims.PositiveQuantile(topHazard), 2*v.stated.Capitals[0]), largestRetention), t.Retention)
	bottom := min(claims.PositiveQuantile(bottomHazard)/2, top/10)
	points := numerics.Clamp(math.Ceil(math.Log(top/bottom)/math.Log(widestRatio)), gridPoints, mostGridPoints)
	return floats.LogSpan(make([]float64, int(points)), bottom, top)
}

// Grid lists rising retentions to begin with. Those at which ψ may have a corner are among them.
func (v *Varied) Grid() []float64 {
	t, even, breakEven := v.model.Reinsurance[v.picked], v.evenGrid(), v.BreakEven()
	extra := []float64{t.Retention, pastBreakEven * breakEven, shortOfBreakEven * breakEven}
	if t.Type == model.ExcessOfLoss {
		for _, atom := range v.cession.Before.Atoms {
			if len(v.cession.Before.Atoms) <= gridPoints {
				extra = append(extra, atom.At, atom.At-t.Cover)
			}
		}
	}
	grid := slices.Concat(even, slices.DeleteFunc(extra, func(r float64) bool { return !(r > 0 && r < even[len(even)-1]) }))
	slices.Sort(grid)
	return slices.CompactFunc(grid, func(a, b float64) bool { return math.Abs(a/b-1) < sameRetention })
}

// Limits are the least and the largest retention worth trying.
func (v *Varied) Limits() [2]float64 {
	const belowGrid, aboveGrid = 256, 16
	grid, most := v.evenGrid(), 1.0
	if v.model.Reinsurance[v.picked].Type == model.ExcessOfLoss {
		most = min(aboveGrid*grid[len(grid)-1], v.cession.Before.High, largestRetention)
	}
	return [2]float64{grid[0] / belowGrid, most}
}

// margin is the expected profit per unit of time.
func (v *Varied) margin(retention float64) float64 {
	built, err := scenario.Build(v.At(retention), v.clock)
	if err != nil { // the premium cannot even pay for the cover
		return math.Inf(-1)
	}
	return built.Continuous.Premium.Mean() - built.Continuous.ExpectedClaims()
}

// BreakEven is the least retention that leaves an expected profit. It is 0 if even a tiny one does, and NaN if none does.
func (v *Varied) BreakEven() float64 {
	grid := v.evenGrid()
	low := tinyShare * grid[0]
	if v.margin(low) > 0 {
		return 0
	}
	for _, high := range grid {
		if v.margin(high) > 0 {
			return numerics.Root(v.margin, low, high, 1e-12*high)
		}
		low = high
	}
	return math.NaN()
}
