package aggregate

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

const (
	// The FFT's period is this many windows. What wraps round it is then e^−wrapped of the rest, by the tilt.
	periodInWindows, wrapped = 8, 32
	// A filter takes the highest frequency down by e^−filterDepth, so that a step in the law rings only near itself.
	filterDepth = 36
	// Sizes are cut off this far beyond the window. A larger one exceeds it alone.
	cutoffMargin = 1.1
	// tie is the share of a step that only rounding could make.
	tie = 1e-6
)

// samples is one FFT's survival function, with the rounding of each value.
type samples struct {
	step          float64
	values, noise []float64
	// topOctave is the least and the largest size of the sum's transform in the last octave that the lattice resolves.
	topOctave [2]float64
}

// split spreads the sizes up to a cutoff over a lattice, from its point of index first. Lagrange's weights keep the first five
// moments, so the lattice may be far coarser than a size. Some masses are then negative.
func (t *tabulation) split(step, cutoff float64) (first int, masses []float64) {
	const least, most, cellsBetweenPolls = 1e-17, 700, 256
	bottom, top := t.Size.Quantile(least), min(cutoff, t.Size.Quantile(most))
	first = int(min(bottom, top)/step) - stencil/2
	masses = make([]float64, int(top/step)-first+stencil)
	total := 0.0
	add := func(x, weight float64) {
		cell, share := math.Modf(x / step)
		if total += weight; t.Lattice {
			masses[int(cell+math.Round(share))-first] += weight
			return
		}
		for k, part := range lagrange(share + stencil/2 - 1) {
			masses[int(cell)-first-stencil/2+1+k] += weight * part
		}
	}
	for cell, from := 0, math.Nextafter(min(bottom, top), -1); from < top; cell++ {
		if cell%cellsBetweenPolls == 0 {
			t.clock.Poll()
		}
		to := min(step*(math.Floor(from/step+tie)+1), top)
		t.Size.Nodes(sizeRule, from, to, add)
		from = to
	}
	add(min(bottom, top), 1-t.Size.Survival(cutoff)-total) // what the quadrature missed, which a large count would multiply
	return first, masses
}

var sizeRule = numerics.Gauss(6)

// tiltedMasses returns the masses times e^(tilt·x), scaled to sum to 1, and the logarithm of their sum before.
func tiltedMasses(first int, masses []float64, tilt float64) (tilted []float64, logM float64) {
	anchor := 0.0
	if tilt > 0 { // the largest factor is then at most e^300
		anchor = max(0, float64(len(masses))-300/tilt)
	}
	tilted = make([]float64, len(masses))
	total := 0.0
	for j, mass := range masses {
		tilted[j] = mass * numerics.Exp(tilt*(float64(j)-anchor))
		total += tilted[j]
	}
	numerics.AffineAll(tilted, 1/total, 0)
	return tilted, math.Log(total) + tilt*(anchor+float64(first))
}

// chernoff is the tilt, no lower than the least, that makes Chernoff's bound on the survival function at x least. It also
// returns the sum's cumulant function there.
func (t *tabulation) chernoff(first int, masses []float64, step, x, least float64) (tilt, cumulant float64) {
	const ratio, mostPerStep = 1.1, 30
	bound := func(tilt float64) float64 {
		_, logM := tiltedMasses(first, masses, tilt*step)
		logP, _ := t.Count.Tilted(logM)
		return logP + t.Variance*tilt*tilt/2 - tilt*x
	}
	tilt, best := least, bound(least)
	for stride := 2.0; stride >= ratio; stride = math.Sqrt(stride) {
		for _, factor := range [2]float64{stride, 1 / stride} {
			for next := bound(tilt * factor); next < best && tilt*factor >= least && tilt*factor*step < mostPerStep; next = bound(tilt * factor) {
				tilt, best = tilt*factor, next
			}
		}
	}
	return tilt, best + tilt*x
}

// tailTilt is the tilt for the survival function at x: Chernoff's, less what keeps the wrap small.
func (t *tabulation) tailTilt(first int, masses []float64, step, x, level, period float64) float64 {
	least := (wrapped/2 - math.Log(level)) / period // or the survival function's own start would wrap round
	tilt, _ := t.chernoff(first, masses, step, x, least)
	return max(tilt-wrapped/period, least)
}

