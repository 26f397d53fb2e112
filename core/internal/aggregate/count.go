package aggregate

import (
	"math"
	"math/cmplx"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Count is the law of a number of claims, by its probability generating function P.
type Count interface {
	// Tilted returns log P(m), which is +Inf where P diverges, and z ↦ P(m·z)/P(m) for |z| ≤ 1. It takes log m.
	Tilted(logM float64) (logP float64, ratio func(z complex128) complex128)
	// LogMass is the logarithm of the chance of exactly n.
	LogMass(n float64) float64
	// Cumulants are the mean, the variance and the third central moment.
	Cumulants() [3]float64
	// Most is the largest value, or +Inf.
	Most() float64
	// Thinned is the count of those that are kept, each with the given chance.
	Thinned(kept float64) Count
}

// Poisson has the given mean.
type Poisson float64

// Tilted implements Count.
func (p Poisson) Tilted(logM float64) (float64, func(complex128) complex128) {
	mean := complex(float64(p)*math.Exp(logM), 0)
	return float64(p) * math.Expm1(logM), func(z complex128) complex128 { return cmplx.Exp(mean * (z - 1)) }
}

// LogMass implements Count.
func (p Poisson) LogMass(n float64) float64 {
	return timesLog(n, float64(p)) - float64(p) - numerics.LogGamma(n+1)
}

// Cumulants implements Count.
func (p Poisson) Cumulants() [3]float64 { return [3]float64{float64(p), float64(p), float64(p)} }

// Most implements Count.
func (p Poisson) Most() float64 {
	if p == 0 {
		return 0
	}
	return math.Inf(1)
}

// Thinned implements Count.
func (p Poisson) Thinned(kept float64) Count { return p * Poisson(kept) }

// timesLog is n·log x, with 0·log 0 = 0.
func timesLog(n, x float64) float64 {
	if n == 0 {
		return 0
	}
	return n * math.Log(x)
}

// Binomial has P(z) = (1 + Prob·(z − 1))^Size. With both negative it is the negative binomial law, of mean Size·Prob.
type Binomial struct{ Size, Prob float64 }

// NegativeBinomial is the Poisson law whose mean is gamma, with the given shape and mean.
func NegativeBinomial(shape, mean float64) Binomial { return Binomial{-shape, -mean / shape} }

// Tilted implements Count.
func (b Binomial) Tilted(logM float64) (float64, func(complex128) complex128) {
	logBase := math.Log1p(b.Prob * math.Expm1(logM))
	if b.Prob > 0 && math.Abs(logM) > 1 { // the form above would overflow, or lose a small base
		logBase = numerics.LogAdd(math.Log1p(-b.Prob), math.Log(b.Prob)+logM)
	}
	if math.IsNaN(logBase) {
		return math.Inf(1), nil
	}
	prob := complex(b.Prob*math.Exp(logM-logBase), 0)
	return b.Size * logBase, func(z complex128) complex128 { return power(prob*(z-1), b.Size) }
}

// power is (1 + w)^n, which keeps its digits for a small w and a large n.
func power(w complex128, n float64) complex128 {
	x, y := real(w), imag(w)
	return cmplx.Rect(math.Exp(n*math.Log1p(max(2*x+x*x+y*y, -1))/2), n*math.Atan2(y, 1+x))
}

// LogMass implements Count.
func (b Binomial) LogMass(n float64) float64 {
	if b.Size < 0 {
		return numerics.LogGamma(n-b.Size) - numerics.LogGamma(-b.Size) - numerics.LogGamma(n+1) + timesLog(n, -b.Prob) + (b.Size-n)*math.Log1p(-b.Prob)
	}
	if n > b.Size {
		return math.Inf(-1)
	}
	return numerics.LogGamma(b.Size+1) - numerics.LogGamma(b.Size-n+1) - numerics.LogGamma(n+1) + timesLog(n, b.Prob) + timesLog(b.Size-n, 1-b.Prob)
}

// Cumulants implements Count.
func (b Binomial) Cumulants() [3]float64 {
	mean := b.Size * b.Prob
	return [3]float64{mean, mean * (1 - b.Prob), mean * (1 - b.Prob) * (1 - 2*b.Prob)}
}

// Most implements Count.
func (b Binomial) Most() float64 {
	if b.Size < 0 {
		return math.Inf(1)
	}
	return b.Size
}

// Thinned implements Count.
func (b Binomial) Thinned(kept float64) Count { return Binomial{b.Size, b.Prob * kept} }

// Fixed is exactly n.
func Fixed(n float64) Count {
	if n == 0 {
		return Poisson(0)
	}
	return Binomial{n, 1}
}

// Repeated is the sum of n independent copies of a count, or nil if that has no simple form.
func Repeated(count Count, n float64) Count {
	switch c := count.(type) {
	case Poisson:
		return c * Poisson(n)
	case Binomial:
		return Binomial{n * c.Size, c.Prob}
	}
	return nil
}
