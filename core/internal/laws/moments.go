package laws

import "math"

// central is a shape that knows its mean, variance and third central moment without subtracting raw moments.
type central interface{ cumulants() [3]float64 }

// Cumulants are the mean, the variance and the third central moment. Each is +Inf where it does not exist.
func (l *Law) Cumulants() (c [3]float64) {
	if own, ok := l.shape.(central); ok {
		c = own.cumulants()
	} else {
		c = l.cumulantsFromMoments()
	}
	for k := range c {
		if l.Tail.Matuszewska() <= float64(k+1) {
			c[k] = infinity
		}
	}
	return c
}

func (l *Law) cumulantsFromMoments() [3]float64 {
	const keptShare = 1e-2 // of the second moment, so that the differences keep their digits
	mean, second := l.Mean(), l.Moment(2)
	if variance := second - mean*mean; !l.Listed() && !(variance < keptShare*second) {
		return [3]float64{mean, variance, l.Moment(3) - 3*mean*variance - mean*mean*mean}
	}
	about := func(power float64) float64 {
		return l.Expect(func(x float64) float64 { return math.Pow(x-mean, power) })
	}
	off, variance := about(1), about(2)
	return [3]float64{mean, max(0, variance-off*off), about(3) - 3*off*variance}
}

// Deviation is the standard deviation. It is not finite where there is none.
func (l *Law) Deviation() float64 { return math.Sqrt(l.Cumulants()[1]) }

// MomentError is the relative error of the moments and the generating function: that of a quadrature, or of a table that was cut.
func (l *Law) MomentError() (miss float64) {
	const ofQuadrature = 1e-10
	switch s := l.shape.(type) {
	case affine:
		return s.inner.MomentError()
	case mixture:
		for _, c := range s {
			miss = max(miss, c.MomentError())
		}
		return miss
	case interface{ term() *Law }:
		return s.term().MomentError()
	case listed:
		return (&Law{shape: s.whole, Inexact: l.Inexact}).MomentError()
	}
	if l.Inexact != nil {
		return ofQuadrature + l.Inexact(1)
	}
	return ofQuadrature
}
