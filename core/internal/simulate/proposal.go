package simulate

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
)

// proposal draws weighted paths for the heavy-tailed estimators. Each change to the law is a defensive mixture,
// so the weights are bounded.
//
// On some paths one claim is pushed into the tail. Without that, the second
// largest claim makes the score so skewed that a sample understates its variance.
//
// An infinite horizon is cut into levels that double in length, and a path goes on to the next with probability
// one half (Rhee and Glynn's randomised truncation).
type proposal struct {
	ledger
	capitals           []float64
	horizon            float64
	push               push
	rushes             rushes
	rateTop            float64 // the hazard up to which a random rate is pushed
	unseen             []float64
	remainder          *remainder
	firstLevel, levels int
	doubts             []float64

	times, hazards, sizes    []float64
	level                    int
	rate, rateWeight, weight float64
}

const (
	ratePushShare = 0.2
	longestPath   = 1 << 19
	mostLevels    = 12
)

func newProposal(sim *Simulator, capitals []float64, controlled bool) proposal {
	m, largest := sim.scenario.Continuous, capitals[len(capitals)-1]
	p := proposal{ledger: newLedger(sim), capitals: capitals, horizon: sim.scenario.Horizon, firstLevel: maxClaims}
	p.push = newPush(sim.scenario, capitals)
	wanted := 0.7   // claims on a path
	if controlled { // what the control leaves comes from paths with a second claim, and most from a large one
		wanted, p.push.share = 2.2, max(p.push.share, 0.5)
	}
	p.rushes = newRushes(sim.scenario, capitals, wanted)
	if sim.scenario.Infinite() {
		p.planLevels()
	}
	p.unseen = make([]float64, len(capitals))
	if m.Arrivals.Mixing != nil {
		p.planRates(m.Claims.Hazard(largest))
	}
	return p
}

func (p *proposal) planLevels() {
	m := p.model
	p.remainder = newRemainder(m)
	fall := 0.2
	if m.Interest > 0 { // the risk then falls geometrically, and a longer first level is cheap
		fall = 0.01
	}
	p.firstLevel = max(8, int(m.Arrivals.Rate*p.remainder.timeToFall(min(p.capitals[0], 10*m.Claims.Typical()), fall, 2000)))
	for p.levels < mostLevels && p.firstLevel<<(p.levels+1) <= longestPath {
		p.levels++
	}
	if m.Interest > 0 { // by then both the small claims and the chance of a large one are discounted to nothing
		p.horizon = min(650, 25/min(1, m.Claims.Tail.Matuszewska())+math.Log1p(m.Arrivals.Rate/m.Interest)) / m.Interest
		if first := m.Arrivals.FirstGap; first != nil {
			p.horizon = min(p.horizon+first.Quantile(10), 690/m.Interest)
		}
	}
	if m.Arrivals.Mixing == nil {
		p.rate = m.Arrivals.Rate
		doubts := make([]float64, len(p.capitals))
		for i := range doubts {
			doubts[i] = p.truncation(i)
		}
		p.doubts = doubts
	}
}

// truncation bounds the error of standing in for everything beyond the last level with the remainder.
func (p *proposal) truncation(capital int) float64 {
	if p.doubts != nil {
		return p.doubts[capital]
	}
	t := min(float64(p.levelEnd(p.levels))/p.rate, p.horizon)
	return p.remainder.doubt(p.remainder.expectedReserve(p.capitals[capital], p.rate, t), p.rate)
}

// planRates pushes a random rate towards those at which ordinary claims alone ruin. Where that would make paths
// too long, the chance of such a rate goes into the error instead.
func (p *proposal) planRates(ruinousHazard float64) {
	m, mixing := p.model, p.model.Arrivals.Mixing
	years := numerics.Annuity(m.Interest, p.sim.scenario.Horizon)
	ruinousRate := func(capital float64) float64 {
		return (capital/years + m.Premium.Mean()) / m.Claims.Limited(1, 1e9*(capital+m.Claims.Typical()))
	}
	wanted := 2 * ruinousRate(p.capitals[len(p.capitals)-1])
	p.rateTop = min(mixing.Hazard(wanted), ruinousHazard+12, 60)
	if math.IsInf(years, 1) {
		p.rateTop = min(mixing.Hazard(wanted/2)+3, 60)
	} else {
		p.rateTop = min(p.rateTop, mixing.Hazard(max(3000/years, 3*m.Arrivals.Rate)))
	}
	for i, capital := range p.capitals {
		if mixing.Hazard(ruinousRate(capital)*(2-numerics.Indicator(math.IsInf(years, 1)))) > p.rateTop {
			p.unseen[i] = mixing.Survival(max(mixing.Quantile(p.rateTop), ruinousRate(capital)/2))
		}
	}
}

