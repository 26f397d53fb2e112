// Package random is a generator fit for wasm, where math/rand/v2's PCG needs a slow 128-bit multiply
// (BenchmarkUniform).
package random

import (
	"math"
	"math/bits"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Stream is Blackman and Vigna's xoshiro256++.
type Stream struct{ a, b, c, d uint64 }

// New returns the stream for a list of keys, such as a seed and a batch number. It depends on them alone.
func New(keys ...uint64) *Stream {
	state := uint64(0)
	splitMix := func() uint64 {
		state += 0x9e3779b97f4a7c15
		z := (state ^ state>>30) * 0xbf58476d1ce4e5b9
		z = (z ^ z>>27) * 0x94d049bb133111eb
		return z ^ z>>31
	}
	for _, key := range keys {
		state = splitMix() ^ key
	}
	return &Stream{splitMix(), splitMix(), splitMix(), splitMix()}
}

// Uint64 returns 64 random bits.
func (s *Stream) Uint64() uint64 {
	a, b, c, d := s.a, s.b, s.c^s.a, s.d^s.b
	result := bits.RotateLeft64(a+s.d, 23) + a
	*s = Stream{a ^ d, b ^ c, c ^ b<<17, bits.RotateLeft64(d, 45)}
	return result
}

// Uniform lies strictly between 0 and 1.
func (s *Stream) Uniform() float64 { return (float64(int64(s.Uint64()>>12)) + 0.5) / (1 << 52) }

// Uniforms fills dst with them. The state stays in registers.
func (s *Stream) Uniforms(dst []float64) {
	a, b, c, d := s.a, s.b, s.c, s.d
	for i := range dst {
		word := bits.RotateLeft64(a+d, 23) + a
		c, d = c^a, d^b
		a, b, c, d = a^d, b^c, c^b<<17, bits.RotateLeft64(d, 45)
		dst[i] = (float64(int64(word>>12)) + 0.5) * (1.0 / (1 << 52))
	}
	s.a, s.b, s.c, s.d = a, b, c, d
}

// Below is uniform on 0 … n−1, for n under 2³¹.
func (s *Stream) Below(n int) int { return int(s.Uniform() * float64(n)) }

// Normal is a standard normal variate, by Marsaglia's polar method.
func (s *Stream) Normal() float64 {
	for {
		x, y := 2*s.Uniform()-1, 2*s.Uniform()-1
		if r := x*x + y*y; r < 1 {
			return x * math.Sqrt(-2*numerics.Log(r)/r)
		}
	}
}
