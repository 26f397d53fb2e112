package fit

import (
	"cmp"
	"math"

	"github.com/ruin-calculator/ruin/core/internal/laws"
)

// terms holds a sample as its likelihood needs it. With S the survival function and f the density, a claim contributes
//
//	f(x)/S(d) if it is x,   S(a)/S(d) if it is at least a,   (S(a) − S(b))/S(d) if it lies between a and b,
//
// where d is its deductible. The numerators and the denominators are grouped apart.
type terms struct {
	claims, deductibles []Claim
	beyond, step        float64
}

func (s Sample) terms() terms {
	t := terms{beyond: s.Beyond, step: s.Step}
	for _, c := range s.Claims {
		if c.From > s.Threshold {
			t.deductibles = append(t.deductibles, Claim{At: c.From, Low: c.From, High: c.From, Count: c.Count})
		}
		c.From = 0
		t.claims = append(t.claims, c)
	}
	t.claims, t.deductibles = grouped(merged(t.claims), 2*maxGroups), grouped(merged(t.deductibles), maxGroups)
	return t
}

// logLikelihood is that of a law above the sample's threshold, and up to its ceiling. For rounded claims it is on the scale of a density.
func (t terms) logLikelihood(law *laws.Law) (sum float64) {
	hazard, logWithin := law.Hazard, math.Log1p(-t.beyond)
	if t.beyond > 0 {
		hazard = func(x float64) float64 { return -math.Log1p(-(1 - t.beyond) * law.CDF(x)) }
	}
	for _, c := range t.claims {
		switch {
		case c.Censored():
			sum -= c.Count * hazard(c.Low)
		case c.Banded():
			from, to := hazard(c.Low), hazard(c.High)
			sum += c.Count * (math.Log(-math.Expm1(from-to)/cmp.Or(t.step, 1)) - from)
		default:
			sum += c.Count * (law.LogDensity(c.At) + logWithin)
		}
	}
	for _, d := range t.deductibles {
		sum += d.Count * hazard(d.At)
	}
	return sum
}
