package laws

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

var gammaFamily = Family{
	Entry: fields.Entry{
		Name: "gamma", Title: "Gamma", TeX: `f(x)\propto x^{\text{shape}-1}e^{-\text{rate}\cdot x}`,
		Help:   "A light tail, with mean shape/rate. A whole shape gives the Erlang distribution.",
		Params: []fields.Param{fields.Num("shape", "Shape", shapeRange, 2), fields.Num("rate", "Rate", fields.Positive, 2)},
	},
	ways: []way{
		{[]string{"shape", "scale"}, []fields.Param{fields.Num("scale", "Scale", fields.Positive, 0.5)}, func(n numbers) (numbers, string) {
			return numbers{"shape": n["shape"], "rate": 1 / n["scale"]}, ""
		}},
		byMoments(func(mean, variation float64) (numbers, string) {
			shape := 1 / variation
			if whole := math.Round(shape); math.Abs(shape-whole) < numerics.Rounding*shape { // an Erlang law has solvers of its own
				shape = whole
			}
			return numbers{"shape": shape, "rate": shape / mean}, ""
		}),
	},
	build: func(p parameters) (shape, error) {
		return newGamma(p.Numbers["shape"], p.Numbers["rate"]), nil
	},
	Start: func(s Summary) []float64 {
		shape := numerics.Clamp(0.6/(math.Log(s.Mean)-s.LogMean), 0.1, 1e5)
		return []float64{shape, shape / s.Mean}
	},
}

// GammaShape is the shape of a gamma or an exponential law, and otherwise 0.
func (l *Law) GammaShape() float64 {
	switch g := l.shape.(type) {
	case gamma:
		return g.shape
	case exponential:
		return 1
	}
	return 0
}

type gamma struct{ shape, rate, logNorm float64 }

func newGamma(shape, rate float64) gamma {
	return gamma{shape, rate, math.Log(rate) - numerics.LogGamma(shape)}
}

func (g gamma) survival(x float64) float64   { return numerics.GammaUpper(g.shape, g.rate*x) }
func (g gamma) cdf(x float64) float64        { return numerics.GammaLower(g.shape, g.rate*x) }
func (g gamma) support() (low, high float64) { return 0, math.Inf(1) }
func (g gamma) logMGF(s float64) float64     { return -g.shape * math.Log1p(-s/g.rate) }

func (g gamma) cumulants() [3]float64 {
	mean := g.shape / g.rate
	return [3]float64{mean, mean / g.rate, 2 * mean / g.rate / g.rate}
}

func (g gamma) logDensity(x float64) float64 {
	return g.logNorm + logPower(g.rate*x, g.shape-1) - g.rate*x
}

// logPower is log(xᵃ), with 0⁰ = 1.
func logPower(x, a float64) float64 {
	if a == 0 {
		return 0
	}
	return a * numerics.Log(x)
}

func (g gamma) partial(k int, x float64) float64 {
	moment := 1.0
	for j := range k {
		moment *= (g.shape + float64(j)) / g.rate
	}
	return moment * numerics.GammaUpper(g.shape+float64(k), g.rate*x)
}

func (g gamma) tail() Tail {
	return Tail{Weight: GammaLike, Rate: g.rate, Power: g.shape, LogConstant: g.logNorm + (g.shape-2)*math.Log(g.rate)}
}

func (g gamma) phases() *Phases {
	n := int(g.shape)
	if float64(n) != g.shape || n > MaxPhases {
		return nil
	}
	erlang := &Phases{make([]float64, n), mat.NewDense(n, n, nil)}
	erlang.Start[0] = 1
	for i := range n {
		erlang.Rates.Set(i, i, -g.rate)
		if i > 0 {
			erlang.Rates.Set(i-1, i, g.rate)
		}
	}
	return erlang
}
