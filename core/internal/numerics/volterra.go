package numerics

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/ruin-calculator/ruin/core/internal/budget"
)

// Volterra is the equation
//
//	Diffusion·g′(u) + (Constant + Slope·u)·g(u) = source(u) + ∫₀ᵘ g(u−y)·k(y) dy,
//
// whose source is k itself, or KernelTail where that is set. With Diffusion, g(0) = 1.
type Volterra struct {
	Kernel                     Kernel
	KernelTail                 func(u float64) float64 // ∫ᵤ^∞ k
	Diffusion, Constant, Slope float64
	Stops                      []float64 // points that must be panel edges
}

// March advances the solution one panel at a time. Every term is positive, so the tail keeps its digits.
//
// It collocates at Radau points and carries the left value over. Gauss points alone would not do: a panel much
// wider than the kernel would never see its neighbour.
type March struct {
	Solution Piecewise
	// Gain multiplies the source. It falls below 1 when the solution has to be scaled down to stay finite.
	Gain float64
	// Slack loosens the tolerance by a factor, where the caller needs less of the panels to come.
	Slack    float64
	equation Volterra
	kernel   *kernelPanels
	stops    []float64
	lastStop float64
	width    float64
	clock    *budget.Clock
}

// Refinements is the number of accuracy levels that Start accepts.
const Refinements = 3

// With more jumps in the kernel than this, each is faint and the panels between them are narrow.
const mostSummedJumps = 12

var radauNodes = func() (nodes [panelTerms - 1]float64) {
	var basis [panelTerms]float64
	gauss := Gauss(panelTerms - 1).Nodes
	for i := range panelTerms - 2 { // the roots of P₈ − P₇ lie between those of P₈
		difference := func(x float64) float64 {
			Legendre(basis[:], x)
			return basis[8] - basis[7]
		}
		sign := math.Copysign(1, difference(gauss[i+1]))
		nodes[i] = Root(func(x float64) float64 { return sign * difference(x) }, gauss[i], gauss[i+1], 1e-16)
	}
	nodes[panelTerms-2] = 1
	return nodes
}()

// Start begins a march. Levels differ in tolerance and in mesh, so that their difference measures the error.
func (v Volterra) Start(level int, clock *budget.Clock) *March {
	tolerance := [Refinements]float64{2e-5, 5e-7, 1e-8}[level]
	growth := [Refinements]float64{1, 0.7, 0.45}[level]
	m := &March{Gain: 1, Slack: 1, equation: v, clock: clock, width: v.Kernel.Scale * growth}
	m.kernel = newKernelPanels(v.Kernel, v.Stops, tolerance, growth)
	m.kernel.extend(0)
	var pairSums []float64
	jumps := m.kernel.jumps[:min(len(m.kernel.jumps), mostSummedJumps)] // the solution has a kink at the sum of any two
	for i, first := range jumps {
		for _, second := range jumps[:i+1] {
			pairSums = append(pairSums, first+second)
		}
	}
	m.stops = Edges(0, math.MaxFloat64, v.Stops, pairSums)
	return m
}

// MassAtZero is the part of the kernel that the march treats as an atom at 0.
func (m *March) MassAtZero() float64 { return m.kernel.atZero }

// Step adds one panel and returns it.
func (m *March) Step() *Panel {
	from, k := m.Solution.End(), m.kernel
	if from > 0 {
		m.width = min(m.width, k.growth*from)
	}
	k.extend(from + m.width)
	stop := min(nextAbove(m.stops, from), nextAbove(k.jumps, from))
	to := min(from+m.width, stop)
	// A panel from one stop to the next would be the same at every level, and its error would go unseen.
	if k.growth < 1 && from == m.lastStop && to == stop && len(k.jumps) <= mostSummedJumps {
		to = from + k.growth*(to-from)
	}
	for {
		panel := m.collocate(from, to)
		// An error on a sliver, as at a kink, matters in proportion to its width.
		weight := min(1, (to-from)/max(1e3/k.tolerance*k.smallest, 0.01*from))
		allowed := math.Abs(panel.Mean()) + 1e-295
		if m.equation.KernelTail == nil && to <= k.Scale {
			allowed += m.Gain * k.floor / k.Scale / m.coefficient(to)
		}
		miss := panel.Roughness() * weight / (min(m.Slack*k.tolerance, 1e-2) * allowed)
		if miss <= 1 || to-from <= max(k.smallest, 1e-12*from) {
			if grown := (to - from) * Clamp(0.85*math.Pow(miss, -0.125), 0.8, 3); miss > 0.01 || grown > m.width {
				m.width = grown
			}
			if to == stop {
				m.lastStop = stop
			}
			return m.accept(panel)
		}
		to = from + (to-from)/2
		m.width = to - from
	}
}

