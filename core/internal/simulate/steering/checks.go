package steering

import "github.com/ruin-calculator/ruin/core/internal/simulate/path"

// Where ruin is looked for only at checks, the reserve may be below zero between them. The guide then goes by the
// reserve plus the premiums that are still to come before the next.

func (s *Sampler) checked() bool { return s.model.CheckEvery > 0 }

// worth is the particle's reserve as the guide knows it.
func (s *Sampler) worth(p *particle) float64 {
	if !s.checked() {
		return p.reserve
	}
	return p.reserve + s.course.Prepaid(p.time)
}

// passChecks takes a particle through the checks before its next claim, or else to the horizon. It reports whether it passes them all.
func (s *Sampler) passChecks(p *particle, due float64, arrives bool) bool {
	m := s.model
	last := m.ChecksBefore(due)
	if !arrives {
		last = m.ChecksBefore(s.horizon) + 1
	}
	for ; p.checks < last; p.checks++ {
		if !s.earn(p, max(p.time, min((p.checks+1)*m.CheckEvery, s.horizon)), arrives) {
			return false
		}
		if p.reserve < -path.Rounding*p.turnover {
			if s.score(p.weight) {
				s.keep(p.time, p.reserve)
			}
			return false
		}
		if m.FallsOnlyAtClaims() && !s.drawing { // it can only rise until the next claim
			p.checks = last - 1
		}
	}
	return true
}

// foresee prepares for a claim. One beyond the reserve and a steady premium makes ruin at the next check certain,
// so only a path that is recorded has to go on.
func (s *Sampler) foresee(p *particle) {
	if p.prepaid, p.reprieved = 0, s.checked(); p.reprieved && s.record == nil && s.course != nil && s.course.FollowsChecks(p.time) {
		p.prepaid, p.reprieved = s.course.Prepaid(p.time), false
	}
}

// inDebt says that the guide takes ruin as certain, and has nothing to steer by.
func (s *Sampler) inDebt(p *particle) bool { return s.checked() && s.worth(p) < 0 }

func (s *Sampler) reprievedClaim(p *particle) bool {
	c := s.course
	if s.inDebt(p) {
		return s.pay(p, s.stream.Exponential(), -1)
	}
	p.where = c.Exposed(s.worth(p), p.where.Node)
	var b blend
	s.blendAt(&b, &c.claims, p, p.state.Claim)
	part := b.pick(s.stream.Uniform())
	return s.payFrom(p, &b, part, part.Cell(s.stream))
}
