package simulate

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// A discounted claim tilted by θ is a nominal claim tilted by θ·e^(−δt). Tilts lie on a ladder of rungs that are
// one per cent apart, so under interest a path steps down one rung at fixed intervals.
const rungStep = 0.01

// tiltFamily holds the exponentially tilted versions of a model, built as they are needed.
type tiltFamily struct {
	sim   *Simulator
	model *scenario.Continuous
	// limit caps a claim in the tilt. It gives a heavy tail an exponential moment.
	limit                   float64
	claims, gaps, firstGaps *sequence
	payments                *cells
	rungs                   map[int]*rung
}

type rung struct {
	index     int
	tilt      float64
	claims    *tiltedSequence
	claimGain float64 // E e^(tilt·claim)
	// renewalGrowth is the long-run log E e^(tilt·claims) per unit of time, under renewal arrivals.
	renewalGrowth float64
	// incomeGrowth is the same for e^(−tilt·income).
	incomeGrowth    float64
	payments        *cellTable
	gaps, firstGaps *tiltedSequence
	below           *rung
}

func (sim *Simulator) tiltFamily(capital float64) *tiltFamily {
	m := sim.scenario.Continuous
	limit := math.Inf(1)
	if m.Claims.Tail.Heavy() || m.Dependence.Chain {
		limit = capital + m.Claims.Typical()
	}
	if numerics.Finite(limit) && sim.scenario.Infinite() && m.Interest == 0 { // a reserve far above the capital still matters
		for floor := 1e-4 * m.Claims.StopLoss(capital); m.Claims.StopLoss(limit) > floor; {
			limit *= 1.2
		}
	}
	if known := sim.families[limit]; known != nil {
		return known
	}
	f := &tiltFamily{sim: sim, model: m, limit: limit, rungs: map[int]*rung{}}
	f.claims = newSequence(m.Claims, m.Dependence, numerics.Clamp(m.Claims.Hazard(limit)+1, 20, laws.MaxHazard-80))
	if gap := m.Arrivals.Gap; gap != nil {
		f.gaps = newSequence(gap, m.Arrivals.Dependence, 20)
		if m.Arrivals.FirstGap != gap {
			f.firstGaps = newSequence(m.Arrivals.FirstGap, copulas.Sequence{}, 20)
		}
	}
	if m.Premium.Size != nil {
		f.payments = newCells(m.Premium.Size, 256, 20, true)
	}
	sim.families[limit] = f
	return f
}

func (f *tiltFamily) rung(index int) *rung {
	if known := f.rungs[index]; known != nil {
		return known
	}
	m, s := f.model, math.Exp(float64(index)*rungStep)
	r := &rung{index: index, tilt: s, incomeGrowth: s * (s*m.Volatility*m.Volatility/2 - m.Premium.Linear)}
	r.claims = f.claims.tilted(func(x float64) float64 { return s * min(x, f.limit) }, f.sim.clock)
	r.claimGain = math.Exp(min(r.claims.growth, 200))
	if f.payments != nil {
		r.payments = f.payments.tilt(scoresOf(f.payments.values, func(x float64) float64 { return -s * x }), 0)
		r.incomeGrowth += m.Premium.PaymentRate * math.Expm1(r.payments.logTotal)
	}
	if f.gaps != nil {
		r.renewalGrowth = f.renewalGrowth(r.claims.growth)
	}
	f.rungs[index] = r
	return r
}

// renewalGrowth solves E e^(−a·gap) · E e^(tilt·claim) = 1 for a. It is nearly linear in the logarithms.
func (f *tiltFamily) renewalGrowth(perClaim float64) float64 {
	if perClaim < 1e-12 {
		return perClaim * f.model.Arrivals.Rate
	}
	miss := func(logRate float64) float64 {
		a := math.Exp(logRate)
		return math.Log(max(1e-300, -f.gaps.tilted(func(gap float64) float64 { return -a * gap }, f.sim.clock).growth) / perClaim)
	}
	low := math.Log(perClaim*f.model.Arrivals.Rate) - 0.01
	high := low + 0.5
	for step := 1.0; miss(high) < 0; step *= 2 {
		if low, high = high, high+step; step > 64 {
			return math.Exp(high)
		}
	}
	return math.Exp(numerics.Root(miss, low, high, 1e-5))
}

