package latent

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// The latent value of a term is the logit of its cdf, in which both tails are spread evenly.
func survivalAt(z float64) float64 { return 1 / (1 + numerics.Exp(z)) }

// massBetween keeps its digits in both tails.
func massBetween(from, to float64) float64 {
	if to <= 0 {
		return survivalAt(-to) - survivalAt(-from)
	}
	return survivalAt(from) - survivalAt(to)
}

// panel is a range of latent values, with polynomials that are orthonormal under the probability on it.
type panel struct {
	from, to, mass float64
	variable       variable
	// powers holds each polynomial in powers of the position, which runs from −1 to 1.
	powers [][]float64
}

// variable is what a panel's polynomials are polynomials in.
type variable int

const (
	// inLatent suits a tail in which the copula keeps changing.
	inLatent variable = iota
	// inProbability suits a bounded density, and the last panel of a tail.
	inProbability
	// inScore is the normal score, for one panel that holds both tails.
	inScore
)

// widestScore is the normal score at position 1. The polynomials are integrated to twice that.
const widestScore = 5

func scoreAt(z float64) float64 {
	return numerics.Clamp(math.Copysign(mathext.NormalQuantile(survivalAt(math.Abs(z))), z), -2*widestScore, 2*widestScore)
}

func normalDensity(score float64) float64 {
	return numerics.Exp(-score*score/2) / (math.Sqrt2 * math.SqrtPi)
}

// panelRule integrates products of two polynomials against the logistic density, on the widest panel.
var panelRule = numerics.Gauss(16)

func newPanel(from, to float64, terms int, in variable) *panel {
	p := &panel{from: from, to: to, mass: massBetween(from, to), variable: in}
	if in == inLatent && math.IsInf(to-from, 1) {
		p.variable = inProbability
	}
	product := func(a, b []float64) (sum float64) {
		p.each(from, to, func(position, weight float64) { sum += weight * polynomial(a, position) * polynomial(b, position) })
		return sum
	}
	p.powers = [][]float64{{1 / math.Sqrt(p.mass)}}
	for len(p.powers) < terms {
		next := append([]float64{0}, p.powers[len(p.powers)-1]...)
		for _, earlier := range slices.Concat(p.powers, p.powers) { // Gram and Schmidt, twice over for rounding
			dense.AddScaled(next, -product(next, earlier), earlier)
		}
		floats.Scale(1/math.Sqrt(product(next, next)), next)
		p.powers = append(p.powers, next)
	}
	return p
}

func polynomial(powers []float64, x float64) (value float64) {
	for k := len(powers) - 1; k >= 0; k-- {
		value = value*x + powers[k]
	}
	return value
}

func (p *panel) position(z float64) float64 {
	switch z = numerics.Clamp(z, p.from, p.to); p.variable {
	case inProbability:
		return 2*massBetween(p.from, z)/p.mass - 1
	case inScore:
		return scoreAt(z) / widestScore
	}
	return 2*(z-p.from)/(p.to-p.from) - 1
}

// slope is the derivative of the k-th polynomial in the latent value.
func (p *panel) slope(k int, z float64) (slope float64) {
	for n, x := len(p.powers[k])-1, p.position(z); n > 0; n-- {
		slope = slope*x + float64(n)*p.powers[k][n]
	}
	switch p.variable {
	case inProbability:
		return slope * 2 * logisticDensity(z) / p.mass
	case inScore:
		return slope * logisticDensity(z) / normalDensity(scoreAt(z)) / widestScore
	}
	return slope * 2 / (p.to - p.from)
}

func logisticDensity(z float64) float64 { return survivalAt(z) * survivalAt(-z) }

// each visits a quadrature for the probability between two latent values, within the panel.
func (p *panel) each(from, to float64, visit func(position, weight float64)) {
	from, to = max(from, p.from), min(to, p.to)
	if from >= to {
		return
	}
	low, high := p.position(from), p.position(to)
	switch p.variable {
	case inLatent:
		panelRule.Each(from, to, func(z, weight float64) { visit(p.position(z), weight*logisticDensity(z)) })
	case inProbability:
		mass := massBetween(from, to)
		panelRule.Each(0, 1, func(share, weight float64) { visit(low+share*(high-low), weight*mass) })
	case inScore:
		const longest = 0.5
		for ; low < high; low += longest {
			panelRule.Each(low, min(low+longest, high), func(position, weight float64) {
				visit(position, weight*widestScore*normalDensity(widestScore*position))
			})
		}
	}
}
