package simulate

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// A reserve within rounding of zero is not ruin.
const roundingSlack = 1 + 1e-12

// bridgeBias bounds the relative error of taking the discounted premium as linear within a Brownian step.
const bridgeBias = 2e-4

// earner follows the discounted income, premiums and Brownian term together, from one claim to the next.
type earner struct {
	sim   *Simulator
	model *scenario.Continuous
	// Under interest, a step within the watch after a claim is at most fineStep long. Later the premium has
	// outrun any dip.
	fineStep, watch float64

	time, discount, income, lastClaim float64
	// low is the least income since the last claim.
	low float64
	// theta tilts the Brownian term and payments tilts the payments; logWeight undoes both.
	theta, logWeight float64
	payments         *cellTable
	trail            *trail
}

func newEarner(sim *Simulator) earner {
	m := sim.scenario.Continuous
	e := earner{sim: sim, model: m, fineStep: math.Inf(1), watch: math.Inf(1)}
	if c := m.Premium.Linear; m.Volatility > 0 && m.Interest > 0 && c != 0 {
		e.fineStep = min(m.Volatility/math.Abs(c)*math.Sqrt(5*bridgeBias/m.Interest), 0.05/m.Interest)
		if c > 0 {
			e.watch = 80 * m.Volatility * m.Volatility / (c * c)
		}
	}
	return e
}

func (e *earner) relativeBias() float64 {
	return bridgeBias * numerics.Indicator(!math.IsInf(e.fineStep, 1))
}

func (e *earner) reset(path *trail) {
	e.time, e.discount, e.income, e.lastClaim, e.low, e.logWeight, e.trail = 0, 1, 0, 0, 0, 0, path
}

// claim notes a discounted claim at the present time.
func (e *earner) claim(amount float64) {
	e.lastClaim, e.low = e.time, e.income
	if e.trail != nil {
		e.trail.addClaim(e.time, e.discount, e.income, amount)
	}
}

func (e *earner) advance(stream *random.Stream, to float64) {
	for e.time < to {
		e.step(stream, to)
	}
}

// step moves to the next payment, or by one Brownian step, and no further than the given time.
func (e *earner) step(stream *random.Stream, to float64) {
	m := e.model
	if e.time-e.lastClaim < e.watch {
		to = min(to, e.time+e.fineStep)
	}
	paid := false
	if m.Premium.Size != nil {
		rate := m.Premium.PaymentRate
		if e.payments != nil {
			rate *= e.payments.total
		}
		if next := e.time + stream.Exponential()/rate; next < to {
			to, paid = next, true
		}
		e.logWeight += (rate - m.Premium.PaymentRate) * (to - e.time)
	}
	span := to - e.time
	gain := m.Premium.Linear * e.discount * numerics.Annuity(m.Interest, span)
	dip, variance := min(gain, 0), 0.0
	if m.Volatility > 0 {
		variance = m.Volatility * m.Volatility * e.discount * e.discount * numerics.Annuity(2*m.Interest, span)
		noise := math.Sqrt(variance)*stream.Normal() - e.theta*variance
		e.logWeight += e.theta * (noise + e.theta*variance/2)
		gain += noise
		dip = (gain - math.Sqrt(gain*gain+2*variance*stream.Exponential())) / 2 // the minimum of a Brownian bridge
	}
	low := e.income + dip
	e.time, e.income, e.low = to, e.income+gain, min(e.low, low)
	if m.Interest > 0 {
		e.discount = numerics.Exp(-m.Interest * to)
	}
	if e.trail != nil {
		e.trail.add(event{time: to, discount: e.discount, income: e.income, low: low, variance: variance})
	}
	if paid {
		e.receive(stream)
	}
	e.sim.clock.Tick(1)
}

func (e *earner) receive(stream *random.Stream) {
	var hazard float64
	if e.payments == nil {
		hazard = stream.Exponential()
	} else {
		var logWeight float64
		hazard, logWeight = e.payments.draw(stream)
		e.logWeight += logWeight - e.payments.logTotal
	}
	before := e.income
	e.income += e.discount * e.model.Premium.Size.At(hazard)
	if e.trail != nil {
		e.trail.add(event{time: e.time, discount: e.discount, income: e.income, low: before})
	}
}
