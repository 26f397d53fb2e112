package steering

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/simulate/cells"
	"github.com/ruin-calculator/ruin/core/internal/simulate/guide"
)

// rates holds a course for each of a few claim rates. A known rate has one.
type rates struct {
	builder guide.Builder
	// A random rate is cut into cells. Those from hopeless on outrun the premium for ever.
	law      *laws.Law
	cells    *cells.Partition
	hopeless int
	// capitals are the few that the anchors are placed for.
	capitals []float64
	// anchors are the cells with a course of their own, in rising order. The others take the next above.
	anchors []anchor
}

type anchor struct {
	cell      int
	guide     *guide.Guide
	logStarts []float64 // by capital
	course    *course
}

const (
	// Two anchors get a third between them if log ψ differs by more than anchorStep, or by more than anchorShare of itself.
	// A course then has its tilt right to about a tenth.
	anchorStep, anchorShare = 3, 0.3
	// They also do if their rates differ by this factor, which is about that by which paths then fall short of the horizon.
	rateRatio = 1.4
	// That is so only where the rates between them may hold this share of ψ, and up to mostAnchors.
	tellingShare, mostAnchors = 0.02, 32
	// Where ruin is this likely, a rough course will do.
	nearlySure = 0.9
	// A rate within this share of using up the premium does so, for the guide.
	nearlyCritical = 1e-9
)

func newRates(b guide.Builder) *rates {
	process := b.Scenario.Continuous.Arrivals
	r := &rates{builder: b, law: process.Mixing}
	if r.law == nil {
		r.anchors = []anchor{{guide: b.Sketch(process.Rate, guide.MostDepth)}}
		r.anchors[0].course = newCourse(r.anchors[0].guide, 0, b.Clock)
		return r
	}
	capitals := slices.DeleteFunc(slices.Sorted(slices.Values(b.Scenario.Capitals)), func(c float64) bool { return c > b.Capital })
	r.capitals = slices.Compact([]float64{capitals[0], capitals[len(capitals)/2], b.Capital})
	r.cut()
	r.placeAnchors()
	for i := range r.anchors {
		r.anchors[i].course = newCourse(r.anchors[i].guide, i, b.Clock)
	}
	return r
}

// cut ends the cells at a rate that is all but sure to ruin. For ever, they crowd towards the rate that uses up the premium.
func (r *rates) cut() {
	const step, scoreStep, lowestScore, sureFactor, halvings = 0.04, 0.2, -3, 10, 40
	s, m := r.builder.Scenario, r.builder.Scenario.Continuous
	resolution := cells.Resolution{Step: step, Unit: r.law.Typical(), ScoreStep: scoreStep, LowestScore: lowestScore}
	years := numerics.Annuity(m.Interest, s.Horizon)
	if math.IsInf(years, 1) {
		critical := m.Premium.Mean() / m.Claims.Mean()
		for k := range halvings {
			rate := critical * (1 - math.Exp2(-float64(k+1)))
			if resolution.Marks = append(resolution.Marks, r.law.Hazard(rate)); r.builder.Remainder.At(r.builder.Capital, rate) > nearlySure {
				break
			}
		}
		resolution.Top = r.law.Hazard(critical * (1 - numerics.Rounding))
		resolution.Marks = append(resolution.Marks, resolution.Top)
	} else {
		size := m.Claims.Limited(1, r.builder.Capital+m.Claims.Typical())
		resolution.Top = r.law.Hazard(sureFactor * ((r.builder.Capital+m.Claims.Typical())/years + max(m.Premium.Mean(), 0)) / size)
	}
	resolution.Top = min(resolution.Top, guide.MostDepth)
	r.cells = cells.Cut(r.law, resolution, r.builder.Clock)
	r.hopeless = slices.IndexFunc(r.cells.Means, r.outruns)
	if r.hopeless < 0 {
		r.hopeless = r.cells.Len()
	}
}

func (r *rates) outruns(rate float64) bool {
	return r.builder.Scenario.Infinite() && r.builder.Remainder.Hopeless(rate)
}

func (r *rates) placeAnchors() {
	if r.hopeless == 0 {
		return
	}
	r.addAnchor(r.hopeless - 1)
	r.addAnchor(min(r.cells.Holding(math.Ln2), r.hopeless-1))
	r.addAnchor(0)
	for len(r.anchors) < mostAnchors {
		widest, most := -1, tellingShare
		for i := range len(r.anchors) - 1 {
			if share := r.telling(i, i+1, true); r.anchors[i+1].cell > r.anchors[i].cell+1 && share > most {
				widest, most = i, share
			}
		}
		if widest < 0 {
			return
		}
		r.addAnchor((r.anchors[widest].cell + r.anchors[widest+1].cell) / 2)
	}
}

