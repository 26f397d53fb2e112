package recursion

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// MaxAtoms is the most atoms that the quadrature takes one by one. A law with more is sampled like a continuous one.
const MaxAtoms = 400

// bodyHazards are the edges of the panels on which a law is integrated over its hazard.
var bodyHazards = []float64{1e-7, 1e-5, 4e-4, 6e-3, 0.04, 0.15, 0.45, 1, 2, 3.5, 6, 9, 13, 18, 24, 32, 44}

const (
	topDiscountHazard = 60
	bandWidth         = 1e-4
)

// Truncates reports whether the quadrature leaves out some discount factors, as too rare.
func Truncates(discount *laws.Law) bool {
	return discount.Survival(discount.Quantile(topDiscountHazard-10)) > 0
}

// jumpHazards lists the hazards at which the quantile function is not smooth.
func jumpHazards(law *laws.Law) (hazards []float64) {
	for _, kink := range law.Kinks() {
		hazards = append(hazards, law.Hazard(kink))
	}
	if atoms := law.AtomsIn(math.Inf(-1), law.Quantile(topDiscountHazard)); len(atoms) <= MaxAtoms {
		for _, atom := range atoms {
			hazards = append(hazards, law.Hazard(atom.At), law.Hazard(math.Nextafter(atom.At, math.Inf(-1))))
		}
	}
	return hazards
}

// rippleHazards cuts a loss with many peaks, as a sum of nearly equal claims has, into equal lengths. Panels that are
// laid out by hazard alone would span whole troughs, where the quantile function all but jumps, at every level.
func rippleHazards(law *laws.Law, level int) (hazards []float64) {
	const visible, cutsPerLevel, firstHazard, lastHazard = 1e-4, 12, 1e-4, 20
	if law.Ripple(math.Inf(1), 0) <= visible*law.Scale() {
		return nil
	}
	for _, x := range floats.Span(make([]float64, cutsPerLevel*(level+1)), law.Quantile(firstHazard), law.Quantile(lastHazard)) {
		hazards = append(hazards, law.Hazard(x))
	}
	return hazards
}

// discountNode is a point of the quadrature over Y.
type discountNode struct {
	scenario.Band
	weight float64
}

func discountNodes(law *laws.Law, rule numerics.Rule) (nodes []discountNode) {
	edges := numerics.Edges(0, topDiscountHazard, bodyHazards, jumpHazards(law))
	total := 0.0
	for i := 1; i < len(edges); i++ {
		from, to := edges[i-1], edges[i]
		inset := (to - from) * 1e-6
		if value := law.Quantile(from + inset); value == law.Quantile(to-inset) {
			high, low := math.Exp(-from), math.Exp(-to)
			if last := len(nodes) - 1; last >= 0 && nodes[last].Value == value {
				high, nodes = nodes[last].High, nodes[:last]
			}
			nodes = append(nodes, discountNode{scenario.Band{Value: value, Low: low, High: high}, high - low})
			continue
		}
		rule.Each(from, to, func(hazard, weight float64) {
			half := bandWidth * min(hazard, 1)
			band := scenario.Band{Value: max(law.Quantile(hazard), 1e-300), Low: math.Exp(-hazard - half), High: math.Exp(-hazard + half)}
			nodes = append(nodes, discountNode{band, weight * math.Exp(-hazard)})
		})
	}
	for _, node := range nodes {
		total += node.weight
	}
	for i := range nodes {
		nodes[i].weight /= total
	}
	return nodes
}

// lossEdges are the panels over the hazard of X for a reserve z. They close in on X = z, where ψ changes fastest.
func (r *Recursion) lossEdges(z float64) []float64 {
	loss := r.model.Loss
	atRuin := min(loss.Hazard(z), laws.MaxHazard-40)
	if z >= loss.High {
		atRuin = 0
	}
	marks := append([]float64{atRuin}, numerics.Graded(atRuin, 1, 2.4, 30)...)
	marks = append(marks, numerics.Graded(0, 64, 1.5, atRuin)...)
	for _, x := range numerics.Graded(z, -r.grid.scale/2, 2.5, min(z-loss.Low, 1e9*r.grid.scale)) {
		marks = append(marks, loss.Hazard(x))
	}
	for _, corner := range r.corners {
		marks = append(marks, loss.Hazard(z-corner))
	}
	if r.model.Terminal {
		for _, x := range numerics.Graded(z, r.grid.scale/2, 2, -r.grid.lowest()) {
			marks = append(marks, loss.Hazard(x))
		}
	}
	return numerics.Edges(0, atRuin+40, bodyHazards, r.lossCuts, marks)
}
