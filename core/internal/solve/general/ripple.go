package general

import (
	"cmp"
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// ripple estimates an error that refinement cannot see. Claims or gaps on or near a lattice leave a small ripple in ψ.
// Elements, time steps or phases longer than the ripple smooth it away, and so agree with each other.
type ripple struct {
	model        *scenario.Continuous
	solved       *Solution
	claims, gaps []piece
	// frequencies are those at which the claims' characteristic function comes back close to 1, and gapFrequencies the gaps'.
	// Of the former, untilted holds those that do not depend on the solution.
	frequencies, untilted, gapFrequencies []float64
	sharp                                 bool // the claims have a notable atom
}

// piece is a part of a law, spread evenly about its centre.
type piece struct{ centre, halfWidth, mass float64 }

func piecesOf(law *laws.Law) (pieces []piece) {
	const most = 256
	if law.Continuous == 0 && len(law.Atoms) <= most {
		for _, atom := range law.Atoms {
			pieces = append(pieces, piece{atom.At, 0, atom.Mass})
		}
		return pieces
	}
	for i := range most {
		from, to := law.At(-math.Log1p(-(float64(i)+0.01)/most)), law.At(-math.Log1p(-(float64(i)+0.99)/most))
		pieces = append(pieces, piece{(from + to) / 2, (to - from) / 2, 1.0 / most})
	}
	return pieces
}

func newRipple(m *scenario.Continuous) *ripple {
	r := &ripple{model: m, claims: piecesOf(m.Claims), sharp: len(sharpAtoms(m.Claims, math.Inf(1))) > 0 && m.Volatility == 0}
	r.untilted = revivals(r.tilted(0))
	if gap := m.Arrivals.Gap; gap != nil {
		r.gaps = piecesOf(gap)
		r.gapFrequencies = revivals(r.gaps, 1, gap.Limited(1, 20*gap.Typical()))
	}
	return r
}

// follow makes a solution the one whose ripples are meant.
func (r *ripple) follow(solved *Solution, places []place) {
	r.solved, r.frequencies = solved, r.untilted
	if numerics.Finite(r.model.Claims.High) {
		steepest := 0.0
		for _, at := range places {
			steepest = max(steepest, solved.slope(at))
		}
		r.frequencies = slices.Concat(r.untilted, revivals(r.tilted(steepest)))
	}
}

// kinked reports whether kinks that matter pass a place as the horizon grows. A kink is as heavy as the paths whose
// claims are all atoms, and add up to the capital and the premiums.
func (r *ripple) kinked(at place) bool {
	const faint = 1e-4
	m := r.model
	if !r.sharp || m.Claims.Continuous == 0 {
		return r.sharp
	}
	span := m.Arrivals.Period()
	if numerics.Finite(at.horizon) {
		span = min(at.horizon, cmp.Or(span, math.Inf(1)))
	}
	share := 1 - m.Claims.Continuous
	if !m.Dependence.Independent() { // atoms may come together
		share = math.Sqrt(share)
	}
	claims := m.Arrivals.Rate * span
	atoms := max(1, math.Floor(at.capital/m.Claims.Atoms[len(m.Claims.Atoms)-1].At))
	return math.Exp(-claims*(1-share))*numerics.GammaLower(atoms, claims*share) > faint*r.solved.value(at)
}

// revivals lists the first frequencies at which a characteristic function has a high peak.
func revivals(pieces []piece, total, mean float64) (frequencies []float64) {
	const step, last, most, high = 0.12, 200, 6, 0.45
	previous, rising, end := total, false, min(last/mean, 2*variation(pieces)/(high*total))
	for k := step / mean; k < end && len(frequencies) < most; k += step / mean {
		value := cosineTransform(pieces, k)
		if rising && value < previous && previous > high*total {
			frequencies = append(frequencies, k-step/mean)
		}
		rising = value > previous
		previous = value
	}
	return frequencies
}

// variation is about that of the density. Over the frequency, it bounds the characteristic function.
func variation(pieces []piece) (sum float64) {
	previous := 0.0
	for i := 1; i < len(pieces); i++ {
		if pieces[i].halfWidth == 0 {
			return math.Inf(1)
		}
		density := pieces[i].mass / (pieces[i].centre - pieces[i-1].centre)
		sum += math.Abs(density - previous)
		previous = density
	}
	return cmp.Or(sum+previous, math.Inf(1))
}

// tilted weights the law as ruin from a large capital does. Only a bounded law grows more like a lattice by it.
func (r *ripple) tilted(tilt float64) (pieces []piece, total, mean float64) {
	if high := r.model.Claims.High; numerics.Finite(high) {
		tilt = numerics.Clamp(tilt, 0, 20/high)
	} else {
		tilt = 0
	}
	limit := 20 * r.model.Claims.Typical()
	for _, p := range r.claims {
		p.mass *= math.Exp(tilt * p.centre)
		pieces, total, mean = append(pieces, p), total+p.mass, mean+p.mass*min(p.centre, limit)
	}
	return pieces, total, mean / total
}

func cosineTransform(pieces []piece, k float64) float64 { return phasedTransform(pieces, k, 0) }

func phasedTransform(pieces []piece, k, phase float64) (sum float64) {
	for _, p := range pieces {
		if spread := k * p.halfWidth; spread < 3 {
			sum += p.mass * math.Cos(k*p.centre-phase) * (1 - spread*spread*(1.0/6-spread*spread/162))
		}
	}
	return sum
}

// size bounds the ripples at a place.
func (r *ripple) size(at place) float64 {
	size := r.inTheReserve(at) + r.ofStairs(at)
	if numerics.Finite(at.horizon) {
		size += r.ofClaims(at, at.horizon, math.Abs(r.solved.growth(at))) + r.ofGaps(at)
		size += r.ofJumps(at, r.model.Arrivals.FirstGap, cmp.Or(r.solved.Fitted.FirstGap, r.solved.Fitted.Gap))
	}
	if m := r.model; m.Arrivals.Seasonal() && len(r.frequencies) > 0 { // either end of a busy season acts like a horizon
		_, total, mean := r.tilted(r.solved.slope(at))
		season, rates := m.Arrivals.Period()/float64(len(m.Arrivals.Seasons())), m.Arrivals.Seasons()
		growth := r.solved.slope(at)*max(0, slices.Max(rates)*total*mean-m.Premium.Mean()) + 1/season
		const bothEnds = 2
		size += bothEnds * r.ofClaims(at, season, growth*r.solved.value(at)*(1-slices.Min(rates)/slices.Max(rates)))
	}
	return size
}

// ofClaims is the ripple that a lattice of claims leaves, where ψ has the given growth at a horizon.
// At frequency k the rate of ruin swings by about
// 1/(k·mean) of itself, damped like the total of the claims, for a time of about 1/(k·premium).
func (r *ripple) ofClaims(at place, horizon, growth float64) (largest float64) {
	const times, safety = 24, 12
	m := r.model
	if len(r.frequencies) == 0 {
		return 0
	}
	reach, widest := m.ClaimFreeReserve(at.capital, horizon), 0.0
	for i := range r.solved.Find(reach) + 1 {
		widest = max(widest, r.solved.Width(i))
	}
	resolved := min(float64(r.solved.Terms-1)/widest, 2*float64(r.solved.Steps)/math.Abs(reach-at.capital))
	tilted, total, mean := r.tilted(r.solved.slope(at))
	for i, peak := range r.frequencies {
		harmonic := func(lower float64) bool { return lower < 0.7*peak && math.Abs(math.Remainder(peak, lower)) < 0.1*lower }
		if peak <= resolved || slices.ContainsFunc(r.frequencies[:i], harmonic) { // refinement sees a ripple once it sees its base
			continue
		}
		for _, k := range []float64{peak - 0.04/mean, peak, peak + 0.04/mean} {
			kept := 0.0
			for i := range times {
				kept += cosineTransform(tilted, k*math.Exp(min(m.Interest*horizon, 20)*((float64(i)+0.5)/times-0.5))) / times
			}
			damping := math.Exp(-m.Arrivals.Rate*horizon*(total-kept) - k*k*m.Variance(at.capital)/2*horizon)
			largest = max(largest, safety*growth*damping/(k*k*mean*max(m.Premium.Mean(), m.Interest*at.capital)))
		}
	}
	return largest
}

// ofGaps is the ripple of gaps near a lattice: ψ then grows in steps, which blur as the gaps add up.
func (r *ripple) ofGaps(at place) (sum float64) {
	const safety = 4
	for _, frequency := range r.gapFrequencies {
		gaps := max(1, r.model.Arrivals.Rate*at.horizon-1)
		sum += safety * math.Abs(r.solved.growth(at)) * math.Pow(peakNear(r.gaps, frequency), gaps) / frequency
	}
	return sum
}

// ofJumps is for a horizon beside a jump in the first gap's density. ψ has a kink there, which phases round off over
// about its time divided by their number.
func (r *ripple) ofJumps(at place, gap *laws.Law, phases int) (sum float64) {
	const share, beside = 0.35, 1e-9
	if gap == nil || phases == 0 {
		return 0
	}
	for _, kink := range gap.Kinks() {
		if blur := kink / float64(phases); blur > 0 {
			mass := min(1, blur*math.Abs(gap.Density(kink*(1+beside))-gap.Density(kink*(1-beside))))
			distance := (at.horizon - kink) / blur
			sum += share * mass * max(r.solved.value(at), kink*math.Abs(r.solved.growth(at))) * math.Exp(-math.Abs(distance))
		}
	}
	return sum
}

// inTheReserve is the ripple where claims and gaps are both near a lattice, so that ψ is nearly a staircase.
func (r *ripple) inTheReserve(at place) (sum float64) {
	const safety = 4
	m := r.model
	for i := 0; i < len(r.frequencies) && len(r.gapFrequencies) > 0; i++ {
		k, claims := r.frequencies[i], 1+at.capital/m.Claims.PositiveQuantile(3)
		kept := peakNear(r.claims, k) * peakNear(r.gaps, k*m.Premium.Linear) * math.Exp(-k*k*m.Variance(at.capital)/2/m.Arrivals.Rate)
		sum += safety * r.solved.value(at) * r.solved.slope(at) * math.Pow(kept, claims) / k
	}
	return sum
}

// ofStairs is for claims near a lattice, with so little income between two that ψ keeps its steps.
// It is half a step, until the mesh has an element there that is as narrow as the step is sharp.
func (r *ripple) ofStairs(at place) float64 {
	const leastKept = 0.5
	m, space := r.model, r.solved.Space
	if len(r.frequencies) == 0 {
		return 0
	}
	k, rate := r.frequencies[0], m.Arrivals.Rate
	if m.Arrivals.Seasonal() {
		rate = slices.Max(m.Arrivals.Seasons())
	}
	span, income := 2*math.Pi/k, m.Premium.Linear+m.Interest*at.capital
	kept := math.Pow(peakNear(r.claims, k)*rate/math.Hypot(rate+k*k*m.Variance(at.capital)/2, k*income), 1+math.Floor(at.capital/span))
	if kept < leastKept || at.capital < span/2 {
		return 0
	}
	blur := math.Sqrt(-2*math.Log(kept)) / k
	for i := space.Find(at.capital - span/2); i <= space.Find(at.capital+span/2); i++ {
		if space.Width(i) < float64(space.Terms)*blur/2 && space.Edges[i] != at.capital && space.Edges[i+1] != at.capital {
			return 0
		}
	}
	return kept * math.Abs(r.solved.value(place{at.capital - span/2, at.horizon})-r.solved.value(place{at.capital + span/2, at.horizon})) / 2
}

// peakNear is the largest modulus of the characteristic function within the step by which a frequency was found.
func peakNear(pieces []piece, frequency float64) (peak float64) {
	for shift := -0.01; shift <= 0.01; shift += 0.0025 {
		k := frequency * (1 + shift)
		peak = max(peak, math.Hypot(cosineTransform(pieces, k), phasedTransform(pieces, k, math.Pi/2)))
	}
	return min(1, peak*(1+1e-4))
}
