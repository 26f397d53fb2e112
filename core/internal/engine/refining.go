package engine

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/internal/solve/general"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// What a solver may spend is a share of maxSeconds. That is counted in work and not read from the clock, so that
// every choice is the same on every machine.
const (
	// workPerSecond is about the pace of the wasm on the machine of docs/performance.md.
	workPerSecond = 20_000_000
	// Within its patience a solver goes on to four digits. After that, relativeError is enough.
	patientShare, mostPatientSeconds = 0.1, 1.5
	// After its allowance, auto turns to simulation. A short run has no time for both, unless the solver sees early that it will fail.
	allowedShare, mostAllowedSeconds = 1.25, 4
	// A unit of work on a period's tabulated total takes up to this many times as long as one on a closed form.
	checkedSlowdown = 8
	// Method "exact" has nothing to turn to, and only keeps some time in hand for its last round.
	exactShare = 0.7
	// With more claims on a path, simulation is unlikely to do better in the time left, and the solver keeps it all.
	mostClaimsToSimulate = 5000
)

func (o Options) goal(s *scenario.Scenario) refine.Goal {
	work := func(seconds float64) int64 { return 1 + int64(seconds*workPerSecond) }
	goal := refine.Goal{RelativeError: o.RelativeError, Patience: work(min(patientShare*o.MaxSeconds, mostPatientSeconds)), Floor: o.Floor, Once: o.Once}
	long := s.Continuous != nil && !s.Infinite() && s.Continuous.Arrivals.Rate*s.Horizon > mostClaimsToSimulate
	if o.Method == Exact {
		goal.Patience = work(exactShare * o.MaxSeconds)
	} else if s.HasPaths() && !long {
		goal.Allowance = work(min(allowedShare*o.MaxSeconds, mostAllowedSeconds))
		if s.Checked() {
			goal.Allowance /= checkedSlowdown
		}
	}
	if o.Hasty {
		goal.Patience = 0
	}
	return goal
}

type pieceArgs struct {
	general.Piece
	Question  scenario.Question
	Allowance int64
}

var pieceTask = schedule.Define[Source]("piece", func(l *Loaded, args pieceArgs, clock *budget.Clock) (general.Part, error) {
	if l.assemblers[args.Question] == nil {
		l.assemblers[args.Question] = &general.Assembler{}
	}
	part, err := budget.Guarded(func() general.Part {
		return l.assemblers[args.Question].Compute(l.Scenario.Asking(args.Question, nil), args.Piece, args.Allowance, clock)
	})
	if err == nil && part.Profiles == nil && clock.Expired() { // so it is not kept as a failure
		err = budget.ErrTimeUp
	}
	return part, err
})

const (
	// keptFloats bounds the general solver's kept solutions at 16 MB, which is those of some fifty usual models.
	keptFloats = 2 << 20
	// entryFloats stands for an entry itself, so that empty ones do not pile up.
	entryFloats = 2000
)

var keptParts = schedule.NewMemory(pieceTask, keptFloats, func(part general.Part) int { return entryFloats + part.Floats() })

// drive gets each round's pieces from what is kept, or else from the workers, and calls added after each round.
func (e Engine) drive(doc Document, question scenario.Question, refinement *general.Refinement, added func() error) error {
	for pieces := refinement.Pieces(); pieces != nil && !e.Expired(); pieces = refinement.Pieces() {
		parts, allowance := make([]general.Part, len(pieces)), refinement.Allowance()
		serves := func(part general.Part) bool { return part.Profiles != nil || part.Exceeds(allowance) }
		if err := e.Each(len(pieces), func(i int) (err error) {
			parts[i], err = keptParts.Ask(e.Session, doc, pieceArgs{Piece: pieces[i], Question: question}, pieceArgs{pieces[i], question, allowance}, serves)
			return err
		}); err != nil {
			return err
		}
		refinement.Add(parts)
		if err := added(); err != nil {
			return err
		}
	}
	return nil
}

// refine runs the general solver, and reports each solution that gives an answer.
func (r *run) refine(s *scenario.Scenario) error {
	goal := r.goal(s)
	direct, refinement := slices.Clone(r.known.Answers), general.NewRefinement(s, goal.After(r.known.Work))
	keep := func(answers []refine.Answer) (found bool) {
		for i, answer := range answers {
			r.known.Answers[i] = refine.Better(direct[i], answer)
			found = found || answer.Solver != ""
		}
		return found
	}
	return r.drive(r.model, s.Question(), refinement, func() error {
		if keep(refinement.Glimpse()) && r.report != nil { // worth showing meanwhile, but never the result
			r.report(r.outcome(false))
		}
		if keep(refinement.Answers()) && r.report != nil {
			r.report(r.outcome(false))
		}
		return r.giveWayToCounting(refinement, max(goal.Patience, quickCount))
	})
}

// giveWayToCounting limits a solver to the work that counting would take, or else to the least. A quick solver does not wait to learn that.
func (r *run) giveWayToCounting(refinement *general.Refinement, least int64) error {
	if r.known.counting == nil || r.known.Work+refinement.Foreseen() < least {
		return nil
	}
	work, err := r.known.counting()
	if work > 0 {
		refinement.Limit(max(work, least) - r.known.Work)
	}
	return err
}
