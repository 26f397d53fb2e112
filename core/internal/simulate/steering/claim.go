package steering

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/simulate/guide"
	"github.com/ruin-calculator/ruin/core/internal/simulate/path"
)

// claim draws and pays a claim, and reports whether the particle survives it.
func (s *Sampler) claim(p *particle) bool {
	c := s.course
	if s.foresee(p); c == nil {
		return s.pay(p, s.stream.Exponential(), -1)
	}
	if p.reprieved {
		return s.reprievedClaim(p)
	}
	p.where = c.Exposed(p.funds(), p.where.Node)
	var b blend
	s.blendAt(&b, &c.claims, p, p.state.Claim)
	part, partition, large := b.pick(s.stream.Uniform()), c.claims.cellsIn(p.state.Claim), b.parts[0].large
	cell := part.Cell(s.stream)
	if cell >= large {
		p.weight /= b.tail(large)
		return s.largeClaim(p, partition.Edges[large])
	}
	return s.payFrom(p, &b, part, cell)
}

// payFrom pays a claim from the cell that one part of a blend has drawn.
func (s *Sampler) payFrom(p *particle, b *blend, part *proposal, cell int) bool {
	partition, share := s.course.claims.cellsIn(p.state.Claim), part.Share(s.stream, cell)
	p.weight *= partition.Masses[cell] / b.density(cell, share)
	return s.pay(p, partition.HazardIn(cell, share), cell)
}

// claimHazard turns an innovation into the hazard of the particle's next claim.
func (s *Sampler) claimHazard(p *particle, innovation float64) float64 {
	if dependence := s.model.Dependence; dependence.Follows(p.claims) {
		return copulas.NextHazard(dependence.Copula, innovation, p.claimHazard)
	}
	return innovation
}

// exceeds is the chance that the particle's next claim has a survival value below the given one.
func (s *Sampler) exceeds(p *particle, survival float64) float64 {
	if dependence := s.model.Dependence; dependence.Follows(p.claims) {
		return copulas.Exceed(dependence.Copula, survival, numerics.Exp(-p.claimHazard))
	}
	return survival
}

func (p *particle) funds() float64 { return p.reserve + p.prepaid }

func (p *particle) covered() float64 { return p.funds() + path.Rounding*p.turnover }

// pay takes the claim that an innovation leads to. The innovation was drawn in the given cell, or else that is −1.
func (s *Sampler) pay(p *particle, innovation float64, cell int) bool {
	hazard := s.claimHazard(p, innovation)
	size := s.model.Claims.At(hazard)
	if size > p.covered() && !p.reprieved {
		if !(s.controlled() && size > s.ruinsAlone(p)) && s.score(p.weight) {
			s.keepClaim(p, size)
		}
		return false
	}
	if p.reserve, p.claimHazard = max(p.reserve-size, -safeReserve), hazard; !s.checked() {
		p.reserve = max(p.reserve, 0) // it was a tie
	}
	p.claims++
	if c := s.course; c != nil {
		p.state.Claim, p.where = c.claims.remember(p.state.Claim, cell, hazard), c.Reserve(s.worth(p), p.where.Node)
	}
	s.note(p)
	return true
}

// piece is a range of the innovation's survival value, with its share of the chance of ruin later.
type piece struct{ lower, upper, chance float64 }

// largeClaim takes a claim whose innovation exceeds the given one. The tables cannot resolve such claims, since they know
// the reserve only roughly. So the chance that it ruins is scored exactly, and the particle goes on with one that does not.
func (s *Sampler) largeClaim(p *particle, least float64) bool {
	s.step()
	all := numerics.Exp(-least)
	ruinous := min(all, s.exceeds(p, s.model.Claims.Survival(p.covered())))
	scored := ruinous
	if s.controlled() {
		scored = max(0, ruinous-s.exceeds(p, s.model.Claims.Survival(s.ruinsAlone(p))))
	}
	if s.score(p.weight * scored) {
		s.keepClaim(p, s.model.Claims.At(s.claimHazard(p, -math.Log(ruinous*s.stream.Uniform()))))
	}
	total := s.cutPieces(p, least, ruinous)
	left := total * s.stream.Uniform()
	for _, piece := range s.pieces {
		if left -= piece.chance; left < 0 {
			mass := piece.upper - piece.lower
			p.weight *= mass * (total / piece.chance)
			return s.pay(p, -numerics.Log(piece.lower+mass*s.stream.Uniform()), -1)
		}
	}
	return false
}

// cutPieces cuts the large claims that do not ruin at the edges of their cells, and wherever what they leave is halved.
func (s *Sampler) cutPieces(p *particle, least, ruinous float64) (total float64) {
	c := s.course
	claims, upper, near := c.Claims.Cells, numerics.Exp(-least), p.where.Node
	s.pieces = s.pieces[:0]
	cell := 0
	if least > 0 {
		cell = claims.Holding(s.claimHazard(p, least))
	}
	for ; cell < claims.Len() && upper > ruinous; cell++ {
		for !c.claims.Remembers(p.state.Claim) && cell+1 < claims.Len() && claims.Highs[cell+1] == claims.Lows[cell] {
			cell++ // the cells of one atom
		}
		state := guide.State{Claim: c.claims.remember(p.state.Claim, cell, claims.Centre(cell)), Gap: p.state.Gap}
		later := func(left float64) float64 {
			where := c.Reserve(left, near)
			near = where.Node
			return numerics.Exp(c.LogAfter(p.when, where, state))
		}
		left, leastLeft := p.funds()-claims.Lows[cell], max(p.funds()-claims.Highs[cell], 0)
		for before, last := later(left), false; !last; {
			left /= 2
			survival := numerics.Exp(-claims.Edges[cell+1])
			if last = left <= max(leastLeft, c.Reserves[1]); last {
				left = leastLeft
			} else {
				survival = s.model.Claims.Survival(p.funds() - left)
			}
			lower, after := numerics.Clamp(s.exceeds(p, survival), ruinous, upper), later(left)
			if chance := (upper - lower) * (before + after); chance > 0 {
				s.pieces = append(s.pieces, piece{lower, upper, chance})
				total += chance
			}
			upper, before = lower, after
		}
	}
	s.clock.Tick(2 * len(s.pieces))
	return total
}
