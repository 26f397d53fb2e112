package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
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

type parser struct{ depth, count int }

func (p *parser) parse(o fields.Object) *Law {
	p.depth++
	p.count++
	if p.depth > MaxDepth+1 || p.count > MaxComponents+1 {
		panic(fault.Limit(o.Path, "a mixture may hold %d laws, nested %d deep.", MaxComponents, MaxDepth))
	}
	index, o := o.Select(Table)
	law := newLaw(Families[index].build(o, p.parse))
	if threshold := o.NumberOr("above", math.Inf(-1)); law.Survival(threshold) < 1 {
		if law.Survival(threshold) < 1e-200 {
			o.Reject("above", "the law has no values above %g.", threshold)
		}
		law = law.above(threshold)
	}
	p.depth--
	return law.Affine(1, o.NumberOr("shift", 0))
}

// ParseNonNegative reads a law of amounts or durations, which must not be zero throughout.
func ParseNonNegative(o fields.Object) *Law {
	law := Parse(o)
	if law.Low < 0 {
		panic(fault.Invalid(LowestField(o), "this law reaches down to %g, but its values here cannot be negative.", law.Low))
	}
	if law.High <= 0 {
		panic(fault.Invalid(o.Path, "this law is always 0, and it needs some positive values."))
	}
	return law
}

// LowestField names the input that most likely put a law's lower end too low.
func LowestField(o fields.Object) string {
	for _, key := range []string{"shift", "min", "values"} {
		if o.Has(key) && (key != "shift" || o.Values[key] != 0.0) {
			return o.Field(key)
		}
	}
	return o.Path
}

// probabilities reads a list of the given length that sums to 1, up to the rounding of typed decimals.
func probabilities(o fields.Object, key string, length int, per string) []float64 {
	values, sum := o.Numbers(key, MaxValues), 0.0
	if len(values) != length {
		o.Reject(key, "needs one value for each of the %d %s, and has %d.", length, per, len(values))
	}
	for _, p := range values {
		sum += p
	}
	if math.Abs(sum-1) > 1e-6 {
		o.Reject(key, "must add up to 1, not %.8g.", sum)
	}
	for i := range values {
		values[i] /= sum
	}
	return values
}
