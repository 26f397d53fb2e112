package simulate

import (
	"math"
	"slices"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
)

func TestPathsAllocateNothing(t *testing.T) {
	s := scenariotest.Build(`{"model":"continuous","capital":[5,50],"horizon":10,"interest":0.02,"claims":{"law":"pareto","shape":2,"scale":1},
		"claimDependence":{"copula":"frank","theta":1,"structure":"pairs"},"arrivals":{"process":"poisson","rate":1},"premium":{"process":"linear","rate":2}}`)
	for _, name := range []string{Counting, Conditional, BigJump} {
		sim := testkit.Must(New(s))
		sim.Use(testkit.Clock(t))
		e, stream, tallies := sim.estimator(Plan{Estimator: name, Capitals: s.Capitals}), random.New(1), make([]Tally, 2)
		e.run(stream, 20_000, tallies) // grows the buffers
		if allocations := testing.AllocsPerRun(3, func() { e.run(stream, 5000, tallies) }); allocations > 1 {
			t.Errorf("%s allocates %g times in 5000 paths", name, allocations)
		}
	}
}

// The thresholds are checked against their definition: the claim ruins, and is the first largest up to the ruin.
func TestThresholdsMeetTheirDefinition(t *testing.T) {
	stream := random.New(8)
	for range 300 {
		n, capital := 1+stream.Below(12), 6*stream.Uniform()
		l := ledger{amounts: make([]float64, n), margins: make([]float64, n)}
		var terms []term
		for j := range n {
			l.amounts[j] = math.Ceil(2 * stream.Exponential()) // ties are common
			l.paid += l.amounts[j]
			l.margins[j], terms = 2.37*float64(j+1)-l.paid, append(terms, term{j, 1})
		}
		leads := func(claim int, amount float64) bool {
			amounts, reserve := slices.Clone(l.amounts), capital
			amounts[claim] = amount
			for k, each := range amounts {
				if reserve += 2.37 - each; reserve < 0 {
					return slices.Index(amounts, slices.Max(amounts[:k+1])) == claim && claim <= k
				}
			}
			return false
		}
		var found thresholds
		found.find(&l, n, terms)
		for j := range found.list {
			item := &found.list[j]
			for amount := 0.25; amount < 40; amount += 0.25 {
				if got := capital+item.marginBefore >= 0 && amount > found.least(item, capital); got != leads(j, amount) {
					t.Fatalf("claims %v, capital %g: claim %d at %g leads is %v", l.amounts, capital, j, amount, got)
				}
			}
		}
	}
}

func TestOneDominantWeightIsNotTrusted(t *testing.T) {
	tally := Tally{Paths: 50_000}
	for range 49_999 {
		tally.add(1e-20)
	}
	tally.add(1e-12)
	if e := (Plan{Estimator: Tilting}).Estimate(0, tally); e.Trusted || e.Meets(0.5, tally.Paths) || e.Lower != 0 || e.Upper != 1 {
		t.Errorf("got %+v", e)
	}
}

func TestAnEstimateBelowAnotherPilotIsNotTrusted(t *testing.T) {
	tally, stream := Tally{Paths: 5000}, random.New(2)
	for range 5000 {
		tally.add(1e-9 * stream.Uniform())
	}
	if e := (Plan{Estimator: Tilting}).Estimate(0, tally); !e.Trusted {
		t.Errorf("without a floor, got %+v", e)
	}
	if e := (Plan{Estimator: Tilting, Floors: []float64{1e-7}}).Estimate(0, tally); e.Trusted || e.Upper < 1e-7 {
		t.Errorf("with a floor, got %+v", e)
	}
}

// Newcombe (1998) gives Wilson's interval for 81 of 263 as 0.2553 to 0.3662, and for 0 of 20 as 0 to 0.1611.
func TestWilsonInterval(t *testing.T) {
	if e := proportion(81, 263); math.Abs(e.Lower-0.2553) > 5e-5 || math.Abs(e.Upper-0.3662) > 5e-5 {
		t.Errorf("got %+v", e)
	}
	if e := proportion(0, 20); math.Abs(e.Upper-0.1611) > 5e-5 || e.Error == 0 {
		t.Errorf("got %+v", e)
	}
}
