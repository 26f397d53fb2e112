package general

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// sharpAtoms lists the first atoms that take a notable share of the tail.
func sharpAtoms(law *laws.Law, top float64) (sharp []float64) {
	const notableShare, most = 0.05, 24
	for _, atom := range law.AtomsIn(0, top) {
		if atom.Mass >= notableShare*(law.Survival(atom.At)+atom.Mass) && len(sharp) < most {
			sharp = append(sharp, atom.At)
		}
	}
	return sharp
}

const (
	// A solution is more accurate at an edge than between two, so up to this many of a range's own capitals get one.
	mostCapitalsOnEdges = 6
	// Two claims of fixed sizes leave a jump in the curvature of ψ at their sum. With more sizes than this, each is faint.
	mostAtomsSummed = 3
	// layersResolved is how many widths of the boundary layer it takes to die out.
	layersResolved = 60
)

// fixedEdges lists the reserves on which every mesh has an edge.
func fixedEdges(s *scenario.Scenario, top float64, capitals []float64) []float64 {
	m := s.Continuous
	atoms := sharpAtoms(m.Claims, top)
	edges := slices.Concat(m.Claims.Kinks(), atoms, m.Breakpoints())
	for i := 0; i < len(atoms) && len(atoms) <= mostAtomsSummed; i++ {
		for _, other := range atoms[i:] {
			if sum := atoms[i] + other; !slices.ContainsFunc(edges, func(edge float64) bool { return math.Abs(edge-sum) < 1e-3*sum }) {
				edges = append(edges, sum)
			}
		}
	}
	if end := layersResolved * boundaryLayer(m); end < m.Claims.Typical()/4 {
		edges = append(edges, end)
	}
	for _, capital := range capitals {
		beside := slices.ContainsFunc(edges, func(edge float64) bool { return math.Abs(edge-capital) < 1e-3*capital })
		if len(capitals) <= mostCapitalsOnEdges && !beside {
			edges = append(edges, capital)
		}
	}
	return edges
}

// farTop is how many safe reserves a mesh spans, unless a finite horizon keeps every path lower.
const farTop = 1000

func startingTop(s *scenario.Scenario, capital float64) float64 {
	m, horizon := s.Continuous, s.Horizon
	top := farTop * safeReserve(m, capital)
	if m.Claims.Tail.Dominated() { // the power has to show, past every component's body
		top = max(top, 64*slices.Max(append(slices.Clip(m.Claims.Landmarks()), m.Claims.Quantile(12))))
	} else {
		top = max(top, 4*m.Claims.Quantile(min(m.Claims.Hazard(capital)+35, 150)))
	}
	if s.Infinite() {
		return min(top, highestTop)
	}
	claims, _ := bodyMoments(m, horizon)
	top += farTop * m.Arrivals.Rate * min(horizon, 1/m.Interest) * claims
	return min(top, 4*m.Ceiling(capital, horizon)+m.Claims.Typical(), highestTop)
}

// highestTop leaves room in float64 for the squares of reserves.
const highestTop = 1e140

// Elements first grow by these ratios, up to a few capitals and beyond.
const nearRatio, farRatio = 2.2, 4

// startingMesh is fine up to a capital, and reaches well past the range.
func startingMesh(s *scenario.Scenario, capital float64, c capitalRange) []float64 {
	m, top := s.Continuous, startingTop(s, c.limit)
	first, near := m.Claims.Typical()/2, min(4*safeReserve(m, capital), top)
	marks := slices.Concat(numerics.Graded(0, first, nearRatio, near/1.5), numerics.Graded(0, near, farRatio, top/2))
	layer := boundaryLayer(m)
	marks = append(marks, numerics.Graded(0, 2*layer, nearRatio, min(first, layersResolved*layer)/1.5)...)
	fixed := fixedEdges(s, top, c.capitals)
	marks = slices.DeleteFunc(marks, func(x float64) bool {
		return slices.ContainsFunc(fixed, func(edge float64) bool { return math.Abs(edge-x) < 0.25*x })
	})
	return numerics.Edges(0, top, marks, fixed)
}

const (
	// Noise above the last resolved element comes down to the capitals undamped, so ψ is resolved to this share of the least.
	resolvedShare = 0.01
	// An element is cut in at most so many parts at once, since what it shows when unresolved is partly noise.
	mostParts = 4
	// An element is unresolved when it needs more parts than this.
	unresolvedParts = 2
	// mostFolds bounds how often ψ's slope at a capital is repeated on the way down to 0.
	mostFolds = 150
)

// neededParts says into how many parts each element should be cut, for ψ to fall by about the round's folds across each.
func neededParts(s *scenario.Scenario, solved *Solution, r Round, watched []place) []float64 {
	parts, unresolved, folds := make([]float64, solved.Count()), 0, r.folds()
	relevant := solved.Top()
	if !s.Infinite() { // the last elements feel the artificial top, which never reaches a capital
		relevant /= 3
	}
	for i := range parts {
		parts[i] = 1
		// Past a run of unresolved elements of a light tail lies only their noise.
		if solved.Edges[i] >= relevant || unresolved > 3 || solved.Width(i) < 1e-5*min(s.Continuous.Claims.Typical(), boundaryLayer(s.Continuous)) {
			continue
		}
		parts[i] = max(1, solved.Folds(solved.Psi, i, resolvedShare*r.Least)/folds)
		if parts[i] > unresolvedParts && solved.Edges[i] >= r.Capital {
			unresolved++
		}
		if solved.Edges[i] < 2*r.Capital || math.Abs(solved.Psi[i*solved.Terms]) > r.Least/2 {
			parts[i] = max(parts[i], solved.LeastParts())
		}
	}
	// On its way to ruin a path passes lower reserves with less time left, where ψ is as steep as at its capital.
	for _, w := range watched {
		slope := min(solved.slope(w), mostFolds/w.capital)
		for i := 0; i < len(parts) && solved.Edges[i] < w.capital && (!s.Infinite() || s.Continuous.Arrivals.Seasonal()); i++ {
			parts[i] = max(parts[i], solved.Width(i)*slope/folds)
		}
	}
	for i := range parts {
		parts[i] = min(parts[i], mostParts)
	}
	return parts
}
