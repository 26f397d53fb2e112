package core

import (
	"cmp"
	"context"
	"math"

	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/search"
	"github.com/ruin-calculator/ruin/core/model"
)

// Solution is the least capital or premium that brings the ruin probability down to a target.
type Solution struct {
	Version int `json:"version"`
	// For is capital or premium.
	For    string  `json:"for"`
	Target float64 `json:"target"`
	Value  float64 `json:"value"`
	// At Lower the target is missed and at Upper it is met, with a confidence of over 95% if that was simulated. Error is the
	// distance to the further one, or as a standard error a third of it.
	Error     float64  `json:"error"`
	Lower     float64  `json:"lower"`
	Upper     float64  `json:"upper"`
	Method    string   `json:"method"`
	Converged bool     `json:"converged"`
	Warnings  []string `json:"warnings"`
}

// SolveCapital is Problem.SolveCapital for a scenario in JSON.
func SolveCapital(ctx context.Context, scenario []byte, target float64, options Options) (*Solution, error) {
	p, err := parseForCall(scenario)
	if err != nil {
		return nil, err
	}
	return p.SolveCapital(ctx, target, options)
}

// SolvePremium is Problem.SolvePremium for a scenario in JSON.
func SolvePremium(ctx context.Context, scenario []byte, target float64, options Options) (*Solution, error) {
	p, err := parseForCall(scenario)
	if err != nil {
		return nil, err
	}
	return p.SolvePremium(ctx, target, options)
}

// SolveCapital returns the least capital at which the ruin probability is at most the target.
func (p *Problem) SolveCapital(ctx context.Context, target float64, options Options) (*Solution, error) {
	return solveCall.fromGo(ctx, p, options, fields.JSON{"for": "capital", "target": target})
}

// SolvePremium returns the least steady premium at which the ruin probability at the first capital is at most the target.
// In the discrete model that is an amount taken off each period's loss.
func (p *Problem) SolvePremium(ctx context.Context, target float64, options Options) (*Solution, error) {
	return solveCall.fromGo(ctx, p, options, fields.JSON{"for": "premium", "target": target})
}

var targetParam = fields.Num("target", "Target", fields.Range{Min: 1e-100, Max: 1, OpenMax: true}, 0.005)

var solveCall = call[*Problem, Solution]{
	params: []fields.Param{targetParam, fields.OneOf("for", "Solve for", "capital", "premium").Opt()},
	// It assumes that ψ falls as the capital or the premium rises.
	analysis: &feature.Method{Name: "search for a capital or a premium", Handles: feature.Continuous | feature.ObservationDates | feature.Discrete | feature.Equilibrium},
	do: func(e engine.Engine, p *Problem, options fields.Object, _ func(*Solution)) (*Solution, error) {
		return leastMeeting(e, p.stated, cmp.Or(options.Word("for"), "capital"), options.Number("target"))
	},
}

// largestTried keeps a varied input well inside the sizes that a scenario admits.
const largestTried = 1e90

// A probability below this share of the target only has to be known as such.
const irrelevantShare = 1e-3

// leastMeeting finds the least "capital" or "premium" that meets the target.
func leastMeeting(e engine.Engine, stated model.Scenario, unknown string, target float64) (*Solution, error) {
	built, err := e.Build(stated)
	if err != nil {
		return nil, err
	}
	s := search.Search{Name: unknown, Target: target, Largest: largestTried, Expired: e.Expired, Method: e.LikelyMethod(built)}
	e.Floor = s.Target * irrelevantShare
	if s.Name == "capital" {
		s.Guess, s.Batched = built.RoughCapital(s.Target), true
		s.Evaluate = e.AlongCapital(stated, built)
	} else {
		s.Least, s.Centre, s.Guess = guessPremium(built, s.Target)
		s.Evaluate = alongPremium(e, stated)
	}
	found, err := s.Run()
	return &Solution{
		Version: format.Version, For: s.Name, Target: s.Target, Value: found.Value, Error: found.Error, Lower: found.Lower, Upper: found.Upper,
		Method: found.Method, Converged: found.Converged, Warnings: append([]string{}, found.Warnings...),
	}, err
}

func alongPremium(e engine.Engine, stated model.Scenario) func([]float64) ([]engine.Point, error) {
	return func(premiums []float64) ([]engine.Point, error) {
		points := make([]engine.Point, len(premiums))
		return points, e.Each(len(premiums), func(i int) (err error) {
			points[i], err = e.First(withPremium(stated, premiums[i]))
			return err
		})
	}
}

// guessPremium returns the least premium that pays for the reinsurance, one that about pays for the claims too, and a
// likely margin on top of that.
func guessPremium(s *scenario.Scenario, target float64) (least, fair, margin float64) {
	const (
		farClaim  = 1e3 // typical claims: the cap that gives every law a mean
		roundedUp = 1 + 1e-12
	)
	switch m := s.Continuous; {
	case s.Discrete != nil:
		return 0, 0, s.Discrete.Loss.Scale()
	case m == nil:
		return 0, s.Classical.ExpectedClaims, s.Classical.ExpectedClaims / 2
	default:
		net := m.ReinsuranceCost - (m.Premium.Mean() - m.Premium.Linear)
		claims, hazard := m.Arrivals.Rate*m.Claims.Limited(1, farClaim*m.Claims.Typical()), -math.Log(target)
		margin = hazard * m.BodyVariance() / (2 * s.Capitals[0]) // what a Brownian motion would need for ever
		if !s.Infinite() {
			margin = min(margin, math.Sqrt(2*hazard*m.BodyVariance()/s.Horizon))
		}
		return max(0, net) * roundedUp, net + claims, min(margin, claims/2)
	}
}

// withPremium sets the steady premium, and keeps any random payments.
func withPremium(s model.Scenario, amount float64) model.Scenario {
	switch m := s.Model.(type) {
	case model.Discrete:
		m.Loss = m.Loss.Shifted(-amount)
		s.Model = m
	case model.Equilibrium:
		m.Premium = model.LinearPremium{Rate: amount}
		s.Model = m
	case model.Continuous:
		if payments, random := m.Premium.(model.CompoundPoissonPremium); random {
			payments.Base = amount
			m.Premium = payments
		} else {
			m.Premium = model.LinearPremium{Rate: amount}
		}
		s.Model = m
	}
	return s
}
