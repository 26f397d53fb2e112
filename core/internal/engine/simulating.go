package engine

import (
	"slices"
	"time"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/internal/simulate"
	"github.com/ruin-calculator/ruin/core/internal/simulate/tally"
	"github.com/ruin-calculator/ruin/core/internal/solve"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
	"github.com/ruin-calculator/ruin/core/internal/theory"
)

const progressInterval = 100 * time.Millisecond

// planned says how to simulate at some capitals.
type planned struct {
	Plans []simulate.Plan
	// Negligible lists the capitals whose probability is proved too small for float64.
	Negligible []float64
}

type planArgs struct {
	Method        string
	Capitals      []float64
	RelativeError float64
}

var planTask = schedule.Define[Source]("plan", func(l *Loaded, args planArgs, clock *budget.Clock) (result planned, err error) {
	simulator, err := l.Simulator(clock)
	if err != nil {
		return result, err
	}
	if args.Method == Crude {
		plan, err := simulator.Crude(args.Capitals)
		return planned{Plans: []simulate.Plan{plan}}, err
	}
	for open := len(args.Capitals); open > 0; open-- {
		negligible, err := theory.Negligible(l.Scenario, args.Capitals[open-1], clock)
		if err != nil {
			return result, err
		}
		if !negligible {
			result.Plans, err = simulator.RareEvent(args.Capitals[:open], args.RelativeError)
			return result, err
		}
		result.Negligible = args.Capitals[open-1:]
	}
	return result, nil
})

var batchTask = schedule.Define[Source]("batch", func(l *Loaded, batch simulate.Batch, clock *budget.Clock) ([]tally.Tally, error) {
	simulator, err := l.Simulator(clock)
	if err != nil {
		return nil, err
	}
	return simulator.Run(batch)
})

// simulationMethod is the method that a simulated point shows.
func (o Options) simulationMethod() string {
	if o.Method == Crude {
		return Crude
	}
	return RareEvent
}

// LikelyMethod is the method that a scenario's points will show, unless a solver falls short.
func (o Options) LikelyMethod(s *scenario.Scenario) string {
	if o.Method == Exact || (o.Method == Auto && solve.Obstacle(s) == "") {
		return Exact
	}
	return o.simulationMethod()
}

func (r *run) simulate() error {
	doc := NewDocument(r.stated)
	plans, err := planTask.AskAll(r.Session, doc, planArgs{r.simulationMethod(), r.open, r.RelativeError})
	if err != nil {
		return err
	}
	for _, capital := range plans.Negligible {
		r.known.Settled = append(r.known.Settled, Point{Capital: capital, Error: refine.Smallest, Upper: refine.Smallest,
			Method: r.simulationMethod(), Estimator: "Chernoff bound", Converged: true})
	}
	for _, plan := range plans.Plans {
		r.sequences = append(r.sequences, newBatchSequence(plan, r.Options))
	}
	finished := func() bool { return !slices.ContainsFunc(r.sequences, func(q *batchSequence) bool { return !q.done }) }
	return r.Feed(func() schedule.Step { return r.nextBatch(doc) }, finished)
}

// nextBatch serves the sequence that has had the least time, so that a hard capital does not starve the others.
func (r *run) nextBatch(doc Document) schedule.Step {
	var neediest *batchSequence
	for _, q := range r.sequences {
		if q.wantsMore() && (neediest == nil || q.share() < neediest.share()) {
			neediest = q
		}
	}
	if neediest == nil {
		return nil
	}
	index, batch := neediest.issue()
	return func(s *schedule.Session) (func(), error) {
		started := time.Now()
		tallies, err := batchTask.Ask(s, doc, batch)
		seconds := time.Since(started).Seconds()
		return func() {
			neediest.seconds += seconds
			neediest.receive(index, tallies)
			if r.report != nil && neediest.paths() > 0 && time.Since(r.reported) >= progressInterval {
				r.report(r.outcome(false))
				r.reported = time.Now()
			}
		}, err
	}
}
