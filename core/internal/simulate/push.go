package simulate

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

const pushBins = 128

// push is the law of a pushed claim's hazard: spread evenly up to the ruinous one. Where large claims come
// together, or ruin is only counted, most of it is moved to the claims that nearly ruin on their own.
type push struct {
	share   float64 // of paths
	width   float64
	alias   random.Alias
	density [pushBins]float64
}

func newPush(s *scenario.Scenario, capitals []float64) push {
	m := s.Continuous
	ruinous := func(capital float64) float64 {
		return min(m.Claims.Hazard(m.ClaimFreeReserve(capital, s.Horizon)), m.Claims.Hazard(capital)+8, laws.MaxHazard-50)
	}
	largest := capitals[len(capitals)-1]
	focused := m.Dependence.Chain || m.Dependence.AssumptionA() != copulas.Yes
	top := ruinous(largest) + 2 + 3*numerics.Indicator(focused)
	if numerics.Finite(m.Claims.High) {
		top = min(top, 30)
	}
	// The margins are running sums, which a far larger claim would leave without digits.
	top = min(top, m.Claims.Hazard(1e6*m.ClaimFreeReserve(largest+m.Claims.Typical(), min(1/m.Arrivals.Rate, s.Horizon))))
	p := push{share: 0.25, width: top / pushBins}
	masses := make([]float64, pushBins)
	spread := func(from, to, mass float64) {
		first, last := int(numerics.Clamp(from/p.width, 0, pushBins-1)), int(numerics.Clamp(to/p.width, 0, pushBins-1))
		first = min(first, last)
		for bin := first; bin <= last; bin++ {
			masses[bin] += mass / float64(last-first+1)
		}
	}
	even := 1.0
	if focused {
		p.share, even = 0.7, 0.6
		if m.Dependence.Chain || m.Dependence.Copula.Facts().UpperTail > 0 {
			even = 0.3
		}
		for _, capital := range capitals {
			spread(m.Claims.Hazard(capital/2)-2, math.Min(ruinous(capital), m.Claims.Hazard(capital)+2)+1, (1-even)/float64(len(capitals)))
		}
	}
	spread(0, top, even)
	for bin, mass := range masses {
		p.density[bin] = mass / p.width
	}
	p.alias = random.NewAlias(masses)
	return p
}

func (p *push) draw(stream *random.Stream) float64 {
	return (float64(p.alias.Draw(stream)) + stream.Uniform()) * p.width
}

// ratio sums the pushed density over the natural one, given the hazards and their exponentials.
func (p *push) ratio(hazards, exponentials []float64) (sum float64) {
	for j, hazard := range hazards {
		if bin := hazard / p.width; bin < pushBins {
			sum += exponentials[j] * p.density[int(bin)]
		}
	}
	return sum
}
