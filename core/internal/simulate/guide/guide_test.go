package guide

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/simulate/remainder"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
)

func refined(t *testing.T, changes string) (*Guide, float64) {
	s := scenariotest.Continuous(changes)
	b := Builder{Scenario: s, Remainder: remainder.New(s.Continuous), Capital: s.Capitals[0], Clock: testkit.Clock(t)}
	return b.Refine(b.Sketch(s.Continuous.Arrivals.Rate, MostDepth)), b.Capital
}

// The cells lose a few per cent of the variance, and log ψ as much.
func TestAGuideHasTheSizeOfTheTruth(t *testing.T) {
	for changes, want := range map[string]float64{
		// Cramér's closed form, the second for paths of 60,000 claims.
		`"horizon":"infinite","capital":150`:                                             math.Exp(-150.0/6) / 1.2,
		`"horizon":"infinite","capital":1200,"premium":{"process":"linear","rate":1.02}`: math.Exp(-1200*0.02/1.02) / 1.02,
		// The expected number of claims that ruin alone.
		`"capital":1e6,"claims":{"law":"pareto","shape":2,"scale":1}`: 1e-11,
		// The asymptote of Embrechts and Veraverbeke, which takes blocks of 1e14 claims.
		`"horizon":"infinite","capital":1e15,"claims":{"law":"pareto","shape":1.5,"scale":0.5}`: 5 * math.Sqrt(0.5/1e15),
	} {
		if g, capital := refined(t, changes); g.Unsettled || !(math.Abs(math.Log(g.Start(capital))/math.Log(want)-1) < 0.06) {
			t.Errorf("%s: got %g, want %g", changes, g.Start(capital), want)
		}
	}
}

func TestAGuidesWorkGrowsMoreSlowlyThanTheRootOfThePortfolio(t *testing.T) {
	book := func(claims float64) int64 {
		g, _ := refined(t, fmt.Sprintf(`"capital":%g,"horizon":%g,"premium":{"process":"linear","rate":%g}`, 5*math.Sqrt(claims), claims, 1+1/math.Sqrt(claims)))
		return g.Work
	}
	if small, large := book(1000), book(100_000); large > 10*small {
		t.Errorf("the work grows from %d to %d", small, large)
	}
}

// A Gaussian chain's normal scores k terms apart have the correlation ρᵏ.
func TestAChainOnCellsKeepsItsMemory(t *testing.T) {
	const correlation, lag = 0.98, 30
	g, _ := refined(t, `"horizon":1,"claimDependence":{"copula":"gaussian","theta":0.98,"structure":"chain"}`)
	p, rows := g.Claims.Cells, g.Claims.single.rows[1:]
	scores := make([]float64, p.Len())
	for cell := range scores {
		scores[cell] = numerics.NormalAtHazard(p.Centre(cell))
	}
	later := scores
	for range lag {
		next := make([]float64, len(rows))
		for cell, row := range rows {
			next[cell] = dot(row, later)
		}
		later = next
	}
	testkit.Near(t, "correlation", dot(p.Masses, floats.MulTo(make([]float64, p.Len()), scores, later)), math.Pow(correlation, lag), 0.03)
}
