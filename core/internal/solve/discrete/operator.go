package discrete

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/elements"
	"github.com/ruin-calculator/ruin/core/internal/solve/latent"
)

// axis is a mesh of reserves that starts at −depth. Below that ψ is 1, and above it 0.
type axis struct {
	elements.Space
	depth float64
}

func (a axis) at(profile []float64, reserve float64) float64 {
	switch u := reserve + a.depth; {
	case u < 0:
		return 1
	case u >= a.Top():
		return 0
	default:
		return a.At(profile, u)
	}
}

// period is ψ ↦ E ψ(x/Y − X) on an axis, as a matrix whose last column holds what comes from below the axis.
type period struct{ dense.Matrix }

// newPeriod takes a period in two steps: the loss above its least value, and then the discounting with that value.
// Under a copula both are split by their latent values, and the copula's matrix joins the parts.
func newPeriod(m *scenario.Discrete, a axis, r latent.Resolution, clock *budget.Clock) period {
	excess, n := m.Loss.Affine(1, -m.Loss.Low), a.Size()
	joint := latent.NewJoint(m.Copula(), r, clock, excess, m.Discount)
	losses, discounts := joint.Split(excess), joint.Split(m.Discount)
	clock.Reserve((losses.Count() + 3) * n * n)
	// Row by row, each part of the loss, already joined to the part of the discount factor that it goes with.
	afterLoss, parts := make([]dense.Matrix, discounts.Count()), dense.New(losses.Count(), a.Terms*(n+1))
	for k := range afterLoss {
		afterLoss[k] = dense.New(n+1, n+1)
		afterLoss[k].Add(n, n, joint.Margins[k])
	}
	for i := range a.Count() {
		clear(parts.Data)
		for k, claim := range a.Claims(i, losses, clock) {
			rows := dense.Matrix{Rows: a.Terms, Cols: n + 1, Data: parts.Row(k)}
			rows.AddBlock(0, claim.First*a.Terms, 1, claim.Below)
			rows.AddBlock(0, i*a.Terms, 1, claim.Own)
			rows.AddBlock(0, n, 1, dense.Column(claim.Ruin))
		}
		for k := range afterLoss {
			dense.Matrix{Rows: 1, Cols: parts.Cols, Data: afterLoss[k].Slice(i*a.Terms, a.Terms).Data}.AddProduct(1, joint.Weights.Slice(k, 1), parts)
		}
		clock.TickProducts(len(afterLoss) * len(parts.Data))
	}
	p := period{dense.New(n+1, n+1)}
	p.Add(n, n, 1)
	for i := range a.Count() {
		for k, rows := range a.discounting(i, m.Loss.Low, discounts, clock) {
			if rows.Data != nil {
				p.Slice(i*a.Terms, a.Terms).AddProduct(1, rows, afterLoss[k])
				clock.TickProducts(a.Terms * n * min(n, 8*a.Terms))
			}
		}
	}
	return p
}

// rarestDiscount is the hazard beyond which discount factors are left out.
const rarestDiscount = 100

// discounting projects f(x/Y − least) on the i-th element, for each measure of Y. The last column is for f = 1 below the axis.
func (a axis) discounting(i int, least float64, discounts *latent.Measures, clock *budget.Clock) []dense.Matrix {
	p, law := a.Terms, discounts.Law
	rows, block := make([]dense.Matrix, discounts.Count()), dense.New(p, p)
	foot, head := a.Edges[i]-a.depth, a.Edges[i+1]-a.depth
	// Between the factors at which an end of the element lands on an edge, every overlap is smooth.
	var marks []float64
	for _, edge := range a.Edges {
		marks = append(marks, foot/(edge-a.depth+least), head/(edge-a.depth+least))
	}
	factors := numerics.Edges(math.Nextafter(law.Low, -1), law.Quantile(rarestDiscount), slices.DeleteFunc(marks, math.IsNaN))
	rule, inner := numerics.Gauss(p+2), numerics.Gauss(p)
	here, there := make([]float64, p), make([]float64, p)
	add := func(first int, weights []float64, column int, part dense.Matrix) {
		for k, weight := range weights {
			if rows[first+k].Data == nil {
				rows[first+k] = dense.New(p, a.Size()+1)
			}
			rows[first+k].AddBlock(0, column, weight, part)
		}
		clock.TickProducts(p * p * (3*p + len(weights)))
	}
	// overlap integrates over the reserves of the element that land between two places on the axis.
	overlap := func(y, low, high float64) {
		clear(block.Data)
		from, to := max(foot, y*(low-a.depth+least)), min(head, y*(high-a.depth+least))
		inner.Each(from, max(from, to), func(x, weight float64) {
			numerics.Legendre(here, 2*(x-foot)/(head-foot)-1)
			numerics.Legendre(there, numerics.Clamp(2*(high-(x/y-least+a.depth))/(low-high)+1, -1, 1))
			for m, value := range here {
				dense.AddScaled(block.Row(m), float64(2*m+1)*weight/(head-foot)*value, there)
			}
		})
	}
	for k := 1; k < len(factors); k++ {
		discounts.Nodes(rule, factors[k-1], factors[k], clock, func(y float64, first int, weights []float64) {
			y = max(y, 1e-200)
			low, high := foot/y-least+a.depth, head/y-least+a.depth
			if low < 0 {
				overlap(y, min(2*low, -a.Edges[1]), 0)
				add(first, weights, a.Size(), block.Columns(0, 1))
			}
			for j := a.Find(low); j < a.Count() && a.Edges[j] < high && low < a.Top(); j++ {
				overlap(y, a.Edges[j], a.Edges[j+1])
				add(first, weights, j*p, block)
			}
		})
	}
	return rows
}

// apply takes a profile through so many periods, by squaring where that is quicker.
func (p period) apply(profile []float64, periods int, clock *budget.Clock) []float64 {
	x, power := append(slices.Clone(profile), 1), p.Matrix
	for ; periods > 0; periods-- {
		for periods > 2*power.Rows && periods%2 == 0 {
			square := dense.New(power.Rows, power.Cols)
			square.AddProduct(1, power, power)
			clock.TickProducts(len(power.Data) * power.Rows)
			power, periods = square, periods/2
		}
		next := make([]float64, len(x))
		power.AddApplied(next, 1, x)
		clock.TickProducts(len(power.Data))
		x = next
	}
	return x[:len(profile)]
}

// fixedPoint is the profile that a period leaves as it is.
func (p period) fixedPoint(clock *budget.Clock) []float64 {
	n := p.Rows - 1
	system, psi := dense.Identity(n), p.Slice(0, n).Columns(n, 1)
	system.AddBlock(0, 0, -1, p.Slice(0, n).Columns(0, n))
	clock.TickProducts(n * n * n / 3)
	dense.FactorInOrder(system).Solve(psi)
	return psi.Data
}
