package engine

import (
	"fmt"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/simulate"
	"github.com/ruin-calculator/ruin/core/internal/solve"
	"github.com/ruin-calculator/ruin/core/internal/theory"
)

// solverWork is what a solver may use before auto turns to simulation: a few seconds in a browser.
const solverWork = 60_000_000

// solved is what is known without simulation, at the distinct capitals in rising order.
type solved struct {
	Points   []Point
	Warnings []string
	// Open lists the capitals that are left to simulation.
	Open []float64
}

func (s *solved) warn(text string) {
	if !slices.Contains(s.Warnings, text) {
		s.Warnings = append(s.Warnings, text)
	}
}

func unknown(capital float64, method string) Point {
	return Point{Capital: capital, Error: 0.5, Upper: 1, Method: method}
}

var solveTask = define("solve", func(l *loaded, method string) (result solved) {
	s := *l.scenario()
	simulable := s.Continuous != nil || s.Discrete != nil
	if !simulable && (method == rareEvent || method == crude) {
		panic(fault.Unsupported("method", "the equilibrium model gives no claim sizes to simulate. Use auto or exact."))
	}
	capitals := slices.Compact(slices.Sorted(slices.Values(s.Capitals)))
	s.Capitals = nil
	for _, capital := range capitals {
		certain, err := theory.Certain(&s, capital)
		if err != nil {
			panic(err)
		}
		if certain != nil {
			p, reason := certain.Probability, certain.Reason
			result.Points = append(result.Points, Point{Capital: capital, Probability: p, Lower: p, Upper: p, Method: exact, Estimator: "theory", Converged: true})
			result.warn(reason)
		} else {
			s.Capitals = append(s.Capitals, capital)
		}
	}
	if len(s.Capitals) == 0 {
		return result
	}
	fallBack := method == auto && simulable
	obstacle := solve.Reach(&s)
	if method == rareEvent || method == crude || (obstacle != "" && fallBack) {
		result.Open = s.Capitals
		return result
	}
	if obstacle != "" {
		panic(fault.Unsupported("method", "no exact solver covers this model, because %s.", obstacle))
	}
	allowance, clock := int64(0), l.clock
	if fallBack {
		allowance, clock = solverWork, l.clock.Share(0.6)
	}
	var short []float64
	for i, a := range solve.Solve(&s, allowance, clock) {
		point := unknown(s.Capitals[i], exact)
		if a.Solver != "" {
			point = Point{Capital: s.Capitals[i], Probability: a.Value, Error: a.Error, Lower: max(0, a.Value-a.Error),
				Upper: min(1, a.Value+a.Error), Method: exact, Estimator: a.Solver, Converged: a.Accurate}
		}
		if result.Points = append(result.Points, point); !a.Accurate {
			short = append(short, s.Capitals[i])
		}
	}
	if len(short) > 0 && fallBack {
		result.Open = short
		result.warn(fmt.Sprintf("The solver did not reach its accuracy in time at %s, so simulation was used there.", atCapitals(short)))
	} else if len(short) > 0 {
		result.warn(fmt.Sprintf("The solver did not reach its accuracy at %s.", atCapitals(short)))
	}
	return result
})

type planArgs struct {
	Method   string
	Capitals []float64
}

type planned struct {
	Plans []simulate.Plan
	// Negligible lists the capitals whose probability is too small for float64.
	Negligible []float64
}

var planTask = define("plan", func(l *loaded, args planArgs) (result planned) {
	l.simulator = nil // pilots count work, which must not depend on the tables of an earlier task
	simulator := l.simulate()
	if args.Method == crude {
		return planned{Plans: []simulate.Plan{simulator.Crude(args.Capitals)}}
	}
	capitals := args.Capitals
	for len(capitals) > 0 && theory.Negligible(l.scenario(), capitals[len(capitals)-1], l.clock) {
		capitals = capitals[:len(capitals)-1]
	}
	if result.Negligible = args.Capitals[len(capitals):]; len(capitals) > 0 {
		result.Plans = simulator.RareEvent(capitals)
	}
	return result
})

var batchTask = define("batch", func(l *loaded, batch simulate.Batch) []simulate.Tally { return l.simulate().Run(batch) })

func atCapitals(capitals []float64) string {
	if len(capitals) == 1 {
		return fmt.Sprintf("capital %.6g", capitals[0])
	}
	return fmt.Sprintf("%d capitals from %.6g to %.6g", len(capitals), slices.Min(capitals), slices.Max(capitals))
}
