package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

var inverseGaussianFamily = Family{
	Entry: fields.Entry{
		Name: "invgauss", Title: "Inverse Gaussian", TeX: `f(x)\propto x^{-3/2}e^{-\text{shape}\,(x-\text{mean})^2/(2\,\text{mean}^2x)}`,
		Help:   "A light but long tail, with variance mean³/shape. Its moment generating function stays finite where it ends, so an adjustment coefficient may not exist.",
		Params: []fields.Param{fields.Num("mean", "Mean", fields.Positive, 1), fields.Num("shape", "Shape", fields.Positive, 2)},
	},
	ways: []way{byMoments(func(mean, variation float64) (numbers, string) {
		return numbers{"mean": mean, "shape": mean / variation}, ""
	})},
	build: func(p parameters) (shape, error) {
		g := inverseGaussian{p.Numbers["mean"], p.Numbers["shape"]}
		if ratio := g.shape / g.mean; ratio < 1e-4 || ratio > 1e8 {
			return nil, p.invalid("shape", "must be between 1e-4 and 1e8 times the mean.")
		}
		return g, nil
	},
}

// With a and b = √(shape/x)·(x/mean ∓ 1), the cdf is Φ(a) + e^(2·shape/mean)·Φ(−b).
type inverseGaussian struct{ mean, shape float64 }

// terms returns a, and the second term of the cdf. That is φ(a) times Mills' ratio at b, which does not overflow.
func (g inverseGaussian) terms(x float64) (a, reflected float64) {
	root := math.Sqrt(g.shape / x)
	a = root * (x/g.mean - 1)
	return a, math.Exp(-a*a/2) / (math.Sqrt2 * math.SqrtPi) * numerics.MillsRatio(root*(x/g.mean+1))
}

func (g inverseGaussian) survival(x float64) float64 {
	a, reflected := g.terms(x)
	return max(0, numerics.NormalSurvival(a)-reflected)
}

func (g inverseGaussian) cdf(x float64) float64 {
	a, reflected := g.terms(x)
	return min(1, numerics.NormalSurvival(-a)+reflected)
}

func (g inverseGaussian) support() (low, high float64) { return 0, math.Inf(1) }

func (g inverseGaussian) logDensity(x float64) float64 {
	if x == 0 {
		return math.Inf(-1)
	}
	return math.Log(g.shape/(2*math.Pi))/2 - 1.5*math.Log(x) - g.shape*(x/g.mean-1)*(x/g.mean-1)/(2*x)
}

func (g inverseGaussian) logMGF(s float64) float64 {
	return 2 * g.mean * s / (1 + math.Sqrt(max(0, 1-2*g.mean*g.mean*s/g.shape)))
}

func (g inverseGaussian) tail() Tail {
	rate := g.shape / (2 * g.mean * g.mean)
	return Tail{Weight: GammaLike, Rate: rate, Power: -0.5, LogConstant: math.Log(g.shape/(2*math.Pi))/2 + g.shape/g.mean - math.Log(rate)}
}

// partial follows from integrating x^(k+1) times the density by parts.
func (g inverseGaussian) partial(k int, x float64) float64 {
	a, reflected := g.terms(x)
	before, moment := numerics.NormalSurvival(a)-reflected, g.mean*(numerics.NormalSurvival(a)+reflected)
	for j := 1.0; j < float64(k); j++ {
		edge := 2 * math.Exp(g.logDensity(x)+(j+1)*math.Log(x))
		before, moment = moment, g.mean*g.mean*(before+((2*j-1)*moment+edge)/g.shape)
	}
	return moment
}
