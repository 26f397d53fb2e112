// Package laws holds the probability laws. A law is one file with a Family, and one line in Families.
//
// Everything works with survival probabilities, or with the hazard −log P(X > x), because 1 − cdf is zero
// long before a ruin probability is. A Law caches tables, so each goroutine builds its own.
package laws

import (
	"math"
	"slices"
	"sort"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/model"
)

// Families is the catalogue of laws.
var Families = []Family{
	exponentialFamily,
	gammaFamily,
	weibullFamily,
	lognormalFamily,
	paretoFamily,
	pareto1Family,
	gpdFamily,
	generalisedParetoFamily,
	burrFamily,
	logLogisticFamily,
	inverseGammaFamily,
	logGammaFamily,
	inverseGaussianFamily,
	normalFamily,
	uniformFamily,
	phaseTypeFamily,
	peterPaulFamily,
	discreteFamily,
	empiricalFamily,
	mixtureFamily,
	poissonFamily,
	binomialFamily,
	negativeBinomialFamily,
	compoundFamily,
}

// Family is a law's entry in the catalogue.
type Family struct {
	fields.Entry
	// ways are the other ways to state the law.
	ways  []way
	build func(parameters) (shape, error)
	// like gives a law with a mean, and a deviation if it can, for a family that cannot be stated by those. If it
	// has to be positive and cannot, there is none.
	like func(mean, sd float64, positive bool) (law model.Law, exists bool)
	// Start guesses the parameters for a fit, in the order of Params. A law without it is not fitted.
	Start func(Summary) []float64
	// Edge names a parameter that is the lower end of the support, which a fit reads off the data.
	Edge string
	// Repeats says that a fit with an unbounded tail is that of another family, in other parameters.
	Repeats bool
}

// Summary is what a first guess of the parameters may use.
type Summary struct{ Min, Mean, LogMean, LogDeviation float64 }

// shape is what a family has to provide. The first three methods are called only inside the support.
type shape interface {
	survival(x float64) float64
	cdf(x float64) float64
	logDensity(x float64) float64 // of the continuous part
	// partial is E[Xᵏ; X > x] for k = 1, 2 or 3, and x no lower than the support.
	partial(k int, x float64) float64
	support() (low, high float64)
	tail() Tail
}

// What a family may add, where it has something better than the general method.
type (
	invertible interface{ quantile(hazard float64) float64 }
	fastDrawn  interface{ draw(hazards []float64) }
	atomic     interface{ atoms() []Atom }
	composite  interface {
		marks() (kinks, landmarks []float64)
	}
	markovian   interface{ phases() *Phases }
	inexact     interface{ inexactness() Inexactness }
	logarithmic interface{ logMean() (value, doubt float64) }
)

// Inexactness bounds the error that a tabulated or cut-off law brings into a mean of its survival function, given that mean.
type Inexactness func(probability float64) float64

// Atom is a value with positive probability.
type Atom struct{ At, Mass float64 }

// Law is a probability law on the real line, bounded below.
type Law struct {
	shape     shape
	Low, High float64
	Tail      Tail
	Atoms     []Atom // rising
	// Continuous is the probability that is not in atoms.
	Continuous float64
	// Inexact is nil for a law that is known in closed form. Otherwise even High may be wrong.
	Inexact   Inexactness
	table     quantileTable
	kinks     []float64
	landmarks []float64
	cuts      []float64
}

// Table describes the laws to the parser and the form.
var Table = fields.NewTable("law", Families, fields.AllNeutral(
	fields.Num("shift", "Shift", fields.Any, 0).Folded().Means("Added to every value. For a period's loss, a negative shift is the premium."),
	fields.Num("above", "Only values above", fields.Any, 1).Folded().
		Means("Keeps the part of the distribution above a reporting threshold, before any shift."),
	fields.Num("below", "Only values up to", fields.Any, 10).Folded().
		Means("Keeps the part of the distribution up to a threshold, as for the body of a splice."),
	fields.Num("limit", "Policy limit", fields.Any, 10).Folded().Means("Larger values count as this much, before any shift."),
	fields.Num("deductible", "Deductible", fields.NonNegative, 0.5).Folded().
		Means("Is taken off each value after the limit, so a smaller loss pays 0. To leave those losses out, also keep only the values above it."),
	fields.Num("factor", "Multiply by", fields.Positive, 1.1).Folded().Means("Multiplies every value, after any deductible and before any shift."),
)...).NeutralEntries()

// derived is newLaw for a shape that is made from another law.
func derived(s shape, from *Law) *Law {
	law := newLaw(s)
	law.Inexact = from.Inexact
	return law
}

// derivedList is derived for a shape that has only atoms.
func derivedList(s listable, from *Law) *Law {
	if from.Inexact == nil {
		return newLaw(newDiscrete(s.atoms()))
	}
	return derived(listed{newDiscrete(s.atoms()), s}, from)
}

// endsBy reports whether no value exceeds x. The list of a count or of a sum only seems to end.
func (l *Law) endsBy(x float64) bool { return x >= l.High && (!l.Listed() || l.Inexact == nil) }

func newLaw(s shape) *Law {
	law := &Law{shape: s, Tail: s.tail(), Continuous: 1}
	law.Low, law.High = s.support()
	if i, ok := s.(inexact); ok {
		law.Inexact = i.inexactness()
	}
	if a, ok := s.(atomic); ok {
		law.Atoms = a.atoms()
	}
	for _, atom := range law.Atoms {
		law.Continuous -= atom.Mass
	}
	if len(law.Atoms) > 0 && law.hasNoDensity() {
		law.Continuous = 0
	}
	return law
}

