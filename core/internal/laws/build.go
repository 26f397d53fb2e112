package laws

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/model"
)

// Limits on the size of one law.
const (
	MaxValues     = 1_000_000
	MaxPhases     = 50
	MaxComponents = 100 // laws in a mixture, nested ones included
	MaxDepth      = 8
)

// Shapes beyond this range leave the range of float64 within the law's own body.
var shapeRange = fields.Between(0.02, 1e6)

// Builder makes laws. One that needs a table unwinds when the clock's time is up. A nil clock allows any time.
type Builder struct{ Clock *budget.Clock }

// Build makes a law whose parameters are each in range. The path is its field, for an error about how they fit together.
func (b Builder) Build(stated model.Law, path string) (*Law, error) {
	return parameters{Law: stated, path: path, named: Named, built: new(int), clock: b.Clock}.build()
}

// Build is that of a Builder with no clock.
func Build(stated model.Law, path string) (*Law, error) { return Builder{}.Build(stated, path) }

// NonNegative makes a law of amounts or durations, which must not be zero throughout.
func (b Builder) NonNegative(stated model.Law, path string) (*Law, error) {
	law, err := b.Build(stated, path)
	if err != nil {
		return nil, err
	}
	return nonNegative(law, stated, path)
}

// mostNegative is the share of a normal law that is left out without a word.
const mostNegative = 1e-9

func nonNegative(law *Law, stated model.Law, path string) (*Law, error) {
	switch normal := hasNormal(stated); {
	case law.Low < 0 && normal && law.CDF(0) < mostNegative:
		return law.above(0), nil
	case law.Low < 0 && stated.Name == normalFamily.Name:
		return nil, fault.Invalid(fields.Join(path, "above"), "%.2g%% of this normal distribution is negative, but its values here cannot be. Keep only the values above %g.",
			100*law.CDF(0), 0-stated.Shift)
	case law.Low < 0:
		return nil, fault.Invalid(LowestField(stated, path), "this distribution reaches down to %g, but its values here cannot be negative.", law.Low)
	case law.High <= 0:
		return nil, fault.Invalid(path, "this distribution is always 0, and it needs some positive values.")
	}
	return law, nil
}

func hasNormal(stated model.Law) bool {
	return stated.Name == normalFamily.Name || slices.ContainsFunc(stated.Parts["of"], hasNormal)
}

// WithMean is NonNegative for a law that needs a finite mean.
func (b Builder) WithMean(stated model.Law, path string) (*Law, error) {
	law, err := b.NonNegative(stated, path)
	if err == nil && math.IsInf(law.Mean(), 1) {
		return nil, fault.Invalid(path, "needs a finite mean.")
	}
	return law, err
}

// LowestField names the input that most likely put a law's lower end too low.
func LowestField(stated model.Law, path string) string {
	_, hasMinimum := stated.Numbers["min"]
	switch {
	case stated.Shift != 0:
		return fields.Join(path, "shift")
	case stated.Limit != nil && *stated.Limit < 0:
		return fields.Join(path, "limit")
	case stated.Numbers["sd"] > 0:
		return fields.Join(path, "sd")
	case hasMinimum:
		return fields.Join(path, "min")
	case stated.Lists["values"] != nil:
		return fields.Join(path, "values")
	}
	return path
}

// Named finds a family.
func Named(name string) (family Family, found bool) {
	i := slices.IndexFunc(Families, func(f Family) bool { return f.Name == name })
	if i < 0 {
		return Family{}, false
	}
	return Families[i], true
}

// parameters is what a family builds its law from.
type parameters struct {
	model.Law
	path  string
	depth int
	named func(string) (Family, bool) // Named, which a family in the table cannot refer to itself
	built *int                        // the laws so far, in the whole mixture
	clock *budget.Clock
}

func (p parameters) invalid(key, format string, args ...any) error {
	return fault.Invalid(fields.Join(p.path, key), format, args...)
}

func (p parameters) build() (*Law, error) {
	if *p.built++; p.depth > MaxDepth || *p.built > MaxComponents+1 {
		return nil, fault.Limit(p.path, "a mixture may hold %d distributions, nested %d deep.", MaxComponents, MaxDepth)
	}
	family, _ := p.named(p.Name)
	var err error
	if p.Numbers, err = p.own(family); err != nil {
		return nil, err
	}
	own, err := family.build(p)
	if err != nil {
		return nil, err
	}
	law := newLaw(own)
	if p.Above != nil && law.Survival(*p.Above) < 1 {
		if !law.reaches(*p.Above) {
			return nil, p.invalid("above", "the distribution has no values above %g.", *p.Above)
		}
		law = law.above(*p.Above)
	}
	if p.Below != nil && p.Above != nil && *p.Below <= *p.Above {
		return nil, p.invalid("below", "must exceed %g, since only the values above that are kept.", *p.Above)
	}
	if p.Below != nil && !law.endsBy(*p.Below) {
		if law.CDF(*p.Below) < 1e-12 {
			return nil, p.invalid("below", "the distribution has next to no values up to %g.", *p.Below)
		}
		law = law.below(*p.Below)
	}
	if p.Limit != nil {
		law = law.Capped(*p.Limit)
	}
	if p.Deductible != nil {
		law = law.deducted(*p.Deductible)
	}
	return law.Affine(cmp.Or(p.Factor, 1), p.Shift), nil
}

// reaches reports whether enough of the law lies above a threshold to be conditioned on. A count is listed anew there.
func (l *Law) reaches(threshold float64) bool {
	const least = 1e-200
	if _, isCount := l.shape.(count); isCount {
		return l.logSurvival(threshold) >= math.Log(least)
	}
	return l.Survival(threshold) >= least
}

// inner builds the law at a key.
func (p parameters) inner(key string) (*Law, error) {
	p.Law, p.path = p.Inner[key], fields.Join(p.path, key)
	p.depth++
	return p.build()
}

// part builds the i-th of the laws at a key.
func (p parameters) part(key string, i int) (*Law, error) {
	p.Law = p.Parts[key][i]
	p.path = fmt.Sprintf("%s.%d", fields.Join(p.path, key), i)
	p.depth++
	return p.build()
}

// probabilities returns a list of the given length that sums to 1, up to the rounding of typed decimals.
func (p parameters) probabilities(key string, length int, per string) ([]float64, error) {
	values := slices.Clone(p.Lists[key])
	if len(values) != length {
		return nil, p.invalid(key, "needs one value for each of the %d %s, and has %d.", length, per, len(values))
	}
	sum := floats.SumCompensated(values)
	if math.Abs(sum-1) > 1e-6 {
		return nil, p.invalid(key, "must add up to 1, not %.8g.", sum)
	}
	for i := range values {
		values[i] /= sum
	}
	return values, nil
}
