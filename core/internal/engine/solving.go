package engine

import (
	"errors"
	"fmt"
	"slices"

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
	// Capitals lists the others in rising order, with the solvers' best Answers. Those are nil if no solver was tried.
	Capitals []float64
	Answers  []refine.Answer
	// Refine says that the general solver may do better, and Work is what has been spent.
	Refine bool
	Work   int64
	// Counting, unless 0, is the work in which counting would reach the accuracy. It is 0 unless that is less than a solver may take.
	Counting int64
	// Inexact says that a law is tabulated, which adds to every error.
	Inexact bool
	// FallBack says that simulation may take what the solvers leave.
	FallBack bool
}

func (f *findings) warn(text string) {
	if !slices.Contains(f.Warnings, text) {
		f.Warnings = append(f.Warnings, text)
	}
}

// solve leaves the capitals that still need simulation in r.open.
func (r *run) solve() (err error) {
	if r.known, err = directTask.Ask(r.Session, r.doc, r.Options); err != nil {
		return err
	}
	if r.known.Inexact {
		built, err := r.Build(r.stated)
		if err != nil {
			return err
		}
		r.inexact = built.Inexactness()
	}
	if r.known.Refine {
		if err = r.refine(); err != nil && !errors.Is(err, budget.ErrTimeUp) {
			return err
		}
	}
	short := r.short()
	switch {
	case len(short) == 0:
	case r.known.Answers == nil:
		r.open = short
	case r.known.FallBack && !r.Expired():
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

var directTask = schedule.Define[Source]("direct", func(l *Loaded, options Options, clock *budget.Clock) (f findings, err error) {
	s := *l.Scenario
	f.Inexact = s.Inexactness() != nil
	simulating := options.Method == RareEvent || options.Method == Crude
	if simulating && !s.HasPaths() {
		return f, fault.Unsupported("method", "the equilibrium model gives no claim sizes to simulate. Use auto or exact.")
	}
	if err = f.addCertainties(&s); err != nil || len(f.Capitals) == 0 || simulating {
		return f, err
	}
	s.Capitals = f.Capitals
	if obstacle := solve.Obstacle(&s); obstacle != "" {
		if options.Method == Auto && s.HasPaths() {
			return f, nil
		}
		return f, fault.Unsupported("method", "no exact solver covers this model, because %s.", obstacle)
	}
	f.FallBack = options.Method == Auto && s.HasPaths() && simulate.Refusal(&s) == nil
	if f.FallBack && !options.MayCount && hasSteppedTotals(&s) { // one of many runs
		return f, nil
	}
	if f.FallBack && options.MayCount {
		if f.Counting, err = countingWork(l, f.Capitals, options, clock); err != nil || (f.Counting > 0 && f.Counting < quickCount && slowToSolve(&s)) {
			return f, err
		}
	}
	f.Answers, err = solve.Directly(&s, options.goal(&s), clock)
	f.Work = clock.Work()
	if f.Answers[0].ReadOffTable && !s.Checked() { // paths would be drawn from the same table
		f.Inexact, f.FallBack = false, false
		return f, err
	}
	f.Refine = general.Obstacle(&s) == "" && slices.ContainsFunc(f.Answers, func(a refine.Answer) bool { return !a.Within(options.RelativeError) })
	return f, err
})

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

func countingWork(l *Loaded, capitals []float64, options Options, clock *budget.Clock) (int64, error) {
	if l.Scenario.Infinite() || options.Paths > 0 {
		return 0, nil
	}
	simulator, err := l.Simulator(clock)
	if err != nil {
		return 0, err
	}
	work, err := simulator.CountingWork(capitals, options.RelativeError)
	if !(work < mostAllowedSeconds*workPerSecond) {
		return 0, err
	}
	return 1 + int64(work), err
}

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
		return Point{Capital: capital, Error: 1, Upper: 1, Method: Exact} // a solver's error is a bound
	}
	return Point{Capital: capital, Probability: a.Value, Error: a.Error, Lower: max(0, a.Value-a.Error),
		Upper: min(1, a.Value+a.Error), Method: Exact, Estimator: a.Solver, Converged: a.Within(o.RelativeError)}
}
