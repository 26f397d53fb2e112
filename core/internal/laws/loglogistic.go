package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

var logLogisticFamily = Family{
	Entry: fields.Entry{
		Name: "llogis", Title: "Log-logistic", TeX: `\bar F(x)=\frac{1}{1+(x/\text{scale})^{\text{shape}}}`,
		Help:   "A power tail, with the scale as its median. Only moments of order below the shape are finite.",
		Params: []fields.Param{fields.Num("shape", "Shape", shapeRange, 2.5), fields.Num("scale", "Scale", fields.Positive, 0.75)},
	},
	ways: []way{byRate("shape"), byMoments(func(mean, variation float64) (numbers, string) {
		// With b = π/shape, the second moment over the squared mean is tan(b)/b.
		b := numerics.Root(func(b float64) float64 { return math.Tan(b)/b - 1 - variation }, 1e-9, math.Pi/2, 1e-16)
		return numbers{"shape": math.Pi / b, "scale": mean * math.Sin(b) / b}, ""
	})},
	build: func(p parameters) (shape, error) {
		return burr{1, p.Numbers["shape"], p.Numbers["scale"]}, nil
	},
	Start: func(s Summary) []float64 { return []float64{1.8 / s.LogDeviation, math.Exp(s.LogMean)} },
}
