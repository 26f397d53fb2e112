package elements

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Flow is how a surplus moves between jumps: the operator Drift(u)·∂ᵤ + ½·Variance(u)·∂ᵤ². Both are smooth within each element.
type Flow interface {
	Drift(surplus float64) float64
	Variance(surplus float64) float64
}

// Motion is a Flow on one element, which meets its neighbours through one number each:
//
//	operator = Own·x + FromAbove·(the value at the foot of the element above) + FromBelow·(the flux of the one below) + FromRuin
//	flux     = FluxOwn·x + FluxAbove·(that same value) + FluxRuin
//
// The terms from ruin hold ψ = 1 at reserve 0, on the first element of a flow that falls.
type Motion struct {
	Own                                     dense.Matrix
	FromAbove, FromBelow, FromRuin, FluxOwn []float64
	FluxAbove, FluxRuin                     float64
	// FallsIn says that the flow can bring a surplus down from the element above. Otherwise the flux is 0.
	FallsIn bool
}

// AtFoot is the value of the n-th polynomial at the lower edge of its element. At the upper edge each is 1.
func AtFoot(n int) float64 { return float64(1 - 2*(n&1)) }

// Motion takes the drift upwind. The diffusion has the alternating fluxes of Cockburn and Shu's local method, with
// values from above, so that it too needs only one number from there.
func (s Space) Motion(i int, f Flow) Motion {
	p, width := s.Terms, s.Width(i)
	// Every part is an affine function of x, the value above and the value at ruin, in that order of columns.
	above, ruin := p, p+1
	slope, footJump, headJump := dense.New(p, p+2), dense.New(1, p+2), dense.New(1, p+2)
	foot, head := dense.New(p, 1), dense.New(p, 1) // a unit mass at either edge, projected
	for m := range p {
		head.Data[m] = float64(2*m+1) / width
		foot.Data[m] = AtFoot(m) * head.Data[m]
		for n := m + 1; n < p; n += 2 {
			slope.Add(m, n, 2*head.Data[m])
		}
		footJump.Data[m] = AtFoot(m)
		headJump.Data[m] = -1
	}
	headJump.Data[above] = 1
	if i == 0 {
		footJump.Data[ruin] = -1
	}
	first, last := math.Nextafter(s.Edges[i], s.Edges[i+1]), math.Nextafter(s.Edges[i+1], s.Edges[i]) // either may jump at an edge
	low, high, diffusion := f.Drift(first), f.Drift(last), func(u float64) float64 { return f.Variance(u) / 2 }
	operator, flux := dense.New(p, p+2), dense.New(1, p+2)
	operator.AddProduct(1, s.times(i, f.Drift), slope)
	operator.AddProduct(max(high, 0), head, headJump)
	operator.AddProduct(min(low, 0), foot, footJump)
	dense.AddScaled(flux.Data, min(high, 0), headJump.Data[:p])
	if diffusion(last) > 0 {
		gradient := dense.New(p, p+2)
		copy(gradient.Data, slope.Data)
		gradient.AddProduct(1, head, headJump)
		second := dense.New(p, p)
		second.AddProduct(1, s.times(i, diffusion), slope.Columns(0, p))
		if i == 0 { // nothing lies below, and a penalty keeps the boundary value
			gradient.AddProduct(1, foot, footJump)
			operator.AddProduct(-diffusion(first)*float64(p*p)/width, foot, footJump)
		} else {
			second.AddProduct(diffusion(first), foot, footJump.Columns(0, p))
		}
		operator.AddProduct(1, second, gradient)
		flux.AddProduct(diffusion(last), headJump.Columns(0, p), gradient)
	}
	return Motion{
		Own: operator.Columns(0, p), FromAbove: operator.Columns(above, 1).Data, FromRuin: operator.Columns(ruin, 1).Data, FromBelow: foot.Data,
		FluxOwn: flux.Data[:p], FluxAbove: flux.Data[above], FluxRuin: flux.Data[ruin], FallsIn: high < 0 || diffusion(last) > 0,
	}
}

// Cancelling takes equal flows up and down out of the motion, at the element's foot and at its head.
func (m Motion) Cancelling(atFoot, atHead float64) Motion {
	if atFoot == 0 && atHead == 0 {
		return m
	}
	p := m.Own.Rows
	m.Own, m.FromAbove, m.FluxOwn = m.Own.Columns(0, p), slices.Clone(m.FromAbove), slices.Clone(m.FluxOwn)
	for k, foot := range m.FromBelow {
		head := foot * AtFoot(k)
		for n := range p {
			m.Own.Add(k, n, atHead*head+atFoot*foot*AtFoot(n))
		}
		m.FromAbove[k] -= atHead * head
		m.FluxOwn[k] -= atHead
	}
	return m
}

// productRule is exact for a coefficient of degree up to 3.
var productRule = numerics.Gauss(MaxTerms + 1)

// times multiplies a polynomial on the i-th element by a coefficient.
func (s Space) times(i int, coefficient func(float64) float64) dense.Matrix {
	product, basis := dense.New(s.Terms, s.Terms), make([]float64, s.Terms)
	for k, node := range productRule.Nodes {
		numerics.Legendre(basis, node)
		weight := productRule.Weights[k] * coefficient(s.Edges[i]+s.Width(i)*(1+node)/2)
		for m, value := range basis {
			dense.AddScaled(product.Row(m), (float64(m)+0.5)*weight*value, basis)
		}
	}
	return product
}