func (f *tiltFamily) under(r *rung) *rung {
	if r.below == nil {
		r.below = f.rung(r.index - 1)
	}
	return r.below
}

// growth is the long-run log E e^(tilt·(claims − income)) per unit of time.
func (f *tiltFamily) growth(r *rung, rate float64) float64 {
	if f.gaps != nil {
		return r.renewalGrowth + r.incomeGrowth
	}
	return rate*(r.claimGain-1) + r.incomeGrowth
}

// gapsAt tilts the gaps that start on a rung. Under interest, a long gap leads to a claim on a lower rung.
func (f *tiltFamily) gapsAt(r *rung, first bool) *tiltedSequence {
	if r.gaps == nil {
		score := func(gap float64) float64 { return -r.renewalGrowth * gap }
		if interest := f.model.Interest; interest > 0 {
			const followed = 100
			length := rungStep / interest
			ahead, lost := []*rung{r}, []float64{0}
			score = func(gap float64) float64 {
				steps := int(min(gap/length, followed))
				for last := len(ahead) - 1; last < steps; last++ {
					ahead, lost = append(ahead, f.under(ahead[last])), append(lost, lost[last]+ahead[last].renewalGrowth*length)
				}
				return ahead[steps].claims.growth - lost[steps] - ahead[steps].renewalGrowth*(gap-float64(steps)*length)
			}
		}
		if f.firstGaps != nil {
			r.firstGaps = f.firstGaps.tilted(score, f.sim.clock)
		}
		r.gaps = f.gaps.tilted(score, f.sim.clock)
	}
	if first && r.firstGaps != nil {
		return r.firstGaps
	}
	return r.gaps
}

// bound is the logarithm of Chernoff's bound on ruin, for a path that starts on the rung.
func (f *tiltFamily) bound(index int, capital, rate float64) float64 {
	m, horizon := f.model, f.sim.scenario.Horizon
	if m.Arrivals.Seasonal() && numerics.Finite(horizon) {
		rate *= m.Arrivals.Operational(horizon) / horizon
	}
	r := f.rung(index)
	// The small addition breaks the tie at capital 0 in favour of Lundberg's exponent.
	bound := -r.tilt * (capital + m.Claims.Typical()/20)
	length := min(horizon, 1e7/m.Arrivals.Rate)
	if m.Interest > 0 {
		length = min(length, rungStep/m.Interest)
	}
	for t := 0.0; t < horizon && bound < 1e3 && r.index > index-600; t += length {
		growth := f.growth(r, rate)
		if growth <= 0 {
			break
		}
		if bound += growth * min(length, horizon-t); m.Interest == 0 {
			break
		}
		r = f.under(r)
	}
	return bound
}

// best returns the rung with the least bound, which is convex in the tilt.
func (f *tiltFamily) best(capital, rate float64) (index int, bound float64) {
	const coarse = 32
	lowest := coarse * int(math.Floor(math.Log(0.05/(capital+f.model.Claims.Typical()))/rungStep/coarse))
	index, bound = lowest, f.bound(lowest, capital, rate)
	for step := coarse; step > 0; step /= 2 {
		for _, direction := range []int{step, -step} {
			for index+direction >= lowest && bound > -laws.MaxHazard*2 {
				next := f.bound(index+direction, capital, rate)
				if !(next < bound) {
					break
				}
				index, bound = index+direction, next
			}
		}
	}
	return index, min(bound, 0)
}

// safeReserve is a reserve from which ruin is far less likely than from the capital.
func (f *tiltFamily) safeReserve(capital, rate float64) float64 {
	m := f.model
	index, bound := f.best(capital, rate)
	reserve := capital + m.Claims.Typical()
	if m.Claims.Tail.Heavy() {
		reserve = m.Claims.Quantile(min(m.Claims.Hazard(reserve)+8, laws.MaxHazard))
	}
	for range 200 {
		if next := f.bound(index+10, reserve, rate); next < f.bound(index, reserve, rate) {
			index += 10
		} else if f.bound(index, reserve, rate) > bound-10 {
			reserve *= 1.2
		} else {
			break
		}
	}
	return reserve
}
