package aggregate

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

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
	if b.Prob == 1 {
		logBase = logM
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

// Fixed is exactly n.
func Fixed(n float64) Count { return Binomial{n, 1} }

// Mixed picks one of some counts, by their weights.
type Mixed struct {
	Weights []float64
	Parts   []Count
}

// Tilted implements Count.
func (m Mixed) Tilted(logM float64) (float64, func(complex128) complex128) {
	const negligible = -45
	logs, ratios, excess := make([]float64, len(m.Parts)), make([]func(complex128) complex128, len(m.Parts)), 0.0
	for i, part := range m.Parts {
		logs[i], ratios[i] = part.Tilted(logM)
		excess += m.Weights[i] * math.Expm1(logs[i])
		logs[i] += math.Log(m.Weights[i])
	}
	logP := floats.LogSumExp(logs)
	if math.Abs(excess) < 0.5 {
		logP = math.Log1p(excess)
	}
	return logP, func(z complex128) (sum complex128) {
		for i, ratio := range ratios {
			if logs[i]-logP > negligible {
				sum += complex(math.Exp(logs[i]-logP), 0) * ratio(z)
			}
		}
		return sum
	}
}

// LogMass implements Count.
func (m Mixed) LogMass(n float64) float64 {
	logs := make([]float64, len(m.Parts))
	for i, part := range m.Parts {
		logs[i] = math.Log(m.Weights[i]) + part.LogMass(n)
	}
	return floats.LogSumExp(logs)
}

// Cumulants implements Count.
func (m Mixed) Cumulants() (all [3]float64) {
	for i, part := range m.Parts {
		all[0] += m.Weights[i] * part.Cumulants()[0]
	}
	for i, part := range m.Parts {
		own := part.Cumulants()
		off := own[0] - all[0]
		all[1] += m.Weights[i] * (own[1] + off*off)
		all[2] += m.Weights[i] * (own[2] + 3*own[1]*off + off*off*off)
	}
	return all
}

// Cumulants are those of a sum of a count of terms, given the terms' first three moments. An infinite one stays so.
func Cumulants(count Count, moments [3]float64) [3]float64 {
	n, mean := count.Cumulants(), moments[0]
	variance := moments[1] - mean*mean
	third := moments[2] - 3*mean*variance - mean*mean*mean
	all := [3]float64{n[0] * mean, n[0]*variance + n[1]*mean*mean, n[0]*third + 3*n[1]*mean*variance + n[2]*mean*mean*mean}
	for k, moment := range moments {
		if math.IsInf(moment, 1) {
			all[k] = moment
		}
	}
	return all
}
