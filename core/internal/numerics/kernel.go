package numerics

import (
	"math"
	"slices"
	"sort"
)

// Drop is a downward jump of a kernel.
type Drop struct{ At, Size float64 }

// Kernel describes a non-negative function on [0, ∞) that may jump, or be unbounded.
type Kernel struct {
	Value func(y float64) float64
	// Mass is the exact integral over [a, b]. Only an unbounded kernel needs it.
	Mass  func(a, b float64) float64
	Drops []Drop    // rising
	Kinks []float64 // where it is not smooth for another reason
	Marks []float64 // where its mass lies, so that no narrow bump is stepped over
	Scale float64   // a typical length
	// Length, if it is greater, is the length on which the solution varies: a very skewed kernel's mean.
	Length float64
}

// kernelPanels is a kernel projected on panels, which are added as the solution advances.
type kernelPanels struct {
	Kernel
	panels    Piecewise
	cuts      []float64 // edges that no panel may straddle
	jumps     []float64 // edges at which the projection may jump
	atZero    float64   // mass so close to 0 that it is treated as an atom there
	tolerance float64
	growth    float64
	smallest  float64
	floor     float64 // a mass too small to matter before the tail begins
}

// A drop of this share of the kernel gets an edge. Smaller ones, as in a large sample, are projected.
const notableDrop = 0.02

func newKernelPanels(kernel Kernel, stops []float64, tolerance, growth float64) *kernelPanels {
	k := &kernelPanels{Kernel: kernel, tolerance: tolerance, growth: growth, smallest: max(kernel.Scale, kernel.Length)}
	k.jumps = slices.Clone(kernel.Kinks)
	for _, drop := range kernel.Drops {
		if drop.Size >= notableDrop*(kernel.Value(drop.At)+drop.Size) {
			k.jumps = append(k.jumps, drop.At)
		}
	}
	if len(k.jumps) < len(kernel.Kinks)+len(kernel.Drops) {
		k.jumps = append(k.jumps, stops...) // the projection has the true mass only up to an edge
	}
	for _, stop := range stops {
		if stop > 0 {
			k.smallest = min(k.smallest, stop)
		}
	}
	k.smallest *= 1e-3 * tolerance
	k.floor = 1e-4 * kernel.Value(kernel.Scale/2) * kernel.Scale
	k.jumps = Edges(0, math.MaxFloat64, k.jumps)
	k.cuts = Edges(0, math.MaxFloat64, k.jumps, kernel.Marks)
	return k
}

func nextAbove(rising []float64, x float64) float64 {
	return rising[sort.Search(len(rising)-1, func(i int) bool { return rising[i] > x })]
}

func (k *kernelPanels) extend(to float64) {
	for k.panels.End() <= to {
		from, width := k.panels.End(), k.Scale*k.growth
		if n := len(k.panels); n > 0 {
			last := k.panels[n-1].To - k.panels[n-1].From
			if n > 1 {
				last = max(last, k.panels[n-2].To-k.panels[n-2].From) // the last may have been cut short
			}
			width = min(2*last, k.growth*from)
		}
		end := min(from+width, nextAbove(k.cuts, from))
		for !k.tryPanel(from, end) {
			end = from + (end-from)/2
		}
	}
}

func (k *kernelPanels) tryPanel(from, to float64) bool {
	first := sort.Search(len(k.Drops), func(i int) bool { return k.Drops[i].At > from })
	inside := k.Drops[first:]
	inside = inside[:sort.Search(len(inside), func(i int) bool { return inside[i].At >= to })]
	dropped := 0.0
	for _, drop := range inside {
		dropped += drop.Size
	}
	narrowest := to-from <= max(k.smallest, 1e-12*from)
	if dropped > 0.2*k.growth*k.Value(from) && !narrowest {
		return false
	}
	next, remaining := 0, dropped
	panel := Project(func(y float64) float64 { // called with rising y
		for ; next < len(inside) && inside[next].At <= y; next++ {
			remaining -= inside[next].Size
		}
		return k.Value(y) - remaining
	}, from, to)
	allowed := math.Abs(panel.Mean()) + dropped + 1e-295
	if to <= k.Scale && k.Value(to) >= k.Value(from) {
		allowed += k.floor / (to - from)
	}
	if !(panel.Roughness() <= k.tolerance*allowed) {
		if !narrowest {
			return false
		}
		if k.Mass != nil {
			panel = k.lump(from, to)
		}
	}
	if len(inside) > 0 {
		panel.addMoments(dropMoments(&panel, inside))
		k.addJumps(from, to)
	}
	k.panels = append(k.panels, panel)
	return true
}

// lump stands in for the sliver beside a singularity.
func (k *kernelPanels) lump(from, to float64) Panel {
	height := k.Mass(from, to) / (to - from)
	if from == 0 {
		k.atZero, height = k.Mass(from, to), 0
	}
	k.addJumps(from, to)
	return Constant(height, from, to)
}

func (k *kernelPanels) addJumps(edges ...float64) {
	for _, edge := range edges {
		if at, found := slices.BinarySearch(k.jumps, edge); !found {
			k.jumps = slices.Insert(k.jumps, at, edge)
		}
	}
}

// dropMoments integrates the steps size·1{y < at} against the Legendre polynomials, exactly.
func dropMoments(panel *Panel, drops []Drop) (moments [panelTerms]float64) {
	var basis [panelTerms + 1]float64
	for _, drop := range drops {
		z := panel.position(drop.At)
		Legendre(basis[:], z)
		moments[0] += drop.Size * (z + 1)
		for n := 1; n < panelTerms; n++ {
			moments[n] += drop.Size * (basis[n+1] - basis[n-1]) / float64(2*n+1)
		}
	}
	return moments
}

// beside returns the panel on one side of y.
func (k *kernelPanels) beside(y float64, right bool) *Panel {
	if right {
		return &k.panels[k.panels.after(y)]
	}
	return &k.panels[k.panels.before(y)]
}
