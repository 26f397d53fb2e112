package classical

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/kept"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// leastCoefficient, over the mean claim, is the least R that rounding lets Lundberg's equation show.
const leastCoefficient = 1e-9

// AdjustmentCoefficient is the positive R with E e^(R·(X − c·gap)) = 1 for independent gaps and a linear premium,
// or 0 if there is none that can be found.
func AdjustmentCoefficient(m *scenario.Continuous) float64 {
	gap, c := m.Arrivals.GapLaw(), m.Premium.Linear
	if m.Claims.Tail.Heavy() || scenario.Loading(c, m.ExpectedClaims()) <= 0 || m.Claims.High <= c*gap.Low {
		return 0
	}
	least := leastCoefficient / m.Claims.Mean()
	root := numerics.PositiveRoot(func(s float64) float64 {
		if s < least {
			return -1
		}
		return logGrowth(m, s) / s
	}, min(1/m.Claims.Mean(), m.Claims.Tail.Abscissa()/2))
	return root * numerics.Indicator(root > 2*least)
}

// logGrowth is log E e^(s·(X − c·gap)).
func logGrowth(m *scenario.Continuous, s float64) float64 {
	if growth := m.Claims.MGF(s); numerics.Finite(growth) {
		return math.Log(growth * m.Arrivals.GapLaw().MGF(-m.Premium.Linear*s))
	}
	return math.Inf(1)
}

// coefficientDoubt returns two relative errors: that of R, and that of its distance from the claims' abscissa.
func coefficientDoubt(m *scenario.Continuous, rate float64) (ofRate, ofDistance float64) {
	const rounding, heavyQuadrature, ofTheRoot = 1e-15, 1e-12, 1e-14
	noise := rounding
	if m.Arrivals.Gap.Tail.Heavy() {
		noise = heavyQuadrature
	}
	// logGrowth is convex, so its slope at R is at least that of the chord from R/2.
	return noise / max(0, -2*logGrowth(m, rate/2)), ofTheRoot * rate / (m.Claims.Tail.Abscissa() - rate)
}

// largestDoubt keeps the doubt about R small enough to count to first order.
const largestDoubt = 0.01

// HasMatrixEquation holds for phase-type claims at renewal times, on an infinite horizon with no interest.
func HasMatrixEquation(s *scenario.Scenario) bool {
	m := s.Continuous
	return m.Arrivals.Gap != nil && m.Claims.Phases() != nil
}

// MatrixEquation solves for phase-type claims (α, T, t). The ladder heights are then phase-type too, with a vector
// α₊ = α·E exp((T + t·α₊)·c·gap), and ψ(u) = α₊·exp((T + t·α₊)·u)·1.
func MatrixEquation(s *scenario.Scenario, _ refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	m := s.Continuous
	rate := AdjustmentCoefficient(m)
	ofRate, ofDistance := coefficientDoubt(m, rate)
	if !(rate > 0 && ofRate+ofDistance < largestDoubt) {
		return
	}
	phases := m.Claims.Phases()
	// The largest eigenvalue of T + t·α₊ is −R. Holding each iterate to that removes the one slowly converging mode.
	lundberg := phases.Resolve(rate, phases.Exits())
	last := ladderHeights{ladder: phases.Start}
	refined := refine.Sequence{Solver: "matrix equation", Target: refine.SixDigits, Answers: answers}
	for _, order := range []int{4, 7, 12} {
		last = kept.Result(s.Kept.Part(refined.Solver, order), clock, func() (ladderHeights, int) {
			const powersKept = 64
			return iterateLadder(m, last.ladder, lundberg, rate, numerics.Gauss(order), clock), powersKept * len(lundberg) * len(lundberg)
		})
		if refined.Add(func(i int) refine.Reading {
			const iterationsLeft, ofQuadrature, ofExponential = 100, 1e-9, 1e-10
			value, exponent := floats.Sum(last.flow.Apply(last.start, s.Capitals[i])), min(laws.MaxHazard, rate*s.Capitals[i])
			return refine.Reading{Value: value, Class: refine.Analytic, Unseen: refine.Unseen{
				Truncation: iterationsLeft * last.change * value, Inputs: (ofDistance + exponent*ofRate) * value, Rounding: (ofQuadrature + exponent*ofExponential) * value,
			}}
		}) {
			return
		}
	}
}

// ladderHeights holds α₊ and its flow, the same vector for the first ladder height, and the last change of the iteration.
type ladderHeights struct {
	ladder, start []float64
	flow          *numerics.Propagator
	change        float64
}

func iterateLadder(m *scenario.Continuous, guess, lundberg []float64, rate float64, rule numerics.Rule, clock *budget.Clock) ladderHeights {
	const mostRounds, settled = 500, 1e-12
	phases, h := m.Claims.Phases(), ladderHeights{ladder: slices.Clone(guess), change: 1}
	for round := 0; round < mostRounds && h.change > settled; round++ {
		floats.Scale(1/floats.Dot(h.ladder, lundberg), h.ladder)
		h.flow = ladderFlow(phases, h.ladder)
		next := afterGap(phases.Start, h.flow, m.Arrivals.Gap, m.Premium.Linear, rule, rate, clock)
		floats.Scale(1/floats.Dot(next, lundberg), next)
		h.change, h.ladder = floats.Distance(next, h.ladder, 1)/floats.Sum(next), next
	}
	h.start = afterGap(phases.Start, h.flow, m.Arrivals.FirstGap, m.Premium.Linear, rule, rate, clock)
	return h
}

// RenewalConstant is the limit of ψ(u)·e^(Ru) for phase-type claims, without interest, or NaN if it is not found.
func RenewalConstant(m *scenario.Continuous, rate float64, clock *budget.Clock) float64 {
	far := &scenario.Scenario{Capitals: []float64{300 / rate}, Horizon: math.Inf(1), Continuous: m}
	answers := make([]refine.Answer, 1)
	MatrixEquation(far, refine.Goal{}, answers, clock)
	a := answers[0]
	return a.Value * math.Exp(300) / numerics.Indicator(a.Error < 1e-4*a.Value)
}

func ladderFlow(phases *laws.Phases, ladder []float64) *numerics.Propagator {
	var generator mat.Dense
	n := len(ladder)
	generator.RankOne(phases.Rates, 1, mat.NewVecDense(n, phases.Exits()), mat.NewVecDense(n, ladder))
	return numerics.NewPropagator(&generator)
}

// afterGap is start·E exp(Q·c·gap).
func afterGap(start []float64, flow *numerics.Propagator, gap *laws.Law, premium float64, rule numerics.Rule, decay float64, clock *budget.Clock) []float64 {
	sum := make([]float64, len(start))
	end := gap.Low + 60/(decay*premium) + gap.Scale()
	edges := numerics.Edges(gap.Low, end, numerics.Graded(gap.Low, 0.25/(flow.Speed()*premium), 1.6, end))
	edges[0] = -1
	for i := 1; i < len(edges); i++ {
		gap.Nodes(rule, edges[i-1], edges[i], func(t, weight float64) {
			if weight > 1e-18*floats.Sum(sum) {
				floats.AddScaled(sum, weight, flow.Apply(start, premium*t))
				clock.Tick(10 + len(start)*len(start)/2)
			}
		})
	}
	return sum
}
