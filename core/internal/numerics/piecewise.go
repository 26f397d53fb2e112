package numerics

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/mat"
)

const panelTerms = 9

var panelRule = Gauss(panelTerms)

// Panel is a polynomial of degree 8 on [From, To], stored in powers of the position in [−1, 1].
type Panel struct {
	From, To float64
	terms    [panelTerms]float64
	peak     float64 // bounds the absolute value
}

// legendrePowers[n] holds Pₙ in powers of x.
var legendrePowers = func() (p [panelTerms + 1][panelTerms + 1]float64) {
	p[0][0], p[1][1] = 1, 1
	for n := 1; n < panelTerms; n++ {
		for k := 0; k <= n; k++ {
			p[n+1][k+1] += float64(2*n+1) / float64(n+1) * p[n][k]
			p[n+1][k] -= float64(n) / float64(n+1) * p[n-1][k]
		}
	}
	return p
}()

// Project returns the polynomial that agrees with f at the Gauss nodes of [from, to].
func Project(f func(float64) float64, from, to float64) Panel {
	var moments, basis [panelTerms]float64
	for i, node := range panelRule.Nodes {
		Legendre(basis[:], node)
		value := panelRule.Weights[i] * f(from+(to-from)*(1+node)/2)
		for n := range moments {
			moments[n] += value * basis[n]
		}
	}
	panel := Panel{From: from, To: to}
	panel.addMoments(moments)
	return panel
}

// Constant returns the panel that is exactly value.
func Constant(value, from, to float64) Panel {
	return Panel{From: from, To: to, terms: [panelTerms]float64{value}, peak: math.Abs(value)}
}

// addMoments adds the polynomial whose integrals against P₀ … P₈ over [−1, 1] are given.
func (p *Panel) addMoments(moments [panelTerms]float64) {
	for n, moment := range moments {
		for k := range n + 1 {
			p.terms[k] += (float64(n) + 0.5) * moment * legendrePowers[n][k]
		}
	}
	p.measure()
}

func (p *Panel) measure() {
	p.peak = 0
	for _, term := range p.terms {
		p.peak += math.Abs(term)
	}
}

func (p *Panel) rescale(factor float64) {
	for k := range p.terms {
		p.terms[k] *= factor
	}
	p.measure()
}

func (p *Panel) position(x float64) float64 { return 2*(x-p.From)/(p.To-p.From) - 1 }

// At evaluates the polynomial.
func (p *Panel) At(x float64) float64 { return p.AtPosition(p.position(x)) }

// AtPosition evaluates the polynomial at z, which runs from −1 to 1 across the panel.
func (p *Panel) AtPosition(z float64) float64 {
	t := &p.terms
	return t[0] + z*(t[1]+z*(t[2]+z*(t[3]+z*(t[4]+z*(t[5]+z*(t[6]+z*(t[7]+z*t[8])))))))
}

// Mean is the average over the panel.
func (p *Panel) Mean() float64 {
	t := &p.terms
	return t[0] + t[2]/3 + t[4]/5 + t[6]/7 + t[8]/9
}

// sliver is a share of a panel over which its polynomial is straight, to a relative 1e-10.
const sliver = 1e-5

// centroid is the position of the centre of mass.
func (p *Panel) centroid() float64 {
	t := &p.terms
	return (t[1]/3 + t[3]/5 + t[5]/7 + t[7]/9) / (p.Mean() + 1e-305)
}

// Mass is the integral over the panel.
func (p *Panel) Mass() float64 { return p.Mean() * (p.To - p.From) }

// Roughness is the size of the two highest Legendre terms, which overstates the error of the polynomial.
func (p *Panel) Roughness() float64 {
	return math.Abs(p.terms[8])/legendrePowers[8][8] + math.Abs(p.terms[7])/legendrePowers[7][7]
}

func (p *Panel) solve(system *mat.Dense, right *mat.VecDense) {
	var lu mat.LU
	lu.Factorize(system)
	// An ill-conditioned system yields a rough polynomial, which the caller rejects.
	_ = lu.SolveVecTo(mat.NewVecDense(panelTerms, p.terms[:]), false, right)
	p.measure()
}

// Piecewise is a run of adjoining panels, and zero outside them.
type Piecewise []Panel

// End is the right edge of the last panel.
func (f Piecewise) End() float64 {
	if len(f) == 0 {
		return 0
	}
	return f[len(f)-1].To
}

// after is the index of the panel that holds the points just right of x.
func (f Piecewise) after(x float64) int {
	return sort.Search(len(f), func(i int) bool { return f[i].To > x })
}

// before is the index of the panel that holds the points just left of x.
func (f Piecewise) before(x float64) int {
	return sort.Search(len(f), func(i int) bool { return f[i].To >= x })
}

// At is the limit from the left, or the value at the first edge.
func (f Piecewise) At(x float64) float64 {
	if i := f.before(x); i < len(f) {
		return f[i].At(x)
	}
	return 0
}

// Edges lists where each panel ends.
func (f Piecewise) Edges() []float64 {
	edges := make([]float64, len(f))
	for i := range f {
		edges[i] = f[i].To
	}
	return edges
}

// fold adds ∫ f(z)·g(u−z) dz over [from, to] to sum, skipping pieces too small to change it.
func fold(f, g Piecewise, u, from, to, sum float64) (total float64, work int) {
	i, j := f.after(from), min(g.before(u-from), len(g)-1)
	for z := from; z < to && i < len(f) && j >= 0; work++ {
		p, q := &f[i], &g[j]
		end := min(p.To, u-q.From, to)
		if width := end - z; width > 0 && p.peak*q.peak*width > 1e-17*sum {
			pStep, qStep := width/(p.To-p.From), width/(q.To-q.From)
			pCentre, qCentre := p.position(z)+pStep, q.position(u-z)-qStep
			if pStep == 1 && qStep < sliver { // q is a straight line here
				sum += p.Mass() * q.AtPosition(qCentre-qStep*p.centroid())
			} else {
				piece := 0.0
				for k, node := range panelRule.Nodes {
					piece += panelRule.Weights[k] * p.AtPosition(pCentre+pStep*node) * q.AtPosition(qCentre-qStep*node)
				}
				sum += piece * width / 2
				work += 3
			}
		}
		if end >= p.To {
			i++
		}
		if end >= u-q.From {
			j--
		}
		z = max(z, end)
	}
	return sum, work / 3
}

// MassAbove is the integral from x on. It adds the small terms first.
func (f Piecewise) MassAbove(x float64) (mass float64) {
	for i := len(f) - 1; i >= 0 && f[i].To > x; i-- {
		if panel := &f[i]; panel.From >= x {
			mass += panel.Mass()
		} else {
			mass += adaptiveRule.Apply(panel.At, x, panel.To)
		}
	}
	return mass
}
