package solve

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// ripple estimates an error that refinement cannot see. Claims on or near a lattice leave a small ripple in ψ(x, T).
// Elements or time steps longer than the ripple smooth it away, and so agree with each other.
type ripple struct {
	model   *scenario.Continuous
	horizon float64
	pieces  []piece
	// frequencies are those at which the claims' characteristic function comes back close to 1.
	frequencies []float64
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

func newRipple(s *scenario.Scenario, steepest float64) *ripple {
	r := &ripple{model: s.Continuous, horizon: s.Horizon, pieces: piecesOf(s.Continuous.Claims)}
	for _, tilt := range []float64{0, steepest} {
		tilted, total, mean := r.tilted(tilt)
		step, rising, found := 0.12/mean, false, 0
		previous := total
		for k := step; k*mean < 200 && found < 6; k += step {
			value := cosineTransform(tilted, k)
			if rising && value < previous && previous > 0.45*total {
				r.frequencies, found = append(r.frequencies, k-step), found+1
			}
			rising, previous = value > previous, value
		}
		if !numerics.Finite(r.model.Claims.High) {
			break
		}
	}
	return r
}

// tilted weights the law as ruin from a large capital does. Only a bounded law grows more like a lattice by it.
func (r *ripple) tilted(tilt float64) (pieces []piece, total, mean float64) {
	if high := r.model.Claims.High; numerics.Finite(high) {
		tilt = numerics.Clamp(tilt, 0, 20/high)
	} else {
		tilt = 0
	}
	limit := 20 * r.model.Claims.Typical()
	for _, p := range r.pieces {
		p.mass *= math.Exp(tilt * p.centre)
		pieces, total, mean = append(pieces, p), total+p.mass, mean+p.mass*min(p.centre, limit)
	}
	return pieces, total, mean / total
}

func cosineTransform(pieces []piece, k float64) (sum float64) {
	for _, p := range pieces {
		if spread := k * p.halfWidth; spread < 3 {
			sum += p.mass * math.Cos(k*p.centre) * (1 - spread*spread*(1.0/6-spread*spread/162))
		}
	}
	return sum
}

// size bounds the ripple at a capital above a frequency, given ∂ψ/∂T and −∂(log ψ)/∂x there. At frequency k the rate of ruin swings by
// about 1/(k·mean) of itself, damped like the total of the claims, for a time of about 1/(k·premium).
func (r *ripple) size(rate, slope, resolved float64) (largest float64) {
	const times, safety = 24, 12
	m := r.model
	tilted, total, mean := r.tilted(slope)
	for i, peak := range r.frequencies {
		harmonic := func(lower float64) bool { return lower < 0.7*peak && math.Abs(math.Remainder(peak, lower)) < 0.1*lower }
		if peak <= resolved || slices.ContainsFunc(r.frequencies[:i], harmonic) { // refinement sees a ripple once it sees its base
			continue
		}
		for _, k := range []float64{peak - 0.04/mean, peak, peak + 0.04/mean} {
			kept := 0.0
			for i := range times {
				kept += cosineTransform(tilted, k*math.Exp(min(m.Interest*r.horizon, 20)*((float64(i)+0.5)/times-0.5))) / times
			}
			claims := m.Arrivals.Rate * r.horizon
			damping := math.Exp(-claims*(total-kept)) - math.Exp(-claims*total) // ruin at the first claim is exact
			largest = max(largest, safety*math.Abs(rate)*damping/(k*k*mean*m.Premium.Linear))
		}
	}
	return largest
}
