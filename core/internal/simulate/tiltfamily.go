package simulate

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Tilts lie on a ladder of rungs that are one per cent apart, so that their tables can be kept.
const rungStep = 0.01

// tiltFamily holds the exponentially tilted versions of a model, built as they are needed.
type tiltFamily struct {
	*steering
	// limit caps a claim, or a pair of them, in the tilt. It gives a heavy tail an exponential moment.
	limit float64
	rungs map[int]*rung
}

type rung struct {
	family                  *tiltFamily
	index                   int
	tilt                    float64
	claims                  *tiltedSequence
	claimGain, logClaimGain float64 // E e^(tilt·claim)
	// renewalGrowth is the long-run log E e^(tilt·claims) per unit of time, under renewal arrivals.
	renewalGrowth float64
	// incomeGrowth is the same for e^(−tilt·income).
	incomeGrowth    float64
	payments        *cellTable
	gaps, firstGaps *tiltedSequence
	below           *rung
}

func (f *tiltFamily) rung(index int) *rung {
	if known := f.rungs[index]; known != nil {
		return known
	}
	m, s := f.model, math.Exp(float64(index)*rungStep)
	r := &rung{family: f, index: index, tilt: s, incomeGrowth: s * (s*m.Volatility*m.Volatility/2 - m.Premium.Linear)}
	r.claims = f.claims.tilted(s, f.limit, f.sim.clock)
	r.logClaimGain = min(r.claims.growth, 200)
	r.claimGain = math.Exp(r.logClaimGain)
	if f.payments != nil {
		r.payments = f.payments.reweighted(scoresOf(f.payments.values, func(x float64) float64 { return -s * x }), 0)
		r.incomeGrowth += m.Premium.PaymentRate * math.Expm1(r.payments.logTotal)
	}
	if f.gaps != nil {
		r.renewalGrowth = f.renewalGrowth(r.claims.growth)
	}
	f.rungs[index] = r
	return r
}

func (r *rung) under() *rung {
	if r.below == nil {
		r.below = r.family.rung(r.index - 1)
	}
	return r.below
}

// growth is the long-run log E e^(tilt·(claims − income)) per unit of time.
func (r *rung) growth(rate float64) float64 {
	if r.family.gaps != nil {
		return r.renewalGrowth + r.incomeGrowth
	}
	return rate*(r.claimGain-1) + r.incomeGrowth
}

// gapsAt tilts the gaps that start on the rung.
func (r *rung) gapsAt(first bool) *tiltedSequence {
	if f := r.family; r.gaps == nil {
		if f.firstGaps != nil {
			r.firstGaps = f.firstGaps.tilted(-r.renewalGrowth, math.Inf(1), f.sim.clock)
		}
		r.gaps = f.gaps.tilted(-r.renewalGrowth, math.Inf(1), f.sim.clock)
	}
	if first && r.firstGaps != nil {
		return r.firstGaps
	}
	return r.gaps
}

// bound is the logarithm of Chernoff's bound on ruin from a reserve, within the time left, for a tilt that starts
// on the rung. A discounted claim tilted by θ is a nominal one tilted by θ·e^(−δt), so interest walks down the
// ladder. A cap is right for one reserve only, so there the interest on that reserve counts as premium instead.
func (f *tiltFamily) bound(index int, reserve, left, rate float64) float64 {
	interest, r := f.model.Interest, f.rung(index)
	// The small addition breaks the tie at reserve 0 in favour of Lundberg's exponent.
	bound := -r.tilt * (reserve + f.typical/20)
	length := min(left, 1e7/f.model.Arrivals.Rate)
	if interest == 0 || numerics.Finite(f.limit) {
		return bound + length*max(0, r.growth(rate)-r.tilt*interest*reserve)
	}
	length = min(length, rungStep/interest)
	for t := 0.0; t < left && bound < 1e3 && r.index > index-600; t, r = t+length, r.under() {
		growth := r.growth(rate)
		if growth <= 0 {
			break
		}
		bound += growth * min(length, left-t)
	}
	return bound
}

// best returns the rung with the least bound, which is convex in the tilt, searching from a guess.
func (f *tiltFamily) best(reserve, left, rate float64, guess int) (*rung, float64) {
	const coarse = 32
	lowest := int(math.Log(0.05/(reserve+f.typical)) / rungStep)
	index := coarse * (max(guess, lowest) / coarse) // searches that share their steps share their tables
	bound := f.bound(index, reserve, left, rate)
	for step := coarse; step >= f.finestStep; step /= 2 {
		for _, direction := range []int{step, -step} {
			for index+direction >= lowest-coarse && bound > -2000 {
				next := f.bound(index+direction, reserve, left, rate)
				if !(next < bound) && !(direction < 0 && bound >= 1e3) {
					break
				}
				index, bound = index+direction, next
			}
		}
	}
	return f.rung(index), min(bound, 0)
}
