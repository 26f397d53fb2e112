package general

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/elements"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// The rounds are laid out from the model and a range of capitals. The usual range follows from the model alone, so all that
// is asked within it is read off the same solutions. Capitals far in the tail get a range of their own.

// capitalRange holds the capitals up to a limit, as far as ψ is above a depth.
type capitalRange struct {
	limit, depth float64
	usual        bool
	// capitals, unless nil, are the only ones that it is for.
	capitals []float64
}

const (
	// The usual range reaches these probabilities. A heavy tail takes few elements for each decade.
	lightDepth, heavyDepth = 1e-6, 1e-8
	// Its limit is this many times the rough capital for that, and at most this many times the one for a common probability.
	limitMargin, widestRange, commonProbability = 3, 1e4, 0.01
	// lowestDepth keeps the mesh from following a light tail for ever.
	lowestDepth = 1e-40

	firstTerms = 4
	firstSteps = 2
	// firstLeast is what the first round prepares for, outside the usual range.
	firstLeast = 1e-3
)

func usualRange(s *scenario.Scenario) capitalRange {
	depth := lightDepth
	if s.Continuous.Claims.Tail.Heavy() {
		depth = heavyDepth
	}
	limit := min(limitMargin*s.RoughCapital(depth), widestRange*max(s.RoughCapital(commonProbability), s.Continuous.Claims.Typical()))
	return capitalRange{limit: min(limit, fields.Largest), depth: depth, usual: true}
}

// ownRange is for capitals outside the usual one. Where a floor ends it anyway, it is rounded far up, so that a search stays within one.
func ownRange(s *scenario.Scenario, goal refine.Goal) capitalRange {
	const ratio = 16
	largest, depth := slices.Max(s.Capitals), max(goal.Floor, lowestDepth)
	if goal.Floor == 0 || goal.Once || largest == 0 {
		return capitalRange{limit: largest, depth: depth, capitals: s.Capitals}
	}
	return capitalRange{limit: math.Pow(ratio, math.Ceil(math.Log(largest)/math.Log(ratio))), depth: depth}
}

func (c capitalRange) firstRound(s *scenario.Scenario) *Round {
	first := &Round{Capital: c.limit, Steps: firstSteps, Least: firstLeast}
	if c.usual {
		first.Capital, first.Least = min(c.limit, s.RoughCapital(c.depth)), c.depth
	}
	first.Space = elements.Space{Edges: startingMesh(s, first.Capital, c), Terms: firstTerms}
	return first
}

// watched lists the places by which the next round is laid out: the edges within the range, and its end. It also returns
// the capital at which the range ends, and ψ there. A solution that turns into noise has reached the depth for all that is known.
func (c capitalRange) watched(solved *Solution) (places []place, end, least float64) {
	const noisyRise, halvings = 1.5, 6
	if c.capitals != nil {
		return c.watchedCapitals(solved)
	}
	least = 1
	holds := func(capital float64) bool {
		value := solved.value(solved.atHorizon(capital))
		if !(value >= c.depth && value <= noisyRise*least) {
			return false
		}
		end, least = capital, min(least, value)
		return true
	}
	for _, edge := range solved.Edges {
		if edge = min(edge, c.limit); !holds(edge) {
			for range halvings {
				if middle := (end + edge) / 2; !holds(middle) {
					edge = middle
				}
			}
			return append(places, solved.atHorizon(end)), edge, c.depth
		}
		if places = append(places, solved.atHorizon(edge)); edge == c.limit {
			break
		}
	}
	return places, end, least
}

// watchedCapitals ends at the first of the range's own capitals from which ψ is below the depth.
func (c capitalRange) watchedCapitals(solved *Solution) (places []place, end, least float64) {
	least = 1
	for _, capital := range slices.Sorted(slices.Values(c.capitals)) {
		value := solved.value(solved.atHorizon(capital))
		if value > c.depth {
			places = append(places, solved.atHorizon(capital))
		}
		if least > c.depth || math.Abs(value) > c.depth {
			end = capital
		}
		least = min(least, max(math.Abs(value), c.depth))
	}
	return places, end, least
}

// after fits the mesh, the steps and the top to a solution, and reports whether that was far from what it needs.
func (c capitalRange) after(s *scenario.Scenario, solved *Solution, fitted Fitted, omitted float64) (next Round, rough bool) {
	next = solved.Round
	var watched []place
	watched, next.Capital, next.Least = c.watched(solved)
	truncated := slices.ContainsFunc(watched, func(at place) bool {
		value, _, truncation := solved.read(at)
		return truncation-omitted > next.tolerance()*max(value, c.depth)
	})
	parts := neededParts(s, solved, next, watched)
	next.Edges = solved.Remesh(parts, fixedEdges(s, solved.Top(), c.capitals))
	if truncated && s.Infinite() && next.Top() < highestTop {
		next.Edges = append(next.Edges, next.Top()*farRatio, next.Top()*farRatio*farRatio)
	}
	if next.Level == 0 { // what an earlier exploration asked for may have been noise
		next.Steps = max(firstSteps, next.Steps/2)
	}
	next.Steps = max(next.Steps, neededSteps(s, solved, watched))
	next.Fitted = fitted
	blind := next.Least < solved.Least/blindRatio && followsTails(s.Continuous)
	if rough = slices.Max(parts) > unresolvedParts || next.Steps > 2*solved.Steps || blind; rough && next.Level == 0 {
		next.Fitted = solved.Fitted
	}
	return next, rough
}

// followsTails reports whether the tail of a mixed rate or of a copula is followed only as far as the least probability needs.
func followsTails(m *scenario.Continuous) bool {
	return m.Arrivals.Mixing != nil || unboundedDensity(m.Dependence) || unboundedDensity(m.Arrivals.Dependence)
}

func unboundedDensity(d copulas.Sequence) bool {
	return !d.Independent() && !d.Copula.Facts().BoundedDensity
}

// blindRatio is how far below what a round prepared for its result may lie.
const blindRatio = 100

// folds is how far ψ may fall across an element of the next round. Once the polynomials are at their most, it shrinks.
func (r Round) folds() float64 {
	return 3 * math.Pow(0.93, float64(r.Level)) * math.Pow(0.8, float64(max(0, r.Level+firstTerms+1-elements.MaxTerms)))
}

func (r Round) finer() Round {
	r.Level++
	r.Terms = min(r.Terms+1, elements.MaxTerms)
	r.Steps += (r.Steps + 2) / 3
	return r
}

// foldsPerStep is how far ψ may grow in a step of the first level. Each later one adds a third to the steps.
const foldsPerStep = 2.5

func neededSteps(s *scenario.Scenario, solved *Solution, watched []place) (steps int) {
	m := s.Continuous
	for _, at := range watched {
		value, folds := solved.value(at), 0.0
		if at.capital == 0 {
			continue
		}
		if m.Arrivals.Seasonal() { // a busy season carries ψ's slope up to the capital
			folds = min(m.Arrivals.Lead()*m.ExpectedClaims(), at.capital) * min(solved.slope(at), mostFolds/at.capital)
			folds = max(folds, min(math.Abs(solved.growth(at))/value*min(s.Horizon, m.Arrivals.Period()), mostParts*foldsPerStep*float64(solved.Steps)))
		} else if !s.Infinite() {
			before := value - solved.growth(at)*s.Horizon/float64(solved.Steps)
			folds = float64(solved.Steps) * min(math.Log(value/max(before, 0)), mostParts*foldsPerStep)
		}
		steps = max(steps, int(numerics.Clamp(folds/foldsPerStep, 0, mostSteps)))
	}
	return steps
}
