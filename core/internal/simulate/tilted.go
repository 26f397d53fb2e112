package simulate

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/arrivals"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
)

// tilted is importance sampling by exponential tilting of the claims, their arrivals and the income together.
// A path runs until it is ruined at every capital. One that escapes instead meets Russian roulette, which ends an
// infinite horizon without bias.
type tilted struct {
	earner
	family   *tiltFamily
	capitals []float64
	horizon  float64
	starts   []tiltStart // one, or one for each cell of a random rate
	rates    *cellTable
	weights  []float64

	rung                   *rung
	rungEnd, rate, paid    float64
	ruined                 int // capitals so far
	claims                 int
	claimHazard, gapHazard float64
}

type tiltStart struct {
	rung int
	safe float64
}

func newTilted(sim *Simulator, capitals []float64) *tilted {
	m, largest := sim.scenario.Continuous, capitals[len(capitals)-1]
	t := &tilted{
		earner: newEarner(sim), family: sim.tiltFamily(largest), capitals: capitals,
		horizon: arrivals.Reach(sim.scenario.Horizon), weights: make([]float64, len(capitals)),
	}
	start := func(rate float64) float64 {
		index, bound := t.family.best(largest, rate)
		t.starts = append(t.starts, tiltStart{rung: index})
		return bound
	}
	if m.Arrivals.Mixing == nil {
		start(m.Arrivals.Rate)
		return t
	}
	rates := newCells(m.Arrivals.Mixing, 160, 200, true)
	t.rates = rates.tilt(scoresOf(rates.values, start), 0.02)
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

// begin draws the rate and picks the first rung. It returns the reserve at which roulette starts.
func (t *tilted) begin(stream *random.Stream, path *trail) (safe float64) {
	m, largest := t.model, t.capitals[len(t.capitals)-1]
	t.reset(path)
	t.rate, t.paid, t.ruined, t.claims = m.Arrivals.Rate, 0, 0, 0
	start, typicalRate := &t.starts[0], t.rate
	if t.rates != nil {
		cell, hazard := t.rates.drawCell(stream)
		t.rate, t.logWeight = m.Arrivals.Mixing.At(hazard), t.rates.logWeights[cell]
		start, typicalRate = &t.starts[cell], t.rates.cells.values[cell]
	}
	index := start.rung
	if t.rates != nil && m.Interest == 0 && math.IsInf(t.horizon, 1) { // a long path needs its own Lundberg exponent
		if t.rate*m.Claims.Mean() >= m.Premium.Mean() {
			t.settle(math.Inf(-1))
			return 0
		}
		index, _ = t.family.best(largest, t.rate)
	}
	t.rung, t.rungEnd = t.family.rung(index), rungStep/2/m.Interest
	t.theta, t.payments = t.rung.tilt, t.rung.payments
	if start.safe == 0 {
		start.safe = t.family.safeReserve(largest, typicalRate)
	}
	return start.safe
}

func (t *tilted) follow(stream *random.Stream, path *trail) {
	safe := t.begin(stream, path)
	nextClaim := -1.0
	for t.ruined < len(t.capitals) && t.time < t.horizon {
		if t.family.gaps != nil && nextClaim < 0 {
			nextClaim = t.time + t.drawGap(stream)
		}
		if t.move(stream, nextClaim) && t.ruined < len(t.capitals) {
			t.drawClaim(stream)
			nextClaim = -1
		}
		for t.ruined < len(t.capitals) && t.capitals[t.ruined]+t.income-t.paid >= safe*t.discount {
			if stream.Uint64()&1 == 0 {
				return
			}
			t.logWeight, safe = t.logWeight+math.Ln2, 1.5*safe
		}
	}
}

func (t *tilted) drawGap(stream *random.Stream) float64 {
	hazard, logWeight := t.family.gapsAt(t.rung, t.claims == 0).draw(stream, t.claims, t.gapHazard)
	t.gapHazard, t.logWeight = hazard, t.logWeight+logWeight
	if t.claims == 0 {
		return t.model.Arrivals.FirstGap.At(hazard)
	}
	return t.model.Arrivals.Gap.At(hazard)
}

// move advances to the next claim, or else as far as the tilt may stay as it is, and reports whether a claim is due.
func (t *tilted) move(stream *random.Stream, nextClaim float64) (due bool) {
	m := t.model
	to := min(t.rungEnd, t.horizon)
	if !m.FallsOnlyAtClaims() { // ruin by a dip is weighted at the end of its step, which must not be long after
		s := t.rung.tilt
		to = min(to, t.time+1/(s*(2*s*m.Volatility*m.Volatility+m.Premium.Mean()+math.Abs(m.Premium.Linear))))
	}
	if t.family.gaps == nil {
		rate, from := t.rate*t.rung.claimGain, m.Arrivals.Operational(t.time)
		nextClaim = m.Arrivals.Calendar(from + stream.Exponential()/rate)
		if math.IsInf(min(nextClaim, to), 1) {
			t.time = t.horizon
			return false
		}
		t.logWeight += (rate - t.rate) * (m.Arrivals.Operational(min(nextClaim, to)) - from)
	}
	due = nextClaim <= to
	t.advance(stream, min(nextClaim, to))
	t.settle(t.low)
	if due && t.family.gaps == nil {
		t.logWeight -= min(t.rung.claims.growth, 200)
	}
	if !due && t.time >= t.rungEnd {
		t.rung, t.rungEnd = t.family.under(t.rung), t.rungEnd+rungStep/m.Interest
		t.payments = t.rung.payments
	}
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
