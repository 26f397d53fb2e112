package dense

import (
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ruin-calculator/ruin/core/internal/random"
)

func drawn(stream *random.Stream, rows, cols int) Matrix {
	m := New(rows, cols)
	for i := range m.Data {
		if stream.Uniform() < 0.8 {
			m.Data[i] = stream.Normal()
		}
	}
	return m
}

func gonum(m Matrix) *mat.Dense { return mat.NewDense(m.Rows, m.Cols, m.Columns(0, m.Cols).Data) }

// The sizes reach every remainder of the unrolled loops.
func TestProductsAndSolutionsMatchGonum(t *testing.T) {
	stream := random.New(1)
	for n := 1; n < 22; n++ {
		for _, cols := range []int{1, 2, 7} {
			a, b, product := drawn(stream, n, n), drawn(stream, n, cols), New(n, cols)
			a.AddBlock(0, 0, 0.01, Identity(n))
			var want mat.Dense
			want.Mul(gonum(a), gonum(b))
			if product.AddProduct(1, a, b); !floats.EqualApprox(product.Data, want.RawMatrix().Data, 1e-12) {
				t.Errorf("the product of size %d by %d is wrong", n, cols)
			}
			if Factor(a).Solve(product); !floats.EqualApprox(product.Data, b.Data, 1e-8) {
				t.Errorf("the solution of size %d by %d is wrong", n, cols)
			}
		}
	}
}

func BenchmarkProduct(b *testing.B) {
	x, product := drawn(random.New(1), 100, 100), New(100, 100)
	b.Run("dense", func(b *testing.B) {
		for b.Loop() {
			product.AddProduct(1, x, x)
		}
	})
	b.Run("gonum", func(b *testing.B) {
		var product mat.Dense
		for x := gonum(x); b.Loop(); {
			product.Mul(x, x)
		}
	})
}

func BenchmarkApplied(b *testing.B) {
	x, sum := drawn(random.New(1), 100, 100), make([]float64, 100)
	b.Run("dense", func(b *testing.B) {
		for b.Loop() {
			x.AddApplied(sum, 1, x.Data)
		}
	})
	b.Run("gonum", func(b *testing.B) {
		var product mat.VecDense
		for x, v := gonum(x), mat.NewVecDense(100, x.Row(0)); b.Loop(); {
			product.MulVec(x, v)
		}
	})
}