func (l *Law) hasNoDensity() bool {
	_, landmarks := l.marksOfParts()
	return len(landmarks) == 0
}

func (l *Law) marksOfParts() (kinks, landmarks []float64) {
	if c, ok := l.shape.(composite); ok {
		return c.marks()
	}
	return nil, nil
}

// Survival is P(X > x).
func (l *Law) Survival(x float64) float64 {
	switch {
	case x >= l.High:
		return 0
	case x < l.Low:
		return 1
	}
	return l.shape.survival(x)
}

// CDF is P(X ≤ x), with relative accuracy where it is small.
func (l *Law) CDF(x float64) float64 {
	switch {
	case x >= l.High:
		return 1
	case x < l.Low:
		return 0
	}
	return l.shape.cdf(x)
}

// Between is P(a < X ≤ b).
func (l *Law) Between(a, b float64) float64 {
	if above := l.Survival(a); above < 0.5 {
		return above - l.Survival(b)
	}
	return l.CDF(b) - l.CDF(a)
}

// Hazard is −log P(X > x).
func (l *Law) Hazard(x float64) float64 {
	if above := l.Survival(x); above < 0.5 {
		return -numerics.Log(above)
	}
	return -numerics.Log1p(-l.CDF(x))
}

// Logit is log(P(X ≤ x)/P(X > x)).
func (l *Law) Logit(x float64) float64 {
	above := l.Survival(x)
	if above < 0.99 {
		return numerics.Log(1-above) - numerics.Log(above)
	}
	below := l.CDF(x)
	return numerics.Log(below) - numerics.Log(1-below)
}

// LogDensity is the logarithm of the density of the continuous part.
func (l *Law) LogDensity(x float64) float64 {
	if x < l.Low || x > l.High || math.IsInf(x, 1) {
		return math.Inf(-1)
	}
	return l.shape.logDensity(x)
}

// Density is the density of the continuous part.
func (l *Law) Density(x float64) float64 { return numerics.Exp(l.LogDensity(x)) }

// InverseSurvival is the least x with P(X > x) ≤ p.
func (l *Law) InverseSurvival(p float64) float64 { return l.Quantile(-math.Log(p)) }

// Quantile is the least x whose hazard reaches the given one. At a standard exponential it has the law.
func (l *Law) Quantile(hazard float64) float64 {
	if hazard <= 0 {
		return l.Low
	}
	if exact, ok := l.shape.(invertible); ok {
		return exact.quantile(hazard)
	}
	next := sort.Search(len(l.Atoms), func(i int) bool { return l.Hazard(l.Atoms[i].At) >= hazard })
	if next < len(l.Atoms) && l.Survival(l.Atoms[next].At)+l.Atoms[next].Mass > math.Exp(-hazard) {
		return l.Atoms[next].At
	}
	target := math.Log(hazard)
	excess := numerics.PositiveRoot(func(d float64) float64 { return math.Log(l.Hazard(l.Low+d)) - target }, 1)
	return min(l.Low+excess, l.High)
}

// PositiveQuantile is the Quantile of the values above 0. Under a deductible most claims may be 0.
func (l *Law) PositiveQuantile(hazard float64) float64 { return l.Quantile(l.Hazard(0) + hazard) }

// Scale is a typical distance from the lower end, and positive unless the law is a single point.
func (l *Law) Scale() float64 {
	if spread := l.Quantile(l.Hazard(l.Low)+1) - l.Low; spread > 0 {
		return spread
	}
	return l.High - l.Low
}

// Typical is a typical size of a non-negative law's positive values.
func (l *Law) Typical() float64 { return max(l.Low, 0) + l.Scale() }

// Listed reports whether the law is a finite list of values.
func (l *Law) Listed() bool { return l.Continuous == 0 && l.Tail.Weight == Bounded }

// AtomsIn lists the atoms in (a, b].
func (l *Law) AtomsIn(a, b float64) []Atom {
	past := func(x float64) int { return sort.Search(len(l.Atoms), func(i int) bool { return l.Atoms[i].At > x }) }
	first := past(a)
	return l.Atoms[first:max(first, past(b))]
}

// Kinks lists where the density is not smooth.
func (l *Law) Kinks() []float64 {
	l.findMarks()
	return l.kinks
}

// Landmarks lists points spread through the body of each continuous component.
func (l *Law) Landmarks() []float64 {
	l.findMarks()
	return l.landmarks
}

func (l *Law) findMarks() {
	if l.kinks != nil || l.Continuous == 0 {
		return
	}
	if l.kinks, l.landmarks = l.marksOfParts(); len(l.landmarks) == 0 {
		l.kinks = []float64{l.Low, l.High}
		for _, hazard := range []float64{1e-9, 1e-4, 0.05, 0.7, 3, 9, 22} {
			l.landmarks = append(l.landmarks, l.Quantile(hazard))
		}
	}
	l.kinks = slices.DeleteFunc(l.kinks, func(x float64) bool { return math.IsInf(x, 0) })
}

// Breaks lists the kinks, the landmarks and the atoms: the edges for a quadrature of the survival function.
// Of a large sample it lists an even selection, and all of the largest.
func (l *Law) Breaks() []float64 {
	const most = 3000
	breaks := slices.Concat(l.Kinks(), l.Landmarks())
	for i, atom := range l.Atoms {
		if i%(len(l.Atoms)/most+1) == 0 || len(l.Atoms)-i < most/10 {
			breaks = append(breaks, atom.At)
		}
	}
	return breaks
}

// HeaviestAtom is the largest mass at one value.
func (l *Law) HeaviestAtom() (mass float64) {
	for _, atom := range l.Atoms {
		mass = max(mass, atom.Mass)
	}
	return mass
}
