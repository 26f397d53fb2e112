package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// deducted is the law of max(X − deductible, 0).
func (l *Law) deducted(deductible float64) *Law {
	f := floored{l.Affine(1, -deductible)}
	switch {
	case f.inner.Low >= 0:
		return f.inner
	case l.Listed() || f.inner.High <= 0:
		return derivedList(f, l)
	}
	return derived(f, l)
}

// floored is the law of max(X, 0).
type floored struct{ inner *Law }

func (f floored) survival(x float64) float64       { return f.inner.Survival(x) }
func (f floored) cdf(x float64) float64            { return f.inner.CDF(x) }
func (f floored) logDensity(x float64) float64     { return f.inner.LogDensity(x) }
func (f floored) partial(k int, x float64) float64 { return f.inner.Partial(k, x) }
func (f floored) quantile(hazard float64) float64  { return max(f.inner.Quantile(hazard), 0) }
func (f floored) support() (low, high float64)     { return 0, f.inner.High }
func (f floored) tail() Tail                       { return f.inner.Tail }

func (f floored) tilted(s, a, b float64) float64 {
	positive := f.inner.tilted(s, max(a, 0), b)
	if a >= 0 || b < 0 {
		return positive
	}
	return numerics.LogAdd(positive, math.Log(f.inner.CDF(0)))
}

func (f floored) draw(hazards []float64) {
	f.inner.Draw(hazards)
	for i, x := range hazards {
		hazards[i] = max(x, 0)
	}
}

func (f floored) atoms() []Atom {
	return mergeAtoms(append([]Atom{{0, f.inner.CDF(0)}}, f.inner.AtomsIn(0, infinity)...))
}

func (f floored) marks() (kinks, landmarks []float64) {
	if f.inner.Continuous == 0 {
		return nil, nil
	}
	return excess{f.inner, 0, f.inner.Survival(0), f.inner.Hazard(0)}.marks()
}
