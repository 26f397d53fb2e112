package general

import (
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/latent"
	"github.com/ruin-calculator/ruin/core/internal/solve/phases"
)

// gapStates is how the arrivals enter: a gap is a run through phases, and a claim comes as it leaves them.
// A Poisson process has one phase of rate 1, which its rate of the moment multiplies.
type gapStates struct {
	phases.Phases
	// ones holds the coefficients of the constant 1 in the states of the gaps' sequence.
	ones []float64
	// Row a of next says in which state and phase the coming gap starts, after a gap in state a. first is the same at time 0.
	next  dense.Matrix
	first []float64
	// rate is the long-run rate of claims at a pace of 1.
	rate float64
	// fitted counts the phases fitted to the gaps and to the first gap.
	fitted [2]int
}

func (g *gapStates) states() int { return len(g.ones) }

func newGapStates(s *scenario.Scenario, r Round, clock *budget.Clock) gapStates {
	arrivals := s.Continuous.Arrivals
	if arrivals.Gap == nil {
		return gapStates{Phases: phases.Exponential(1), ones: []float64{1}, next: dense.Identity(1), first: []float64{1}, rate: 1}
	}
	sequence := latent.New(arrivals.Dependence, latent.Resolution{Level: r.Level, Lower: harmfulDepth(s, r), Upper: 2 * harmlessDepth(r), Few: true}, clock,
		arrivals.Gap, arrivals.FirstGap)
	demand := phases.Demand{Band: timeBand(s, r), Tolerance: r.fitTolerance(), MoreThan: r.Fitted.Gap}
	g := gapStates{Phases: phases.Of(sequence.Split(arrivals.Gap), demand, clock), ones: sequence.Ones, rate: arrivals.Rate}
	g.fitted[0] = g.Fitted
	firstStarts := g.Starts
	if arrivals.FirstGap != arrivals.Gap {
		demand.MoreThan = r.Fitted.FirstGap
		delay := phases.Of(sequence.Split(arrivals.FirstGap), demand, clock)
		g.fitted[1] = delay.Fitted
		g.Phases, firstStarts = phases.Beside(g.Phases, delay)
	}
	clock.Reserve(sequence.States() * sequence.States() * g.Count())
	g.next = dense.New(sequence.States(), sequence.States()*g.Count())
	g.next.AddProduct(1, sequence.Mix, starting(sequence, g.Starts))
	first := dense.New(1, g.next.Cols)
	first.AddProduct(1, dense.Matrix{Rows: 1, Cols: sequence.States(), Data: sequence.Start}, starting(sequence, firstStarts))
	g.first = first.Data
	return g
}

// starting has a row for each state before a gap, and a column for each state and phase in which it starts.
func starting(sequence *latent.Sequence, starts [][]float64) dense.Matrix {
	count := len(starts[0])
	m := dense.New(sequence.States(), sequence.States()*count)
	for _, term := range sequence.Terms {
		dense.AddScaled(m.Row(term.Before)[term.After*count:], term.Factor, starts[term.Measure])
	}
	return m
}

// timeBand reaches from the longest time that matters to the shortest in which ψ changes: a gap, the horizon, or the
// time to earn a claim.
func timeBand(s *scenario.Scenario, r Round) phases.Band {
	m := s.Continuous
	income := max(m.Premium.Mean(), m.Interest*r.Capital)
	high := max(m.Arrivals.Rate, 1/s.Horizon, income*m.Claims.Survival(0)/m.Claims.Limited(1, m.Claims.PositiveQuantile(7)))
	return phases.Band{Low: 0.1 / max(10/m.Arrivals.Rate, min(s.Horizon, 100*lingering(m, r.Capital))), High: high}
}
