package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

var pareto1Family = Family{
	Entry: fields.Entry{
		Name: "pareto1", Title: "Single-parameter Pareto", TeX: `\bar F(x)=(\text{min}/x)^{\text{shape}}`,
		Help:   "A power tail that starts at its minimum. Only moments of order below the shape are finite.",
		Params: []fields.Param{fields.Num("shape", "Shape", shapeRange, 2), fields.Num("min", "Minimum", fields.Positive, 0.5)},
	},
	ways: []way{byMoments(func(mean, variation float64) (numbers, string) {
		shape := 1 + math.Sqrt(1+1/variation)
		return numbers{"shape": shape, "min": mean * (shape - 1) / shape}, ""
	})},
	build: func(p parameters) (shape, error) {
		return pareto1{p.Numbers["shape"], p.Numbers["min"]}, nil
	},
	Start: func(s Summary) []float64 { return []float64{1 / (s.LogMean - math.Log(s.Min)), s.Min} },
	Edge:  "min",
}

type pareto1 struct{ shape, least float64 }

func (p pareto1) hazard(x float64) float64        { return p.shape * numerics.Log(x/p.least) }
func (p pareto1) survival(x float64) float64      { return numerics.Exp(-p.hazard(x)) }
func (p pareto1) cdf(x float64) float64           { return -math.Expm1(-p.hazard(x)) }
func (p pareto1) logDensity(x float64) float64    { return numerics.Log(p.shape/x) - p.hazard(x) }
func (p pareto1) quantile(hazard float64) float64 { return p.least * numerics.Exp(hazard/p.shape) }
func (p pareto1) draw(hazards []float64)          { numerics.ExpAll(hazards, 1/p.shape, p.least, 0) }
func (p pareto1) support() (low, high float64)    { return p.least, math.Inf(1) }
func (p pareto1) tail() Tail                      { return Tail{Weight: Power, Index: p.shape} }

func (p pareto1) partial(k int, x float64) float64 {
	power := float64(k)
	return p.shape / (p.shape - power) * math.Exp(power*math.Log(x)-p.hazard(x))
}