func (r *rates) addAnchor(cell int) {
	at, found := slices.BinarySearchFunc(r.anchors, cell, func(a anchor, cell int) int { return a.cell - cell })
	if found {
		return
	}
	depth := min(-math.Log(tellingShare*r.assured(len(r.capitals)-1)), guide.MostDepth)
	// A course serves the rates up to its own. For a higher one it would take claims to come too late, and starve them.
	rate := r.cells.Highs[cell]
	if !numerics.Finite(rate) || r.outruns(rate*(1+nearlyCritical)) {
		rate = r.cells.Means[cell]
	}
	a := anchor{cell: cell, guide: r.builder.Sketch(max(rate, 1/guide.LongestWait), depth)}
	if start := a.guide.Start(r.capitals[0]); !a.guide.Unsettled && start > math.Exp(-depth) && a.guide.Start(r.builder.Capital) < nearlySure {
		a.guide = r.builder.Refine(a.guide)
	}
	for _, capital := range r.capitals {
		a.logStarts = append(a.logStarts, math.Log(a.guide.Start(capital)))
	}
	r.anchors = slices.Insert(r.anchors, at, a)
}

// assured is the part of ψ at one of the capitals that the anchors show, since ψ rises with the rate.
func (r *rates) assured(capital int) float64 {
	sum, upper := math.Exp(-r.cells.Edges[r.hopeless]), r.hopeless
	for _, a := range slices.Backward(r.anchors) {
		sum += math.Exp(a.logStarts[capital]) * r.mass(a.cell, upper)
		upper = a.cell
	}
	return sum
}

// telling is the most of ψ that can lie from one anchor to another, over what is assured, at any of the capitals.
// With apart, it counts only those at which the two differ.
func (r *rates) telling(from, to int, apart bool) (share float64) {
	low, high := r.anchors[from], r.anchors[to]
	for capital, top := range high.logStarts {
		if bottom := low.logStarts[capital]; !apart || top-bottom > min(anchorStep, anchorShare*max(1, -top)) || (top < math.Log(nearlySure) && high.guide.Rate > rateRatio*low.guide.Rate) {
			share = max(share, math.Exp(top)*r.mass(low.cell, high.cell+1)/r.assured(capital))
		}
	}
	return share
}

func (r *rates) mass(from, to int) float64 {
	return math.Exp(-r.cells.Edges[from]) - math.Exp(-r.cells.Edges[to])
}

// around returns the anchor at or above a cell, and the cell's share of the way down to the one before.
func (r *rates) around(cell int) (above int, share float64) {
	above = slices.IndexFunc(r.anchors, func(a anchor) bool { return a.cell >= cell })
	if above == 0 {
		return 0, 0
	}
	low, high := r.anchors[above-1].guide.Rate, r.anchors[above].guide.Rate
	return above, numerics.Clamp((high-r.cells.Means[cell])/(high-low+math.SmallestNonzeroFloat64), 0, 1)
}

// draw returns a rate with its likelihood ratio, and its course unless it outruns the premium. The offset is the
// course's own guess over the one for that rate.
func (r *rates) draw(stream *random.Stream, a *aim) (rate float64, c *course, ratio, offset float64) {
	if r.law == nil {
		return r.anchors[0].course.Rate, r.anchors[0].course, 1, 1
	}
	cell, hazard, ratio := a.rates.Draw(stream, r.cells)
	if rate = r.law.At(hazard); r.outruns(rate) || len(r.anchors) == 0 {
		return rate, nil, ratio, 1
	}
	above, _ := r.around(min(cell, r.hopeless-1))
	return rate, r.anchors[above].course, ratio, a.starts[above] / a.chances[cell]
}

// refine makes the course of a known rate finer.
func (r *rates) refine() {
	a := &r.anchors[0]
	a.guide = r.builder.Refine(a.guide)
	a.course = newCourse(a.guide, 0, r.builder.Clock)
}

func (r *rates) unsettled() bool {
	return slices.ContainsFunc(r.anchors, func(a anchor) bool { return a.guide.Unsettled })
}

func (r *rates) use(clock *budget.Clock) {
	for _, a := range r.anchors {
		a.course.Use(clock)
	}
}

func (r *rates) dropTables() {
	for _, a := range r.anchors {
		clear(a.course.claims.tables)
		clear(a.course.gaps.tables)
	}
}
