package tally

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Estimate is what a tally says about a probability.
type Estimate struct {
	Value, Error, Lower, Upper float64
	// Bias is the part of Error that more paths would not reduce.
	Bias float64
	// Trusted says that the sample is rich enough for its variance to be believed.
	Trusted bool
	// Refuted says that the sample fell short of a proved lower bound.
	Refuted bool
	paths   float64
}

// LeastPaths is the smallest sample of weights that is trusted.
const LeastPaths = 1000

const (
	// A skewed score understates its variance until enough of its large values have been seen. Their effective number
	// is (Σd²)²/Σd⁴, for deviations d from the mean.
	leastEffective = 30
	// Short of that its error is widened by this factor. If it then exceeds this share of the value, a few weights
	// carry the mean, which says nothing of an upper limit.
	widening, mostError = 5, 0.2
	// A lower bound refutes an estimate that is this many errors below it.
	refuting = 4
	// unknownError is the largest standard deviation that a probability can have.
	unknownError = 0.5
)

// Count reads a tally of zeros and ones. It gives Wilson's interval, with the Poisson bound of Brown, Cai and
// DasGupta for up to three ruins.
func (t Tally) Count() Estimate {
	const z, fewRuins, level = numerics.Z95, 3, 0.05
	ruins, paths := t.Sums[0], t.Paths
	p := ruins / paths
	centre, half := (ruins+z*z/2)/(paths+z*z), z*math.Sqrt(paths*p*(1-p)+z*z/4)/(paths+z*z)
	e := Estimate{Value: p, Error: math.Sqrt(p * (1 - p) / paths), Lower: centre - half, Upper: centre + half, Trusted: ruins > 0}
	if ruins == 0 {
		e.Lower = 0
	}
	if ruins == 0 || ruins == paths {
		e.Error = half / z
	} else if ruins <= fewRuins {
		e.Lower = min(e.Lower, mathext.GammaIncRegInv(ruins, level)/paths)
	}
	return t.finished(e)
}

// Weighted reads a tally of weights, which may be as large as the given one even if none that large was seen.
func (t Tally) Weighted(possible float64) Estimate {
	const constant = 1e-5 // a relative variance at which the fourth moment is all rounding
	n, s := t.Paths, t.Sums
	mean := s[0] / n
	spread := max(0, s[1]-mean*s[0])
	effective := spread * spread / (s[3] - 4*mean*s[2] + 6*mean*mean*s[1] - 3*mean*mean*mean*s[0])
	if spread < constant*s[1] {
		effective = n
	}
	e := Estimate{Value: mean * t.Scale, Error: t.Scale * math.Sqrt(spread) / n, Trusted: effective >= leastEffective && n >= LeastPaths}
	if !e.Trusted {
		e.Error *= widening
	}
	e.Error = math.Hypot(e.Error, max(t.Scale, possible)/n) // one more path of the largest weight
	e.Lower, e.Upper = e.Value-numerics.Z95*e.Error, e.Value+numerics.Z95*e.Error
	if !(e.Error < mostError*e.Value) || n < LeastPaths/widening {
		e.Trusted, e.Error, e.Lower, e.Upper = false, max(e.Error, e.Value), 0, 1
	}
	if e.Value <= 0 {
		e.Error = unknownError
	}
	return t.finished(e)
}

func (t Tally) finished(e Estimate) Estimate {
	e.paths, e.Bias = t.Paths, t.Bias/t.Paths
	e.Error = min(unknownError, math.Hypot(e.Error, e.Bias))
	if t.Paths == 0 || !numerics.Finite(e.Value+e.Error) {
		return Estimate{Error: unknownError, Upper: 1}
	}
	e.Value = numerics.Clamp(e.Value, 0, 1)
	e.Lower, e.Upper = numerics.Clamp(e.Lower-e.Bias, 0, e.Value), numerics.Clamp(e.Upper+e.Bias, e.Value, 1)
	return e
}

// AtLeast holds the estimate against a proved lower bound.
func (e Estimate) AtLeast(bound float64) Estimate {
	if e.Value+refuting*e.Error < bound {
		return Estimate{Value: bound, Error: unknownError, Lower: bound, Upper: 1, Refuted: true, paths: e.paths}
	}
	if e.Lower == 0 {
		e.Lower = min(bound, e.Value)
	}
	return e
}

// HalfWidth is half the 95% interval, before it is cut to [0, 1].
func (e Estimate) HalfWidth() float64 { return max(numerics.Z95*e.Error, (e.Upper-e.Lower)/2) }

// Meets reports whether the estimate has the relative accuracy, and can be believed.
func (e Estimate) Meets(relativeError float64) bool {
	return e.Value > 0 && (e.Trusted || e.paths >= LeastPaths) && e.HalfWidth() <= relativeError*e.Value
}

// Stuck reports whether the bias alone keeps the estimate from the accuracy, so that more paths are wasted.
func (e Estimate) Stuck(relativeError float64) bool {
	const mostlyBias = 1.05
	return e.paths >= LeastPaths && numerics.Z95*e.Bias > relativeError*e.Value && e.Error < mostlyBias*e.Bias
}