func (p *proposal) levelEnd(level int) int { return p.firstLevel << level }

// draw reports false, and draws no claims, if the path's rate makes ruin certain.
func (p *proposal) draw(stream *random.Stream, path *trail) bool {
	m := p.model
	p.drawRate(stream)
	if p.weight = p.rateWeight; m.Arrivals.Mixing != nil && p.remainder != nil && p.remainder.hopeless(p.rate) {
		return false
	}
	for p.level = 0; p.level < p.levels && stream.Uint64()&1 == 0; {
		p.level++
	}
	var rush arrivals.Rush
	if len(p.rushes) > 0 && stream.Uniform() < rushShare {
		rush = p.rushes[stream.Below(len(p.rushes))]
	}
	// One claim more is drawn, because the reserve is followed until then.
	p.times = m.Arrivals.Draw(p.times[:0], stream, p.rate, rush, p.horizon, p.levelEnd(p.level)+1, p.sim.clock)
	checkLength(len(p.times))
	end, drawn := p.horizon, p.times
	if n := p.levelEnd(p.level); len(p.times) > n {
		end, p.times = p.times[n], p.times[:n]
	} else if math.IsInf(end, 1) { // the rate was 0
		end = 1e6 * (1 + m.Volatility*m.Volatility/(m.Premium.Mean()*m.Premium.Mean())) * numerics.Indicator(m.Premium.Size == nil)
	}
	if len(p.rushes) > 0 {
		p.weight *= p.rushes.weight(m.Arrivals, p.rate, drawn, end)
	}
	p.drawClaims(stream)
	p.book(stream, p.times, p.sizes, end, path)
	p.sim.clock.Tick(2 + len(p.times))
	return true
}

func (p *proposal) drawRate(stream *random.Stream) {
	p.rate, p.rateWeight = p.model.Arrivals.Rate, 1
	if mixing := p.model.Arrivals.Mixing; mixing != nil {
		hazard := stream.Exponential()
		if stream.Uniform() < ratePushShare {
			hazard = p.rateTop * stream.Uniform()
		}
		p.rate, p.rateWeight = mixing.At(hazard), 1/(1-ratePushShare)
		if hazard < p.rateTop {
			p.rateWeight = 1 / (1 - ratePushShare + ratePushShare*numerics.Exp(hazard)/p.rateTop)
		}
	}
}

func (p *proposal) levelRange(level int) (from, to int) {
	if level > 0 {
		from = min(p.levelEnd(level-1), len(p.times))
	}
	return from, min(p.levelEnd(level), len(p.times))
}

func (p *proposal) drawClaims(stream *random.Stream) {
	p.hazards, p.sizes = resized(p.hazards, len(p.times)), resized(p.sizes, len(p.times))
	stream.Exponentials(p.hazards)
	pivot := 0
	if stream.Uniform() < p.push.share {
		if from, to := p.levelRange(stream.Below(p.level + 1)); from < to {
			pivot = from + stream.Below(to-from)
			p.hazards[pivot] = p.push.draw(stream)
		}
	}
	p.model.Dependence.Join(p.hazards, pivot, p.sim.clock)

	copy(p.sizes, p.hazards)
	numerics.ExpAll(p.sizes, 1, 1, 0)
	ratio := 0.0 // of the density under a push to the natural one
	for level := 0; level <= p.level; level++ {
		if from, to := p.levelRange(level); from == to {
			ratio++
		} else {
			ratio += p.push.ratio(p.hazards[from:to], p.sizes[from:to]) / float64(to-from)
		}
	}
	p.weight /= 1 - p.push.share + p.push.share*ratio/float64(p.level+1)

	copy(p.sizes, p.hazards)
	p.model.Claims.Draw(p.sizes)
}
