package numerics

import (
	"math"
	"testing"
)

func TestGMRESKeepsTheDigitsOfSmallUnknowns(t *testing.T) {
	want := []float64{1, 1e-10, 1e-20}
	apply := func(x []float64) []float64 { return []float64{2*x[0] + x[1], 1e-10*x[0] + 3*x[1], 1e-10*x[1] - 4*x[2]} }
	for i, got := range GMRES(apply, apply(want), want, 1e-12, 3) {
		if math.Abs(got/want[i]-1) > 1e-10 {
			t.Errorf("got %g, want %g", got, want[i])
		}
	}
}

func TestHermitesRuleHasTheNormalMoments(t *testing.T) {
	for n := 2; n <= 14; n++ {
		rule, want := Hermite(n), 1.0
		for power := 0.0; power < float64(2*n); power += 2 {
			got := 0.0
			for i, node := range rule.Nodes {
				got += rule.Weights[i] * math.Pow(node, power)
			}
			if math.Abs(got/want-1) > 1e-9 {
				t.Errorf("%d nodes, power %g: got %g, want %g", n, power, got, want)
			}
			want *= power + 1
		}
	}
}

func TestCommonSpan(t *testing.T) {
	for want, values := range map[float64][]float64{0.1: {0, 0.3, 0.7, 12.1}, 250: {500, 750}, 0: {1, math.Sqrt2}} {
		if got := CommonSpan(values, 1e-4); math.Abs(got-want) > 1e-12*want {
			t.Errorf("%v: got %g, want %g", values, got, want)
		}
	}
}
