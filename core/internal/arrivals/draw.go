package arrivals

import (
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/random"
)

// Reach is a horizon with room for rounding, so that ten gaps of 0.1 end within a horizon of 1.
func Reach(horizon float64) float64 { return horizon * (1 + 1e-12) }

// DrawRate draws the rate of one path.
func (p *Process) DrawRate(stream *random.Stream) float64 {
	if p.Mixing == nil {
		return p.Rate
	}
	return p.Mixing.At(stream.Exponential())
}

// Draw appends one path's claim times up to the horizon, at most limit of them. A renewal process ignores rate.
func (p *Process) Draw(times []float64, stream *random.Stream, rate float64, horizon float64, limit int, clock *budget.Clock) []float64 {
	horizon = Reach(horizon)
	elapsed, hazard := 0.0, 0.0
	for count := 0; count < limit; count++ {
		innovation := stream.Exponential()
		if p.Dependence.Follows(count) {
			innovation = copulas.NextHazard(p.Dependence.Copula, innovation, hazard)
		}
		hazard = innovation
		switch {
		case p.Gap == nil:
			elapsed += hazard / rate
		case count == 0:
			elapsed += p.FirstGap.At(hazard)
		default:
			elapsed += p.Gap.At(hazard)
		}
		t := elapsed
		if p.Seasonal() {
			t = p.Calendar(elapsed)
		}
		if t > horizon {
			break
		}
		times = append(times, t)
		if count&1023 == 1023 {
			clock.Tick(256)
		}
	}
	return times
}
