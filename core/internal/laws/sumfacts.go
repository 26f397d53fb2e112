package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// sumFacts is what is known of a sum in closed form.
type sumFacts struct {
	sum   sum
	table *aggregate.Table
	// own is the error of the sum's law, where that of its sizes is exact.
	own Inexactness
}

func (f sumFacts) facts() sumFacts { return f }
func (f sumFacts) term() *Law      { return f.sum.size }

// ofSizes is the error that the sizes bring, if they are tabulated too.
func (f sumFacts) ofSizes(probability float64) float64 {
	if size := f.sum.size.Inexact; size != nil {
		return max(f.sum.Count.Cumulants()[0], 1) * size(probability)
	}
	return 0
}

func (f sumFacts) inexactness() Inexactness {
	return func(probability float64) float64 { return f.own(probability) + f.ofSizes(probability) }
}

func (f sumFacts) logMGF(s float64) float64 {
	if count := f.sum.cutCount; count != nil {
		return count.LogMGF(f.sum.statedSize.LogMGF(s))
	}
	size := f.sum.size.LogMGF(s)
	if !(size < infinity) {
		return size
	}
	logP, _ := f.sum.Count.Tilted(size)
	return logP + f.sum.Variance*s*s/2
}

func (f sumFacts) cumulants() [3]float64 {
	c := aggregate.Cumulants(f.sum.Count.Cumulants(), f.sum.size.Cumulants())
	c[1] += f.sum.Variance
	return c
}

func (f sumFacts) moment(k int) float64 {
	c := f.cumulants()
	return [3]float64{c[0], c[1] + c[0]*c[0], c[2] + 3*c[1]*c[0] + c[0]*c[0]*c[0]}[k-1]
}

// tiltedPastTheEnd is tilted for a sum of which within knows the values up to an end. What lies past that is the rest of the
// whole, so it is unknown how that is spread, unless Chernoff's bound shows that next to none of it lies past a or b.
func (f sumFacts) tiltedPastTheEnd(s, a, b, end float64, within func(s, a, b float64) float64) float64 {
	if b <= end || s <= 0 {
		return within(s, a, b)
	}
	whole := f.logMGF(s)
	nonePast := func(x float64) bool {
		const negligible, widest, narrowing = 35, 4, 4
		for more := widest * s; more*x > negligible; more /= narrowing {
			if f.logMGF(s+more)-more*x < whole-negligible {
				return true
			}
		}
		return x >= f.sum.high()
	}
	switch {
	case a > end && nonePast(a):
		return -infinity
	case a > end || (b < infinity && !nonePast(b)):
		return math.NaN()
	}
	return tiltedTail(whole, a, func(a, b float64) float64 { return within(s, a, min(b, end)) })
}

// tail is gamma-like only in three cases. In the others that have an abscissa, the factor of e^(−γx) is no power of x.
func (f sumFacts) tail() Tail {
	count, size := f.sum.Count, f.sum.size
	tail, irregular := size.Tail, irregularTail(size.Tail.Rate)
	if tail.Heavy() {
		return tail
	}
	end := tail.Abscissa() * (1 - numerics.Rounding)
	b, isBinomial := count.(aggregate.Binomial)
	switch most := count.Most(); {
	case f.sum.cutCount != nil && f.sum.cutCount.Tail.Rate > 0 && f.logMGF(end) == infinity:
		return irregularTail(rateAtPole(f.sum.statedSize, f.sum.cutCount.Tail.Rate))
	case f.sum.cutCount != nil && tail.Rate > 0:
		return irregular
	case isBinomial && b.Size < 0 && (tail.Power >= 0 || f.logMGF(end) == infinity):
		return f.tailAtPole(b)
	case tail.Weight == GammaLike && tail.Power < 0: // as for a heavy tail, one term makes a large sum
		const nudge = 1e-6
		logM := size.LogMGF(end)
		logP, _ := count.Tilted(logM)
		lower, _ := count.Tilted(logM - nudge)
		tail.LogConstant += logP - logM + math.Log((logP-lower)/nudge) + f.sum.Variance*end*end/2
		return tail
	case tail.Weight == GammaLike && most < infinity: // a sum of gamma-like terms, as many as there can be
		tail.LogConstant = count.LogMass(most) + most*(numerics.LogGamma(tail.Power)+tail.LogConstant) + (most-1)*math.Log(tail.Rate) -
			numerics.LogGamma(most*tail.Power) + f.sum.Variance*end*end/2
		tail.Power *= most
		return tail
	case tail.Rate > 0:
		return irregular
	case f.sum.high() < infinity:
		return Tail{Weight: Bounded}
	}
	return Tail{Weight: SuperExponential}
}

// tailAtPole is for a negative binomial count, whose generating function ends first (Embrechts, Maejima and Teugels, 1985).
func (f sumFacts) tailAtPole(b aggregate.Binomial) Tail {
	const nudge = 1e-6
	size, shape, logRadius := f.sum.size, -b.Size, math.Log1p(-1/b.Prob)
	rate := rateAtPole(size, logRadius)
	if size.Continuous == 0 && f.sum.Variance == 0 { // the tail has steps
		return irregularTail(rate)
	}
	step := nudge * min(rate, size.Tail.Abscissa()-rate)
	slope := (size.LogMGF(rate+step) - size.LogMGF(rate-step)) / (2 * step)
	return Tail{Weight: GammaLike, Rate: rate, Power: shape,
		LogConstant: -shape*math.Log((1-b.Prob)*slope) - math.Log(rate) - numerics.LogGamma(shape) + f.sum.Variance*rate*rate/2}
}

// rateAtPole is the tilt at which a size's generating function reaches the radius of the count's.
func rateAtPole(size *Law, logRadius float64) float64 {
	return numerics.PositiveRoot(func(s float64) float64 { return size.LogMGF(s) - logRadius }, min(1/size.Typical(), size.Tail.Abscissa()/2))
}
