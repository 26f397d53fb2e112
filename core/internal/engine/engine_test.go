package engine

import (
	"reflect"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/internal/simulate"
	"github.com/ruin-calculator/ruin/core/internal/simulate/tally"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/internal/testkit/scenariotest"
)

func outcomeOn(t *testing.T, host schedule.Host, options Options, changes ...string) Outcome {
	e := Engine{schedule.Start(t.Context(), host, 2, 600), options}
	return testkit.Must(e.Run(scenariotest.Stated(scenariotest.Changed(scenariotest.Classical, changes...)), nil))
}

func TestWebWorkersGiveTheDigitsOfGoroutines(t *testing.T) {
	for _, method := range []string{Auto, RareEvent, Crude} {
		options := Options{Method: method, RelativeError: 0.05, MaxSeconds: 600, Seed: 3}
		const model = `"capital":[8,1],"claims":{"law":"pareto","shape":3,"scale":2,"above":0.1}`
		local, remote := outcomeOn(t, schedule.Local(2), options, model), outcomeOn(t, schedule.Remote(schedule.NewWorker(1).Answer), options, model)
		if !reflect.DeepEqual(local, remote) || !local.Points[0].Converged {
			t.Errorf("%s: %+v beside %+v", method, local, remote)
		}
	}
}

const mixedRate = `"capital":[2,30],"arrivals":{"process":"mixed-poisson","rate":{"law":"gamma","shape":20,"rate":20}}`

func TestTheNodesOfAMixedRateAddUpAlikeOnAnyWorkers(t *testing.T) {
	options := Options{Method: Exact, RelativeError: 0.01, MaxSeconds: 600}
	alone, remote := outcomeOn(t, schedule.Local(1), options, mixedRate), outcomeOn(t, schedule.Remote(schedule.NewWorker(1).Answer), options, mixedRate)
	if !reflect.DeepEqual(alone, remote) || !alone.Points[1].Converged {
		t.Errorf("%+v beside %+v", alone, remote)
	}
}

func TestCoarseSolutionsAreReportedAndHoldTheLast(t *testing.T) {
	var reports []Outcome
	e := Engine{schedule.Start(t.Context(), schedule.Local(2), 2, 600), Options{Method: Auto, RelativeError: 0.01, MaxSeconds: 600}}
	last := testkit.Must(e.Run(scenariotest.Stated(scenariotest.Changed(scenariotest.Classical, mixedRate)), func(o Outcome) { reports = append(reports, o) }))
	if len(reports) < 2 || reports[0].Points[0].Error < 10*last.Points[0].Error {
		t.Fatalf("got %+v before %+v", reports, last)
	}
	for _, report := range reports {
		for i, p := range report.Points {
			if truth := last.Points[i].Probability; p.Lower > truth || p.Upper < truth {
				t.Errorf("%+v excludes %g", p, truth)
			}
		}
	}
}

// The session has all the time in the world, so only counted work can make the solver give way.
func TestAutoLeavesASolverByCountedWork(t *testing.T) {
	for seconds, want := range map[float64]string{600: Exact, 1e-4: RareEvent} {
		options := Options{Method: Auto, RelativeError: 0.05, MaxSeconds: seconds}
		if p := outcomeOn(t, schedule.Local(2), options, `"claims":{"law":"gamma","shape":2,"rate":2}`).Points[0]; p.Method != want {
			t.Errorf("with %g seconds: %+v", seconds, p)
		}
	}
}

func TestBatchesMergeInOrderAndStopAtTheFirstThatIsEnough(t *testing.T) {
	q := newBatchSequence(simulate.Plan{Estimator: simulate.Counting, Capitals: []float64{1}, Cost: 1}, Options{RelativeError: 0.1})
	batch := func(ruins float64) []tally.Tally {
		return []tally.Tally{{Paths: 1000, Scale: 1, Sums: [4]float64{ruins, ruins, ruins, ruins}}}
	}
	q.receive(2, batch(1000))
	q.receive(1, batch(500))
	if q.paths() != 0 {
		t.Error("a batch was merged before its turn")
	}
	q.receive(0, batch(100))
	if point, why := q.point(0); point.Probability != 0.3 || !point.Converged || why != "" {
		t.Errorf("got %+v: %s", point, why)
	}
}
