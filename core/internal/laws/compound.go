package laws

import (
	"encoding/json"
	"math"
	"slices"
	"sort"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/model"
)

var compoundFamily = Family{
	Entry: fields.Entry{
		Name: "compound", Title: "Compound", TeX: `S=X_1+\dots+X_N`,
		Help: "A period's total: a random number of independent claims. Shift it down by the premium for the net loss.",
		Params: []fields.Param{
			fields.From("count", "Number of claims", "law", fields.JSON{"law": "pois", "lambda": 2}),
			fields.From("size", "Size of a claim", "law", fields.JSON{"law": "exp", "rate": 2}),
		},
	},
	like: func(mean, sd float64, _ bool) (model.Law, bool) {
		count := 2 * mean * mean / (sd * sd)
		return model.Compound(model.PoissonCount(count), model.Exponential(count/mean)), mean > 0 && countRange.Holds(count)
	},
	build: func(p parameters) (shape, error) {
		counted, err := p.inner("count")
		if err != nil {
			return nil, err
		}
		n := counted.AsCount()
		if n == nil || counted.High == 0 {
			return nil, p.invalid("count", "must take whole numbers only, none negative and not all 0, as pois, binom and nbinom do.")
		}
		if _, listed := n.(aggregate.Listed); listed && len(counted.Atoms) > mostListedCounts {
			return nil, p.invalid("count", "may list %d values, unless it is a plain pois, binom or nbinom.", mostListedCounts)
		}
		size, err := p.inner("size")
		if err == nil {
			size, err = nonNegative(size, p.Inner["size"], fields.Join(p.path, "size"))
		}
		if err != nil {
			return nil, err
		}
		key, err := json.Marshal(p.Inner)
		sum := newSum(n, size, 0)
		if _, listed := n.(aggregate.Listed); listed && counted.Inexact != nil {
			sum.cutCount = counted
		}
		return sum.law(recentTables.get(string(key), func() *aggregate.Table { return sum.table(p.clock) })), err
	},
}

// mostListedCounts bounds the cost of a count's generating function.
const mostListedCounts = 2000

// tableCache keeps the last few tables, which never change, because each call builds its scenario several times.
type tableCache struct {
	mutex  sync.Mutex
	keys   []string
	tables []*aggregate.Table
}

var recentTables tableCache

func (c *tableCache) get(key string, tabulate func() *aggregate.Table) *aggregate.Table {
	const kept = 4
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if i := slices.Index(c.keys, key); i >= 0 {
		return c.tables[i]
	}
	table, drop := tabulate(), max(0, len(c.keys)+1-kept)
	c.keys, c.tables = append(c.keys[drop:], key), append(c.tables[drop:], table)
	return table
}

// Compound is the law of the sum of a count of independent sizes and a normal term, whose variance may be 0.
// It unwinds when the clock's time is up.
func Compound(n aggregate.Count, size *Law, variance float64, clock *budget.Clock) *Law {
	if n.Most() == 0 || size.High == 0 {
		if variance == 0 {
			return Point(0)
		}
		return newLaw(normal{0, math.Sqrt(variance)})
	}
	s := newSum(n, size, variance)
	return newLaw(s.law(s.table(clock)))
}

// Sum is the law of the sum of n independent copies.
func (l *Law) Sum(n float64, clock *budget.Clock) *Law {
	if own, is := l.shape.(interface{ facts() sumFacts }); is {
		if s := own.facts().sum; aggregate.Repeated(s.Count, n) != nil {
			return Compound(aggregate.Repeated(s.Count, n), s.size, n*s.Variance, clock)
		}
	}
	switch shifted, is := l.shape.(affine); {
	case n == 1:
		return l
	case is:
		return shifted.inner.Sum(n, clock).Affine(shifted.gain, n*shifted.shift)
	}
	return Compound(aggregate.Fixed(n), l.Affine(1, -l.Low), 0, clock).Affine(1, n*l.Low)
}

// sum counts only the sizes that are not 0.
type sum struct {
	aggregate.Sum
	size *Law
	// The count and the size as they were stated.
	statedCount aggregate.Count
	statedSize  *Law
	// cutCount, unless nil, is the law of a count whose list leaves out its rarest values.
	cutCount *Law
}

// newSum sets apart what would put steps into the table: no claim, one claim, and claims that are all at one limit.
func newSum(n aggregate.Count, size *Law, variance float64) sum {
	const negligible, finestSpan, mostRepeats = 1e-14, 1e-7, 40
	s := sum{statedCount: n, statedSize: size}
	if size.CDF(0) > 0 {
		n, size = n.Thinned(size.Survival(0)), size.above(0)
	}
	s.Sum, s.size = aggregate.Sum{Count: n, Size: size, Variance: variance}, size
	if size.Listed() {
		var values []float64
		for _, atom := range size.Atoms {
			values = append(values, atom.At)
		}
		s.Span = numerics.CommonSpan(values, finestSpan*size.High)
	}
	if variance > 0 {
		s.Span = 0
		return s
	}
	s.Apart.Zero, s.Apart.Single = math.Exp(n.LogMass(0)), math.Exp(n.LogMass(1))
	if len(size.Atoms) == 1 && size.Continuous > 0 {
		s.Apart.Value = size.Atoms[0].At
		for k := 2.0; k < mostRepeats && (k < n.Cumulants()[0] || n.LogMass(k)+k*math.Log(size.Atoms[0].Mass) > -2*aggregate.Depth); k++ {
			s.Apart.Repeats = append(s.Apart.Repeats, math.Exp(n.LogMass(k)+k*math.Log(size.Atoms[0].Mass)))
		}
	}
	if s.Apart.Zero+s.Apart.Single+floats.Sum(s.Apart.Repeats) < negligible {
		s.Apart = aggregate.Apart{}
	}
	return s
}

