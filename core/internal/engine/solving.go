package engine

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/internal/simulate"
	"github.com/ruin-calculator/ruin/core/internal/solve"
	"github.com/ruin-calculator/ruin/core/internal/solve/general"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
	"github.com/ruin-calculator/ruin/core/internal/theory"
)

// findings is what is known without simulation, at the distinct capitals.
type findings struct {
	// Settled holds the points that a theorem gives, and Warnings the reasons.
	Settled  []Point
	Warnings []string
	// Capitals lists the others in rising order.
	Capitals []float64
	solved
	// counting is nil unless that may take a solver's place. It gives the work in which it would reach the accuracy, or 0 if
	// that is more than a solver may take.
	counting func() (int64, error)
	// fallBack says that simulation may take what the solvers leave.
	fallBack bool
}

// solved holds the solvers' best answers, which are nil if none was tried, and the work that they took.
type solved struct {
	Answers []refine.Answer
	Work    int64
}

func (f *findings) warn(text string) {
	if !slices.Contains(f.Warnings, text) {
		f.Warnings = append(f.Warnings, text)
	}
}

// solve leaves the capitals that still need simulation in r.open.
func (r *run) solve(built *scenario.Scenario) (err error) {
	simulating := r.Method == RareEvent || r.Method == Crude
	if simulating && !built.HasPaths() {
		return fault.Unsupported("method", "the equilibrium model gives no claim sizes to simulate. Use auto or exact.")
	}
	r.inexact = built.Inexactness()
	if err = r.known.addCertainties(built); err == nil && len(r.known.Capitals) > 0 && !simulating {
		err = r.trySolvers(built.At(r.known.Capitals))
	}
	if err != nil && (r.known.Answers == nil || !errors.Is(err, budget.ErrTimeUp)) {
		return err
	}
	short := r.short()
	switch {
	case len(short) == 0:
	case r.known.Answers == nil:
		r.open = short
	case r.known.fallBack && !r.Expired():
		r.open = short
		r.known.warn(fmt.Sprintf("The solver did not reach its accuracy at %s, so simulation was used there.", atCapitals(short)))
	default:
		r.known.warn(fmt.Sprintf("The solver did not reach its accuracy at %s.", atCapitals(short)))
	}
	return nil
}

// short lists the capitals that lack the accuracy. From one that is below the floor on, none needs it.
func (r *run) short() (capitals []float64) {
	for i, capital := range r.known.Capitals {
		switch {
		case r.known.Answers != nil && r.known.Answers[i].Below(r.Floor):
			return capitals
		case r.known.Answers == nil || !r.known.Answers[i].Within(r.RelativeError):
			capitals = append(capitals, capital)
		}
	}
	return capitals
}

// trySolvers leaves the answers nil where simulation is the only way, or the quicker.
func (r *run) trySolvers(s *scenario.Scenario) (err error) {
	f := &r.known
	if obstacle := solve.Obstacle(s); obstacle != "" {
		if r.Method == Auto && s.HasPaths() {
			return nil
		}
		return fault.Unsupported("method", "no exact solver covers this model, because %s.", obstacle)
	}
	f.fallBack = r.Method == Auto && simulate.Refusal(s) == nil
	if f.fallBack && !r.MayCount && hasSteppedTotals(s) { // one of many runs
		return nil
	}
	if f.fallBack && r.MayCount && !s.Infinite() && r.Paths == 0 && (slowToSolve(s) || general.Obstacle(s) == "") {
		f.counting = sync.OnceValues(func() (int64, error) { return countingTask.Ask(r.Session, r.model, solverArgs{s.Capitals, r.Options}) })
	}
	if f.counting != nil && slowToSolve(s) {
		if work, err := f.counting(); err != nil || (work > 0 && work < quickCount) {
			return err
		}
	}
	if !solve.HasDirect(s) {
		f.Answers = make([]refine.Answer, len(s.Capitals))
	} else if f.solved, err = directTask.Ask(r.Session, r.model, solverArgs{s.Capitals, r.Options}); err != nil {
		return err
	}
	if f.Answers[0].ReadOffTable && !s.Checked() { // paths would be drawn from the same table
		r.inexact, f.fallBack = nil, false
		return nil
	}
	if general.Obstacle(s) == "" && slices.ContainsFunc(f.Answers, func(a refine.Answer) bool { return !a.Within(r.RelativeError) }) {
		return r.refine(s)
	}
	return nil
}

type solverArgs struct {
	Capitals []float64
	Options
}

var directTask = schedule.Define[Source]("direct", func(l *Loaded, args solverArgs, clock *budget.Clock) (solved, error) {
	s := l.Scenario.At(args.Capitals)
	clock.Restart()
	answers, err := solve.Directly(s, args.goal(s), clock)
	return solved{answers, clock.Work()}, err
}).Resident()

// quickCount is less work than any solve that is slowToSolve.
const quickCount = workPerSecond / 4

// slowToSolve reports whether a copula gives the general solver many states, or a random rate gives checks many tables.
func slowToSolve(s *scenario.Scenario) bool {
	if s.Continuous == nil {
		return false
	}
	if s.Checked() {
		return s.Continuous.Arrivals.Mixing != nil
	}
	claims, gaps := s.Continuous.Dependence, s.Continuous.Arrivals.Dependence
	unbounded := func(d copulas.Sequence) bool { return !d.Independent() && !d.Copula.Facts().BoundedDensity }
	return unbounded(claims) || unbounded(gaps) || (!claims.Independent() && !s.Continuous.Arrivals.Poisson())
}

// hasSteppedTotals reports whether checks meet claims with both atoms and a density, as under a limit. Simulation is then the quicker way to 1%.
func hasSteppedTotals(s *scenario.Scenario) bool {
	return s.Checked() && s.Horizon > s.Continuous.CheckEvery && len(s.Continuous.Claims.Atoms) > 0 && s.Continuous.Claims.Continuous > 0
}

var countingTask = schedule.Define[Source]("counting", func(l *Loaded, args solverArgs, clock *budget.Clock) (int64, error) {
	simulator, err := l.Simulator(clock)
	if err != nil {
		return 0, err
	}
	work, err := simulator.CountingWork(args.Capitals, args.RelativeError)
	if !(work < mostAllowedSeconds*workPerSecond) {
		return 0, err
	}
	return 1 + int64(work), err
})

func (f *findings) addCertainties(s *scenario.Scenario) error {
	for _, capital := range slices.Compact(slices.Sorted(slices.Values(s.Capitals))) {
		certain, err := theory.Certain(s, capital)
		if err != nil {
			return err
		}
		if certain == nil {
			f.Capitals = append(f.Capitals, capital)
			continue
		}
		p := certain.Probability
		f.Settled = append(f.Settled, Point{Capital: capital, Probability: p, Lower: p, Upper: p, Method: Exact, Estimator: "theory", Converged: true})
		f.warn(certain.Reason)
	}
	return nil
}

func (o Options) solvedPoint(capital float64, a refine.Answer) Point {
	if a.Solver == "" {
		return Point{Capital: capital, Error: 1, Upper: 1, Method: Exact}
	}
	return Point{Capital: capital, Probability: a.Value, Error: a.Error, Lower: max(0, a.Value-a.Error),
		Upper: min(1, a.Value+a.Error), Method: Exact, Estimator: a.Solver, Converged: a.Within(o.RelativeError)}
}
