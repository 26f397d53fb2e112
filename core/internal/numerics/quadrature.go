package numerics

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
)

// Rule is a quadrature rule on [−1, 1], with rising nodes.
type Rule struct{ Nodes, Weights []float64 }

// Gauss returns the n-point Gauss–Legendre rule.
func Gauss(n int) Rule {
	rule := Rule{make([]float64, n), make([]float64, n)}
	quad.Legendre{}.FixedLocations(rule.Nodes, rule.Weights, -1, 1)
	if rule.Nodes[0] > rule.Nodes[n-1] {
		slices.Reverse(rule.Nodes)
		slices.Reverse(rule.Weights)
	}
	return rule
}

// Hermite returns the n-point Gauss rule for the standard normal law. gonum's would bring its large tables into the wasm.
func Hermite(n int) (rule Rule) {
	polynomial := func(degree int, x float64) float64 { // orthonormal
		previous, current := 0.0, 1.0
		for k := range degree {
			previous, current = current, (x*current-math.Sqrt(float64(k))*previous)/math.Sqrt(float64(k+1))
		}
		return current
	}
	for degree := 1; degree <= n; degree++ { // the roots of each polynomial lie between those of the one before
		bound := 2 * math.Sqrt(float64(degree))
		edges := slices.Concat([]float64{-bound}, rule.Nodes, []float64{bound})
		rule.Nodes = make([]float64, degree)
		for i := range rule.Nodes {
			sign := math.Copysign(1, polynomial(degree, edges[i+1]))
			rule.Nodes[i] = Root(func(x float64) float64 { return sign * polynomial(degree, x) }, edges[i], edges[i+1], 1e-15)
		}
	}
	for _, node := range rule.Nodes {
		rule.Weights = append(rule.Weights, 1/(float64(n)*math.Pow(polynomial(n-1, node), 2)))
	}
	return rule
}

// Each visits the rule's nodes and weights on [a, b].
func (r Rule) Each(a, b float64, visit func(x, weight float64)) {
	half := (b - a) / 2
	for i, node := range r.Nodes {
		visit(a+half*(1+node), half*r.Weights[i])
	}
}

// Apply integrates f over [a, b].
func (r Rule) Apply(f func(float64) float64, a, b float64) float64 {
	half, sum := (b-a)/2, 0.0
	for i, node := range r.Nodes {
		sum += r.Weights[i] * f(a+half*(1+node))
	}
	return sum * half
}

var adaptiveRule = Gauss(8)

const (
	integralTolerance = 1e-11
	integralSplits    = 2000
)

// Integrate integrates f between the first and last of the rising edges, bisecting where the error is largest
// until it is small beside the total. The test is relative, so a far tail keeps its digits; gonum's rules are fixed.
func Integrate(f func(float64) float64, edges []float64) float64 {
	type piece struct{ a, b, left, right, miss float64 }
	measure := func(a, b, whole float64) piece {
		middle := a + (b-a)/2
		left, right := adaptiveRule.Apply(f, a, middle), adaptiveRule.Apply(f, middle, b)
		return piece{a, b, left, right, math.Abs(left + right - whole)}
	}
	pieces := make([]piece, 0, len(edges)+16)
	for i := 1; i < len(edges); i++ {
		pieces = append(pieces, measure(edges[i-1], edges[i], adaptiveRule.Apply(f, edges[i-1], edges[i])))
	}
	for splits := 0; ; splits++ {
		total, size, miss, worst := 0.0, 0.0, 0.0, 0
		for i, p := range pieces {
			total, size, miss = total+p.left+p.right, size+math.Abs(p.left+p.right), miss+p.miss
			if p.miss > pieces[worst].miss {
				worst = i
			}
		}
		if !(miss > integralTolerance*size+1e-305) || splits == integralSplits {
			return total
		}
		p := pieces[worst]
		middle := p.a + (p.b-p.a)/2
		pieces[worst] = measure(p.a, middle, p.left)
		pieces = append(pieces, measure(middle, p.b, p.right))
	}
}

// Edges returns a, b and the marks strictly between them, rising and distinct.
func Edges(a, b float64, marks ...[]float64) []float64 {
	edges := []float64{a, b}
	for _, list := range marks {
		for _, mark := range list {
			if mark > a && mark < b {
				edges = append(edges, mark)
			}
		}
	}
	slices.Sort(edges)
	return slices.Compact(edges)
}

// Graded returns origin + first, origin + first·ratio, … while the step is shorter than span.
// As marks for Integrate they keep it from stepping over a narrow peak at the origin.
func Graded(origin, first, ratio, span float64) []float64 {
	var marks []float64
	for step := first; step != 0 && math.Abs(step) < span; step *= ratio {
		marks = append(marks, origin+step)
	}
	return marks
}