// high is the end of the support.
func (s sum) high() float64 {
	if s.Variance > 0 || s.cutCount != nil {
		return infinity
	}
	return s.Count.Most() * s.size.High
}

// table has no windows if the values can be listed instead.
func (s sum) table(clock *budget.Clock) *aggregate.Table {
	if s.listedTerms() > 0 && (s.Span == 0 || s.size.High > s.Span*mostSpansOfASize) {
		return s.Spectrum(clock)
	}
	return s.Tabulate(clock)
}

// mostSpansOfASize is about the finest lattice that a table holds exactly.
const mostSpansOfASize = 1e4

func (s sum) law(table *aggregate.Table) shape {
	if table.Lattice {
		var atoms []Atom
		table.EachAtom(func(x, mass float64) { atoms = append(atoms, Atom{x, mass}) })
		return listedSum{newDiscrete(atoms), sumFacts{s, table, table.Error}}
	}
	if atoms := s.listed(); atoms != nil {
		return listedSum{newDiscrete(atoms), sumFacts{s, table, func(float64) float64 { return math.Exp(-aggregate.Depth) }}}
	}
	c := compound{sumFacts: sumFacts{s, table, table.Error}, sharp: map[*aggregate.Window]*aggregate.Window{}}
	atoms := []Atom{{0, s.Apart.Zero}}
	for k, mass := range s.Apart.Repeats {
		atoms = append(atoms, Atom{float64(k+2) * s.Apart.Value, mass})
	}
	for _, atom := range mergeAtoms(atoms) {
		c.mixture = append(c.mixture, component{atom.Mass, Point(atom.At)})
	}
	if s.Apart.Single > 0 {
		c.mixture = append(c.mixture, component{s.Apart.Single, s.size})
	}
	if table.Mass > numerics.Rounding {
		c.mixture = append(c.mixture, component{table.Mass, newLaw(tabulated{s, table, c.tail()})})
	}
	c.findRungs()
	heaviest, share := s.smoothedAtoms(c.survival)
	c.ofAtoms = func(probability float64) float64 { return min(heaviest, share*probability) / 2 }
	c.own = func(probability float64) float64 { return table.Error(probability) + c.ofAtoms(probability) }
	return c
}

type listedSum struct {
	*discrete
	sumFacts
}

func (l listedSum) tail() Tail { return Tail{Weight: Bounded, Rate: l.sumFacts.tail().Rate} }

func (l listedSum) tilted(s, a, b float64) float64 {
	_, end := l.support()
	return l.tiltedPastTheEnd(s, a, b, end, l.discrete.tilted)
}

// compound is a mixture of the parts apart and the table.
type compound struct {
	mixture
	sumFacts
	// rungs are values with their rising hazards, between which a quantile is sought.
	rungs, hazards []float64
	// ofAtoms is the error from the atoms that the table smooths.
	ofAtoms Inexactness
	// sharp holds the windows that have been read at single points.
	sharp map[*aggregate.Window]*aggregate.Window
}

func (c compound) logMGF(s float64) float64 { return c.sumFacts.logMGF(s) }
func (c compound) cumulants() [3]float64    { return c.sumFacts.cumulants() }
func (c compound) inexactness() Inexactness { return c.sumFacts.inexactness() }
func (c compound) phases() *Phases          { return nil }
func (c compound) tail() Tail               { return c.sumFacts.tail() }

func (c compound) tilted(s, a, b float64) float64 {
	if c.sum.size.Tail.Heavy() {
		return c.mixture.tilted(s, a, b)
	}
	return c.tiltedPastTheEnd(s, a, b, c.table.End(), c.mixture.tilted)
}

func (c compound) partial(k int, x float64) float64 {
	if low, _ := c.support(); x <= low {
		return c.moment(k) - c.cdf(low)*math.Pow(low, float64(k))
	}
	return c.mixture.partial(k, x)
}

func (c compound) hazard(x float64) float64 {
	if above := c.survival(x); above < 0.99 {
		return -numerics.Log(above)
	}
	return -numerics.Log1p(-c.cdf(x))
}

func (c *compound) findRungs() {
	const perWindow = 24
	low, _ := c.support()
	c.rungs = []float64{low}
	for _, w := range c.table.Windows {
		for k := 1.0; k <= perWindow; k++ {
			c.rungs = append(c.rungs, w.From+(w.To-w.From)*k/perWindow)
		}
	}
	for _, atom := range c.atoms() {
		c.rungs = append(c.rungs, math.Nextafter(atom.At, math.Inf(-1)), atom.At)
	}
	slices.Sort(c.rungs)
	c.rungs = slices.DeleteFunc(c.rungs, func(x float64) bool { return x < low })
	hazard := 0.0
	for _, x := range c.rungs {
		hazard = max(hazard, c.hazard(x))
		c.hazards = append(c.hazards, hazard)
	}
}

func (c compound) quantile(hazard float64) float64 {
	const closeness = 1e-10
	excess := func(x float64) float64 { return c.hazard(x) - hazard }
	switch i := sort.SearchFloat64s(c.hazards, hazard); i {
	case 0:
		return c.rungs[0]
	case len(c.rungs):
		_, high := c.support()
		end := c.rungs[i-1]
		return min(high, end+numerics.PositiveRoot(func(d float64) float64 { return excess(end + d) }, end-c.rungs[0]))
	default:
		return numerics.Root(excess, c.rungs[i-1], c.rungs[i], closeness*(c.rungs[i]-c.rungs[i-1]))
	}
}
