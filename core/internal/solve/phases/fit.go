package phases

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/solve/latent"
)

// Band is the range of frequencies at which ψ varies along the law's axis.
type Band struct{ Low, High float64 }

// Demand says how good a fit has to be.
type Demand struct {
	Band
	Tolerance float64
	// MoreThan is the number of phases in the fit before. Each fit has a good many more, so that their difference shows the error.
	MoreThan int
}

// mostFitted bounds the search of one fit, unless an earlier one was as large.
const mostFitted = 24

// Of returns phases for the measures of a law.
//
// The mass beyond x is fitted by least squares on its Laplace transform, with the mass and the mean kept exactly.
// The basis is Takenaka and Malmquist's: exponentials with the given rates, made orthonormal, so nothing cancels badly.
func Of(m *latent.Measures, d Demand, clock *budget.Clock) Phases {
	if p, found := own(m.Law); found && m.Count() == 1 {
		return p
	}
	t := transform(m, d, clock)
	centre := 1 / max(m.Law.Limited(1, 1/d.Low), 1/(pastTheBand*d.High))
	best := fit{slowest: centre / 2, fastest: 4 * centre}
	for count := max(3, d.MoreThan+1+d.MoreThan/4); ; count += 1 + count/3 {
		if best = t.bestRates(best, count, d, clock); best.residual <= d.Tolerance || count+count/3 >= mostFitted {
			return best.phases()
		}
	}
}

// fit has rates that fall geometrically from the fastest to the slowest.
type fit struct {
	slowest, fastest float64
	rates            []float64
	starts           [][]float64
	residual         float64
}

// bestRates moves either end of the rates as long as that helps.
func (t *transforms) bestRates(from fit, count int, d Demand, clock *budget.Clock) fit {
	best := t.fit(from.slowest, from.fastest, count, d.Tolerance, clock)
	for _, step := range []float64{4, 1.6} {
		for improved := true; improved; {
			improved = false
			for _, move := range [][2]float64{{1 / step, 1}, {1, step}, {step, 1}, {1, 1 / step}} {
				slowest, fastest := best.slowest*move[0], best.fastest*move[1]
				if slowest > fastest || slowest < d.Low/pastTheBand || fastest > 1e3*pastTheBand*d.High {
					continue
				}
				if tried := t.fit(slowest, fastest, count, d.Tolerance, clock); tried.residual < 0.95*best.residual {
					best, improved = tried, true
				}
			}
		}
	}
	return best
}

// basisAt is the Laplace transform of each basis function.
func basisAt(rates []float64, s complex128, visit func(k int, value complex128)) {
	passed := complex(1, 0)
	for k := len(rates) - 1; k >= 0; k-- {
		re, im := real(s)+rates[k], imag(s)
		passed *= complex(re/(re*re+im*im), -im/(re*re+im*im))
		visit(k, passed*complex(math.Sqrt(2*rates[k]), 0))
		passed *= s - complex(rates[k], 0)
	}
}

func (t *transforms) fit(slowest, fastest float64, count int, tolerance float64, clock *budget.Clock) fit {
	f := fit{slowest: slowest, fastest: fastest, rates: floats.LogSpan(make([]float64, count), fastest, slowest)}
	// A row holds a basis function: its errors at each frequency, then a small charge for its size.
	points := 2 * len(t.frequencies)
	basis, constraints := dense.New(count, points+count), dense.New(2, count)
	for j, s := range t.frequencies {
		basisAt(f.rates, s, func(k int, value complex128) {
			basis.Add(k, 2*j, real(value)/t.scales[j])
			basis.Add(k, 2*j+1, imag(value)/t.scales[j])
		})
	}
	basisAt(f.rates, 0, func(k int, value complex128) {
		basis.Add(k, points+k, tolerance*math.Sqrt(slowest)/10)
		constraints.Add(0, k, math.Sqrt(2*f.rates[k]))
		constraints.Add(1, k, real(value))
	})
	problem := newLeastSquares(basis, constraints)
	for k, values := range t.values {
		target := make([]float64, points+count)
		for j, value := range values {
			target[2*j], target[2*j+1] = real(value)/t.scales[j], imag(value)/t.scales[j]
		}
		f.starts = append(f.starts, problem.solve(target, []float64{t.masses[k], t.means[k]}))
		f.residual += t.shares[k] * dense.Dot(target, target) / float64(len(t.frequencies))
	}
	f.residual = math.Sqrt(f.residual)
	clock.TickProducts(len(basis.Data) * (3*count + 3*len(t.values) + 20))
	return f
}

func (f fit) phases() Phases {
	n := len(f.rates)
	p := Phases{Rates: dense.New(n, n), Exits: make([]float64, n), Starts: f.starts, Fitted: n}
	for _, rate := range f.rates {
		p.Ones = append(p.Ones, math.Sqrt(2*rate))
	}
	for k, rate := range f.rates {
		p.Rates.Add(k, k, -rate)
		dense.AddScaled(p.Rates.Row(k)[k+1:], -p.Ones[k], p.Ones[k+1:])
	}
	p.Rates.AddApplied(p.Exits, -1, p.Ones)
	return p
}
