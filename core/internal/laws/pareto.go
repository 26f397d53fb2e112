package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

var paretoFamily = Family{
	Entry: fields.Entry{
		Name: "pareto", Title: "Pareto", TeX: `\bar F(x)=\left(\frac{\text{scale}}{\text{scale}+x}\right)^{\text{shape}}`,
		Help:   "A power tail that starts at 0 (Lomax). Only moments of order below the shape are finite.",
		Params: []fields.Param{fields.Num("shape", "Shape", shapeRange, 2), fields.Num("scale", "Scale", fields.Positive, 1)},
	},
	ways: []way{byMoments(func(mean, variation float64) (numbers, string) {
		if variation <= 1 {
			return nil, "a Pareto distribution's standard deviation always exceeds its mean, since its tail is heavier than the exponential's, whose two are equal. " +
				"Take a gamma, a lognormal or a single-parameter Pareto distribution"
		}
		shape := 2 * variation / (variation - 1)
		return numbers{"shape": shape, "scale": mean * (shape - 1)}, ""
	})},
	build: func(p parameters) (shape, error) {
		return pareto{burr{p.Numbers["shape"], 1, p.Numbers["scale"]}}, nil
	},
	Start: func(s Summary) []float64 { return []float64{2, s.Mean} },
}

// pareto is the Burr law of inner shape 1, with the shortcuts that it allows.
type pareto struct{ burr }

func (p pareto) survival(x float64) float64 {
	return numerics.Exp(-p.outer * numerics.Log1p(x/p.scale))
}

func (p pareto) draw(hazards []float64) { numerics.ExpAll(hazards, 1/p.outer, p.scale, -p.scale) }

func (p pareto) partial(k int, x float64) float64 {
	if k > 1 || math.IsInf(x, 1) {
		return p.burr.partial(k, x)
	}
	return p.survival(x) * (x + (p.scale+x)/(p.outer-1))
}
