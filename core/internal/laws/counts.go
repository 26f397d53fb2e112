package laws

import (
	"math"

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
		return nil, "a binomial law needs a variance below its mean, and mean²/(mean − variance) has to be a whole number of policies"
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
				return nil, "a negative binomial law's variance exceeds its mean. Take a Poisson or a binomial law"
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
	const least = -(MaxHazard - 10)
	const many, veryRare = 100, -80 // a random walk's solver takes the cube of the number of values
	mean := math.Floor(of.Cumulants()[0])
	var atoms []Atom
	total, n := 0.0, mean
	for n > 0 && of.LogMass(n-1) > least && mean-n <= MaxValues {
		n--
	}
	for ; n <= mean || of.LogMass(n) > veryRare || (n < mean+many && of.LogMass(n) > least); n++ {
		if len(atoms) == MaxValues {
			return nil, fault.Limit(p.path, "this count spreads over more than %d values.", MaxValues)
		}
		atoms = append(atoms, Atom{n, math.Exp(of.LogMass(n))})
		total += atoms[len(atoms)-1].Mass
	}
	for i := range atoms { // the logarithms of large factorials share their rounding
		atoms[i].Mass /= total
	}
	return count{newDiscrete(atoms), of, numerics.Indicator(!math.IsInf(of.LogMass(n), -1)) * math.Exp(max(of.LogMass(n), least))}, nil
}

func (c count) mgf(s float64) float64 {
	logP, _ := c.Tilted(s)
	return math.Exp(logP)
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
	var mixed aggregate.Mixed
	for _, atom := range l.Atoms {
		if atom.At != math.Trunc(atom.At) {
			return nil
		}
		var part aggregate.Count = aggregate.Poisson(0)
		if atom.At > 0 {
			part = aggregate.Fixed(atom.At)
		}
		mixed.Weights, mixed.Parts = append(mixed.Weights, atom.Mass), append(mixed.Parts, part)
	}
	return mixed
}
