package simulate

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Tally sums the scores of paths at one capital. Powers are taken of score/Scale, so that 1e-100 does not underflow.
type Tally struct {
	Paths float64
	Scale float64 // the largest absolute score
	Sums  [4]float64
	// Bias is the sum over paths of a bound on what the estimator leaves out.
	Bias float64
}

func (t *Tally) add(score float64) {
	if score == 0 {
		return
	}
	if size := math.Abs(score); size > t.Scale {
		t.rescale(size)
	}
	z := score / t.Scale
	square := z * z
	t.Sums[0] += z
	t.Sums[1] += square
	t.Sums[2] += square * z
	t.Sums[3] += square * square
}

func (t *Tally) addCount(ruins float64) {
	t.Scale = 1
	for k := range t.Sums {
		t.Sums[k] += ruins
	}
}

func (t *Tally) rescale(scale float64) {
	if scale == t.Scale {
		return
	}
	factor := 1.0
	for k := range t.Sums {
		factor *= t.Scale / scale
		t.Sums[k] *= factor
	}
	t.Scale = scale
}

// Merge adds another tally. Rounding depends on the order, so batches are merged in theirs.
func (t *Tally) Merge(other Tally) {
	scale := max(t.Scale, other.Scale)
	t.rescale(scale)
	other.rescale(scale)
	t.Paths += other.Paths
	t.Bias += other.Bias
	for k := range t.Sums {
		t.Sums[k] += other.Sums[k]
	}
}

// Estimate is what a tally says about a probability.
type Estimate struct {
	Value, Error, Lower, Upper float64
	// Bias is the part of Error that more paths would not reduce.
	Bias float64
	// Trusted says that the sample is rich enough for its variance to be believed.
	Trusted bool
	// richness is the effective number of paths behind the variance.
	richness float64
}

// HalfWidth is half the 95% interval, before it is cut to [0, 1].
func (e Estimate) HalfWidth() float64 { return max(numerics.Z95*e.Error, (e.Upper-e.Lower)/2) }

const (
	// A skewed score understates its variance until enough of its large values have been seen.
	leastPaths    = 1000
	leastRichness = 30
)

// Estimate reads the tally of the plan's i-th capital.
func (plan Plan) Estimate(i int, t Tally) Estimate {
	if t.Paths == 0 {
		return Estimate{Error: 0.5, Upper: 1}
	}
	var e Estimate
	if plan.Estimator == Counting {
		e = proportion(t.Sums[0], t.Paths)
	} else if plan.Offsets != nil {
		e = weighted(t, plan.Offsets[i])
	} else {
		e = weighted(t, 0)
	}
	e.Bias = t.Bias / t.Paths
	e.Error = min(0.5, math.Hypot(e.Error, e.Bias))
	e.Lower, e.Upper = e.Lower-e.Bias, e.Upper+e.Bias
	if plan.Floors != nil && e.Value+5*e.Error < plan.Floors[i] {
		e.Trusted, e.Error, e.Upper = false, plan.Floors[i], 1
	}
	if !numerics.Finite(e.Value + e.Error) {
		return Estimate{Error: 0.5, Upper: 1}
	}
	e.Value = numerics.Clamp(e.Value, 0, 1)
	e.Lower, e.Upper = numerics.Clamp(e.Lower, 0, e.Value), numerics.Clamp(e.Upper, e.Value, 1)
	return e
}

// proportion gives Wilson's interval, with the Poisson bound of Brown, Cai and DasGupta for up to three ruins.
func proportion(ruins, paths float64) Estimate {
	const z = numerics.Z95
	p := ruins / paths
	centre, half := (ruins+z*z/2)/(paths+z*z), z*math.Sqrt(paths*p*(1-p)+z*z/4)/(paths+z*z)
	e := Estimate{Value: p, Error: math.Sqrt(p * (1 - p) / paths), Lower: centre - half, Upper: centre + half, Trusted: ruins > 0, richness: ruins}
	if ruins == 0 || ruins == paths {
		e.Error = half / z
	} else if ruins <= 3 {
		e.Lower = min(e.Lower, mathext.GammaIncRegInv(ruins, 0.05)/paths)
	}
	return e
}

func weighted(t Tally, offset float64) Estimate {
	n, s := t.Paths, t.Sums
	mean := s[0] / n
	spread := max(0, s[1]-mean*s[0])
	fourth := s[3] - 4*mean*s[2] + 6*mean*mean*s[1] - 3*mean*mean*mean*s[0]
	// The 1 allows for one more path as large as the largest seen.
	e := Estimate{Value: offset + mean*t.Scale, Error: t.Scale * math.Sqrt(spread+1) / n, richness: spread * spread / fourth}
	switch {
	case t.Scale == 0:
		e.Error, e.richness = offset/n, n*numerics.Indicator(offset > 0)
	case spread < 1e-5*s[1]: // nearly constant, and the fourth moment is rounding
		e.richness = n
	}
	e.Trusted = e.richness >= leastRichness && n >= leastPaths
	if e.richness < leastRichness {
		e.Error *= math.Sqrt(leastRichness / max(e.richness, 1))
	}
	e.Lower, e.Upper = e.Value-numerics.Z95*e.Error, e.Value+numerics.Z95*e.Error
	if !e.Trusted && !(e.Error < 0.1*e.Value) { // a few weights carry the mean, which then says nothing of an upper limit
		e.Error, e.Lower, e.Upper = max(e.Error, e.Value), 0, 1
	}
	if e.Value <= 0 {
		e.Error = 0.5
	}
	return e
}

// Meets reports whether the estimate has the relative accuracy, and can be believed.
// A skewed sample passes if its widened interval is still far inside the target.
func (e Estimate) Meets(relativeError, paths float64) bool {
	if !e.Trusted && paths >= 10*leastPaths {
		return e.Value > 0 && e.HalfWidth() <= relativeError*e.Value/10
	}
	return e.Trusted && e.HalfWidth() <= relativeError*e.Value
}

// Stuck reports whether the bias alone keeps the estimate from the accuracy, so that more paths are wasted.
func (e Estimate) Stuck(relativeError float64) bool {
	return e.Trusted && numerics.Z95*e.Bias > relativeError*e.Value && e.Error < 1.05*e.Bias
}
