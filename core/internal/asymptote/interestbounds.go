package asymptote

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/classical"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

var interestLower = definition{
	id: "interest-lower", name: "Lower bound under interest, ψ⁻", kind: "lower", about: poissonWithInterest,
	tex: `\psi(u)\ge \psi^*\left(1-\tfrac1D\left(\tfrac{c}{c+ru}+\tfrac{\Delta+\psi_0}{1-\psi_0}(1-D)\right)\right)`,
	evaluate: func(s *setting) *outcome {
		return s.interestBound(func(b *interestBounds) []float64 { return b.lower })
	},
}

var interestUpper = definition{
	id: "interest-upper", name: "Upper bound under interest, ψ⁺", kind: "upper", about: poissonWithInterest,
	tex: `\psi(u)\le \psi^*\left(\tfrac{ru}{c+ru}+\tfrac1D\left(\tfrac{c}{c+ru}+\tfrac{\Delta+\psi_0}{1-\psi_0}\right)\right)`,
	evaluate: func(s *setting) *outcome {
		return s.interestBound(func(b *interestBounds) []float64 { return b.upper })
	},
}

type interestBounds struct {
	lower, upper []float64
	quantities   []Quantity
	supremum     copulas.Verdict // whether Δ is one
}

const supremumWork = 60_000_000

func (s *setting) interestBound(side func(*interestBounds) []float64) *outcome {
	if s.Discrete != nil || !s.Infinite() {
		return nil
	}
	b := s.bounds()
	class := s.konstantinides()
	return &outcome{
		values: side(b), quantities: b.quantities,
		notes: []string{"These bounds hold at every capital. Unlike the asymptote, they need the premium to exceed the expected claims."},
		theorem: theorem{"Konstantinides, Tang and Tsitsiashvili, Theorem 2, formulas (2.6) and (2.7)", class.hypotheses}.and(
			s.profitable(), Hypothesis{"Δ(u) is the supremum of the relative error of Embrechts–Veraverbeke over all capitals from u on.", b.supremum}),
	}
}

func (s *setting) interestBounds() *interestBounds {
	b := &interestBounds{supremum: copulas.Unknown}
	c := s.Classical
	if c == nil || c.Interest == 0 || c.Volatility > 0 || !c.Profitable() {
		return b
	}
	margin := c.Premium - c.ExpectedClaims
	psi0, deltas := s.psi0, make([]float64, len(s.Capitals))
	if psi0 != nil {
		for i, u := range s.Capitals {
			deltas[i] = math.Abs(psi0[i]*margin/c.KernelTail(u) - 1)
		}
	} else if c.Tail.Subexponential() && s.clock.Within(supremumWork, func() { psi0, deltas = s.deviations() }) {
		b.supremum = copulas.Yes
	} else {
		return b
	}
	var factors, errorBounds, sigmas []float64
	for i, u := range s.Capitals {
		star, d, delta := interestAsymptote(c, u), decayFactor(c, u), deltas[i]
		early := c.Premium / (c.Premium + c.Interest*u)
		slack := (delta + psi0[i]) / (1 - psi0[i])
		upper := star * (1 - early + (early+slack)/d)
		if s.psi0 == nil {
			upper = math.Min(upper, 1)
		}
		b.lower, b.upper = append(b.lower, math.Max(0, star*(1-(early+slack*(1-d))/d))), append(b.upper, upper)
		errorBound := math.NaN()
		if ceiling := c.KernelTail(u) / margin * (1 + delta); ceiling < 1 {
			errorBound = ((delta+ceiling)/(1-ceiling) + early) / d
		}
		factors, errorBounds, sigmas = append(factors, d), append(errorBounds, errorBound), append(sigmas, sigma(c, u))
		s.clock.Tick(5000)
	}
	b.quantities = []Quantity{
		quantity("ψ₀(u)", psi0...), quantity("Δ(u)", deltas...), quantity("D(u)", factors...),
		quantity("σ(2), Lemma 1's lower bound on D", sigmas...), quantity("Bound (2.5) on |Γ(u)|", errorBounds...),
	}
	return b
}

// deviations returns ψ₀ and Δ. The deviation tends to 0, so it is followed until it has fallen well below its
// value at the largest capital and the reserve is far beyond both that and the body of the law.
func (s *setting) deviations() (psi0, deltas []float64) {
	const samples = 16
	c := *s.Classical
	c.Interest = 0
	margin, largest := c.Premium-c.ExpectedClaims, slices.Max(s.Capitals)
	deviation := func(psi, u float64) float64 {
		if tail := c.KernelTail(u); tail > refine.Smallest {
			return math.Abs(psi*margin/tail - 1)
		}
		return math.NaN()
	}
	far := 30 * max(largest, slices.Max(append([]float64{0}, c.Law.Landmarks()...)))
	curve := classical.WithoutInterest(&c, s.Capitals, min(far, 1e6*max(largest, c.Law.Quantile(5))), 1, s.clock)
	for _, u := range s.Capitals {
		psi0 = append(psi0, curve.At(u))
		deltas = append(deltas, deviation(curve.At(u), u))
	}
	for _, panel := range curve {
		for k := range samples {
			y := panel.From + (panel.To-panel.From)*float64(k+1)/samples
			// The margin covers a peak between two samples, and the solver's error.
			seen := deviation(panel.At(y), y)*1.0005 + 1e-7
			for i, u := range s.Capitals {
				if y >= u && seen > deltas[i] {
					deltas[i] = seen
				}
			}
		}
	}
	return psi0, deltas
}

// sigma is Lemma 1's σ(v) for v = 2 and l(v) = u, with each supremum taken over a geometric grid and the limit.
func sigma(c *scenario.Classical, u float64) (sum float64) {
	const perDoubling, doublings, terms = 4, 40, 30
	tails := make([]float64, perDoubling*(doublings+terms)+1)
	for i := range tails {
		tails[i] = c.KernelTail(u * math.Exp2(float64(i)/perDoubling))
	}
	previous := 1.0
	for k := 1; k <= terms; k++ {
		d := math.Exp2(-float64(k) * c.Tail.Matuszewska())
		for i := 0; i <= perDoubling*doublings && tails[i] > refine.Smallest; i++ {
			d = max(d, tails[i+perDoubling*k]/tails[i])
		}
		sum, previous = sum+(previous-d)*math.Exp2(-float64(k)), d
	}
	return sum / numerics.Indicator(u > 0)
}
