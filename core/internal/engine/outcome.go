package engine

import (
	"fmt"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// complaint is a warning, with a %s for the capitals that it is about.
type complaint string

const (
	noResult     complaint = "Time ran out before any result at %s."
	inaccurate   complaint = "Time ran out before the accuracy was reached at %s."
	noRuin       complaint = "No simulated path was ruined at %s, so there is no estimate. The interval shows what is known."
	fewPaths     complaint = "At %s a few paths carry the estimate, so it cannot be trusted. Its interval has been widened."
	refuted      complaint = "At %s the paths missed a way to ruin that is known to exist. Only its chance is shown, which is a lower bound."
	beyondPaths  complaint = "At %s part of the risk lies beyond what paths can follow. A bound on it is in the error, and more paths would not reduce that."
	beyondTables complaint = "At %s the accuracy is limited by that of a tabulated distribution, such as a compound total. The error allows for it."
	negligible   complaint = "At %s the probability is below 1e-280, and is shown as 0."
)

func unknown(capital float64, method string) Point {
	return Point{Capital: capital, Error: 0.5, Upper: 1, Method: method}
}

func atCapitals(capitals []float64) string {
	if len(capitals) == 1 {
		return fmt.Sprintf("capital %.6g", capitals[0])
	}
	return fmt.Sprintf("%d capitals from %.6g to %.6g", len(capitals), slices.Min(capitals), slices.Max(capitals))
}

// outcome takes the best point at each capital. Only the final one complains.
func (r *run) outcome(final bool) Outcome {
	o := Outcome{Warnings: append([]string{}, r.known.Warnings...), Progress: 1}
	points, complaints := r.bestPoints()
	byComplaint := map[complaint][]float64{}
	for _, capital := range r.stated.Capitals {
		point, found := points[capital]
		why := complaints[capital]
		if !found {
			point = unknown(capital, r.simulationMethod())
			why = noResult
		} else if r.inexact != nil && point.Error > 0 {
			point, why = r.withTables(point, why)
		} else if point.Upper == refine.Smallest {
			why = negligible
		}
		o.Points = append(o.Points, point)
		byComplaint[why] = append(byComplaint[why], capital)
	}
	if !final {
		if r.sequences == nil { // a solver cannot tell how many rounds it will need
			o.Progress = min(1, r.Seconds()/r.MaxSeconds)
		}
		for _, q := range r.sequences {
			o.Progress = min(o.Progress, max(q.progress(), r.Seconds()/r.MaxSeconds))
		}
		return o
	}
	delete(byComplaint, "")
	for why, capitals := range byComplaint {
		o.Warnings = append(o.Warnings, fmt.Sprintf(string(why), atCapitals(capitals)))
	}
	slices.Sort(o.Warnings[len(r.known.Warnings):])
	return o
}

// withTables adds the error of the laws that are tabulated.
func (r *run) withTables(p Point, why complaint) (Point, complaint) {
	miss := r.inexact(p.Probability)
	p.Error, p.Lower, p.Upper = min(p.Error+miss, 1), max(p.Lower-miss, 0), min(p.Upper+miss, 1)
	if p.Converged && miss > r.RelativeError*p.Probability/2 {
		p.Converged, why = false, beyondTables
	}
	return p, why
}

func (r *run) bestPoints() (map[float64]Point, map[float64]complaint) {
	points, complaints := map[float64]Point{}, map[float64]complaint{}
	for i, answer := range r.known.Answers {
		points[r.known.Capitals[i]] = r.solvedPoint(r.known.Capitals[i], answer)
	}
	for _, point := range r.known.Settled {
		points[point.Capital] = point
	}
	for _, q := range r.sequences {
		for i, capital := range q.plan.Capitals {
			point, why := q.point(i)
			// A solver that fell short may still beat a simulation that did too.
			if solved, tried := points[capital]; !tried || point.Converged || solved.Estimator == "" || point.Error < solved.Error {
				points[capital] = point
			}
			complaints[capital] = why
		}
	}
	return points, complaints
}
