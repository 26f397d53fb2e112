package steering

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/simulate/income"
	"github.com/ruin-calculator/ruin/core/internal/simulate/path"
)

// safeReserve is so large that a path is ended there, before it overflows.
const safeReserve = 1e280

// earn adds the income until a time, at which a claim may be due. It reports whether the particle goes on.
func (s *Sampler) earn(p *particle, until float64, due bool) bool {
	m := s.model
	if m.FallsOnlyAtClaims() && m.Premium.Size == nil && !s.drawing {
		before := p.reserve
		p.reserve, p.time = scenario.Accumulate(before, m.Premium.Linear, m.Interest, until-p.time), until
		p.turnover += math.Abs(p.reserve - before)
		s.note(p)
	} else if !s.earnInSteps(p, until, due) {
		return false
	}
	return p.reserve < safeReserve
}

// tilts is a mixture of tilts of the income between two claims: none, one towards ruin before the next claim, and two
// towards ruin after it.
type tilts struct {
	all          [4]*income.Tilt
	shares       [4]float64
	logDensities [4]float64
}

// untilted is the least share of the gaps whose income follows its own law. One tilt suits ψ only near one reserve.
const untilted = 0.02

// mixtureOf gives each way a share in proportion to its chance.
func mixtureOf(natural *income.Tilt, ways [3]income.Way) (t tilts) {
	t.all[0], t.shares[0] = natural, 1
	likeliest, total := max(ways[0].LogChance, ways[1].LogChance), 0.0
	if math.IsInf(likeliest, -1) {
		return t
	}
	for i, way := range ways {
		t.all[i+1], t.shares[i+1] = way.Tilt, numerics.Exp(way.LogChance-likeliest)
		total += t.shares[i+1]
	}
	for i := range t.shares {
		t.shares[i] *= (1 - untilted) / total
	}
	t.shares[0] = untilted
	return t
}

func (s *Sampler) chooseTilts(p *particle, span float64, due bool) (t tilts, drawn *income.Tilt) {
	c := s.course
	if c == nil || c.Ladder == nil || span <= 0 {
		return t, nil
	}
	outlook := c.Ladder.Over(max(p.reserve, 0), span)
	ways := [3]income.Way{outlook.Dip(), {LogChance: math.Inf(-1)}, {LogChance: math.Inf(-1)}}
	if due {
		later := outlook.Toward(func(reserve float64) float64 { return c.LogBefore(p.when, c.Exposed(reserve, p.where.Node), p.state) })
		ways[1], ways[2] = later[0], later[1]
	}
	t = mixtureOf(c.Ladder.Rung(0), ways)
	s.step()
	left := s.stream.Uniform()
	for i := len(t.all) - 1; i > 0; i-- {
		if left -= t.shares[i]; left < 0 {
			return t, t.all[i]
		}
	}
	return t, t.all[0]
}

func (t *tilts) add(step *income.Step) {
	for i, share := range t.shares {
		if share > 0 {
			t.logDensities[i] += t.all[i].LogDensity(step)
		}
	}
}

// ratio is the likelihood ratio of the steps so far, against the whole mixture.
func (t *tilts) ratio() float64 {
	if t.all[0] == nil {
		return 1
	}
	density := 0.0
	for i, share := range t.shares {
		density += share * numerics.Exp(t.logDensities[i])
	}
	return 1 / density
}

func (s *Sampler) earnInSteps(p *particle, until float64, due bool) bool {
	start, opening, span, e := p.time, p.reserve, until-p.time, &s.earner
	mixture, tilt := s.chooseTilts(p, span, due)
	for e.Restart(); e.Time < span; {
		from, reserve := e.Time, opening+e.Income
		e.Step(s.stream, span, tilt)
		s.steps++
		s.clock.Tick(1)
		if reserve+e.Last.Dip < -path.Rounding*p.turnover && !s.checked() {
			last := e.UntilRuin(s.stream, max(reserve, 0))
			if mixture.add(&last); s.score(p.weight * mixture.ratio()) {
				s.keep(start+from+last.Span, 0)
			}
			return false
		}
		mixture.add(&e.Last)
		p.time = start + e.Time
		if e.Last.Payment > 0 && s.record != nil {
			p.reserve = (reserve + e.Last.Gain) / e.Discount
			s.note(p)
		}
		if p.reserve = (opening + e.Income) / e.Discount; !s.checked() {
			p.reserve = max(p.reserve, 0)
		}
		s.note(p)
		if !(p.reserve < safeReserve) {
			return false
		}
		if (e.Time < span || s.checked()) && s.endless() && s.course != nil && p.reserve > s.course.Top() {
			p.weight *= mixture.ratio()
			s.leave(p)
			return false
		}
	}
	p.time = until
	p.turnover += max(p.reserve-opening, 0)
	p.weight *= mixture.ratio()
	return true
}
