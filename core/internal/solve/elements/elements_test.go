package elements

import (
	"math"
	"slices"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/solve/latent"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
)

var uneven = Space{Edges: []float64{0, 0.4, 1, 2.5, 4}, Terms: MaxTerms}

func projected(s Space, f func(float64) float64) []float64 {
	profile, basis, rule := make([]float64, s.Size()), make([]float64, s.Terms), numerics.Gauss(12)
	for i := range s.Count() {
		for k, node := range rule.Nodes {
			numerics.Legendre(basis, node)
			for n, value := range basis {
				profile[i*s.Terms+n] += (float64(n) + 0.5) * rule.Weights[k] * value * f(s.Edges[i]+s.Width(i)*(1+node)/2)
			}
		}
	}
	return profile
}

func afterAClaim(t *testing.T, law *laws.Law, psi []float64) []float64 {
	s, result := uneven, make([]float64, uneven.Size())
	for i := range s.Count() {
		claim := s.Claims(i, latent.Whole(law), testkit.Clock(t))[0]
		copy(result[i*s.Terms:], claim.Ruin)
		claim.Own.AddApplied(result[i*s.Terms:], 1, psi[i*s.Terms:])
		if claim.Below.Cols > 0 {
			claim.Below.AddApplied(result[i*s.Terms:], 1, psi[claim.First*s.Terms:])
		}
	}
	return result
}

func TestAClaimIsAConvolution(t *testing.T) {
	psi := projected(uneven, func(u float64) float64 { return math.Exp(-u) })
	exponential, constant := afterAClaim(t, laws.Exponential(1), psi), afterAClaim(t, laws.Point(1), psi)
	for _, u := range []float64{0.1, 0.9, 1.7, 3.9} {
		testkit.Near(t, "an exponential claim", uneven.At(exponential, u), (1+u)*math.Exp(-u), 1e-6)
		testkit.Near(t, "a claim of 1", uneven.At(constant, u), min(1, math.Exp(1-u)), 1e-6)
	}
}

type invested struct{ premium, interest, variance, returnVariance float64 }

func (f invested) Drift(u float64) float64    { return f.premium + f.interest*u }
func (f invested) Variance(u float64) float64 { return f.variance + f.returnVariance*u*u }

func TestMotionIsExactOnAPolynomial(t *testing.T) {
	s, f := uneven, func(u float64) float64 { return 1 - u + u*u*u }
	for _, flow := range []invested{{2, 0.1, 0, 0}, {2, 0.1, 1.4, 0}, {-1, 0.4, 0, 0}, {2, 0.1, 0.5, 0.3}} {
		psi, moved, flux := projected(s, f), make([]float64, s.Size()), 0.0
		for i := range s.Count() {
			m, own, above := s.Motion(i, flow), psi[i*s.Terms:][:s.Terms], f(s.Edges[i+1])
			m.Own.AddApplied(moved[i*s.Terms:], 1, own)
			dense.AddScaled(moved[i*s.Terms:], above, m.FromAbove)
			dense.AddScaled(moved[i*s.Terms:], flux, m.FromBelow)
			dense.AddScaled(moved[i*s.Terms:], 1, m.FromRuin)
			flux = dense.Dot(m.FluxOwn, own) + m.FluxAbove*above + m.FluxRuin
		}
		for _, u := range []float64{0.1, 0.9, 1.7, 3.9} {
			testkit.Near(t, "the motion", s.At(moved, u), flow.Drift(u)*(3*u*u-1)+flow.Variance(u)*3*u, 1e-9)
		}
	}
}

func TestRemeshingKeepsTheFixedEdges(t *testing.T) {
	edges := uneven.Remesh([]float64{1, 2, 4, 1}, []float64{1})
	if len(edges) != 9 || edges[3] != 1 || edges[8] != 4 || !slices.IsSorted(edges) {
		t.Errorf("got %v", edges)
	}
}

// A solution that takes ψ as 0 at the top lacks about its value there.
func TestAPowerTailIsFollowedPastTheTop(t *testing.T) {
	s := Space{Edges: numerics.Edges(0, 4096, numerics.Graded(0, 1, 2, 4096)), Terms: MaxTerms}
	value, doubt := s.PastTheTop(projected(s, func(u float64) float64 { return (1/math.Sqrt(u) - 1.0/64) / 100 }))
	if testkit.Near(t, "ψ at the top", value, 1.0/6400, 1e-4); doubt > 1e-4*value {
		t.Errorf("a doubt of %g", doubt)
	}
}
