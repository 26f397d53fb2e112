package core

import (
	"cmp"
	"context"
	"math"

	"github.com/ruin-calculator/ruin/core/internal/engine"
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
	// Error is the numerical error of the probability, carried over to the value. Lower and Upper are a 95% interval.
	Error     float64  `json:"error"`
	Lower     float64  `json:"lower"`
	Upper     float64  `json:"upper"`
	Method    string   `json:"method"`
	Converged bool     `json:"converged"`
	Warnings  []string `json:"warnings"`
}

// SolveCapital is Problem.SolveCapital for a scenario in JSON.
func SolveCapital(ctx context.Context, scenario []byte, target float64, options Options) (*Solution, error) {
	p, err := ParseProblem(scenario)
	if err != nil {
		return nil, err
	}
	return p.SolveCapital(ctx, target, options)
}

// SolvePremium is Problem.SolvePremium for a scenario in JSON.
func SolvePremium(ctx context.Context, scenario []byte, target float64, options Options) (*Solution, error) {
	p, err := ParseProblem(scenario)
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

var solveCall = call[*Problem, Solution]{
	params: []fields.Param{
		fields.Num("target", "Target", fields.Range{Min: 1e-100, Max: 1, OpenMax: true}, 0.005),
		fields.OneOf("for", "Solve for", "capital", "premium").Opt(),
	},
	do: solveFor,
}

// largestTried keeps a varied input well inside the sizes that a scenario admits.
const largestTried = 1e90

func solveFor(e engine.Engine, p *Problem, options fields.Object, _ func(*Solution)) (*Solution, error) {
	built, err := scenario.Build(p.stated)
	if err != nil {
		return nil, err
	}
	s := search.Search{Name: cmp.Or(options.Word("for"), "capital"), Target: options.Number("target"), Largest: largestTried, Expired: e.Expired}
	if s.Name == "capital" {
		s.Guess = guessCapital(built, s.Target)
		s.Evaluate = func(capitals []float64) ([]engine.Point, error) {
			varied := p.stated
			varied.Capitals = capitals
			outcome, err := e.Run(varied, nil)
			return outcome.Points, err
		}
	} else {
		s.Least, s.Guess = guessPremium(built)
		s.Evaluate = func(premiums []float64) ([]engine.Point, error) {
			points := make([]engine.Point, len(premiums))
			return points, e.Each(len(premiums), func(i int) (err error) {
				points[i], err = e.First(withPremium(p.stated, premiums[i]))
				return err
			})
		}
	}
	found, err := s.Run()
	return &Solution{
		Version: format.Version, For: s.Name, Target: s.Target, Value: found.Value, Error: found.Error, Lower: found.Lower, Upper: found.Upper,
		Method: found.Method, Converged: found.Converged, Warnings: append([]string{}, found.Warnings...),
	}, err
}

// guessCapital is the size of the one claim, among those that come soon, that is as rare as the target.
func guessCapital(s *scenario.Scenario, target float64) float64 {
	const soon = 100
	switch hazard := -math.Log(target); {
	case s.Discrete != nil:
		return math.Abs(s.Discrete.Loss.Quantile(hazard))
	case s.Continuous != nil:
		return s.Continuous.Claims.Quantile(hazard + math.Log1p(min(s.Continuous.Arrivals.Rate*s.Horizon, soon)))
	default:
		return s.Classical.Law.Quantile(hazard)
	}
}

// guessPremium returns the least premium that pays for the reinsurance, and a generous one.
func guessPremium(s *scenario.Scenario) (least, guess float64) {
	const (
		generous = 1.5
		farClaim = 1e3 // typical claims: the cap that gives every law a mean
		margin   = 1 + 1e-12
	)
	switch m := s.Continuous; {
	case s.Discrete != nil:
		return 0, s.Discrete.Loss.Scale()
	case m == nil:
		return 0, generous * s.Classical.ExpectedClaims
	default:
		payments := m.Premium.Mean() - m.Premium.Linear
		return max(0, m.ReinsuranceCost-payments) * margin, generous * m.Arrivals.Rate * m.GrossClaims.Limited(1, farClaim*m.GrossClaims.Typical())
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
