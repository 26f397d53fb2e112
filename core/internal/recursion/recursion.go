// Package recursion iterates the discrete model's ψₙ(x) = E ψₙ₋₁(x/Y − X) on a grid.
// The solver refines it, the formulas take moments from it, and the rare-event sampler is guided by it.
package recursion

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// Levels is the number of refinements; each halves the grid and adds quadrature points.
const Levels = 5

// periodsToWait is how long a value of 0 keeps Advance from stopping for the others.
const periodsToWait = 300

// Recursion holds ψₙ. A period takes two steps: φ(z | y) = E[ψ(z − X) | Y = y], and then ψ(x) = E φ(x/Y | Y).
type Recursion struct {
	Periods int
	*stage
	stages map[*scenario.Discrete]*stage
	grid   grid
	level  int
	rule   numerics.Rule
	psi    []float64
	phi    [][]float64 // one curve per discount node, or one for all under independence
	clock  *budget.Clock
}

// stage is what belongs to the model of one period.
type stage struct {
	model     *scenario.Discrete
	discounts []discountNode
	lossCuts  []float64 // hazards at which every row has the edge of a panel
	corners   []float64 // reserves at which ψ₁ is not smooth
	rows      []*row
}

// use makes the next steps those of a model.
func (r *Recursion) use(model *scenario.Discrete) {
	if r.stage = r.stages[model]; r.stage == nil {
		r.stage = &stage{model: model, discounts: discountNodes(model.Discount, r.rule), rows: make([]*row, r.grid.size)}
		r.lossCuts = append(jumpHazards(model.Loss), rippleHazards(model.Loss, r.level)...)
		r.corners, r.stages[model] = r.discountedKinks(), r.stage
	}
}

// Through steps back through the periods of a model with stages. It returns the largest KinkError.
func (r *Recursion) Through(stages []*scenario.Discrete) (kinkError float64) {
	for _, model := range slices.Backward(stages) {
		r.use(model)
		r.Step()
		kinkError = max(kinkError, r.KinkError())
	}
	return kinkError
}

// row is the quadrature over X for one grid point.
type row struct {
	targets []float64 // the grid index of z − X
	weights []float64 // for each target, one per curve of φ
	ruined  []float64 // P(X > z) for each curve, where that ends the path
	behind  []float64 // the same where it does not: the first period needs it
}

// New prepares ψ₀ on a grid that serves reserves up to the given capital.
func New(model *scenario.Discrete, capital, horizon float64, level int, clock *budget.Clock) *Recursion {
	r := &Recursion{level: level, rule: numerics.Gauss(3 + level + min(level, 1)), clock: clock, stages: map[*scenario.Discrete]*stage{}}
	spread := model.Loss.Scale()
	if spread == 0 {
		spread = math.Abs(model.Loss.Low)
	}
	scale := spread * min(1, model.Discount.Quantile(math.Ln2))
	high := 1e7 * max(capital, spread, math.Abs(model.Loss.Low))
	low := 0.0
	if model.Terminal && model.Loss.Low < 0 {
		top := min(model.Discount.High, model.Discount.Quantile(topDiscountHazard))
		low = -min(high, 1.1*-model.Loss.Low*top*numerics.Annuity(-math.Log(top), horizon)*max(1, 1/top))
	}
	r.grid = newGrid(scale, 0.12/math.Exp2(float64(level)), low, high)
	r.use(model)
	r.phi = make([][]float64, 1)
	if model.Joint != nil {
		r.phi = make([][]float64, len(r.discounts))
	}
	for i := range r.phi {
		r.phi[i] = make([]float64, r.grid.size)
	}
	return r
}

func (r *Recursion) buildRow(z float64) *row {
	curves := len(r.phi)
	if r.model.Loss.Inexact != nil { // its quantiles need a search
		r.clock.Tick(500)
	}
	built := &row{ruined: make([]float64, curves), behind: make([]float64, curves)}
	totals, weights := make([]float64, curves), make([]float64, curves)
	edges := r.lossEdges(z)
	for e := 1; e < len(edges); e++ {
		r.rule.Each(edges[e-1], edges[e], func(hazard, weight float64) {
			loss, survival := r.model.Loss.At(hazard), numerics.Exp(-hazard)
			for i := range weights {
				weights[i] = weight * survival
				if r.model.Joint != nil {
					weights[i] *= r.model.Joint.Density(loss, survival, r.discounts[i].Band)
				}
				totals[i] += weights[i]
				built.behind[i] += weights[i] * numerics.Indicator(loss > z)
			}
			if loss <= z || r.model.Terminal {
				built.targets, built.weights = append(built.targets, r.grid.index(z-loss)), append(built.weights, weights...)
			}
		})
		r.clock.Tick(len(r.rule.Nodes) * (2*curves + 1))
	}
	// Normalising keeps a quadrature error from compounding over the periods.
	for i, total := range totals {
		total = max(total, 1e-300)
		built.behind[i] /= total
		for k := i; k < len(built.weights); k += curves {
			built.weights[k] /= total
		}
	}
	if !r.model.Terminal {
		built.ruined = built.behind
	}
	return built
}

