package laws

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// below is the law of X given X ≤ threshold.
func (l *Law) below(threshold float64) *Law {
	t := truncated{l, threshold, l.CDF(threshold)}
	if l.Continuous == 0 || threshold <= l.Low {
		return derivedList(t, l).cutAt(t)
	}
	return derived(t, l).cutAt(t)
}

// cutAt adds the error of the survival function at a threshold, which every value of a truncated one has.
func (l *Law) cutAt(t truncated) *Law {
	if inner, beyond := l.Inexact, 1-t.mass; inner != nil {
		l.Inexact = func(probability float64) float64 {
			return (inner(beyond+probability*t.mass) + inner(beyond)) / t.mass
		}
	}
	return l
}

type truncated struct {
	inner           *Law
	threshold, mass float64
}

func (t truncated) survival(x float64) float64   { return min(1, t.inner.Between(x, t.threshold)/t.mass) }
func (t truncated) cdf(x float64) float64        { return min(1, t.inner.CDF(x)/t.mass) }
func (t truncated) logDensity(x float64) float64 { return t.inner.LogDensity(x) - math.Log(t.mass) }
func (t truncated) support() (low, high float64) { return t.inner.Low, t.threshold }
func (t truncated) tail() Tail                   { return Tail{Weight: Bounded} }

func (t truncated) quantile(hazard float64) float64 {
	inner := -math.Log1p(t.mass * math.Expm1(-hazard))
	if inner > math.Ln2 {
		inner = -math.Log(t.inner.Survival(t.threshold) + t.mass*math.Exp(-hazard))
	}
	return min(t.inner.Quantile(min(inner, MaxHazard)), t.threshold)
}

func (t truncated) tilted(s, a, b float64) float64 {
	return t.inner.tilted(s, a, min(b, t.threshold)) - math.Log(t.mass)
}

func (t truncated) partial(k int, x float64) float64 {
	return partialUpTo(t.survival, t.inner, k, x, t.threshold)
}

// partialUpTo is E[Xᵏ; X > x] for a survival function that ends at a point, and has the breaks of the given law.
func partialUpTo(survival func(float64) float64, like *Law, k int, x, end float64) float64 {
	power := float64(k)
	edges := numerics.Edges(x, end, like.Breaks(), numerics.Graded(x, like.Scale()/16, 4, end-x))
	return math.Pow(x, power)*survival(x) + numerics.Integrate(func(y float64) float64 {
		return power * math.Pow(y, power-1) * survival(y)
	}, edges)
}

func (t truncated) atoms() []Atom {
	atoms := slices.Clone(t.inner.AtomsIn(math.Inf(-1), t.threshold))
	for i := range atoms {
		atoms[i].Mass /= t.mass
	}
	return atoms
}

func (t truncated) marks() (kinks, landmarks []float64) {
	landmarks = append([]float64{t.quantile(0.05), t.quantile(0.7), t.quantile(3)}, t.inner.Landmarks()...)
	return within(t.inner.Kinks(), t.inner.Low, t.threshold, t.threshold), within(landmarks, t.inner.Low, t.threshold)
}

// WithoutLayer is what is left of X when the part between a retention and the retention plus a cover is taken away.
func (l *Law) WithoutLayer(retention, cover float64) *Law {
	y := layered{l, retention, cover}
	switch {
	case l.endsBy(retention + cover):
		return l.Capped(retention)
	case retention+cover <= l.Low:
		return l.Affine(1, -cover)
	case l.Listed():
		return derivedList(y, l)
	}
	return derived(y, l)
}

type layered struct {
	inner            *Law
	retention, cover float64
}

// gross is the largest claim that leaves x.
func (y layered) gross(x float64) float64 {
	if x < y.retention {
		return x
	}
	return max(y.retention+y.cover, affine{y.inner, 1, -y.cover}.back(x))
}

func (y layered) net(gross float64) float64 { return max(min(gross, y.retention), gross-y.cover) }

func (y layered) survival(x float64) float64      { return y.inner.Survival(y.gross(x)) }
func (y layered) cdf(x float64) float64           { return y.inner.CDF(y.gross(x)) }
func (y layered) logDensity(x float64) float64    { return y.inner.LogDensity(y.gross(x)) }
func (y layered) quantile(hazard float64) float64 { return y.net(y.inner.Quantile(hazard)) }
func (y layered) support() (low, high float64)    { return y.net(y.inner.Low), y.net(y.inner.High) }
func (y layered) tail() Tail                      { return affine{y.inner, 1, -y.cover}.tail() }

func (y layered) partial(k int, x float64) float64 {
	from := max(x, y.retention)
	beyond := affine{y.inner, 1, -y.cover}.partial(k, from)
	if x >= y.retention {
		return beyond
	}
	return beyond + partialUpTo(y.inner.Survival, y.inner, k, x, from) - math.Pow(from, float64(k))*y.survival(from)
}

func (y layered) tilted(s, a, b float64) float64 {
	top := y.retention + y.cover
	sum := numerics.LogAdd(y.inner.tilted(s, a, min(b, y.retention)), y.inner.tilted(s, max(top, y.gross(a)), y.gross(b))-s*y.cover)
	if a >= y.retention || b < y.retention {
		return sum
	}
	return numerics.LogAdd(sum, s*y.retention+numerics.LogSubtract(y.inner.logSurvival(y.retention), y.inner.logSurvival(top)))
}

func (y layered) draw(hazards []float64) {
	y.inner.Draw(hazards)
	for i, x := range hazards {
		hazards[i] = y.net(x)
	}
}

func (y layered) atoms() []Atom {
	atoms := []Atom{{y.retention, y.inner.Between(y.retention, y.retention+y.cover)}}
	for _, atom := range y.inner.Atoms {
		if atom.At <= y.retention || atom.At > y.retention+y.cover {
			atoms = append(atoms, Atom{y.net(atom.At), atom.Mass})
		}
	}
	return mergeAtoms(atoms)
}

func (y layered) marks() (kinks, landmarks []float64) {
	if y.inner.Continuous == 0 {
		return nil, nil
	}
	for _, x := range y.inner.Kinks() {
		kinks = append(kinks, y.net(x))
	}
	beyond := y.inner.Hazard(y.retention + y.cover)
	for _, x := range append([]float64{y.inner.Quantile(min(beyond+0.7, MaxHazard)), y.inner.Quantile(min(beyond+3, MaxHazard))}, y.inner.Landmarks()...) {
		landmarks = append(landmarks, y.net(x))
	}
	return append(kinks, y.retention), landmarks
}
