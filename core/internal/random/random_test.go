package random

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func checkBins(t *testing.T, name string, draws []float64, cdf func(float64) float64) {
	t.Helper()
	const bins = 200
	var counts [bins]float64
	for _, x := range draws {
		counts[min(int(cdf(x)*bins), bins-1)]++
	}
	expected, statistic := float64(len(draws))/bins, 0.0
	for _, count := range counts {
		statistic += (count - expected) * (count - expected) / expected
	}
	if p := (distuv.ChiSquared{K: bins - 1}).Survival(statistic); p < 1e-4 {
		t.Errorf("%s fails the chi-squared test: p = %g", name, p)
	}
}

func TestVariatesHaveTheirLaws(t *testing.T) {
	s, draws := New(3), make([]float64, 1_000_000)
	exponential := distuv.Exponential{Rate: 1}.CDF
	s.Exponentials(draws)
	checkBins(t, "Exponentials", draws, exponential)
	beyond := 0.0
	for _, x := range draws {
		if x > 9 { // past the ziggurat's base
			beyond++
		}
	}
	if want := 1e6 * math.Exp(-9); math.Abs(beyond-want) > 4*math.Sqrt(want) {
		t.Errorf("%g draws exceed 9, want about %g", beyond, want)
	}
	for _, c := range []struct {
		name string
		draw func() float64
		cdf  func(float64) float64
	}{{"Exponential", s.Exponential, exponential}, {"Normal", s.Normal, distuv.UnitNormal.CDF}, {"Uniform", s.Uniform, distuv.UnitUniform.CDF}} {
		for i := range draws {
			draws[i] = c.draw()
		}
		checkBins(t, c.name, draws, c.cdf)
	}
}

// The first output for this state is from the reference implementation's definition: rotl(1 + 4, 23) + 1.
func TestXoshiro(t *testing.T) {
	s := Stream{1, 2, 3, 4}
	if first, second := s.Uint64(), s.Uint64(); first != 41943041 || second != 58720359 {
		t.Errorf("got %d and %d", first, second)
	}
}

func TestStreamsDependOnEveryKey(t *testing.T) {
	seen := map[uint64]bool{}
	for seed := range uint64(50) {
		for batch := range uint64(50) {
			seen[New(seed, batch).Uint64()] = true
		}
	}
	if len(seen) != 2500 {
		t.Errorf("only %d of 2500 streams differ", len(seen))
	}
}

func TestAlias(t *testing.T) {
	const n = 200_000
	masses, s := []float64{0.5, 0, 0.1, 0.39, 0.01}, New(4)
	table, totals := NewAlias(masses), make([]int32, n+1)
	table.RunningTotals(s, 7, totals[1:])
	var single, batched [5]float64
	for i := range n {
		single[table.Draw(s)]++
		batched[totals[i+1]-totals[i]-7]++
	}
	for i, p := range masses {
		if spread := 4 * math.Sqrt(n*p); math.Abs(single[i]-n*p) > spread || math.Abs(batched[i]-n*p) > spread {
			t.Errorf("index %d came %g and %g times, want %g", i, single[i], batched[i], n*p)
		}
	}
}

var sink float64

func BenchmarkUniform(b *testing.B) {
	for name, draw := range map[string]func() float64{"standard": rand.New(rand.NewPCG(1, 2)).Float64, "own": New(1).Uniform} {
		b.Run(name, func(b *testing.B) {
			for range b.N {
				sink += draw()
			}
		})
	}
}
