package numerics_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
)

// For a whole shape the two functions are the tails of a Poisson law, here summed term by term from its mode.
func TestIncompleteGammaAtLargeShapes(t *testing.T) {
	for _, shape := range []float64{4e4, 5e4, 3e5, 1e6} {
		for _, deviations := range []float64{-30, -8, -4.6, -4.1, -1, 0, 4.1, 4.6, 30} {
			x := math.Round(shape + deviations*math.Sqrt(shape))
			var tails [2]float64 // below the shape, and from it on
			for k, term := x, 1.0; term > 1e-250; k, term = k+1, term*x/(k+1) {
				tails[int(numerics.Indicator(k >= shape))] += term
			}
			for k, term := x-1, 1.0; term > 1e-250; k, term = k-1, term*k/x {
				tails[int(numerics.Indicator(k >= shape))] += term
			}
			what := fmt.Sprintf("shape %g at %g", shape, x)
			testkit.Near(t, "upper, "+what, numerics.GammaUpper(shape, x), tails[0]/(tails[0]+tails[1]), 1e-9)
			testkit.Near(t, "lower, "+what, numerics.GammaLower(shape, x), tails[1]/(tails[0]+tails[1]), 1e-9)
		}
	}
}
