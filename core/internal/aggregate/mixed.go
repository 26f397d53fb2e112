package aggregate

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Mixed picks one of some counts, by their weights.
type Mixed struct {
	Weights []float64
	Parts   []Count
}

// Tilted implements Count.
func (m Mixed) Tilted(logM float64) (float64, func(complex128) complex128) {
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
			if logs[i]-logP > negligibleLogWeight {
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
func (m Mixed) Cumulants() [3]float64 {
	return Pooled(m.Weights, func(i int) [3]float64 { return m.Parts[i].Cumulants() })
}

// Most implements Count.
func (m Mixed) Most() (most float64) {
	for _, part := range m.Parts {
		most = max(most, part.Most())
	}
	return most
}

// Thinned implements Count.
func (m Mixed) Thinned(kept float64) Count {
	thinned := Mixed{Weights: m.Weights}
	for _, part := range m.Parts {
		thinned.Parts = append(thinned.Parts, part.Thinned(kept))
	}
	return thinned
}

// Listed takes one of some rising values, and then keeps each of that many with a chance. It is a Mixed count whose
// generating function is a polynomial, which is far quicker to evaluate.
type Listed struct {
	Mixed
	values []float64
	kept   float64
}

// NewListed keeps all.
func NewListed(values, weights []float64) Listed {
	l := Listed{Mixed{Weights: weights}, values, 1}
	for _, n := range values {
		l.Parts = append(l.Parts, Fixed(n))
	}
	return l
}

// Thinned implements Count.
func (l Listed) Thinned(kept float64) Count {
	return Listed{l.Mixed.Thinned(kept).(Mixed), l.values, l.kept * kept}
}

// Tilted implements Count.
func (l Listed) Tilted(logM float64) (float64, func(complex128) complex128) {
	logP, _ := l.Mixed.Tilted(logM)
	logBase, _ := Binomial{1, l.kept}.Tilted(logM)
	prob := complex(l.kept*math.Exp(logM-logBase), 0)
	var steps, weights []float64
	previous := 0.0
	for i, n := range l.values {
		if logWeight := math.Log(l.Weights[i]) + n*logBase - logP; logWeight > negligibleLogWeight {
			steps, weights, previous = append(steps, n-previous), append(weights, math.Exp(logWeight)), n
		}
	}
	return logP, func(z complex128) (sum complex128) {
		const vanished = 1e-25
		w, term := prob*(z-1), complex(1, 0)
		factor, factorStep := 1+w, 1.0
		for i, step := range steps {
			if step > 0 {
				if step != factorStep {
					factor, factorStep = power(w, step), step
				}
				term *= factor
			}
			if sum += complex(weights[i], 0) * term; math.Abs(real(term))+math.Abs(imag(term)) < vanished {
				break
			}
		}
		return sum
	}
}

// negligibleLogWeight is that of a part which is lost in the rounding of the others.
const negligibleLogWeight = -45
