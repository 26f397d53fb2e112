package laws

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Stretch is a span of time in which a claim may come, with its chance of doing so. Its ends are discounts, δt.
type Stretch struct{ From, To, Weight float64 }

// Discounted is the size of a claim that is paid at a time spread evenly within each stretch, valued at time 0.
// Only a sum of such claims is a Law.
type Discounted struct {
	Claims    *Law
	Stretches []Stretch
}

// DiscountedSum is the law of a count of them, plus a normal term.
func DiscountedSum(n aggregate.Count, d Discounted, variance float64, clock *budget.Clock) *Law {
	if zero := d.Claims.CDF(0); zero > 0 {
		n, d.Claims = n.Thinned(1-zero), d.Claims.above(0)
	}
	return Compound(n, derived(d, d.Claims), variance, clock)
}

// mostDiscountPerPanel keeps a claim's survival function smooth over a panel of the time, down to a hazard of 70.
const mostDiscountPerPanel = 0.05

var timeRule = numerics.Gauss(5)

// average is the mean of f(e^(δt)) over the time, where f is not smooth at the claims' breaks over x.
func (d Discounted) average(x float64, f func(growth float64) float64) (sum float64) {
	for _, s := range d.Stretches {
		var marks []float64
		for _, kink := range d.Claims.Kinks() {
			marks = append(marks, math.Log(kink/x))
		}
		for _, atom := range d.Claims.AtomsIn(x*math.Exp(s.From), x*math.Exp(s.To)) {
			marks = append(marks, math.Log(atom.At/x))
		}
		for at := s.From + mostDiscountPerPanel; at < s.To; at += mostDiscountPerPanel {
			marks = append(marks, at)
		}
		edges := numerics.Edges(s.From, s.To, slices.DeleteFunc(marks, math.IsNaN))
		for i := 1; i < len(edges); i++ {
			sum += s.Weight / (s.To - s.From) * timeRule.Apply(func(discount float64) float64 { return f(numerics.Exp(discount)) }, edges[i-1], edges[i])
		}
	}
	return sum
}

func (d Discounted) survival(x float64) float64 {
	return min(1, d.average(x, func(growth float64) float64 { return d.Claims.Survival(x * growth) }))
}

func (d Discounted) cdf(x float64) float64 {
	return min(1, d.average(x, func(growth float64) float64 { return d.Claims.CDF(x * growth) }))
}

// logDensity has a closed form, since the logarithm of the discount is uniform.
func (d Discounted) logDensity(x float64) float64 {
	density := 0.0
	for _, s := range d.Stretches {
		density += s.Weight / (s.To - s.From) * d.Claims.Between(x*math.Exp(s.From), x*math.Exp(s.To))
	}
	return math.Log(density / max(x, math.SmallestNonzeroFloat64))
}

func (d Discounted) partial(k int, x float64) float64 {
	return d.average(x, func(growth float64) float64 { return d.Claims.Partial(k, x*growth) / math.Pow(growth, float64(k)) })
}

func (d Discounted) logMGF(s float64) float64 {
	return math.Log(d.average(0, func(growth float64) float64 { return d.Claims.MGF(s / growth) }))
}

func (d Discounted) factors() (least, most float64) {
	return math.Exp(-d.Stretches[len(d.Stretches)-1].To), math.Exp(-d.Stretches[0].From)
}

func (d Discounted) support() (low, high float64) {
	least, most := d.factors()
	return least * d.Claims.Low, most * d.Claims.High
}

func (d Discounted) tail() Tail {
	_, most := d.factors()
	t := affine{d.Claims, most, 0}.tail()
	t.LogConstant = math.NaN()
	return t
}

func (d Discounted) marks() (kinks, landmarks []float64) {
	const mostKinks = 400
	corners := slices.Clone(d.Claims.Kinks())
	if len(d.Claims.Atoms)*len(d.Stretches) <= mostKinks {
		for _, atom := range d.Claims.Atoms {
			corners = append(corners, atom.At)
		}
	}
	for _, s := range d.Stretches {
		for _, corner := range corners {
			kinks = append(kinks, corner*math.Exp(-s.From), corner*math.Exp(-s.To))
		}
	}
	least, _ := d.factors()
	low, _ := d.support()
	for _, x := range append([]float64{d.Claims.Typical()}, d.Claims.Landmarks()...) {
		landmarks = append(landmarks, x*least)
	}
	return append(kinks, low), landmarks
}