// transform inverts the sum's transform on a lattice from the lower end: in the body for the cdf, under a damping, and in
// the tail for the survival function.
func (t *tabulation) transform(from, end, level, step float64, points int) samples {
	period, cutoff := step*float64(points), cutoffMargin*(end-t.low)+stencil*step
	if t.low > 0 { // the other terms add up to the lower end, less one of them
		cutoff += min(t.Size.Quantile(1), t.low)
	}
	first, masses := t.split(step, cutoff)
	tilt := -wrapped / period
	if level <= t.bodyLevel {
		tilt = t.tailTilt(first, masses, step, from, level, period)
	}
	tilted, logM := tiltedMasses(first, masses, tilt*step)
	if none := min(0, tilt*cutoff) + 10*math.Log(lowestMass); !(logM > none) { // no size is below the cutoff
		tilted, logM = nil, none
	}
	sequence := make([]float64, points)
	for j, mass := range tilted {
		sequence[((first+j)%points+points)%points] += mass
	}
	t.workDone += points
	coefficients := t.fft(points).Coefficients(nil, sequence)
	logScale, topOctave := t.sumOf(coefficients, logM, tilt, step, cutoff)
	t.fft(points).Sequence(sequence, coefficients)

	// A term beyond the cutoff exceeds the whole window.
	beyond := t.Size.Survival(cutoff)
	logNone, _ := t.Count.Tilted(math.Log1p(-beyond))
	base := -math.Expm1(logNone) - t.Apart.Single*beyond - t.repeatsBeyond(cutoff)
	if tilt < 0 {
		base = t.Mass
	} else { // below the lower end the survival function is the whole mass, which wraps round
		base -= (t.Mass - base) / math.Expm1(tilt*period)
	}
	n := points/periodInWindows + 2*stencil
	s := samples{step, make([]float64, n), make([]float64, n), topOctave}
	peak := max(1/math.Abs(tilt*period), 1/float64(points))
	for _, value := range sequence {
		peak = max(peak, math.Abs(value))
	}
	for j := range n {
		factor := math.Exp(logScale - tilt*step*float64(j))
		s.values[j], s.noise[j] = base+factor*sequence[j%points], t.rounding*(factor*peak+math.Abs(base)+t.Apart.Single*beyond)
	}
	return s
}

func (t *tabulation) repeatsBeyond(cutoff float64) (mass float64) {
	for _, each := range t.Apart.Repeats {
		mass += each * numerics.Indicator(t.Apart.Value > cutoff)
	}
	return mass
}

// sumOf turns the size's coefficients into those of the sum's survival function, over a scale whose logarithm it returns.
func (t *tabulation) sumOf(coefficients []complex128, logM, tilt, step, cutoff float64) (logScale float64, topOctave [2]float64) {
	const faint, betweenPolls = 1e-22, 1 << 10
	resolved := t.resolved(step)
	topOctave[0] = 1
	points := float64(2 * (len(coefficients) - 1))
	logP, ratio := t.Count.Tilted(logM)
	zero, single := complex(math.Exp(math.Log(t.Apart.Zero)-logP), 0), complex(math.Exp(math.Log(t.Apart.Single)+logM-logP), 0)
	var repeats []complex128
	for k, mass := range t.Apart.Repeats {
		repeats = append(repeats, complex(math.Exp(math.Log(mass)+tilt*float64(k+2)*t.Apart.Value-logP)*numerics.Indicator(t.Apart.Value <= cutoff), 0))
	}
	for k, size := range coefficients {
		if k%betweenPolls == 0 {
			t.clock.Poll()
		}
		frequency := 2 * math.Pi * float64(k) / (points * step)
		sum := ratio(size) - zero - single*size
		if repeats != nil {
			turn, series := latticeTurn(t.Apart.Value, step, tilt, frequency), complex(0, 0)
			for i := len(repeats) - 1; i >= 0; i-- {
				series = (series + repeats[i]) * turn
			}
			sum -= series * turn
		}
		damping := t.Variance * frequency * frequency / 2
		if frequency > resolved/2 && frequency <= resolved {
			modulus := cmplx.Abs(sum) * numerics.Exp(-damping)
			topOctave = [2]float64{min(topOctave[0], modulus), max(topOctave[1], modulus)}
		}
		if coefficients[k] = 0; math.Abs(real(sum))+math.Abs(imag(sum)) < faint {
			continue
		}
		s := complex(tilt, -frequency)
		divisor := s * complex(step, 0)
		if t.Lattice {
			divisor = cmplx.Exp(divisor) - 1
		} else {
			square := 4 * float64(k) * float64(k) / (points * points)
			damping += filterDepth * (square * square) * (square * square)
		}
		coefficients[k] = sum * cmplx.Rect(numerics.Exp(-damping)/points, frequency*(t.low-t.Variance*tilt)) / divisor
	}
	return logP + t.Variance*tilt*tilt/2 - tilt*t.low, topOctave
}

// latticeTurn is e^(−i·frequency·x), as it comes out once x has been split over the lattice and tilted.
func latticeTurn(x, step, tilt, frequency float64) (turn complex128) {
	cell, share := math.Modf(x / step)
	first, next, parts := (cell-stencil/2+1)*step, cmplx.Rect(numerics.Exp(tilt*step), -frequency*step), lagrange(share+stencil/2-1)
	for _, part := range slices.Backward(parts[:]) {
		turn = turn*next + complex(part, 0)
	}
	return turn * cmplx.Rect(numerics.Exp(tilt*(first-x)), -frequency*first)
}