func clampedLog(p float64) float64 { return numerics.Clamp(numerics.Log(p), LogZero, 0) }

// Step adds one period.
func (r *Recursion) Step() {
	sums := make([]float64, len(r.phi))
	vanished := false
	for b := range r.rows {
		if !vanished {
			r.average(b, sums)
			vanished = slices.Max(sums) < math.Exp(LogZero)
		}
		for i, sum := range sums {
			r.phi[i][b] = clampedLog(sum)
		}
	}
	r.psi = make([]float64, r.grid.size)
	for b := range r.psi {
		if r.psi[b] = LogZero; b == 0 || r.psi[b-1] > LogZero {
			r.psi[b] = clampedLog(r.At(r.grid.point(float64(b))))
		}
	}
	r.Periods++
}

func (r *Recursion) average(b int, sums []float64) {
	if r.rows[b] == nil {
		r.rows[b] = r.buildRow(r.grid.point(float64(b)))
	}
	row := r.rows[b]
	if r.Periods == 0 {
		copy(sums, row.behind)
		return
	}
	copy(sums, row.ruined)
	for k, target := range row.targets {
		if log := logAt(r.psi, target); log > LogZero {
			value := numerics.Exp(log)
			for i, weight := range row.weights[k*len(sums):][:len(sums)] {
				sums[i] += weight * value
			}
		}
	}
	r.clock.Tick(len(row.targets) * (20 + len(sums)) / 40)
}

// At is ψₙ at a reserve, after at least one Step.
func (r *Recursion) At(x float64) float64 {
	r.clock.Tick(len(r.discounts))
	return r.Solution()(x)
}

// Size is the number of floats that a Solution holds.
func (r *Recursion) Size() int { return r.grid.size * len(r.phi) }

// Solution is At without the tables of the steps. A later step changes it.
func (r *Recursion) Solution() func(x float64) float64 {
	discounts, phi, grid := r.discounts, r.phi, r.grid
	return func(x float64) (sum float64) {
		for i, node := range discounts {
			if log := logAt(phi[i%len(phi)], grid.index(x/node.Value)); log > LogZero {
				sum += node.weight * numerics.Exp(log)
			}
		}
		return min(sum, 1)
	}
}

// Cell is the width of the grid's cells at a reserve.
func (c Curve) Cell(x float64) float64 { return c.grid.step * math.Hypot(x, c.grid.scale) }

// Curve is ψₙ on the grid. Later steps leave it alone.
func (r *Recursion) Curve() Curve { return Curve{r.grid, r.psi} }

// Advance steps to the horizon, or until the watched values have settled to the relative tolerance.
// It returns them, with a relative bound on what further periods would change. A value that is still 0 before
// the horizon says nothing: the capital may be out of reach for many periods, and then be reached.
func (r *Recursion) Advance(horizon, tolerance float64, watch func() []float64) (values []float64, unsettled float64) {
	var changes [2]float64
	for calm := 0; float64(r.Periods) < horizon; {
		r.Step()
		previous, change := values, 0.0
		values = watch()
		for i := range previous {
			if values[i] > 1e-280 {
				change = max(change, math.Abs(values[i]-previous[i])/values[i])
			}
		}
		// Changes shrink geometrically at last; the slower of the last two rates gives the sum of the rest.
		rate := max(change/changes[0], changes[0]/changes[1])
		changes = [2]float64{change, changes[0]}
		waiting := slices.Min(values) <= 1e-280 && r.Periods < periodsToWait
		switch {
		case !waiting && change < 1e-13:
			unsettled = 1e-12
		case !waiting && rate < 1:
			unsettled = 2 * change / (1 - rate)
		default:
			unsettled = math.Inf(1)
		}
		if calm++; !(unsettled < tolerance) {
			calm = 0
		}
		if calm >= 3+r.Periods/10 {
			return values, unsettled
		}
	}
	return values, 0
}
