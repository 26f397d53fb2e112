package engine

import (
	"fmt"
	"slices"
	"time"

	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve"
)

// Result is the ruin probability at each capital of a scenario, in the scenario's order.
type Result struct {
	Version  int      `json:"version"`
	Points   []Point  `json:"points"`
	Seed     int64    `json:"seed"`
	Seconds  float64  `json:"seconds"`
	Warnings []string `json:"warnings"`
	// Progress estimates the share of the work that is done.
	Progress float64 `json:"progress"`
}

// Point is the ruin probability at one capital.
type Point struct {
	Capital     float64 `json:"capital"`
	Probability float64 `json:"probability"`
	// Error is the standard error of a simulation, or a solver's bound on its absolute error.
	Error float64 `json:"error"`
	// Lower and Upper are a 95% interval.
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
	// Method is exact, rare-event or crude, and Estimator names the algorithm.
	Method    string `json:"method"`
	Estimator string `json:"estimator"`
	Paths     int64  `json:"paths"`
	// Converged is false where the accuracy was not reached, or cannot be trusted.
	Converged bool `json:"converged"`
}

// runner gathers the result of one run.
type runner struct {
	*session
	doc      document
	capitals []float64
	method   string // of simulation
	known    solved
	strands  []*strand
}

func (s *session) run(input []byte) *Result {
	parsed, _ := parse(input)
	r := &runner{session: s, doc: newDocument(input), capitals: parsed.Capitals, method: rareEvent}
	if s.options.method == crude {
		r.method = crude
	}
	r.known, _ = solveTask.ask(s, r.doc, s.options.method)
	if len(r.known.Open) > 0 {
		r.plan()
		r.simulate()
	}
	return r.result(true)
}

func (r *runner) plan() {
	plans, _ := planTask.ask(r.session, r.doc, planArgs{r.method, r.known.Open})
	for _, capital := range plans.Negligible {
		r.known.Points = append(r.known.Points, Point{Capital: capital, Error: solve.Smallest, Upper: solve.Smallest,
			Method: r.method, Estimator: "Chernoff bound", Converged: true})
	}
	for _, plan := range plans.Plans {
		r.strands = append(r.strands, newStrand(plan))
	}
}

func (r *runner) result(final bool) *Result {
	result := &Result{Version: scenario.Version, Seed: int64(r.options.seed), Seconds: time.Since(r.started).Seconds(),
		Warnings: append([]string{}, r.known.Warnings...), Progress: 1}
	points, complaints := map[float64]Point{}, map[float64]string{}
	for _, point := range r.known.Points {
		points[point.Capital] = point
	}
	for _, st := range r.strands {
		for i, capital := range st.plan.Capitals {
			point, complaint := st.point(i, r.options, r.method)
			// A solver that fell short may still beat a simulation that did too.
			if solved, tried := points[capital]; !tried || point.Converged || solved.Estimator == "" || point.Error < solved.Error {
				points[capital] = point
			}
			complaints[capital] = complaint
		}
		if !final {
			result.Progress = min(result.Progress, max(st.progress(r.options), result.Seconds/r.options.maxSeconds))
		}
	}
	byComplaint := map[string][]float64{}
	for _, capital := range r.capitals {
		point, found := points[capital]
		if !found {
			point, complaints[capital] = unknown(capital, r.method), "Time ran out before any result at %s."
		}
		if point.Upper == solve.Smallest {
			complaints[capital] = "At %s the probability is below 1e-280, and is shown as 0."
		}
		result.Points = append(result.Points, point)
		byComplaint[complaints[capital]] = append(byComplaint[complaints[capital]], capital)
	}
	for complaint, capitals := range byComplaint {
		if complaint != "" && final {
			result.Warnings = append(result.Warnings, fmt.Sprintf(complaint, atCapitals(capitals)))
		}
	}
	slices.Sort(result.Warnings[len(r.known.Warnings):])
	return result
}
