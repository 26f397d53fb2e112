package simulate

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
)

// tilted is importance sampling by exponential tilting of the claims, their arrivals and the income together.
// A path is steered to ruin at the lowest capital that it has not yet ruined. One that escapes instead meets
// Russian roulette, which ends an infinite horizon without bias.
type tilted struct {
	earner
	steering *steering
	capitals []float64
	horizon  float64
	rates    *cellTable
	safe     map[*chart]float64
	weights  []float64
	// fixed says that one tilt suits every state: Lundberg's exponent, on an endless path without interest.
	fixed, paired bool

	rung                   *rung
	chart                  *chart
	rate, paid             float64
	ruined, claims         int
	claimHazard, gapHazard float64
}

func newTilted(sim *Simulator, capitals []float64) *tilted {
	m, horizon := sim.scenario.Continuous, sim.scenario.Horizon
	t := &tilted{
		earner: newEarner(sim), steering: sim.steer(), capitals: capitals, horizon: arrivals.Reach(horizon),
		weights: make([]float64, len(capitals)), safe: map[*chart]float64{},
	}
	t.fixed = sim.scenario.Infinite() && m.Interest == 0 && !t.steering.capped
	t.paired = m.Dependence.Paired() || m.Arrivals.Dependence.Paired()
	if m.Arrivals.Mixing != nil {
		rates := newCells(m.Arrivals.Mixing, 160, 200, true)
		t.rates = rates.reweighted(scoresOf(rates.values, func(rate float64) float64 {
			_, bound := t.steering.best(capitals[len(capitals)-1], horizon, rate)
			return bound
		}), 0.02)
	}
	return t
}

func (t *tilted) run(stream *random.Stream, paths int, tallies []Tally) {
	for range paths {
		t.follow(stream, nil)
		for i, weight := range t.weights[:t.ruined] {
			tallies[i].add(weight)
			tallies[i].Bias += weight * t.relativeBias()
		}
	}
}

func (t *tilted) witness(stream *random.Stream, path *trail) float64 {
	if t.follow(stream, path); t.ruined == 0 || len(*path) == 0 {
		return 0
	}
	return t.weights[0]
}

// begin draws the rate, and returns the reserve at which roulette starts.
func (t *tilted) begin(stream *random.Stream, path *trail) (safe float64) {
	m := t.model
	t.reset(path)
	t.rate, t.paid, t.ruined, t.claims, t.rung = m.Arrivals.Rate, 0, 0, 0, nil
	if t.rates != nil {
		var hazard float64
		hazard, t.logWeight = t.rates.draw(stream)
		t.rate = m.Arrivals.Mixing.At(hazard)
		if m.Interest == 0 && math.IsInf(t.horizon, 1) && t.rate*m.Claims.Mean() >= m.Premium.Mean() {
			t.settle(math.Inf(-1))
			return 0
		}
	}
	t.chart = t.steering.chart(t.rate)
	if t.safe[t.chart] == 0 {
		t.safe[t.chart] = t.steering.safeReserve(t.capitals[len(t.capitals)-1], t.chart.rate)
	}
	return t.safe[t.chart]
}

// aim picks the tilt for the present state, and returns the reserve.
func (t *tilted) aim(waiting bool) (reserve float64) {
	reserve = (t.capitals[t.ruined] + t.income - t.paid) / t.discount
	switch {
	case t.rung != nil && (t.fixed || waiting || (t.paired && t.claims&1 == 1)):
		// The weights of a pair, or of a gap and its claim, cancel only if one tilt draws them all.
	case t.fixed:
		t.rung = t.steering.choose(t.chart, t.capitals[len(t.capitals)-1], t.horizon)
	default:
		t.rung = t.steering.choose(t.chart, reserve, t.horizon-t.time)
	}
	t.theta, t.payments = t.rung.tilt/t.discount, t.rung.payments
	return reserve
}

func (t *tilted) follow(stream *random.Stream, path *trail) {
	safe := t.begin(stream, path)
	for nextClaim := -1.0; t.ruined < len(t.capitals) && t.time < t.horizon; {
		reserve := t.aim(nextClaim >= 0)
		for ; reserve >= safe; safe *= 1.5 {
			if stream.Uint64()&1 == 0 || t.discount < 1e-250 {
				return
			}
			t.logWeight += math.Ln2
		}
		if t.steering.gaps != nil && nextClaim < 0 {
			nextClaim = t.time + t.drawGap(stream)
		}
		if t.move(stream, nextClaim, reserve) && t.ruined < len(t.capitals) {

			t.drawClaim(stream)
			nextClaim = -1
		}
	}
}

func (t *tilted) drawGap(stream *random.Stream) float64 {
	hazard, logWeight := t.rung.gapsAt(t.claims == 0).draw(stream, t.claims, t.gapHazard)
	t.gapHazard, t.logWeight = hazard, t.logWeight+logWeight
	if t.claims == 0 {
		return t.model.Arrivals.FirstGap.At(hazard)
	}
	return t.model.Arrivals.Gap.At(hazard)
}

// move advances to the next claim, or else as far as the tilt may stay as it is, and reports whether a claim is due.
func (t *tilted) move(stream *random.Stream, nextClaim, reserve float64) (due bool) {
	m, s := t.model, t.rung.tilt
	to := t.horizon
	if !m.FallsOnlyAtClaims() { // ruin by a dip is weighted at the end of its step, which must not be long after
		to = min(to, t.time+1/(s*(2*s*m.Volatility*m.Volatility+m.Premium.Mean()+math.Abs(m.Premium.Linear))))
	}
	if !t.fixed && t.steering.gaps == nil { // the state drifts while no claim comes
		span := 0.2 * (reserve + 5*t.steering.typical) / (math.Abs(m.Premium.Linear) + m.Interest*reserve)
		if soon := 0.25 * (t.horizon - t.time + t.steering.shortTime); soon < span {
			span = soon
		}
		if t.time+span < to {
			to = t.time + span
		}
	}
	if t.steering.gaps == nil {
		rate, from := t.rate*t.rung.claimGain, m.Arrivals.Operational(t.time)
		nextClaim = m.Arrivals.Calendar(from + stream.Exponential()/rate)
		if t.rate == 0 && reserve > 1e6*t.steering.typical+1e3/s {
			t.time = t.horizon
			return false
		}
		if t.rate == 0 && math.IsInf(to, 1) {
			to = 1e7 * t.steering.typical / m.Premium.Mean()
		}
		if nextClaim < to {
			to = nextClaim
		}
		t.logWeight += (rate - t.rate) * (m.Arrivals.Operational(to) - from)
	}
	if due = nextClaim <= to; due {
		to = nextClaim
	}
	t.sim.clock.Tick(1)
	t.advance(stream, to)
	if due && t.steering.gaps == nil {
		t.logWeight -= t.rung.logClaimGain
	}
	t.settle(t.low)
	return due
}

func (t *tilted) drawClaim(stream *random.Stream) {
	hazard, logWeight := t.rung.claims.draw(stream, t.claims, t.claimHazard)
	amount := t.discount * t.model.Claims.At(hazard)
	t.claims, t.claimHazard, t.logWeight, t.paid = t.claims+1, hazard, t.logWeight+logWeight, t.paid+amount
	t.claim(amount)
	t.settle(t.income)
	t.sim.clock.Tick(1)
}

// settle scores the capitals that the given income leaves ruined.
func (t *tilted) settle(income float64) {
	for ; t.ruined < len(t.capitals) && (t.capitals[t.ruined]+income)*roundingSlack < t.paid; t.ruined++ {
		t.weights[t.ruined] = numerics.Exp(t.logWeight)
	}
}
