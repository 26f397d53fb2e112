package steering

import (
	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/simulate/guide"
)

// wait moves a particle to its next claim, and reports whether it gets there.
func (s *Sampler) wait(p *particle) bool {
	s.step()
	process := s.model.Arrivals
	s.drawGap(p)
	gap := p.gapHazard / s.rate
	if process.Gap != nil && p.claims == 0 {
		gap = process.FirstGap.At(p.gapHazard)
	} else if process.Gap != nil {
		gap = process.Gap.At(p.gapHazard)
	}
	p.operational += min(gap, guide.LongestWait)
	due := max(p.time, process.Calendar(p.operational))
	arrives := due <= arrivals.Reach(s.horizon)
	if arrives && s.course != nil {
		p.when = s.course.Time(due, p.when.Node)
	}
	if s.checked() && !s.passChecks(p, due, arrives) {
		return false
	}
	if arrives {
		return s.earn(p, max(due, p.time), true)
	}
	if !s.model.FallsOnlyAtClaims() || s.drawing {
		s.earn(p, s.horizon, false)
	}
	return false
}

// drawGap sets the hazard of the particle's next gap.
func (s *Sampler) drawGap(p *particle) {
	var hazard, ratio float64
	c, own, cell := s.course, p.state.Gap, -1
	switch {
	case c == nil || (p.claims > 0 && c.Gaps.Cells.Len() == 1) || s.inDebt(p):
		hazard, ratio = s.stream.Exponential(), 1
	case p.claims == 0:
		_, hazard, ratio = s.aim.firstGap(c).Draw(s.stream, c.FirstGap)
	default:
		var b blend
		s.blendAt(&b, &c.gaps, p, own)
		part, partition := b.pick(s.stream.Uniform()), c.gaps.cellsIn(own)
		cell = part.Cell(s.stream)
		share := part.Share(s.stream, cell)
		hazard, ratio = partition.HazardIn(cell, share), partition.Masses[cell]/b.density(cell, share)
	}
	if dependence := s.model.Arrivals.Dependence; dependence.Follows(p.claims) {
		hazard = copulas.NextHazard(dependence.Copula, hazard, p.gapHazard)
	}
	p.gapHazard = hazard
	p.weight *= ratio
	if c != nil {
		p.state.Gap = c.gaps.remember(own, cell, hazard)
	}
}
