package steering

import "github.com/ruin-calculator/ruin/core/internal/numerics"

// With a true guide, a particle's weight times its ψ would stay at the ψ of the start. The guide's errors make that ratio
// wander, and over a long path its variance would grow exponentially. A weight window keeps it in bounds, without bias.
const (
	// Above the window a particle is split into copies, which share its weight.
	windowTop = 6
	// Below the window it meets Russian roulette. The window is wide there, since roulette adds variance.
	windowBottom = 1.0 / 24
	// A particle survives roulette with at least this chance, in case the guide is wrong about it.
	leastSurvival = 0.25
	// One split makes at most mostAtOnce copies, and one path at most mostCopies.
	mostAtOnce, mostCopies = 4, 400
)

// window holds the bounds on a particle's weight times its ψ.
type window struct{ bottom, top float64 }

// newWindow leaves room for what is known of the guide's error: from the pilot, and by the offset of a course for another rate.
func newWindow(a *aim, offset float64) window {
	const mostRoom = 1e3
	room := 1.0
	if a.pilot.Found > 0 {
		room = numerics.Clamp(a.pilot.Found/a.guess, 1/mostRoom, mostRoom)
	}
	return window{windowBottom * a.guess * min(room, 1) * min(1/offset, 1), windowTop * a.guess * max(room, 1) * max(1/offset, 1)}
}

// goesOn applies the window to a particle that has survived a claim, unless its path ends there.
func (s *Sampler) goesOn(p *particle) bool {
	if s.endless() && s.isLeft(p) {
		s.leave(p)
		return false
	}
	if s.course == nil {
		return true
	}
	switch worth := p.weight * numerics.Exp(s.course.LogAfter(p.when, p.where, p.state)); {
	case worth < s.window.bottom:
		survival := max(worth/s.window.bottom/2, leastSurvival)
		p.weight /= survival
		return s.stream.Uniform() < survival
	case worth > s.window.top && s.copies < mostCopies:
		copies := int(min(2*worth/s.window.top, mostAtOnce))
		p.weight /= float64(copies)
		for range copies - 1 {
			s.waiting = append(s.waiting, *p)
			s.copies++
		}
	}
	return true
}
