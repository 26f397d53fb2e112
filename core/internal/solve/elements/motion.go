package elements

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/dense"
)

// Flow is how a reserve moves between jumps: the operator (Premium + Interest·u)·∂ᵤ + Diffusion·∂ᵤ².
type Flow struct{ Premium, Interest, Diffusion float64 }

// Falls reports whether the flow can take a reserve down.
func (f Flow) Falls() bool { return f.Diffusion > 0 || f.Premium < 0 }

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
	low, high := f.Premium+f.Interest*s.Edges[i], f.Premium+f.Interest*s.Edges[i+1]
	operator, flux := dense.New(p, p+2), dense.New(1, p+2)
	operator.AddProduct(1, timesLinear(p, low, high), slope)
	operator.AddProduct(max(high, 0), head, headJump)
	operator.AddProduct(min(low, 0), foot, footJump)
	dense.AddScaled(flux.Data, min(high, 0), headJump.Data[:p])
	if f.Diffusion > 0 {
		gradient := dense.New(p, p+2)
		copy(gradient.Data, slope.Data)
		gradient.AddProduct(1, head, headJump)
		second := slope.Columns(0, p)
		if i == 0 { // nothing lies below, and a penalty keeps the boundary value
			gradient.AddProduct(1, foot, footJump)
			operator.AddProduct(-f.Diffusion*float64(p*p)/width, foot, footJump)
		} else {
			second.AddProduct(1, foot, footJump.Columns(0, p))
		}
		operator.AddProduct(f.Diffusion, second, gradient)
		flux.AddProduct(f.Diffusion, headJump.Columns(0, p), gradient)
	}
	return Motion{
		Own: operator.Columns(0, p), FromAbove: operator.Columns(above, 1).Data, FromRuin: operator.Columns(ruin, 1).Data, FromBelow: foot.Data,
		FluxOwn: flux.Data[:p], FluxAbove: flux.Data[above], FluxRuin: flux.Data[ruin],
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

// timesLinear multiplies a polynomial by the line between two values, by the Legendre recurrence.
func timesLinear(terms int, low, high float64) dense.Matrix {
	product := dense.New(terms, terms)
	for n := range terms {
		product.Add(n, n, (low+high)/2)
		if n > 0 {
			product.Add(n-1, n, (high-low)/2*float64(n)/float64(2*n+1))
			product.Add(n, n-1, (high-low)/2*float64(n)/float64(2*n-1))
		}
	}
	return product
}
