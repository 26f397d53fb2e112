// Package periods is state-dependent importance sampling for the discrete model.
//
// Each period is drawn in proportion to its chance times a rough ψ of the reserve that it leads to. For a light tail that is
// exponential tilting. For a heavy one it conditions on the one ruinous loss, or on the run of bad discount factors.
package periods

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/simulate/path"
)

// Sampler draws weighted paths.
type Sampler struct {
	model *scenario.Discrete
	clock *budget.Clock
	// guide is nil where paths follow the model's own law.
	guide   *guide
	periods float64
	// unsettled is the relative error of ending an endless terminal sum after the periods.
	unsettled float64
	steps     int
}

const (
	periodWork = 5
	// These keep a reserve finite.
	leastFactor, largestReserve = 1e-300, 1e280
	// A path meets Russian roulette when it has this little of ψ left to give, as a logarithm.
	spent = -8
	// longestPath is where a path to certain ruin is given up.
	longestPath = 1_000_000
)

// New returns a sampler for the scenario's capitals.
func New(s *scenario.Scenario, clock *budget.Clock) *Sampler {
	sampler := Natural(s, s.Horizon, clock)
	sampler.guide = newGuide(s, clock)
	if s.Infinite() && s.Discrete.Terminal {
		sampler.periods, sampler.unsettled = float64(sampler.guide.Periods()), sampler.guide.Unsettled
	}
	return sampler
}

// Natural returns a sampler that follows the model's own law, to ruin or a horizon.
func Natural(s *scenario.Scenario, horizon float64, clock *budget.Clock) *Sampler {
	return &Sampler{model: s.Discrete, clock: clock, periods: horizon}
}

// Use makes the sampler count its work on a clock, from now on.
func (s *Sampler) Use(clock *budget.Clock) {
	if s.clock = clock; s.guide != nil {
		s.guide.clock = clock
	}
}

func (s *Sampler) guess(capital float64) float64 {
	if s.guide == nil {
		return 1
	}
	return math.Exp(s.guide.logChance(capital, s.guide.Periods()))
}

// Pilot tries a few paths from a capital.
func (s *Sampler) Pilot(capital float64) path.Pilot {
	return path.RunPilot(s.guess(capital), &s.steps, periodWork, func(stream *random.Stream) path.Ruin {
		ruin, _ := s.Follow(stream, capital, nil)
		return ruin
	})
}

// Follow draws one path. Its weight has ψ as its mean, give or take the mean of the doubt. The record may be nil.
func (s *Sampler) Follow(stream *random.Stream, capital float64, record *path.Path) (ruin path.Ruin, doubt float64) {
	m, g := s.model, s.guide
	reserve, weight, least := capital, 1.0, s.guess(capital)*math.Exp(spent)
	if record != nil {
		record.CopyFrom(&path.Path{Times: []float64{0}, Reserves: []float64{capital}})
	}
	for period := 1.0; period <= s.periods; period++ {
		left, ratio := s.periods-period, 0.0
		if g == nil {
			reserve = s.naturalPeriod(stream, reserve)
		} else {
			left = min(left, float64(g.Periods()))
			reserve, ratio = s.steeredPeriod(stream, reserve, int(left))
			weight *= ratio
		}
		s.steps++
		s.clock.Tick(periodWork)
		if record != nil {
			record.Add(period, reserve)
		}
		switch {
		case reserve < path.Rounding*min(m.Loss.Low, 0) && (!m.Terminal || left == 0):
			if record != nil {
				record.Ruined = true
			}
			return path.Ruin{Time: period, Deficit: -reserve, MeanDeficit: -reserve, Weight: weight}, weight * s.unsettled
		case g == nil && period >= longestPath:
			return path.Ruin{Time: period, Weight: 1, Censored: true}, 0
		case g != nil && left > 0 && (weight*numerics.Exp(g.logChance(reserve, int(left))) < least || reserve >= largestReserve):
			if stream.Uint64()&1 == 0 {
				return path.Ruin{}, 0
			}
			weight *= 2
		}
	}
	return path.Ruin{}, 0
}

func loss(m *scenario.Discrete, innovation, factorHazard, factor float64) (loss, weight float64) {
	if m.Joint == nil {
		return m.Loss.At(innovation), 1
	}
	loss = m.Loss.At(m.Joint.LossHazard(innovation, factorHazard))
	return loss, m.Joint.Weight(loss, factor)
}

func invested(reserve, factor float64) float64 {
	return numerics.Clamp(reserve/max(factor, leastFactor), -largestReserve, largestReserve)
}

func (s *Sampler) steeredPeriod(stream *random.Stream, reserve float64, left int) (after, ratio float64) {
	g := s.guide
	cell, factorHazard, factorRatio := g.table(reserve, forFactor, left).Draw(stream, g.factors)
	factor := s.model.Discount.At(factorHazard)
	reserve = invested(reserve, factor)
	_, innovation, lossRatio := g.table(reserve, cell, left).Draw(stream, g.innovations)
	size, weight := loss(s.model, innovation, factorHazard, factor)
	return reserve - size, factorRatio * lossRatio * weight
}

func (s *Sampler) naturalPeriod(stream *random.Stream, reserve float64) float64 {
	for m := s.model; ; s.clock.Tick(1) {
		factorHazard := stream.Exponential()
		factor := m.Discount.At(factorHazard)
		size, weight := loss(m, stream.Exponential(), factorHazard, factor)
		if m.Joint == nil || stream.Uniform()*m.Joint.MaxWeight() <= weight {
			return invested(reserve, factor) - size
		}
	}
}
