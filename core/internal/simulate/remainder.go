package simulate

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// remainder approximates the ultimate ruin probability from a reserve: one big claim against a steadily growing
// reserve, plus a diffusion for the small ones. It is right in the limit of large reserves.
type remainder struct {
	model *scenario.Continuous
	nodes map[int]remainderNode
}

type remainderNode struct {
	logTail      float64 // of ∫ F̄(y)/drift(y) dy beyond the reserve, where drift is 1 without interest
	mean, square float64 // of a claim capped at the reserve
}

const nodesPerOctave = 4

func newRemainder(m *scenario.Continuous) *remainder { return &remainder{m, map[int]remainderNode{}} }

// hopeless reports whether ruin is certain on a path with this claim rate.
func (r *remainder) hopeless(rate float64) bool {
	return r.model.Interest == 0 && rate > 0 && scenario.Loading(r.model.Premium.Mean(), rate*r.model.Claims.Mean()) <= 0
}

func (r *remainder) node(index int) remainderNode {
	if node, known := r.nodes[index]; known {
		return node
	}
	m := r.model
	reserve := m.Claims.Typical() * math.Exp2(float64(index)/nodesPerOctave)
	tail := m.Claims.StopLoss(reserve)
	if m.Interest > 0 {
		risk := m.SingleClaimRisk(reserve, max(0, m.Premium.Mean()-m.ExpectedClaims()), math.Inf(1))
		tail = numerics.Integrate(risk.At, numerics.Edges(0, risk.End, numerics.Graded(0, risk.End/1e6, 8, risk.End)))
	}
	capped := m.Claims.Capped(reserve)
	r.nodes[index] = remainderNode{math.Log(max(tail, 1e-305)), capped.Mean(), capped.Moment(2)}
	return r.nodes[index]
}

// local returns the big-claim risk at a reserve, the rate at which it falls, and the reserve's drift and variance.
func (r *remainder) local(reserve, rate float64) (risk, slope, drift, variance float64) {
	m := r.model
	reserve = numerics.Clamp(reserve, m.Claims.Typical()/16, 1e140)
	position := nodesPerOctave * math.Log2(reserve/m.Claims.Typical())
	index := math.Floor(position)
	near, far := r.node(int(index)), r.node(int(index)+1)
	risk = rate * math.Exp(near.logTail+(position-index)*(far.logTail-near.logTail))
	drift = m.Premium.Mean() - rate*near.mean + m.Interest*reserve
	if m.Interest == 0 {
		drift = m.Premium.Mean() - rate*m.Claims.Mean()
		risk /= drift
	}
	spread := 1.0 // the squared coefficient of variation of a gap
	if gap := m.Arrivals.Gap; gap != nil {
		spread = min(gap.Moment(2)*rate*rate-1, 1e3) * clustering(m.Arrivals.Dependence)
	}
	variance = rate*((near.square-near.mean*near.mean)*clustering(m.Dependence)+near.mean*near.mean*spread) + m.Volatility*m.Volatility
	if size := m.Premium.Size; size != nil {
		variance += m.Premium.PaymentRate * min(size.Moment(2), reserve*size.Mean())
	}
	return risk, (near.logTail - far.logTail) * nodesPerOctave / math.Ln2 / reserve, drift, variance
}

// clustering is a generous factor by which dependence raises the variance of a long sum.
func clustering(s copulas.Sequence) float64 {
	if s.Independent() {
		return 1
	}
	correlation := math.Sin(math.Pi / 2 * max(0, s.Tau))
	if s.Chain {
		return (1 + correlation) / (1.0001 - correlation)
	}
	return 1 + correlation
}

func (r *remainder) at(reserve, rate float64) float64 {
	risk, _, drift, variance := r.local(reserve, rate)
	if !(drift > 0 && reserve > 0) {
		return 1
	}
	diffusion := math.Exp(-2 * drift * reserve / variance)
	return diffusion + (1-diffusion)*risk/(1+risk)
}

// doubt bounds the error of at, from the size of the next terms of its expansion.
func (r *remainder) doubt(reserve, rate float64) float64 {
	risk, slope, drift, variance := r.local(reserve, rate)
	value := r.at(reserve, rate)
	if r.model.Dependence.AssumptionA() != copulas.Yes || !(drift > 0) { // large claims may come together
		return value * clustering(r.model.Dependence)
	}
	return min(value, value*(2*risk+2*slope*variance/drift+0.01)+math.Exp(-drift*reserve/variance))
}

// expectedReserve is where the reserve tends to be at time t.
func (r *remainder) expectedReserve(capital, rate, t float64) float64 {
	m := r.model
	margin := m.Premium.Mean() - rate*m.Claims.Mean()
	if margin <= 0 { // only the paths that interest carries off survive
		capital, margin = max(capital, m.Claims.Typical()), 0
	}
	return scenario.Accumulate(capital, margin, m.Interest, t)
}

// timeToFall is about when the remaining risk has fallen by the factor, and at most the time of so many claims.
func (r *remainder) timeToFall(capital, factor, mostClaims float64) float64 {
	m := r.model
	rate := m.Arrivals.Rate
	if mixing := m.Arrivals.Mixing; mixing != nil && m.Interest == 0 {
		rate = mixing.Quantile(-math.Log1p(-mixing.CDF(m.Premium.Mean()/m.Claims.Mean()) * 0.9))
	}
	t, start := 0.25/m.Arrivals.Rate, r.at(capital, rate)
	if m.Interest > 0 {
		t = min(t, 0.1/m.Interest)
	}
	for t*m.Arrivals.Rate < mostClaims && m.Interest*t < 400 && r.at(r.expectedReserve(capital, rate, t), rate) > factor*start {
		t *= 1.25
	}
	return t
}

// practicalHorizon stands in for infinity where paths are counted.
func (r *remainder) practicalHorizon(capital float64) float64 {
	m := r.model
	t := 3 * r.timeToFall(capital, 1e-3, 10_000)
	// The estimate knows the claims only by their average flow, which it takes many claims and seasons to see.
	settled := max(60*clustering(m.Dependence), min(4*m.Arrivals.Period()*m.Arrivals.Rate, 10_000)) / m.Arrivals.Rate
	t = max(t, min(settled, 30_000/m.Arrivals.Rate, 20/m.Interest))
	if first := m.Arrivals.FirstGap; first != nil {
		t += first.Quantile(1)
	}
	return t
}
