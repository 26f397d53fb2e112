package recursion

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// LogZero stands for the logarithm of a probability that is zero or too small for float64.
const LogZero = -700

// grid is uniform in asinh(x/scale): even near zero, geometric far from it.
type grid struct {
	scale, step float64
	zero, size  int // zero is the index of x = 0
}

func newGrid(scale, step, low, high float64) grid {
	zero := int(math.Ceil(math.Asinh(-low/scale) / step))
	return grid{scale, step, zero, zero + int(math.Asinh(high/scale)/step) + 6}
}

func (g grid) point(index float64) float64 {
	return g.scale * math.Sinh((index-float64(g.zero))*g.step)
}
func (g grid) lowest() float64 { return g.point(0) }

func (g grid) index(x float64) float64 {
	z := min(math.Abs(x)/g.scale, 1e150)
	return float64(g.zero) + math.Copysign(numerics.Log(z+math.Sqrt(z*z+1)), x)/g.step
}

// Curve is a falling probability as a function of the reserve, held as logarithms on a grid.
type Curve struct {
	grid grid
	logs []float64
}

// logAt interpolates through six points. Past the grid it continues as a power law.
func logAt(logs []float64, index float64) float64 {
	last := len(logs) - 1
	if index <= 0 {
		return logs[0]
	}
	if index >= float64(last) {
		return logs[last] + (index-float64(last))*min(0, logs[last]-logs[last-1])
	}
	cell := int(index)
	first := min(max(cell-2, 0), last-5)
	y, t := logs[first:first+6], index-float64(first)
	if y[5] <= LogZero { // no polynomial passes through the end of the support
		return logs[cell] + (index-float64(cell))*(logs[cell+1]-logs[cell])
	}
	ab, cd, ef := t*(t-1), (t-2)*(t-3), (t-4)*(t-5)
	value := cd*ef*(y[1]*t/24-y[0]*(t-1)/120) + ab*ef*(y[3]*(t-2)-y[2]*(t-3))/12 + ab*cd*(y[5]*(t-4)/120-y[4]*(t-5)/24)
	return max(min(value, logs[cell]), logs[cell+1])
}

// Index is the place of a reserve on the grid.
func (c Curve) Index(x float64) float64 { return c.grid.index(x) }

// Reserve inverts Index.
func (c Curve) Reserve(index float64) float64 { return c.grid.point(index) }

// GenerousLog is the log of the probability, as a guide for sampling needs it: where that falls off a cliff, it errs upward.
func (c Curve) GenerousLog(x float64) float64 {
	const onsetRatio = 1.5 // no cell falls by more than this times the one before, and 1 more
	index := max(c.grid.index(x), 0)
	cell := int(index)
	if cell+1 >= len(c.logs) {
		return logAt(c.logs, index)
	}
	fall := onsetRatio*(c.logs[max(cell-1, 0)]-c.logs[cell]) + 1
	if cell == 0 && c.logs[1] > LogZero {
		return logAt(c.logs, index)
	}
	return max(logAt(c.logs, index), c.logs[cell]-fall*(index-float64(cell)))
}

// ExponentialMoment is E e^(γZ) for the Z whose survival function this is, or NaN if the grid does not hold it all.
func (c Curve) ExponentialMoment(gamma float64) float64 {
	rule := numerics.Gauss(4)
	sum := math.Exp(gamma * c.grid.lowest())
	for cell := 0; cell+3 < len(c.logs) && c.logs[cell+3] > LogZero; cell++ {
		piece := rule.Apply(func(index float64) float64 {
			x := c.grid.point(index)
			return gamma * math.Exp(gamma*x+logAt(c.logs, index)) * math.Hypot(x, c.grid.scale) * c.grid.step
		}, float64(cell), float64(cell+1))
		if sum += piece; cell > c.grid.zero && piece < 1e-11*sum && gamma*c.Reserve(float64(cell)) > 1 {
			return sum
		}
	}
	return math.NaN()
}