func (m *March) accept(panel Panel) *Panel {
	m.Solution = append(m.Solution, panel)
	if panel.peak*m.equation.Kernel.Scale > 1e100 {
		m.Gain *= 1e-100
		for i := range m.Solution {
			m.Solution[i].rescale(1e-100)
		}
	}
	return &m.Solution[len(m.Solution)-1]
}

func (m *March) coefficient(u float64) float64 {
	return m.equation.Constant - m.kernel.atZero + m.equation.Slope*u
}

func (m *March) source(u float64, right bool) float64 {
	panel := m.kernel.beside(u, right)
	if m.equation.KernelTail == nil {
		return m.Gain * panel.At(u)
	}
	return m.equation.KernelTail(panel.To) + panelRule.Apply(panel.At, u, panel.To)
}

func (m *March) leftValue(u float64) float64 {
	switch {
	case u > 0 && (m.equation.Diffusion > 0 || m.equation.KernelTail != nil):
		return m.Solution.At(u)
	case u > 0:
		return m.Solution.At(u) + (m.source(u, true)-m.source(u, false))/m.coefficient(u)
	case m.equation.Diffusion > 0:
		return 1
	}
	return m.source(0, true) / m.coefficient(0)
}

func (m *March) collocate(from, to float64) Panel {
	system, right := mat.NewDense(panelTerms, panelTerms, nil), mat.NewVecDense(panelTerms, nil)
	for n := range panelTerms {
		system.Set(0, n, float64(1-2*(n%2)))
	}
	right.SetVec(0, m.leftValue(from))
	half := (to - from) / 2
	for i, z := range radauNodes {
		reach := half * (1 + z)
		u := min(from+reach, to)
		row := system.RawRowView(i + 1)
		m.subtractOwnPanel(row, z, half, reach)
		coefficient := m.coefficient(u)
		size := coefficient + m.equation.Diffusion/half
		power, derivative := 1.0, 0.0
		for n := range row {
			row[n] = (row[n] + coefficient*power + m.equation.Diffusion*derivative/half) / size
			power, derivative = power*z, float64(n+1)*power
		}
		right.SetVec(i+1, m.addHistory(m.source(u, false), u, reach)/size)
	}
	panel := Panel{From: from, To: to}
	panel.solve(system, right)
	return panel
}

// subtractOwnPanel subtracts the convolution of the kernel with each power, over the panel being solved for.
func (m *March) subtractOwnPanel(row []float64, z, half, reach float64) {
	for i := 0; i < len(m.kernel.panels) && m.kernel.panels[i].From < reach; i++ {
		p := &m.kernel.panels[i]
		if p.peak == 0 {
			continue
		}
		width := min(p.To, reach) - p.From
		if p.To < sliver*reach {
			subtractPowers(row, p.Mass(), z-(p.From+width*(1+p.centroid())/2)/half)
			continue
		}
		for k, node := range panelRule.Nodes {
			y := p.From + width*(1+node)/2
			subtractPowers(row, panelRule.Weights[k]*width/2*p.At(y), z-y/half)
		}
		m.clock.Tick(3)
	}
}

func subtractPowers(row []float64, weight, z float64) {
	r, z2 := (*[panelTerms]float64)(row), z*z
	z4 := z2 * z2
	r[0], r[1], r[2], r[3] = r[0]-weight, r[1]-weight*z, r[2]-weight*z2, r[3]-weight*z2*z
	weight *= z4
	r[4], r[5], r[6], r[7], r[8] = r[4]-weight, r[5]-weight*z, r[6]-weight*z2, r[7]-weight*z2*z, r[8]-weight*z4
}

// addHistory adds the convolution with the finished panels. Each half is measured from its own end,
// because u − y cannot resolve narrow panels when u is large.
func (m *March) addHistory(sum, u, reach float64) float64 {
	if len(m.Solution) == 0 {
		return sum
	}
	split := max(u/2, reach)
	sum, near := fold(m.kernel.panels, m.Solution, u, reach, split, sum)
	sum, far := fold(m.Solution, m.kernel.panels, u, 0, u-split, sum)
	m.clock.Tick(near + far + 20)
	return sum
}
