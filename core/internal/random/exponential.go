package random

import (
	"math"
	"math/bits"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Marsaglia and Tsang's ziggurat for the exponential law, with so many layers that only 0.7% of the draws need more than a product.
const (
	layerCount = 1024
	baseEdge   = 9.25616454426554292
	layerArea  = 9.7967899066202092e-4
)

var (
	layers [layerCount]struct {
		step  float64 // the layer's width over 2^53
		inner float64 // left of this, the layer lies under the curve
	}
	heights [layerCount + 1]float64
)

func init() {
	width, inner := layerArea/math.Exp(-baseEdge), baseEdge
	for i := range layers {
		layers[i].step, layers[i].inner = width/(1<<53), inner
		heights[i+1] = math.Exp(-inner)
		width, inner = inner, max(0, -math.Log(layerArea/inner+heights[i+1]))
	}
}

// Exponential is a standard exponential variate.
func (s *Stream) Exponential() float64 {
	word := s.Uint64()
	layer := &layers[word%layerCount]
	x := float64(int64(word>>11|1)) * layer.step
	if x < layer.inner {
		return x
	}
	return s.atEdge(word%layerCount, x)
}

func (s *Stream) atEdge(layer uint64, x float64) float64 {
	if layer == 0 {
		return baseEdge + s.Exponential()
	}
	low, high := heights[layer], heights[int(layer)+1]
	if low+s.Uniform()*(high-low) < numerics.Exp(-x) {
		return x
	}
	return s.Exponential()
}

// Exponentials fills dst with standard exponential variates. The state stays in registers between them.
func (s *Stream) Exponentials(dst []float64) {
	for done := 0; done < len(dst); done++ {
		filled, layer := s.fillInner(dst[done:])
		if done += filled; done < len(dst) {
			dst[done] = s.atEdge(layer, dst[done])
		}
	}
}

// fillInner stops at the first draw that needs atEdge. It makes no call, so wasm keeps its loop out of memory.
func (s *Stream) fillInner(dst []float64) (filled int, layer uint64) {
	a, b, c, d := s.a, s.b, s.c, s.d
	for filled < len(dst) { // two draws a turn, since a turn goes through a jump table
		word := bits.RotateLeft64(a+d, 23) + a
		c, d = c^a, d^b
		a, b, c, d = a^d, b^c, c^b<<17, bits.RotateLeft64(d, 45)
		layer = word % layerCount
		x := float64(int64(word>>11|1)) * layers[layer].step
		dst[filled] = x
		if x >= layers[layer].inner {
			break
		}
		if filled++; filled >= len(dst) {
			break
		}
		word = bits.RotateLeft64(a+d, 23) + a
		c, d = c^a, d^b
		a, b, c, d = a^d, b^c, c^b<<17, bits.RotateLeft64(d, 45)
		layer = word % layerCount
		x = float64(int64(word>>11|1)) * layers[layer].step
		dst[filled] = x
		if x >= layers[layer].inner {
			break
		}
		filled++
	}
	s.a, s.b, s.c, s.d = a, b, c, d
	return filled, layer
}
