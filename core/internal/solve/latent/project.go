package latent

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// sampled is a panel with a quadrature that is fine enough for the copula.
type sampled struct {
	*panel
	state     int // of its first polynomial
	survivals []float64
	// values and slopes have a row for each polynomial: weighted by the probability, and by the latent length.
	values, slopes dense.Matrix
}

const (
	// An endless panel is sampled this far, which leaves out e^−16 of it.
	sampledTail = 16
	// narrowestCell bounds the work for a copula that is nearly singular.
	narrowestCell, widestCell = 0.12, 1.6
)

func sample(c copulas.Copula, p *panel, state, level int) sampled {
	rule := numerics.Gauss(min(4+level, 10))
	tail := float64(sampledTail)
	if p.variable == inScore { // its polynomials keep growing
		tail += 2 * float64(len(p.powers))
	}
	from, to := max(p.from, min(p.to, 0)-tail, -deepestLower), min(p.to, max(p.from, 0)+tail)
	if from >= to {
		from = to - 1
	}
	if !math.IsInf(p.to-p.from, 1) {
		from, to = p.from, p.to
	}
	fineness := math.Pow(0.9, float64(level))
	var nodes, weights []float64
	for z := from; z < to; {
		spread := following(c, z)
		// Far inside an endless panel, where little mass lies, cells may grow.
		faded := max(0, math.Abs(z)-math.Abs(numerics.Clamp(0, p.from, p.to))-widestPanel/2) / 2
		end := min(to, z+fineness*numerics.Clamp(spread[0]-spread[2], narrowestCell, widestCell)*(1+faded*numerics.Indicator(p.variable == inProbability)))
		rule.Each(z, end, func(node, weight float64) { nodes, weights = append(nodes, node), append(weights, weight) })
		z = end
	}
	s := sampled{panel: p, state: state, values: dense.New(len(p.powers), len(nodes)), slopes: dense.New(len(p.powers), len(nodes))}
	for n, z := range nodes {
		s.survivals = append(s.survivals, survivalAt(z))
		for k, powers := range p.powers {
			s.values.Add(k, n, weights[n]*logisticDensity(z)*polynomial(powers, p.position(z)))
			s.slopes.Add(k, n, weights[n]*p.slope(k, z))
		}
	}
	// What lies beyond the sample counts at its ends.
	for _, end := range [][3]float64{{0, p.from, from}, {float64(len(nodes) - 1), to, p.to}} {
		p.each(end[1], end[2], func(position, weight float64) {
			for k, powers := range p.powers {
				s.values.Add(k, int(end[0]), weight*polynomial(powers, position))
			}
		})
	}
	return s
}

// project returns E[φₖ(Z₁)·φₗ(Z₂)] for all polynomials.
func project(c copulas.Copula, panels []*panel, level int, clock *budget.Clock) dense.Matrix {
	var all []sampled
	states := 0
	for _, p := range panels {
		all = append(all, sample(c, p, states, level))
		states += len(p.powers)
	}
	clock.Reserve(states * states)
	projected := dense.New(states, states)
	for i, a := range all {
		for _, b := range all[:i+1] {
			given, next := a, b
			if b.mass < a.mass { // given the rarer panel, the quadrature's error is small beside both
				given, next = b, a
			}
			block := expectations(c, given, next)
			share := 1 - numerics.Indicator(a.state == b.state)/2
			for k := range block.Rows {
				for l, value := range block.Row(k) {
					projected.Add(given.state+k, next.state+l, share*value)
					projected.Add(next.state+l, given.state+k, share*value)
				}
			}
			clock.Tick(3 * len(given.survivals) * len(next.survivals))
		}
	}
	keepMargins(projected, panels)
	return projected
}

// expectations integrates by parts against the conditional survival function, which is smoother than the density.
func expectations(c copulas.Copula, given, next sampled) dense.Matrix {
	if len(given.powers) == 1 && len(next.powers) == 1 {
		return dense.Column([]float64{jointMass(c, given.panel, next.panel) / math.Sqrt(given.mass*next.mass)})
	}
	conditional, beyond := dense.New(len(given.survivals), len(next.powers)), make([]float64, len(next.survivals))
	for n, survival := range given.survivals {
		past := copulas.Exceed(c, survivalAt(next.to), survival)
		mass := copulas.Exceed(c, survivalAt(next.from), survival) - past
		for l, powers := range next.powers {
			conditional.Add(n, l, mass*polynomial(powers, -1))
		}
		if mass > 0 {
			for m, p := range next.survivals {
				beyond[m] = copulas.Exceed(c, p, survival) - past
			}
			next.slopes.AddApplied(conditional.Row(n), 1, beyond)
		}
	}
	block := dense.New(len(given.powers), len(next.powers))
	block.AddProduct(1, given.values, conditional)
	return block
}

// jointMass is the probability of two panels. For a pair of lists of values it is the whole answer, so it gets all its digits.
func jointMass(c copulas.Copula, given, next *panel) float64 {
	const far = 40
	from, to := max(given.from, min(given.to, 0)-far), min(given.to, max(given.from, 0)+far)
	return numerics.Integrate(func(z float64) float64 {
		return logisticDensity(z) * (copulas.Exceed(c, survivalAt(next.from), survivalAt(z)) - copulas.Exceed(c, survivalAt(next.to), survivalAt(z)))
	}, numerics.Edges(from, to, numerics.Graded(from, 0.01, 3, to-from), numerics.Graded(to, -0.01, 3, to-from)))
}

// keepMargins makes the matrix keep constants exactly. Sinkhorn's scaling of whole panels comes first, because it leaves
// a tiny probability its digits. The rest is a symmetric change within each panel.
func keepMargins(projected dense.Matrix, panels []*panel) {
	const turns, roundingOfARow = 60, 1e-15
	ones, factors := constant(panels), slices.Repeat([]float64{1}, projected.Rows)
	for range turns {
		scaled, state := floats.MulTo(make([]float64, len(ones)), factors, ones), 0
		for _, p := range panels {
			factor := math.Sqrt(factors[state] * ones[state] / dense.Dot(projected.Row(state), scaled))
			for range p.powers {
				factors[state] = factor
				state++
			}
		}
	}
	for k, factor := range factors {
		floats.Mul(projected.Row(k), factors)
		floats.Scale(factor, projected.Row(k))
	}
	state := 0
	for _, p := range panels {
		for k := state; k < state+len(p.powers); k++ {
			missing := (ones[k] - dense.Dot(projected.Row(k), ones)) / ones[state]
			if k == state && math.Abs(missing) < roundingOfARow {
				continue
			}
			if projected.Add(k, state, missing); k > state {
				projected.Add(state, k, missing)
			}
		}
		state += len(p.powers)
	}
}
