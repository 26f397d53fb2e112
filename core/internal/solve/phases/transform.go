package phases

import (
	"math"
	"math/cmplx"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/solve/latent"
)

// Frequencies lie on a ray 80° from the real axis. A fit there holds in the whole sector between the ray and its mirror
// image, by the maximum principle, and e^(−sx) still dies out within a few turns.
var ray = cmplx.Rect(1, 80*math.Pi/180)

const (
	// The frequencies have this ratio after a fit with few phases. More phases need closer ones, or they stray in between.
	frequencyRatio, fewPhases = 1.3, 8.0
	// Past the band, ψ's spectrum falls like that of a kink. Frequencies go on to where that leaves a thousandth.
	pastTheBand = 30
	// finestDetail is the least share of the mean that the fit tries to follow at low frequencies.
	finestDetail = 1e-3
	// deadExponent is the real part of sx beyond which e^(−sx) is nothing.
	deadExponent = 30
)

// transforms holds ∫ (1 − e^(−sx))/s μ(dx), the Laplace transform of the mass beyond x, for each measure.
type transforms struct {
	frequencies []complex128
	values      [][]complex128 // by measure
	// scales holds the size beside which an error at each frequency counts.
	scales        []float64
	masses, means []float64
	shares        []float64 // how much each measure counts
	mean          float64   // of the law
}

func transform(m *latent.Measures, d Demand, clock *budget.Clock) *transforms {
	band, ratio := d.Band, math.Pow(frequencyRatio, fewPhases/max(fewPhases, float64(d.MoreThan)))
	t := &transforms{values: make([][]complex128, m.Count())}
	for size := pastTheBand * band.High; size > band.Low; size /= ratio {
		t.frequencies = append(t.frequencies, complex(size, 0)*ray)
		clock.Reserve(len(t.frequencies) * m.Count())
	}
	end := deadExponent / real(t.frequencies[len(t.frequencies)-1])
	t.integrate(m, end, clock)
	whole := t
	if m.Count() > 1 {
		whole = &transforms{frequencies: t.frequencies, values: make([][]complex128, 1)}
		whole.integrate(latent.Whole(m.Law), end, clock)
	}
	t.mean = whole.means[0]
	for j, s := range t.frequencies {
		// At low frequencies the mean is kept exactly, and what counts is the spread about it.
		value := whole.values[0][j]
		size := min(max(cmplx.Abs(value), finestDetail/max(cmplx.Abs(s), band.High)), max(cmplx.Abs(complex(t.mean, 0)-value), finestDetail*t.mean))
		t.scales = append(t.scales, size*math.Pow(1+cmplx.Abs(s)/band.High, 2))
	}
	return t
}

func (t *transforms) integrate(m *latent.Measures, end float64, clock *budget.Clock) {
	beyond, excess := m.Beyond(end), 0.0
	if survival := m.Law.Survival(end); survival > 0 {
		excess = m.Law.Partial(1, end) / survival
	}
	if !numerics.Finite(excess) { // only a first gap may have no mean, and no later claim depends on it
		excess = end
	}
	for k := range t.values {
		for _, s := range t.frequencies {
			t.values[k] = append(t.values[k], complex(beyond[k], 0)/s)
		}
		t.masses = append(t.masses, m.Mass(k))
		t.means = append(t.means, beyond[k]*excess)
		t.shares = append(t.shares, m.Share(k))
	}
	rule, kernel := numerics.Gauss(8), make([]complex128, len(t.frequencies))
	edges := numerics.Edges(0, end, numerics.Graded(0, 1/cmplx.Abs(t.frequencies[0]), frequencyRatio, end), m.Edges())
	for i := 1; i < len(edges) && m.Law.Survival(edges[i-1]) > 1e-40; i++ {
		m.Nodes(rule, edges[i-1], edges[i], clock, func(x float64, first int, weights []float64) {
			for j, s := range t.frequencies {
				kernel[j] = annuity(s, x)
			}
			for k, weight := range weights {
				t.means[first+k] += weight * x
				for j, value := range kernel {
					t.values[first+k][j] += complex(weight*real(value), weight*imag(value))
				}
			}
			clock.Tick(len(kernel) * (4 + len(weights)) / 8)
		})
	}
}

// annuity is (1 − e^(−sx))/s.
func annuity(s complex128, x float64) complex128 {
	switch z := complex(real(s)*x, imag(s)*x); {
	case real(z) > deadExponent:
		return 1 / s
	case imag(z) < 0.01:
		return complex(x, 0) * (1 - z*(1.0/2-z*(1.0/6-z*(1.0/24-z*(1.0/120)))))
	default:
		sin, cos := math.Sincos(imag(z))
		size := numerics.Exp(-real(z))
		return complex(1-size*cos, size*sin) / s
	}
}
