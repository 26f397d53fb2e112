package numerics

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestFastFunctionsMatchTheStandardLibrary(t *testing.T) {
	const ulp = 0x1p-52
	all := func(apply func([]float64)) func(float64) float64 {
		return func(x float64) float64 { xs := []float64{x}; apply(xs); return xs[0] }
	}
	source := rand.New(rand.NewPCG(1, 2))
	wide := func() float64 { return (2*source.Float64() - 1) * 705 * math.Pow(10, -float64(source.IntN(12))) }
	positive := func() float64 { return math.Exp(wide()) }
	// The standard library's own ulp is added to each stated bound.
	for _, c := range []struct {
		name        string
		fast, exact func(float64) float64
		draw        func() float64
		tolerance   float64
	}{
		{"Exp", Exp, math.Exp, wide, 3 * ulp},
		{"ExpAll", all(func(xs []float64) { ExpAll(xs, 1, 1, 0) }), math.Exp, wide, 3 * ulp},
		{"Log", Log, math.Log, positive, 4 * ulp},
		{"LogAll", all(func(xs []float64) { LogAll(xs, 1) }), math.Log, positive, 4 * ulp},
		{"Log1p", Log1p, math.Log1p, func() float64 { return math.Expm1(wide() / 25) }, 6 * ulp},
		{"Expm1", Expm1, math.Expm1, wide, 2e-14},
	} {
		for range 50_000 {
			x := c.draw()
			if got, want := c.fast(x), c.exact(x); !(math.Abs(got-want) <= c.tolerance*math.Abs(want)) {
				t.Fatalf("%s(%v) = %v, want %v", c.name, x, got, want)
			}
		}
	}
	if Exp(-800) != 0 || !math.IsInf(Exp(800), 1) || !math.IsInf(Log(0), -1) || !math.IsNaN(Log(-1)) || Log1p(1e-300) != 1e-300 {
		t.Error("a value at the edge of the range is wrong")
	}
}

func TestIntegrateKeepsDigitsInAFarTail(t *testing.T) {
	got := Integrate(func(x float64) float64 { return math.Exp(-x) }, []float64{600, 1000})
	if want := math.Exp(-600); math.Abs(got/want-1) > 1e-11 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestPositiveRoot(t *testing.T) {
	for _, want := range []float64{1e-200, 0.3, 7e150} {
		if got := PositiveRoot(func(x float64) float64 { return math.Log(x / want) }, 1); math.Abs(got/want-1) > 1e-14 {
			t.Errorf("got %g, want %g", got, want)
		}
	}
}

func TestPropagatorKeepsTinyEntries(t *testing.T) {
	got := NewPropagator(mat.NewDense(2, 2, []float64{-1, 1, 0, -1})).Apply([]float64{1, 0}, 500.25)
	if want := 500.25 * math.Exp(-500.25); math.Abs(got[1]/want-1) > 1e-11 {
		t.Errorf("got %g, want %g", got[1], want)
	}
}

// The renewal density of gamma(2, 1) gaps is (1 − e^(−2t))/2. Far out, the panels are much wider than the kernel.
func TestMarchSolvesARenewalEquation(t *testing.T) {
	kernel := Kernel{Value: func(y float64) float64 { return y * math.Exp(-y) }, Scale: 2}
	march := Volterra{Kernel: kernel, Constant: 1}.Start(1, nil)
	for march.Solution.End() < 1e4 {
		march.Step()
	}
	for _, at := range []float64{0.3, 2, 50, 9000} {
		if got, want := march.Solution.At(at), -math.Expm1(-2*at)/2; math.Abs(got/want-1) > 1e-7 {
			t.Errorf("at %g: got %.10g, want %.10g", at, got, want)
		}
	}
}

var sink float64

func benchmarkBeside(b *testing.B, standard, fast func(float64) float64) {
	for name, f := range map[string]func(float64) float64{"standard": standard, "own": fast} {
		b.Run(name, func(b *testing.B) {
			for i := range b.N {
				sink += f(1 + float64(i&1023)/100)
			}
		})
	}
}

func BenchmarkExp(b *testing.B) { benchmarkBeside(b, math.Exp, Exp) }
func BenchmarkLog(b *testing.B) { benchmarkBeside(b, math.Log, Log) }

func TestLargerKeepsAPeakBesideAHugeFall(t *testing.T) {
	if got := Larger(10, -1e30); got != 10 {
		t.Errorf("got %g", got)
	}
	if got := Larger(10, 12.5); got != 12.5 {
		t.Errorf("got %g", got)
	}
}
