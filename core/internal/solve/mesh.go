package solve

import (
	"math"
	"slices"
	"sort"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// sharpAtoms lists the first atoms that take a notable share of the tail.
func sharpAtoms(law *laws.Law, top float64) (sharp []float64) {
	for _, atom := range law.AtomsIn(0, top) {
		if atom.Mass >= 0.05*(law.Survival(atom.At)+atom.Mass) && len(sharp) < 24 {
			sharp = append(sharp, atom.At)
		}
	}
	return sharp
}

// fixedEdges lists the kinks that every mesh keeps an edge on.
func fixedEdges(law *laws.Law, top float64) []float64 {
	return slices.Concat(law.Kinks(), sharpAtoms(law, top))
}

// startingMesh grows geometrically to well past any reserve that a path can reach, or from which ruin still matters.
func startingMesh(s *scenario.Scenario) []float64 {
	m, largest := s.Continuous, slices.Max(s.Capitals)
	scale := m.Claims.Typical()
	safe := 1e3 * (largest + m.Arrivals.Rate*s.Horizon*scale + m.Claims.Quantile(min(m.Claims.Hazard(largest)+25, 600)))
	top := 4*min(m.ClaimFreeReserve(largest, s.Horizon), safe, 1e200) + scale
	marks := numerics.Graded(0, scale/4, 1.9, top)
	sharp := fixedEdges(m.Claims, top)
	marks = slices.DeleteFunc(marks, func(x float64) bool {
		return slices.ContainsFunc(sharp, func(kink float64) bool { return math.Abs(kink-x) < 0.15*x })
	})
	return numerics.Edges(0, top, marks, sharp)
}

// splitAlongReserves halves the widest elements that a claim-free reserve passes through. A kink that an atom sends
// across them has left by the horizon, so the final solution does not show where it did its harm.
func splitAlongReserves(edges, capitals []float64, s *scenario.Scenario) []float64 {
	var middles []float64
	for _, capital := range capitals {
		first := max(0, sort.SearchFloat64s(edges, capital)-1)
		passed := edges[first:min(len(edges), 1+sort.SearchFloat64s(edges, s.Continuous.ClaimFreeReserve(capital, s.Horizon)))]
		for i := 1; i < len(passed); i++ {
			if passed[i]-passed[i-1] >= 0.7*(passed[len(passed)-1]-passed[0])/float64(len(passed)) {
				middles = append(middles, (passed[i-1]+passed[i])/2)
			}
		}
	}
	return numerics.Edges(0, edges[len(edges)-1], edges, middles)
}

func widestBelow(edges []float64, top float64) (widest float64) {
	for i := 1; i < len(edges) && edges[i-1] <= top; i++ {
		widest = max(widest, edges[i]-edges[i-1])
	}
	return widest
}

// splitWidest cuts the elements below the top to half the width of the widest.
func splitWidest(edges []float64, top float64) []float64 {
	var middles []float64
	for i, wanted := 1, widestBelow(edges, top)/2; i < len(edges) && edges[i-1] <= top; i++ {
		if edges[i]-edges[i-1] > wanted {
			middles = append(middles, (edges[i-1]+edges[i])/2)
		}
	}
	return numerics.Edges(0, edges[len(edges)-1], edges, middles)
}

// splitRough halves the elements whose highest terms are large beside the probabilities that they influence.
func splitRough(solved finiteSolution, capitals []float64, tolerance float64) []float64 {
	space, solution := solved.space, solved.psi
	largest := slices.Max(capitals)
	least := max(finiteFloor, math.Abs(space.at(solution, largest)))
	edges := []float64{0}
	for i := range space.count() {
		from, to := space.edges[i], space.edges[i+1]
		top, mean := space.roughness(solution, i)
		// The last elements feel the artificial top, which never reaches a capital.
		if top > tolerance*max(mean, least) && to < space.edges[space.count()]/2 && to-from > 1e-6*space.edges[1] {
			edges = append(edges, (from+to)/2)
		}
		edges = append(edges, to)
	}
	return edges
}

// shifted moves every edge that is not on a kink, so that the next solution shares no element with the last.
func shifted(edges []float64, claims *laws.Law, share float64) []float64 {
	moved := slices.Clone(edges)
	sharp := fixedEdges(claims, edges[len(edges)-1])
	for i := 1; i+1 < len(edges); i++ {
		if !slices.Contains(sharp, edges[i]) {
			moved[i] += share * min(edges[i]-edges[i-1], edges[i+1]-edges[i])
		}
	}
	return moved
}
