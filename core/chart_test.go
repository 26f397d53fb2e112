package core

import (
	"fmt"
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
)

// The first model is read off a surface and the second is run at each horizon. Both are the textbook's, with its closed form.
func TestAChartAlongTheHorizon(t *testing.T) {
	options, horizons := Options{MaxSeconds: 600}, []any{0.2, 3.0, 40.0}
	for _, change := range []string{`"claims":{"law":"weibull","shape":1.000000001,"scale":1}`, `"horizon":"infinite"`} {
		problem := testkit.Must(ParseProblem([]byte(scenariotest.Changed(scenariotest.Classical, change, `"capital":[5,1]`))))
		chart := testkit.Must(chartCall.fromGo(t.Context(), problem, options, fields.JSON{"horizons": horizons}))
		for i, horizon := range horizons {
			want := testkit.Must(Run(t.Context(), []byte(scenariotest.Changed(scenariotest.Classical, fmt.Sprint(`"horizon":`, horizon))), options)).Points[0]
			if p := chart.Points[i]; !p.Converged || math.Abs(p.Probability-want.Probability) > p.Error+want.Error {
				t.Errorf("%s, by %v: %+v beside %+v", change, horizon, p, want)
			}
		}
		if _, err := chartCall.fromGo(t.Context(), problem, options, fields.JSON{"horizons": []any{2.0, 2.0}}); err == nil || err.Error() != "horizons: must rise." {
			t.Errorf("horizons that do not rise gave %v", err)
		}
	}
}
