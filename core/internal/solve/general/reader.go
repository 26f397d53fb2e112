package general

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

const (
	solverName = "finite elements"
	// roundingPerClaim is the share of the paths that rounding may gain or lose with each claim.
	roundingPerClaim = 1e-15
)

// reader turns the solutions into answers at the places that were asked for.
type reader struct {
	asked *scenario.Scenario
	// places lists the capitals at the scenario's horizon, and then at each earlier one.
	places []place
	// floor, unless 0, is a probability below which no accuracy is wanted.
	floor float64
	// solutions holds the last of each level.
	solutions []*Solution
	sequence  refine.Sequence
	ripple    *ripple
}

func newReader(s *scenario.Scenario, floor float64, earlier []float64) reader {
	r := reader{asked: s, floor: floor}
	for _, horizon := range append([]float64{s.Horizon}, earlier...) {
		for _, capital := range s.Capitals {
			r.places = append(r.places, place{capital, horizon})
		}
	}
	r.sequence = refine.Sequence{Solver: solverName, Target: refine.FourDigits, Answers: make([]refine.Answer, len(r.places))}
	return r
}

func (r *reader) add(solved *Solution) {
	if r.solutions = append(r.solutions, solved); len(r.solutions) > 1 {
		if r.ripple == nil {
			r.ripple = newRipple(r.asked.Continuous)
		}
		r.ripple.follow(solved, r.places)
	}
	r.sequence.Add(func(i int) refine.Reading { return r.reading(solved, r.places[i]) })
}

func (r *reader) reading(solved *Solution, at place) refine.Reading {
	m := r.asked.Continuous
	value, _, truncation := solved.read(at)
	if at.capital >= solved.Top() || value <= lowestDepth {
		value = math.NaN()
	}
	reading := refine.Reading{Value: value, Class: refine.Smooth}
	if r.ripple == nil || math.IsNaN(value) {
		return reading
	}
	reading.Class = r.smoothness(solved, at)
	// On an edge a smooth ψ converges much faster than around it.
	if isSmooth := reading.Class == refine.Smooth && !r.ripple.sharp; !isSmooth || !slices.Contains(solved.Edges, at.capital) {
		reading.Nearby = r.changeNear(solved, at)
	}
	claims := m.Arrivals.Rate * min(at.horizon, lingering(m, at.capital))
	reading.Unseen = refine.Unseen{Truncation: truncation, Ripple: r.ripple.size(at), Rounding: roundingPerClaim * claims * value}
	return reading
}

func (r *reader) changeNear(solved *Solution, at place) float64 {
	along := func(s *Solution) func(float64) float64 {
		return func(capital float64) float64 { return s.value(place{capital, at.horizon}) }
	}
	spacing := solved.Width(solved.Find(at.capital)) / float64(solved.Terms)
	return refine.ChangeNear(at.capital, spacing, along(r.solutions[len(r.solutions)-2]), along(solved))
}

func (r *reader) smoothness(solved *Solution, at place) refine.Smoothness {
	const mostlySmooth = 0.8 // of the claims
	switch m, kinked := r.asked.Continuous, r.ripple.kinked(at); {
	// An unbounded copula between gaps gets few polynomials for all of its range, which is as bad as a kink.
	case solved.inFirstStep(at), fitsCorners(m, at.horizon), unboundedDensity(m.Arrivals.Dependence), kinked && m.Claims.Continuous <= mostlySmooth:
		return refine.Kinked
	case kinked, at.horizon < solved.horizon: // each level has an earlier horizon at another place in its time step
		return refine.FaintlyKinked
	}
	return refine.Smooth
}

// fitsCorners reports whether phases stand for a law with a notable atom, or for gaps whose density jumps within a few of them
// from the horizon, or polynomials for a chain of claims whose copula has an edge.
func fitsCorners(m *scenario.Continuous, horizon float64) bool {
	const notable, sharpSums = 0.02, 4
	atom := func(law *laws.Law) bool { return law != nil && law.HeaviestAtom() > notable }
	edge := func(law *laws.Law) bool {
		return law != nil && slices.ContainsFunc(law.Kinks(), func(at float64) bool { return horizon < sharpSums*at })
	}
	sharp := m.Dependence.Chain && m.Dependence.Copula.Facts().SharpEdge
	return sharp || atom(m.Premium.Size) || atom(m.Arrivals.Gap) || atom(m.Arrivals.FirstGap) || edge(m.Arrivals.Gap) || edge(m.Arrivals.FirstGap)
}

// below reports whether the last two solutions put ψ below a level, at the place or at the end of their range before it.
func (r *reader) below(at place, level float64) bool {
	if r.sequence.Tentative() {
		return false
	}
	return !slices.ContainsFunc(r.solutions[len(r.solutions)-2:], func(solved *Solution) bool {
		under := func(capital float64) bool {
			return capital < solved.Top() && math.Abs(solved.value(place{capital, at.horizon})) < level
		}
		return !under(at.capital) && !under(min(at.capital, solved.Capital))
	})
}

// Answers lists the best so far: at each capital, and then the same for each earlier horizon.
func (r *reader) Answers() []refine.Answer {
	answers := make([]refine.Answer, len(r.places))
	for i, at := range r.places {
		if answers[i] = r.sequence.Answers[i].Tidied(); r.below(at, r.floor) { // an estimate and no proof, for a caller that only has to know that much
			answers[i] = refine.Answer{Error: r.floor, Solver: solverName, Accurate: true}
		}
	}
	return answers
}

// Earlier horizons may ask for as many solutions as the scenario's own answer usually takes, since those are kept already.
const solutionsForEarlier = 4

// settled reports whether no answer needs another round.
func (r *reader) settled(relativeError float64, impatient bool) bool {
	if r.sequence.Tentative() {
		return false
	}
	answers := r.Answers()
	if len(r.solutions) >= solutionsForEarlier || r.solutions[len(r.solutions)-1].Stages == nil {
		answers = answers[:len(r.asked.Capitals)]
	}
	for i, answer := range answers {
		enough := answer.Within(relativeError) || r.below(r.places[i], leastInsisted)
		if !answer.Accurate && !r.below(r.places[i], lowestDepth) && (!impatient || !enough) {
			return false
		}
	}
	return true
}

// Glimpse lists the first solution's values while it is the only one, if it seemed fine enough. Their error is not known.
func (r *reader) Glimpse() (answers []refine.Answer) {
	if len(r.solutions) != 1 {
		return nil
	}
	solved := r.solutions[0]
	for _, at := range r.places {
		value := solved.value(at)
		if !(value > lowestDepth && value < 1) || neededSteps(r.asked, solved, []place{at}) > solved.Steps {
			return nil
		}
		answers = append(answers, refine.Answer{Value: value, Error: 1, Solver: solverName})
	}
	return answers
}
