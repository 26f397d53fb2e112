package core

import (
	"errors"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/givenruin"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/internal/simulate"
)

const (
	// Ruins are drawn in rounds of batches, until their effective sample size gives quantiles to about 1%.
	wantedRuins                 = 10_000
	ruinRounds, batchesPerRound = 12, 24
	largestRuinBatch            = 1500
	// A few ruins are so many batches of at most so many paths. Each batch gives one path to show.
	fewBatches, smallBatch = 8, 8
)

func drawRuins(e engine.Engine, doc engine.Document, args ruinsPlanArgs) (sample givenruin.Sample, err error) {
	plan, err := ruinsPlanTask.AskAll(e.Session, doc, args)
	if errors.Is(err, budget.ErrTimeUp) {
		return nil, nil
	}
	if err != nil || plan == nil {
		return nil, err
	}
	size := min(plan.BatchSize(4), largestRuinBatch)
	for round := 0; round < ruinRounds && err == nil && !e.Expired() && sample.EffectiveSize() < wantedRuins; round++ {
		drawn := make(givenruin.Sample, batchesPerRound)
		err = e.Each(len(drawn), func(i int) (err error) {
			drawn[i], err = ruinsTask.Ask(e.Session, doc, simulate.Batch{Plan: *plan, Paths: size, Stream: [3]uint64{e.Seed, uint64(round), uint64(i)}})
			if errors.Is(err, budget.ErrTimeUp) {
				return nil
			}
			return err
		})
		sample = append(sample, drawn...)
	}
	return sample, err
}

// drawFewRuins asks one worker, so that only one importance function is computed.
func drawFewRuins(e engine.Engine, doc engine.Document, args ruinsPlanArgs) (givenruin.Sample, error) {
	sample, err := fewRuinsTask.Ask(e.Session, doc, fewRuinsArgs{args, e.Seed})
	if errors.Is(err, budget.ErrTimeUp) {
		return nil, nil
	}
	return sample, err
}

type fewRuinsArgs struct {
	Plan ruinsPlanArgs
	Seed uint64
}

var fewRuinsTask = schedule.Define[engine.Source]("few ruins", func(l *engine.Loaded, args fewRuinsArgs, clock *budget.Clock) (givenruin.Sample, error) {
	simulator, err := l.Simulator(clock)
	if err != nil {
		return nil, err
	}
	plan, err := simulator.PlanGivenRuin(args.Plan.Capital, args.Plan.Certain)
	if err != nil || plan == nil {
		return nil, err
	}
	sample, size := make(givenruin.Sample, fewBatches), min(plan.BatchSize(0), smallBatch)
	if plan.Estimator == simulate.Counting && !args.Plan.Certain { // most of its paths are not ruined
		size = plan.BatchSize(0)
	}
	for i := 0; i < len(sample) && err == nil; i++ {
		sample[i], err = simulator.GivenRuin(simulate.Batch{Plan: *plan, Paths: size, Stream: [3]uint64{args.Seed, 0, uint64(i)}})
	}
	return sample, err
})

type ruinsPlanArgs struct {
	Capital float64
	Certain bool
}

var ruinsPlanTask = schedule.Define[engine.Source]("ruins plan", func(l *engine.Loaded, args ruinsPlanArgs, clock *budget.Clock) (*simulate.Plan, error) {
	simulator, err := l.Simulator(clock)
	if err != nil {
		return nil, err
	}
	return simulator.PlanGivenRuin(args.Capital, args.Certain)
})

var ruinsTask = schedule.Define[engine.Source]("ruins", func(l *engine.Loaded, batch simulate.Batch, clock *budget.Clock) (simulate.GivenRuin, error) {
	simulator, err := l.Simulator(clock)
	if err != nil {
		return simulate.GivenRuin{}, err
	}
	return simulator.GivenRuin(batch)
})
