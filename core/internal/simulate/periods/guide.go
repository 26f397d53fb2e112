package periods

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/recursion"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/simulate/cells"
)

// Curves is a rough ψ by the periods left, less one. The last serves for all longer times.
type Curves struct {
	all []recursion.Curve
	// Unsettled bounds the relative change that more periods would bring, on an endless horizon.
	Unsettled float64
}

// NewCurves runs the recursion on its coarsest grid.
func NewCurves(s *scenario.Scenario, clock *budget.Clock) (c Curves) {
	const mostPeriods, tolerance = 3000, 1e-4
	least, largest := slices.Min(s.Capitals), slices.Max(s.Capitals)
	r := recursion.New(s.Discrete, largest, s.Horizon, 0, clock)
	_, c.Unsettled = r.Advance(min(s.Horizon, mostPeriods), tolerance, func() []float64 {
		c.all = append(c.all, r.Curve())
		return []float64{r.At(least), r.At(largest)}
	})
	if s.Infinite() && r.Periods == mostPeriods {
		c.Unsettled = 1
	}
	return c
}

// Periods is the number of curves, which stands in for an endless horizon.
func (c Curves) Periods() int { return len(c.all) }

// guide holds the proposals of a period: first for the discount factor Y, and then for the innovation of the loss.
type guide struct {
	Curves
	model                *scenario.Discrete
	clock                *budget.Clock
	factors, innovations *cells.Partition
	losses               []losses             // by the cell of Y, or one for all under independence
	chances              map[tableKey]float64 // for beforeLoss
	tables               map[tableKey]*cells.Table
}

// losses holds, for each cell of the innovation, the loss at its centre, the largest at any corner, and the dependence's weight.
type losses struct{ centres, tops, weights []float64 }

type tableKey struct{ left, reserve, factor int }

const (
	// mostTables take about 25 MB. Beyond that all are dropped, and built again as needed.
	mostTables = 12_000
	// Far from the horizon, periods share their tables if the time left is the same to within one part in this many.
	periodsApart = 12
	// forFactor in place of a cell of Y names the table of Y itself.
	forFactor = -1
	// cornerShare is the part of a cell that is taken to be like its top corner, which may ruin where its centre does not.
	cornerShare = 0.3
	// leastWeight keeps a cell in reach whose centre the dependence rules out.
	leastWeight = 1e-3
	// inset moves the outer corners of the outer cells into them, as a share of their mass.
	inset = 1e-6
	// The table of a loss serves an eighth of a step of the curves' grid, within these bounds on the place.
	partsPerStep, lowestPlace, highestPlace = 8, -50, 5000
)

func newGuide(s *scenario.Scenario, clock *budget.Clock) *guide {
	const beyond, deepest, lowestScore = 12, 690, -6
	m := s.Discrete
	g := &guide{Curves: NewCurves(s, clock), model: m, clock: clock, chances: map[tableKey]float64{}, tables: map[tableKey]*cells.Table{}}
	top, joined := min(beyond-g.logChance(slices.Max(s.Capitals), g.Periods()), deepest), m.Joint != nil
	g.factors = cells.Cut(m.Discount, cells.Resolution{Top: top, Step: 0.2, Unit: m.Discount.Scale(), ScoreStep: 0.5, LowestScore: lowestScore, Latent: joined}, clock)
	g.innovations = cells.Cut(m.Loss, cells.Resolution{Top: top, Step: 0.15, Unit: m.Loss.Scale(), ScoreStep: 0.25, LowestScore: lowestScore, Latent: joined}, clock)
	for factor := range g.factors.Len() {
		if factor == 0 || joined {
			g.losses = append(g.losses, g.tabulate(factor))
		}
	}
	return g
}

func (g *guide) tabulate(factor int) (l losses) {
	value := g.factors.Means[factor]
	for cell := range g.innovations.Len() {
		centre, weight := loss(g.model, g.innovations.Centre(cell), g.factors.Centre(factor), value)
		top := centre
		for _, side := range []float64{inset, 1 - inset} {
			corner, _ := loss(g.model, g.innovations.HazardIn(cell, 1-inset), g.factors.HazardIn(factor, side), value)
			top = max(top, corner)
		}
		l.centres, l.tops, l.weights = append(l.centres, centre), append(l.tops, top), append(l.weights, max(weight, leastWeight))
	}
	g.clock.Tick(8 * g.innovations.Len())
	return l
}

// logChance is the rough log ψ of a reserve with so many periods left.
func (g *guide) logChance(reserve float64, left int) float64 {
	if left > 0 && (reserve >= 0 || g.model.Terminal) {
		return g.all[left-1].GenerousLog(reserve)
	}
	return recursion.LogZero * numerics.Indicator(reserve >= 0)
}

// lossChances returns the chance of ruin after a loss in each cell.
func (g *guide) lossChances(reserve float64, factor, left int) []float64 {
	l := g.losses[factor%len(g.losses)]
	chances := make([]float64, len(l.centres))
	for cell, centre := range l.centres {
		chances[cell] = l.weights[cell] * max(numerics.Exp(g.logChance(reserve-centre, left)), cornerShare*numerics.Exp(g.logChance(reserve-l.tops[cell], left)))
	}
	g.clock.Tick(2 * len(chances))
	return chances
}

func (g *guide) place(reserve, parts float64) float64 {
	return math.Floor(numerics.Clamp(g.all[0].Index(reserve), lowestPlace, highestPlace) * parts)
}

// beforeLoss is the chance of ruin once the discount factor is known, at a reserve a little below the given one.
func (g *guide) beforeLoss(reserve float64, factor, left int) float64 {
	place := g.place(reserve, partsPerStep/2)
	key := tableKey{left, int(place), factor % len(g.losses)}
	chance, known := g.chances[key]
	if !known {
		chance = floats.Dot(g.innovations.Masses, g.lossChances(g.all[0].Reserve(place/(partsPerStep/2)), factor, left))
		g.chances[key] = chance
	}
	return chance
}

// table returns the proposal of Y or of the innovation, which is shared by all reserves a little above its own.
func (g *guide) table(reserve float64, factor, left int) *cells.Table {
	parts := 1.0
	if stride := 1 << bits.Len(uint(left/periodsApart)) / 2; stride > 1 {
		left = min(left/stride*stride+stride-1, g.Periods())
	}
	if factor != forFactor {
		parts, factor = partsPerStep, factor%len(g.losses)
	}
	place := g.place(reserve, parts)
	key := tableKey{left, int(place), factor}
	if known := g.tables[key]; known != nil {
		return known
	}
	if len(g.tables) >= mostTables {
		clear(g.tables)
		clear(g.chances)
	}
	reserve = g.all[0].Reserve(place / parts)
	if factor != forFactor {
		g.tables[key] = new(cells.NewTable(g.innovations, g.lossChances(reserve, factor, left), nil))
		return g.tables[key]
	}
	chances := make([]float64, g.factors.Len())
	g.clock.Tick(4 * len(chances))
	for cell, mean := range g.factors.Means {
		chance := func(value float64) float64 { return g.beforeLoss(invested(reserve, value), cell, left) }
		chances[cell] = chance(mean)
		if top := min(g.factors.Highs[cell], 2*mean); top > mean {
			chances[cell] = max(chances[cell], cornerShare*chance(top))
		}
	}
	g.tables[key] = new(cells.NewTable(g.factors, chances, nil))
	return g.tables[key]
}
