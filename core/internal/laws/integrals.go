package laws

import (
	"math"
	"slices"
	"sort"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// MaxHazard is where probabilities leave the range of float64.
const MaxHazard = 700

// Partial is E[Xᵏ; X > x] for k from 0 to 3.
func (l *Law) Partial(k int, x float64) float64 {
	switch {
	case k == 0 || x >= l.High:
		return l.Survival(x)
	case l.Tail.Matuszewska() <= float64(k):
		return math.Inf(1)
	case x >= l.Low:
		return l.shape.partial(k, x)
	}
	return l.shape.partial(k, l.Low) + l.CDF(l.Low)*math.Pow(l.Low, float64(k))
}

// Moment is E Xᵏ for k from 1 to 3.
func (l *Law) Moment(k int) float64 { return l.Partial(k, math.Inf(-1)) }

// Mean is E X.
func (l *Law) Mean() float64 { return l.Moment(1) }

// StopLoss is the integrated tail ∫ₓ^∞ P(X > y) dy.
func (l *Law) StopLoss(x float64) float64 {
	if x >= l.High {
		return 0
	}
	return max(0, l.Partial(1, x)-x*l.Survival(x))
}

// Limited is E min(X, limit)ᵏ.
func (l *Law) Limited(k int, limit float64) float64 {
	const keptShare = 1e-3 // of the whole moment, so that the difference keeps its digits
	whole := l.Moment(k)
	if body := whole - l.Partial(k, limit); body >= keptShare*whole {
		return body + math.Pow(min(limit, l.High), float64(k))*l.Survival(limit)
	}
	return l.Capped(limit).Moment(k)
}

// Expect is E f(X). It integrates over the hazard, where every law is spread alike.
func (l *Law) Expect(f func(float64) float64) float64 {
	sum := 0.0
	if l.Continuous == 0 {
		for _, atom := range l.Atoms {
			sum += atom.Mass * f(atom.At)
		}
		return sum
	}
	marks := numerics.Graded(0, 1e-14, 4, MaxHazard)
	for _, x := range l.Breaks() {
		marks = append(marks, l.Hazard(x), l.Hazard(math.Nextafter(x, math.Inf(-1))))
	}
	return numerics.Integrate(func(hazard float64) float64 {
		return f(l.At(hazard)) * math.Exp(-hazard)
	}, numerics.Edges(0, MaxHazard, marks))
}

// Nodes visits the points and weights of a quadrature for P(X ∈ dx) on (a, b], which is exact for the atoms.
// The integrand has to be smooth on the scale of b − a; the law may have any scale, or an unbounded density.
func (l *Law) Nodes(rule numerics.Rule, a, b float64, visit func(x, weight float64)) {
	for _, atom := range l.AtomsIn(a, b) {
		visit(atom.At, atom.Mass)
	}
	l.DensityNodes(rule, a, b, visit)
}

// DensityNodes is Nodes without the atoms.
func (l *Law) DensityNodes(rule numerics.Rule, a, b float64, visit func(x, weight float64)) {
	if l.Continuous == 0 {
		return
	}
	cuts := l.densityCuts()
	for i := max(1, sort.SearchFloat64s(cuts, a)); i < len(cuts) && cuts[i-1] < b; i++ {
		from, to := max(a, cuts[i-1]), min(b, cuts[i])
		if from >= to {
			continue
		}
		if _, atKink := slices.BinarySearch(l.kinks, cuts[i-1]); !atKink {
			rule.Each(from, to, func(x, weight float64) { visit(x, weight*l.Density(x)) })
			continue
		}
		mass := l.Between(from, to)
		for _, atom := range l.AtomsIn(from, to) {
			mass -= atom.Mass
		}
		visit(from+(to-from)/2, max(0, mass))
	}
}

// densityCuts splits the support into pieces on which the density is smooth, after a sliver at each kink.
func (l *Law) densityCuts() []float64 {
	if l.cuts != nil {
		return l.cuts
	}
	top := min(l.Quantile(MaxHazard-20), 1e200)
	marks := slices.Concat(l.Kinks(), l.Landmarks())
	slices.Sort(l.kinks)
	edges := numerics.Edges(l.Low, top, marks)
	l.cuts = []float64{l.Low}
	for i := 1; i < len(edges); i++ {
		from := edges[i-1]
		if _, atKink := slices.BinarySearch(l.kinks, from); atKink {
			from += min(max(1e-10*min(edges[i]-from, l.Scale()), 1e-13*math.Abs(from)), edges[i]-from)
			l.cuts = append(l.cuts, from)
		}
		l.splitDensity(from, edges[i], 0)
	}
	return l.cuts
}

func (l *Law) splitDensity(from, to float64, depth int) {
	origin := l.Low
	if i := sort.SearchFloat64s(l.kinks, from); i > 0 {
		origin = l.kinks[i-1]
	}
	middle, wide := from+(to-from)/2, from > origin && to-origin > 4*(from-origin)
	if wide {
		middle = origin + math.Sqrt(from-origin)*math.Sqrt(to-origin)
	} else if panel := numerics.Project(l.Density, from, to); depth > 30 || !(panel.Roughness() > 1e-5*panel.Mean()) ||
		panel.Mean() < 1e-290 || panel.Mass() < 1e-290 || l.CDF(to) < 1e-14 || to-from < 1e-10*math.Abs(from) || len(l.cuts) > 20_000 {
		l.cuts = append(l.cuts, to)
		return
	}
	l.splitDensity(from, middle, depth+1)
	l.splitDensity(middle, to, depth+1)
}

// SurvivalKernel is weight·P(X > y), as the kernel of an integral equation.
func (l *Law) SurvivalKernel(weight float64) numerics.Kernel {
	drops := make([]numerics.Drop, len(l.Atoms))
	for i, atom := range l.Atoms {
		drops[i] = numerics.Drop{At: atom.At, Size: weight * atom.Mass}
	}
	return numerics.Kernel{
		Value: func(y float64) float64 { return weight * l.Survival(y) },
		Drops: drops, Kinks: l.Kinks(), Marks: l.Landmarks(), Scale: l.Typical(),
	}
}

// DensityKernel is weight times the density of a law with no atoms, as the kernel of an integral equation.
func (l *Law) DensityKernel(weight float64) numerics.Kernel {
	return numerics.Kernel{
		Value:  func(y float64) float64 { return weight * l.Density(y) },
		Mass:   func(a, b float64) float64 { return weight * l.Between(a, b) },
		Length: l.Limited(1, l.Quantile(12)),
		Kinks:  l.Kinks(), Marks: l.Landmarks(), Scale: l.Typical(),
	}
}
