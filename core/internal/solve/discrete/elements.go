package discrete

import (
	"cmp"
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/kept"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/lundberg"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/elements"
	"github.com/ruin-calculator/ruin/core/internal/solve/latent"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// HasElements holds for every discrete model but an endless walk with no end in reach.
func HasElements(s *scenario.Scenario) bool {
	m := s.Discrete
	return (s.Continuous == nil || endOfWalk(s) > 0) && (m.Stages == nil || !m.Loss.Listed())
}

// endOfWalk is the reserve from which Lundberg's bound makes an endless walk's ruin negligible. It is 0 where that
// is not known, or where ψ has steps.
func endOfWalk(s *scenario.Scenario) float64 {
	const folds = 30
	if s.Continuous == nil || len(s.Discrete.Loss.AtomsIn(s.Discrete.Loss.Low, math.Inf(1))) > 0 {
		return 0
	}
	if r := lundberg.Of(s, nil).Value; r > 0 {
		return s.Reach() + folds/r
	}
	return 0
}

const (
	firstTerms   = 4
	mostLevels   = 9
	mostRounds   = 18
	mostUnknowns = 1600
	mostParts    = 4
	// Steps that no mesh follows leave a relative error. In the study it stayed below this share of the heaviest outcome.
	errorPerStep, leastStepError = 6e-4, 3e-5
	// A kink counts as much as a step of this height, and lower steps are not followed.
	kinkWeight = 0.02
	// leastSolved is the least probability that the mesh is refined for.
	leastSolved = 1e-20
	// The mesh is refined for at least this, so that all usual capitals share its solutions.
	usualLeast = 1e-5
)

type elementSolution struct {
	psi []float64
	// truncation is the absolute error from the ends of the axis.
	truncation float64
}

// Elements solves by finite elements, which take what the grid does not: steps and kinks in ψ, an end to its
// support, and an infinite horizon that iteration would approach too slowly.
func Elements(s *scenario.Scenario, goal refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	m := s.Discrete
	refined, class, ofSteps := refine.Sequence{Solver: "finite elements", Target: refine.FourDigits, Answers: answers}, refine.Smooth, 0.0
	if len(m.Loss.Atoms) > 0 {
		class = refine.Kinked
	}
	if len(m.Loss.Atoms) > 0 && len(m.Discount.Atoms) > 0 { // ψ has steps
		ofSteps = max(leastStepError, errorPerStep*m.Loss.HeaviestAtom()*m.Discount.HeaviestAtom())
	}
	a, fixed := startingAxis(s)
	starts, periods := headStarts(s, clock)
	least, level := usualLeast, 0
	for round := 0; round < mostRounds && level < mostLevels && a.Size() <= mostUnknowns; round++ {
		depth := 3 + 1.5*float64(level) - math.Log(least)
		solved := kept.Result(s.Kept.Part(refined.Solver, a, periods, level, depth), clock, func() (elementSolution, int) {
			psi, doubt := a.solve(s, periods, latent.Resolution{Level: level, Lower: depth / 2, Upper: depth}, clock)
			return elementSolution{psi, doubt}, 2 * len(psi)
		})
		psi := solved.psi
		from := func(i int, capital float64) float64 {
			return starts[i].expect(func(reserve float64) float64 { return a.at(psi, reserve+(capital-s.Capitals[i])) })
		}
		values := make([]float64, len(starts))
		least = usualLeast
		for i, capital := range s.Capitals {
			values[i] = from(i, capital)
			if wanted := max(math.Abs(values[i]), leastSolved, goal.Floor); wanted < least {
				least = math.Pow(10, math.Floor(math.Log10(wanted)))
			}
			if values[i] < leastSolved {
				values[i] = math.NaN()
			}
		}
		parts := a.neededParts(psi, least, level)
		a.spreadToTheLoss(parts, m)
		if level > 0 || slices.Max(parts) <= 2 || round >= mostRounds/2 {
			onSteps := a.onSteps(s.Discrete, psi, starts)
			if refined.Add(func(i int) refine.Reading {
				capital := s.Capitals[i]
				ripple := ofSteps*values[i] + onSteps[i] + rippleError(m, capital, a.followedWavelength(capital-m.Loss.Low), func(x float64) float64 { return from(i, x) })
				return refine.Reading{Value: values[i], Class: class, Unseen: refine.Unseen{Truncation: solved.truncation, Ripple: ripple}}
			}) || refined.Meets(goal, clock.Work()) {
				return
			}
			level++
			a.Terms = min(a.Terms+1, elements.MaxTerms)
		}
		a.Edges = a.Remesh(parts, fixed)
		for k := 0; k < 4 && solved.truncation/least > refine.FourDigits/10 && a.Top() < 1e140; k++ {
			a.Edges = append(a.Edges, 4*a.Top())
		}
	}
}

// onSteps is the error from the heaviest reserve of each start, for two lists of values. That may lie on a step of ψ,
// which is at most the fall across the elements about it, and about one outcome's share of that.
func (a axis) onSteps(m *scenario.Discrete, psi []float64, starts []spread) []float64 {
	errors := make([]float64, len(starts))
	if !m.Loss.Listed() || !m.Discount.Listed() {
		for k, start := range starts {
			errors[k] = a.onFaintSteps(m, psi, start.reserves[0].At)
		}
		return errors
	}
	for k, start := range starts {
		for _, reserve := range start.reserves {
			i, below := a.Find(reserve.At+a.depth), 1.0
			if i > 0 {
				below = psi[(i-1)*a.Terms]
			}
			errors[k] = max(errors[k], reserve.Mass*math.Abs(below-psi[min(i+1, a.Count()-1)*a.Terms]))
		}
		errors[k] *= m.Loss.HeaviestAtom() * m.Discount.HeaviestAtom()
	}
	return errors
}

// onFaintSteps is the error from a far atom of the loss that is too faint for corners to follow. Under a discount factor
// with atoms it is still a whole staircase of ψ, which every mesh smooths alike. That is off by up to half a step.
func (a axis) onFaintSteps(m *scenario.Discrete, psi []float64, capital float64) (sum float64) {
	const far, periodsToBlur = 8, 4
	sharp := 0.0
	for _, factor := range m.Discount.Atoms {
		sharp = max(sharp, math.Pow(factor.Mass, periodsToBlur)*numerics.Indicator(factor.At != 1))
	}
	for _, atom := range m.Loss.AtomsIn(m.Loss.Low+far*m.Loss.Scale(), math.Inf(1)) {
		if atom.Mass < kinkWeight && atom.Mass > m.Loss.Survival(atom.At) {
			sum += sharp * atom.Mass * math.Abs(a.at(psi, capital-atom.At)) / 2
		}
	}
	return sum
}

// solve returns ψ for so many periods, and an absolute error from the ends of the axis.
func (a axis) solve(s *scenario.Scenario, periods float64, r latent.Resolution, clock *budget.Clock) (psi []float64, doubt float64) {
	steps := map[*scenario.Discrete]period{}
	for _, stage := range s.Discrete.Distinct() {
		clock.Reserve((len(steps) + 1) * a.Size() * a.Size())
		steps[stage] = newPeriod(stage, a, r, clock)
	}
	if s.Infinite() {
		psi = steps[s.Discrete].fixedPoint(clock)
	} else {
		psi = a.Constant(0)
		for i := 0; a.Edges[i+1] <= a.depth; i++ {
			psi[i*a.Terms] = 1
		}
		if s.Discrete.Stages == nil {
			psi = steps[s.Discrete].apply(psi, int(periods), clock)
		}
		for _, stage := range slices.Backward(s.Discrete.Stages) {
			psi = steps[stage].apply(psi, 1, clock)
		}
	}
	if a.Top()-a.depth >= largestDeficit(s) {
		return psi, 0
	}
	atTop, doubt := a.PastTheTop(psi)
	if s.Infinite() {
		return psi, atTop + doubt
	}
	return psi, math.Abs(a.At(psi, a.Top()/4))
}

// largestDeficit is the capital from which ruin is impossible.
func largestDeficit(s *scenario.Scenario) float64 {
	if largest := s.Discrete.Loss.High * s.Discrete.LargestAnnuity(s.Horizon); numerics.Finite(largest) && s.Discrete.Stages == nil {
		return largest
	}
	return math.Inf(1)
}

func (a axis) neededParts(psi []float64, least float64, level int) []float64 {
	const resolvedShare = 0.01
	folds, parts, unresolved := 2.6*math.Pow(0.85, float64(level)), make([]float64, a.Count()), 0
	for i := range parts {
		parts[i] = 1
		if unresolved <= 6 && a.Width(i) > 1e-7*math.Abs(a.Edges[i+1]-a.depth) {
			parts[i] = numerics.Clamp(a.Folds(psi, i, resolvedShare*least)/folds, 1, mostParts)
		}
		if mean := math.Abs(psi[i*a.Terms]); mean > resolvedShare*least {
			parts[i] = max(parts[i], a.LeastParts())
		} else if parts[i] > 2 {
			unresolved++
		}
	}
	return parts
}

// spreadToTheLoss asks as much of the reserves that a period passes between its two steps. They lie higher by the
// least loss, where ψ itself may be too small to ask for anything.
func (a axis) spreadToTheLoss(parts []float64, m *scenario.Discrete) {
	asked, discount := slices.Clone(parts), m.Discount.Quantile(math.Ln2)
	for j, count := range asked {
		from, to := (a.Edges[j]-a.depth)/discount-m.Loss.Low+a.depth, (a.Edges[j+1]-a.depth)/discount-m.Loss.Low+a.depth
		for i := a.Find(from); count > 1 && i < a.Count() && a.Edges[i] < to; i++ {
			if asked[i] == 1 {
				parts[i] = max(parts[i], numerics.Clamp(a.Width(i)*count/(to-from), a.LeastParts(), mostParts))
			}
		}
	}
}

// startingAxis grows geometrically from reserve 0 in both directions, and returns the edges that every mesh keeps.
func startingAxis(s *scenario.Scenario) (a axis, fixed []float64) {
	const far = 1e4
	const sharpEnds = elements.MaxTerms // periods, after which ψ meets 0 more smoothly than the polynomials can tell
	m := s.Discrete
	unit := cmp.Or(m.Loss.Scale(), math.Abs(m.Loss.Low))
	near := 2 * (s.Reach() + unit + math.Abs(m.Loss.Low))
	top := min(far*near+m.Loss.Quantile(min(m.Loss.Hazard(near)+12, 100)), 1e140)
	if end := largestDeficit(s); end < top { // what lies between the two steps of a period reaches further
		top = end + m.Loss.High - m.Loss.Low
	}
	if end := endOfWalk(s); end > 0 {
		near, top = end-m.Loss.Low, 2*(end-m.Loss.Low)
	}
	if m.Terminal && m.Loss.Low < 0 {
		if a.depth = -m.Loss.Low * m.LargestAnnuity(s.Horizon); !(a.depth < far*far*near) {
			a.depth = far * far * near
		}
	}
	fixed = append(corners(s), 0, largestDeficit(s))
	for n := 1.0; n < min(s.Horizon, sharpEnds) && numerics.Finite(m.Loss.High); n++ { // where each period's support ends
		end := m.Loss.High * m.LargestAnnuity(n)
		fixed = append(fixed, end, end+m.Loss.High-m.Loss.Low)
	}
	marks := slices.Concat(numerics.Graded(0, unit/2, 2, near), numerics.Graded(0, 1.5*near, 4, top/1.5), numerics.Graded(0, -unit/2, 2.5, a.depth/1.5))
	if m.Discount.Continuous > 0 { // a random factor spreads each step over a range of ratios, down towards 0
		const belowTheLeastStep = 64
		if i := slices.IndexFunc(m.Loss.Atoms, func(a laws.Atom) bool { return a.At > 1e-6*unit }); i >= 0 {
			marks = append(marks, numerics.Graded(0, m.Loss.Atoms[i].At/belowTheLeastStep, 4, unit/3)...)
		}
	}
	marks = append(marks, aboutThePeak(m.Loss, near)...)
	for _, places := range [][]float64{fixed, marks} {
		for i := range places {
			places[i] += a.depth
		}
	}
	a.Space = elements.Space{Edges: numerics.Edges(0, top+a.depth, fixed, marks), Terms: firstTerms}
	return a, fixed
}

// aboutThePeak grades a mesh about the median of a loss that lies far above its least value, as a normal one does.
// Between the two steps of a period, ruin sets in there.
func aboutThePeak(loss *laws.Law, reach float64) []float64 {
	const narrow = 4
	peak, width := loss.InverseSurvival(0.5)-loss.Low, loss.InverseSurvival(0.25)-loss.InverseSurvival(0.75)
	if !(width > 0 && narrow*width < peak) {
		return nil
	}
	return slices.Concat([]float64{peak}, numerics.Graded(peak, width, 2, reach), numerics.Graded(peak, -width, 2, peak/2), numerics.Graded(0, width/2, 2, peak/2))
}

// corners lists the largest steps and kinks of ψ and of what lies between the two steps of a period.
func corners(s *scenario.Scenario) (places []float64) {
	const leastWeight, mostCorners = 1e-5, 32
	sharp := func(law *laws.Law) []laws.Atom {
		atoms := slices.DeleteFunc(slices.Clone(law.Atoms), func(a laws.Atom) bool { return a.Mass < kinkWeight })
		for _, kink := range law.Kinks() {
			atoms = append(atoms, laws.Atom{At: kink, Mass: kinkWeight})
		}
		return atoms
	}
	m, latest := s.Discrete, []laws.Atom{{Mass: 1}}
	var all []laws.Atom
	for period := 0.0; period < min(s.Horizon, mostCorners) && len(latest) > 0; period++ {
		var next []laws.Atom
		for _, corner := range latest {
			for _, loss := range sharp(m.Loss) {
				all = append(all, laws.Atom{At: corner.At + loss.At - m.Loss.Low, Mass: corner.Mass * loss.Mass})
				for _, discount := range sharp(m.Discount) {
					next = append(next, laws.Atom{At: discount.At * (corner.At + loss.At), Mass: corner.Mass * loss.Mass * discount.Mass})
				}
			}
		}
		latest = heaviest(slices.DeleteFunc(next, func(a laws.Atom) bool { return a.Mass < leastWeight || (a.At <= 0 && !m.Terminal) }), mostCorners)
		all = append(all, latest...)
	}
	for _, corner := range heaviest(all, mostCorners) {
		if math.Abs(corner.At) > tieAfterPeriods*math.Abs(m.Loss.Low) {
			places = append(places, corner.At)
		}
	}
	return places
}

func heaviest(atoms []laws.Atom, count int) []laws.Atom {
	atoms = mergeClose(atoms, 0)
	slices.SortStableFunc(atoms, func(a, b laws.Atom) int { return cmp.Compare(b.Mass, a.Mass) })
	return atoms[:min(len(atoms), count)]
}

// headStarts follows two lists of values exactly from each capital, for as many periods as stay cheap, and returns the
// periods that remain. The many reserves that this reaches average out the steps of ψ that the elements smooth over.
func headStarts(s *scenario.Scenario, clock *budget.Clock) (starts []spread, periods float64) {
	const mostReserves, mostPeriods = 200_000, 200
	for _, capital := range s.Capitals {
		starts = append(starts, spread{reserves: []laws.Atom{{At: capital, Mass: 1}}})
	}
	if !s.Discrete.Loss.Listed() || !s.Discrete.Discount.Listed() {
		return starts, s.Horizon
	}
	e, safe := newEnumeration(s.Discrete, clock), largestDeficit(s)
	for periods = 0; periods < min(s.Horizon-1, mostPeriods); periods++ {
		if slices.ContainsFunc(starts, func(start spread) bool { return len(start.reserves)*len(e.outcomes)*len(starts) > mostReserves }) {
			break
		}
		for i := range starts {
			starts[i] = e.step(starts[i], false)
			starts[i].reserves = slices.DeleteFunc(starts[i].reserves, func(reserve laws.Atom) bool { return reserve.At > safe })
		}
	}
	return starts, s.Horizon - periods
}
