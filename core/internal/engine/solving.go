package engine

import (
	"fmt"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/internal/solve"
	"github.com/ruin-calculator/ruin/core/internal/theory"
)

// Before auto turns to simulation, a solver may use a share of maxSeconds. That is counted in work and not read
// from the clock, so that the choice is the same on every machine.
const (
	solverShare = 0.6
	// workPerSecond is about the pace of the wasm on the machine of docs/performance.md.
	workPerSecond  = 20_000_000
	mostSolverWork = 3 * workPerSecond
)

// findings is what is known without simulation, at the distinct capitals.
type findings struct {
	Points   []Point
	Warnings []string
	// Open lists the capitals that are left to simulation, in rising order.
	Open []float64
}

func (f *findings) warn(text string) {
	if !slices.Contains(f.Warnings, text) {
		f.Warnings = append(f.Warnings, text)
	}
}

func (r *run) solve() (err error) {
	r.known, err = solveTask.Ask(r.Session, r.doc, r.Options)
	return err
}

var solveTask = schedule.Define[Source]("solve", func(l *Loaded, options Options, clock *budget.Clock) (f findings, err error) {
	s := *l.Scenario
	simulating := options.Method == RareEvent || options.Method == Crude
	if simulating && !s.HasPaths() {
		return f, fault.Unsupported("method", "the equilibrium model gives no claim sizes to simulate. Use auto or exact.")
	}
	if s.Capitals, err = f.addCertainties(&s); err != nil || len(s.Capitals) == 0 {
		return f, err
	}
	fallBack := options.Method == Auto && s.HasPaths()
	switch obstacle := solve.Reach(&s); {
	case simulating || (obstacle != "" && fallBack):
		f.Open = s.Capitals
		return f, nil
	case obstacle != "":
		return f, fault.Unsupported("method", "no exact solver covers this model, because %s.", obstacle)
	}
	allowance := int64(0)
	if fallBack {
		allowance = 1 + int64(min(solverShare*options.MaxSeconds*workPerSecond, mostSolverWork))
	}
	answers, err := solve.Solve(&s, allowance, clock)
	f.addAnswers(s.Capitals, answers, fallBack)
	return f, err
})

// addCertainties returns the distinct capitals that theory leaves open, in rising order.
func (f *findings) addCertainties(s *scenario.Scenario) (open []float64, err error) {
	for _, capital := range slices.Compact(slices.Sorted(slices.Values(s.Capitals))) {
		certain, err := theory.Certain(s, capital)
		if err != nil {
			return nil, err
		}
		if certain == nil {
			open = append(open, capital)
			continue
		}
		p := certain.Probability
		f.Points = append(f.Points, Point{Capital: capital, Probability: p, Lower: p, Upper: p, Method: Exact, Estimator: "theory", Converged: true})
		f.warn(certain.Reason)
	}
	return open, nil
}

func (f *findings) addAnswers(capitals []float64, answers []solve.Answer, fallBack bool) {
	var short []float64
	for i, a := range answers {
		point := unknown(capitals[i], Exact)
		if a.Solver != "" {
			point = Point{Capital: capitals[i], Probability: a.Value, Error: a.Error, Lower: max(0, a.Value-a.Error),
				Upper: min(1, a.Value+a.Error), Method: Exact, Estimator: a.Solver, Converged: a.Accurate}
		}
		f.Points = append(f.Points, point)
		if !a.Accurate {
			short = append(short, capitals[i])
		}
	}
	if len(short) > 0 && fallBack {
		f.Open = short
		f.warn(fmt.Sprintf("The solver did not reach its accuracy in time at %s, so simulation was used there.", atCapitals(short)))
	} else if len(short) > 0 {
		f.warn(fmt.Sprintf("The solver did not reach its accuracy at %s.", atCapitals(short)))
	}
}
