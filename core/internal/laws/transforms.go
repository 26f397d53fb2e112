package laws

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Affine is the law of gain·X + shift, for a positive gain.
func (l *Law) Affine(gain, shift float64) *Law {
	if gain == 1 && shift == 0 {
		return l
	}
	if earlier, ok := l.shape.(affine); ok && len(l.Atoms) == 0 { // a shift that is undone restores the law itself
		return earlier.inner.Affine(gain*earlier.gain, gain*earlier.shift+shift)
	}
	a := affine{l, gain, shift}
	if l.Listed() {
		return derivedList(a, l)
	}
	return derived(a, l)
}

type affine struct {
	inner       *Law
	gain, shift float64
}

func (a affine) forward(x float64) float64 { return a.gain*x + a.shift }

// back undoes forward, and lands on an atom when given its image, whatever the rounding.
func (a affine) back(x float64) float64 {
	y := (x - a.shift) / a.gain
	if len(a.inner.Atoms) > 0 && numerics.Finite(y) {
		slack := 1e-15 * (math.Abs(y) + math.Abs(a.shift/a.gain))
		for _, atom := range a.inner.AtomsIn(y-slack, y+slack) {
			if a.forward(atom.At) <= x {
				y = max(y, atom.At)
			} else {
				y = min(y, math.Nextafter(atom.At, math.Inf(-1)))
			}
		}
	}
	return y
}

func (a affine) survival(x float64) float64 { return a.inner.Survival(a.back(x)) }
func (a affine) cdf(x float64) float64      { return a.inner.CDF(a.back(x)) }
func (a affine) logDensity(x float64) float64 {
	return a.inner.LogDensity(a.back(x)) - numerics.Log(a.gain)
}
func (a affine) quantile(hazard float64) float64 { return a.forward(a.inner.Quantile(hazard)) }
func (a affine) support() (low, high float64)    { return a.forward(a.inner.Low), a.forward(a.inner.High) }
func (a affine) logMGF(s float64) float64        { return s*a.shift + a.inner.LogMGF(s*a.gain) }

func (a affine) tilted(s, from, to float64) float64 {
	return s*a.shift + a.inner.tilted(s*a.gain, a.back(from), a.back(to))
}

func (a affine) cumulants() [3]float64 {
	c := a.inner.Cumulants()
	return [3]float64{a.forward(c[0]), a.gain * a.gain * c[1], a.gain * a.gain * a.gain * c[2]}
}

func (a affine) partial(k int, x float64) float64 {
	return binomialSum(k, func(j int) float64 {
		return math.Pow(a.gain, float64(j)) * math.Pow(a.shift, float64(k-j)) * a.inner.Partial(j, a.back(x))
	})
}

func binomialSum(k int, term func(j int) float64) (sum float64) {
	for j := range k + 1 {
		sum += float64(combin.Binomial(k, j)) * term(j)
	}
	return sum
}

func (a affine) tail() Tail {
	t := a.inner.Tail
	t.Rate /= a.gain
	t.LogConstant += t.Rate*a.shift - (t.Power-1)*math.Log(a.gain)
	return t
}

func (a affine) draw(hazards []float64) {
	a.inner.Draw(hazards)
	numerics.AffineAll(hazards, a.gain, a.shift)
}

func (a affine) atoms() []Atom {
	atoms := slices.Clone(a.inner.Atoms)
	for i := range atoms {
		atoms[i].At = a.forward(atoms[i].At)
	}
	return atoms
}

func (a affine) marks() (kinks, landmarks []float64) {
	for _, x := range a.inner.Kinks() {
		kinks = append(kinks, a.forward(x))
	}
	for _, x := range a.inner.Landmarks() {
		landmarks = append(landmarks, a.forward(x))
	}
	return kinks, landmarks
}

func (a affine) phases() *Phases {
	inner := a.inner.Phases()
	if inner == nil || a.shift != 0 {
		return nil
	}
	var rates mat.Dense
	rates.Scale(1/a.gain, inner.Rates)
	return &Phases{inner.Start, &rates}
}

// above is the law of X given X > threshold.
func (l *Law) above(threshold float64) *Law {
	if c, is := l.shape.(count); is {
		return c.above(l, threshold)
	}
	e := excess{l, threshold, l.Survival(threshold), l.Hazard(threshold)}
	if l.Listed() {
		return derivedList(e, l).given(e.mass)
	}
	return derived(e, l).given(e.mass)
}

