package laws

import (
	"math"
	"sort"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// mostCount keeps the list of a count's values within MaxValues.
const mostCount = 1e7

var countRange = fields.Range{Max: mostCount, OpenMin: true}

var poissonFamily = Family{
	Entry: fields.Entry{
		Name: "pois", Title: "Poisson", TeX: `P(N=n)=e^{-\text{lambda}}\,\text{lambda}^n/n!`, Help: "A number of claims, whose variance equals its mean.",
		Params: []fields.Param{fields.Num("lambda", "Mean λ", countRange, 10)},
	},
	ways:  []way{byMean(func(mean float64) numbers { return numbers{"lambda": mean} })},
	build: func(p parameters) (shape, error) { return newCount(p, aggregate.Poisson(p.Numbers["lambda"])) },
}

var binomialFamily = Family{
	Entry: fields.Entry{
		Name: "binom", Title: "Binomial", TeX: `E\,z^N=(1-\text{prob}+\text{prob}\,z)^{\text{size}}`,
		Help:   "The number of policies that claim, where each does so at most once.",
		Params: []fields.Param{fields.Num("size", "Policies", fields.Count(1, 1e12), 100), fields.Num("prob", "Chance of a claim", fields.Range{Max: 1, OpenMin: true}, 0.1)},
	},
	ways: []way{byMoments(func(mean, variation float64) (numbers, string) {
		prob := 1 - mean*variation
		if size := mean / prob; prob > 0 && math.Abs(size-math.Round(size)) < 1e-6*size {
			return numbers{"size": math.Round(size), "prob": mean / math.Round(size)}, ""
		}
		return nil, "a binomial distribution needs a variance below its mean, and mean²/(mean − variance) has to be a whole number of policies"
	})},
	build: func(p parameters) (shape, error) {
		return newCount(p, aggregate.Binomial{Size: p.Numbers["size"], Prob: p.Numbers["prob"]})
	},
}

var negativeBinomialFamily = Family{
	Entry: fields.Entry{
		Name: "nbinom", Title: "Negative binomial", TeX: `E\,z^N=\left(\frac{\text{prob}}{1-(1-\text{prob})z}\right)^{\text{size}}`,
		Help:   "A Poisson number of claims whose mean is itself gamma, so that the variance exceeds the mean.",
		Params: []fields.Param{fields.Num("size", "Size", fields.Between(1e-3, 1e12), 5), fields.Num("prob", "Probability", fields.Range{Max: 1, OpenMin: true, OpenMax: true}, 0.3)},
	},
	ways: []way{
		{[]string{"size", "mu"}, []fields.Param{fields.Num("mu", "Mean μ", countRange, 10)}, func(n numbers) (numbers, string) {
			return numbers{"size": n["size"], "prob": n["size"] / (n["size"] + n["mu"])}, ""
		}},
		byMoments(func(mean, variation float64) (numbers, string) {
			if mean*variation <= 1 {
				return nil, "a negative binomial distribution's variance exceeds its mean. Take a Poisson or a binomial distribution"
			}
			return numbers{"size": mean / (mean*variation - 1), "prob": 1 / (mean * variation)}, ""
		}),
	},
	build: func(p parameters) (shape, error) {
		size, prob := p.Numbers["size"], p.Numbers["prob"]
		return newCount(p, aggregate.NegativeBinomial(size, size*(1-prob)/prob))
	},
}

// count lists the values of a count as far as float64 can tell their chances from 0, or until they are many and very rare.
type count struct {
	*discrete
	aggregate.Count
	// beyond is the chance of the first value that is left out.
	beyond float64
}

func newCount(p parameters, of aggregate.Count) (shape, error) {
	mean := math.Floor(of.Cumulants()[0])
	first := mean
	for first > 0 && of.LogMass(first-1) > leastLogMass && mean-first <= MaxValues {
		first--
	}
	c := listCount(of, first, 0)
	if len(c.list) > MaxValues {
		return nil, fault.Limit(p.path, "this count spreads over more than %d values.", MaxValues)
	}
	return c, nil
}

const leastLogMass = -(MaxHazard - 10)

// listCount lists the values from the first on, which have the given hazard before them. It stops just past MaxValues.
func listCount(of aggregate.Count, first, hazard float64) count {
	const many, veryRare = 100, -80 // a random walk's solver takes the cube of the number of values
	centre, logMass := max(first, math.Floor(of.Cumulants()[0])), func(n float64) float64 { return of.LogMass(n) + hazard }
	var atoms []Atom
	total, n := 0.0, first
	for ; len(atoms) <= MaxValues && (n <= centre || logMass(n) > veryRare || (n < centre+many && logMass(n) > leastLogMass)); n++ {
		atoms = append(atoms, Atom{n, math.Exp(logMass(n))})
		total += atoms[len(atoms)-1].Mass
	}
	for i := range atoms { // the logarithms of large factorials share their rounding
		atoms[i].Mass /= total
	}
	return count{newDiscrete(atoms), of, numerics.Indicator(n <= of.Most()) * math.Exp(max(logMass(n), leastLogMass))}
}

// above lists the values anew, since those that matter may lie past the end of the list.
func (c count) above(whole *Law, threshold float64) *Law {
	hazard := -whole.logSurvival(threshold)
	rest := listCount(c.Count, max(math.Floor(threshold)+1, whole.Low), hazard)
	law := newLaw(listed{rest.discrete, excess{whole, threshold, math.Exp(-hazard), hazard}})
	law.Inexact = rest.inexactness()
	return law
}

func (c count) tail() Tail {
	if b, is := c.Count.(aggregate.Binomial); is && b.Size < 0 {
		return Tail{Weight: Bounded, Rate: math.Log1p(-1 / b.Prob)}
	}
	return Tail{Weight: Bounded}
}

func (c count) cumulants() [3]float64 { return c.Cumulants() }

func (c count) logMGF(s float64) float64 {
	logP, _ := c.Tilted(s)
	return logP
}

func (c count) tilted(s, a, b float64) float64 {
	within := func(a, b float64) float64 {
		return logSumOfWholes(func(n float64) float64 { return s*n + c.LogMass(n) }, max(0, math.Floor(a)+1), min(math.Floor(b), c.Most()))
	}
	if b < infinity {
		return within(a, b)
	}
	return tiltedTail(c.logMGF(s), a, within)
}

// logSumOfWholes is the logarithm of the sum of e^logTerm over the whole numbers from first to last. logTerm is concave or
// convex, and falls in the end if last is infinite.
func logSumOfWholes(logTerm func(n float64) float64, first, last float64) float64 {
	const negligible, shortRun, mostWhole = 45, 32, 1 << 40
	if first > last {
		return -infinity
	}
	// The peak is sought from below, since far out the terms' differences are lost in their rounding.
	falls, reach := func(k int) bool { return !(logTerm(first+float64(k)+1) > logTerm(first+float64(k))) }, 1
	for reach < mostWhole && float64(reach) < last-first && !falls(reach) {
		reach *= 2
	}
	peak := first + float64(sort.Search(int(min(last-first, float64(reach))), falls))
	top := max(logTerm(first), logTerm(peak))
	if last == infinity {
		for width := 1.0; last == infinity || logTerm(last) > top-negligible-math.Log(width); width *= 2 {
			last = peak + width
		}
	}
	top = max(top, logTerm(last))
	var sum func(from, to float64) float64
	sum = func(from, to float64) (total float64) {
		switch middle := math.Floor((from + to) / 2); {
		case (peak < from || peak > to) && max(logTerm(from), logTerm(to))+math.Log(to-from+1) < top-negligible:
			return 0
		case to-from > shortRun:
			return sum(from, middle) + sum(middle+1, to)
		}
		for n := from; n <= to; n++ {
			total += math.Exp(logTerm(n) - top)
		}
		return total
	}
	return top + math.Log(sum(first, last))
}

func (c count) inexactness() Inexactness {
	const chances = 1e6 // for the later values, and the many terms of a path
	if c.beyond == 0 {
		return nil
	}
	return func(float64) float64 { return chances * c.beyond }
}

// AsCount is nil unless the law is a list of whole numbers, none of them negative.
func (l *Law) AsCount() aggregate.Count {
	if c, is := l.shape.(count); is {
		return c.Count
	}
	if !l.Listed() || l.Low < 0 {
		return nil
	}
	var values, weights []float64
	for _, atom := range l.Atoms {
		if atom.At != math.Trunc(atom.At) {
			return nil
		}
		values, weights = append(values, atom.At), append(weights, atom.Mass)
	}
	return aggregate.NewListed(values, weights)
}
