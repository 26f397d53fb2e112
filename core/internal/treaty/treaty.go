// Package treaty varies the retention of one of a scenario's treaties.
package treaty

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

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
}

// Vary picks a treaty, counting from 0. A price is for one retention only, so it becomes the loading that it amounts to.
func Vary(stated model.Scenario, picked int) (*Varied, error) {
	m, _ := stated.Model.(model.Continuous)
	switch {
	case len(m.Reinsurance) == 0:
		return nil, fault.Invalid("reinsurance", "this is missing. Choose a treaty and the reinsurer's loading first.")
	case picked >= len(m.Reinsurance):
		return nil, fault.Invalid("treaty", "counts from 0, and the scenario has %d.", len(m.Reinsurance))
	}
	built, err := scenario.Build(stated)
	if err != nil {
		return nil, err
	}
	stated.Capitals, m.Reinsurance = stated.Capitals[:1], slices.Clone(m.Reinsurance)
	v := &Varied{Warnings: []string{}, stated: stated, model: m, picked: picked, cession: built.Continuous.Cessions[picked]}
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
	gridPoints = 12
	// An excess-of-loss treaty is tried up to a claim with this hazard, which 6 in a million exceed.
	topHazard, largestRetention = 12, 1e90
	// The break-even retention is sought down to this share of the least of the grid.
	tinyShare = 1e-6
	// The grid has a point this little above it, since the best retention is often near.
	pastBreakEven = 1.25
	// Another just below it shows where ruin becomes certain in the long run.
	shortOfBreakEven = 0.999
)

func (v *Varied) evenGrid() []float64 {
	grid, t, claims := make([]float64, gridPoints), v.model.Reinsurance[v.picked], v.cession.Before
	if t.Type == model.QuotaShare {
		return floats.Span(grid, 1.0/gridPoints, 1)
	}
	top := min(claims.High, max(claims.Quantile(topHazard), 2*v.stated.Capitals[0]), largestRetention)
	return floats.LogSpan(grid, min(claims.Typical()/4, top/10), max(top, t.Retention))
}

// Grid lists rising retentions to begin with.
func (v *Varied) Grid() []float64 {
	grid := v.evenGrid()
	if near := pastBreakEven * v.BreakEven(); near > 0 && near < grid[len(grid)-1] {
		grid = append(grid, near, shortOfBreakEven*near/pastBreakEven)
		slices.Sort(grid)
	}
	return grid
}

// Limits are the least and the largest retention worth trying.
func (v *Varied) Limits() (least, most float64) {
	const belowGrid, aboveGrid = 256, 16
	grid := v.evenGrid()
	if most = 1; v.model.Reinsurance[v.picked].Type == model.ExcessOfLoss {
		most = min(aboveGrid*grid[len(grid)-1], v.cession.Before.High, largestRetention)
	}
	return grid[0] / belowGrid, most
}

// margin is the expected profit per unit of time.
func (v *Varied) margin(retention float64) float64 {
	built, err := scenario.Build(v.At(retention))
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