// given divides a law's error by the chance of the event that it was conditioned on.
func (l *Law) given(chance float64) *Law {
	if inner := l.Inexact; inner != nil {
		l.Inexact = func(probability float64) float64 {
			return (inner(probability*chance) + probability*inner(chance)) / chance
		}
	}
	return l
}

type excess struct {
	inner                   *Law
	threshold, mass, hazard float64
}

func (e excess) survival(x float64) float64       { return e.inner.Survival(x) / e.mass }
func (e excess) cdf(x float64) float64            { return e.inner.Between(e.threshold, x) / e.mass }
func (e excess) logDensity(x float64) float64     { return e.inner.LogDensity(x) + e.hazard }
func (e excess) partial(k int, x float64) float64 { return e.inner.Partial(k, x) / e.mass }
func (e excess) support() (low, high float64)     { return e.threshold, e.inner.High }

func (e excess) tilted(s, a, b float64) float64 {
	return e.inner.tilted(s, max(a, e.threshold), b) + e.hazard
}

func (e excess) quantile(hazard float64) float64 {
	return max(e.threshold, e.inner.Quantile(min(hazard+e.hazard, MaxHazard)))
}

func (e excess) tail() Tail {
	t := e.inner.Tail
	t.LogConstant += e.hazard
	return t
}

func (e excess) atoms() []Atom {
	atoms := slices.Clone(e.inner.AtomsIn(e.threshold, math.Inf(1)))
	for i := range atoms {
		atoms[i].Mass /= e.mass
	}
	return atoms
}

func (e excess) marks() (kinks, landmarks []float64) {
	if e.inner.Continuous == 0 {
		return nil, nil
	}
	landmarks = append([]float64{e.quantile(0.05), e.quantile(0.7), e.quantile(3), e.quantile(9)}, e.inner.Landmarks()...)
	return within(e.inner.Kinks(), e.threshold, math.Inf(1), e.threshold), within(landmarks, e.threshold, math.Inf(1))
}

func within(marks []float64, low, high float64, extra ...float64) []float64 {
	return append(slices.DeleteFunc(slices.Clone(marks), func(x float64) bool { return x < low || x > high }), extra...)
}

// Capped is the law of min(X, limit).
func (l *Law) Capped(limit float64) *Law {
	c := capped{l, limit}
	switch {
	case l.endsBy(limit):
		return l
	case l.Continuous == 0 || limit <= l.Low:
		return derivedList(c, l)
	}
	return derived(c, l)
}

type capped struct {
	inner *Law
	limit float64
}

func (c capped) survival(x float64) float64      { return c.inner.Survival(x) }
func (c capped) cdf(x float64) float64           { return c.inner.CDF(x) }
func (c capped) logDensity(x float64) float64    { return c.inner.LogDensity(x) }
func (c capped) quantile(hazard float64) float64 { return min(c.inner.Quantile(hazard), c.limit) }
func (c capped) support() (low, high float64)    { return c.inner.Low, c.limit }
func (c capped) tail() Tail                      { return Tail{Weight: Bounded} }

func (c capped) partial(k int, x float64) float64 {
	return partialUpTo(c.inner.Survival, c.inner, k, x, c.limit)
}

func (c capped) tilted(s, a, b float64) float64 {
	below := c.inner.tilted(s, a, min(b, c.limit))
	if a >= c.limit || b < c.limit {
		return below
	}
	return numerics.LogAdd(below, s*c.limit+c.inner.logSurvival(c.limit))
}

func (c capped) draw(hazards []float64) {
	c.inner.Draw(hazards)
	for i, x := range hazards {
		hazards[i] = min(x, c.limit)
	}
}

func (c capped) atoms() []Atom {
	justBelow := math.Nextafter(c.limit, math.Inf(-1))
	return append(slices.Clone(c.inner.AtomsIn(math.Inf(-1), justBelow)), Atom{c.limit, c.inner.Survival(justBelow)})
}

func (c capped) marks() (kinks, landmarks []float64) {
	return within(c.inner.Kinks(), c.inner.Low, c.limit, c.limit), within(c.inner.Landmarks(), c.inner.Low, c.limit, c.limit)
}
