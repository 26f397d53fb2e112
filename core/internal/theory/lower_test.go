package theory

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
)

func TestLowerBoundsHoldAndSeeEachWayToRuin(t *testing.T) {
	const noPremium = `"premium":{"process":"linear","rate":0},`
	for changes, truth := range map[string]float64{
		`"horizon":"infinite","capital":2`: math.Exp(-2.0/6) / 1.2,
		// Many small claims: more than 20 in a Poisson count.
		noPremium + `"capital":20.5,"horizon":5,"claims":{"law":"discrete","values":[1],"probs":[1]}`: distuv.Poisson{Lambda: 5}.Survival(20),
		// One far atom, with at least three small claims.
		noPremium + `"capital":10.5,"horizon":0.01,"claims":{"law":"discrete","values":[1,8],"probs":[0.999999999,1e-9]}`: 1e-11 * 1e-6 / 6,
		// The Brownian term alone, by the reflection principle.
		noPremium + `"capital":6,"horizon":1,"volatility":1,"arrivals":{"process":"poisson","rate":1e-30}`: math.Erfc(6 / math.Sqrt2),
		// A rate that outruns the premium, and the first claim of a chain.
		`"horizon":"infinite","capital":1e6,"arrivals":{"process":"mixed-poisson","rate":{"law":"discrete","values":[1,2],"probs":[0.99,0.01]}}`: 0.01,
		noPremium + `"capital":30,"horizon":1e-3,"claimDependence":{"copula":"fgm","theta":0.1,"structure":"chain"}`:                             1e-3 * math.Exp(-30),
	} {
		s := scenariotest.Continuous(changes)
		if bound := LowerBound(s, s.Capitals[0], testkit.Clock(t)); bound > truth || bound < truth/25 {
			t.Errorf("%s: the bound is %g, and the truth %g", changes, bound, truth)
		}
	}
}
