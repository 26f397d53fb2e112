package aggregate

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Sizes near a lattice of span d leave a ripple of that length in the law of their sum, however many they are. Two lattices
// that are coarser than d both smooth it away, and agree. In the sum's characteristic function P(φ(ω)) the ripple is a
// revival: after falling to nothing, that rises again at ω = 2π/d.

// revival is a peak of the sum's characteristic function, away from 0.
type revival struct {
	frequency, height float64
	// modulus is that of the size's own characteristic function there.
	modulus float64
	// deviation is the standard deviation of the part of the sum that ripples.
	deviation float64
}

// spectrum holds the revivals, by rising frequency.
type spectrum struct {
	revivals []revival
	// The sizes that were searched, on a lattice. They tell how far out a ripple can reach.
	first          int
	masses         []float64
	step, meanSize float64
}

const (
	// A search spreads the sizes over so many cells, or over the larger number if they have several sharp peaks.
	fewCells, manyCells = 1 << 9, 1 << 14
	// It takes this many frequencies for each cell, and trusts them up to this turn within one.
	oversampling, mostTurn = 8, 0.5
	// Each further search takes only the sizes below this share of the last one's largest, to reach higher frequencies.
	narrowing, mostSearches = 1.0 / 16, 5
	// Sizes so rare that this many are expected in a sum are left out.
	rareSizes = 0.01
	// A lower peak of |φ| leaves no gap before it, and a lower revival no visible ripple.
	leastModulus, leastHeight = 0.15, 1e-8
	// Between the frequencies of a search, |φ| may be this much higher, and interpolation gives φ to this accuracy.
	unseenPeak, interpolationError = 0.08, 1e-3
	// A revival is hidden if it is this many times higher than the last octave that a lattice resolves.
	prominence = 4
	// With at most so many terms on average, the transform has no gaps. The peaks that a lattice resolves then stand for the
	// later ones, which come from the same kinks.
	fewTerms = 8
)

// resolved is the highest frequency that a lattice passes. The filter sets it, or else the error of spreading each size.
func (t *tabulation) resolved(step float64) float64 {
	const ofFilter, errorPerSize = math.Pi / 2, 0.01 // times the sixth power of the turn within a step
	return min(ofFilter, math.Pow(errorPerSize*t.Count.Cumulants()[0], -1.0/stencil)) / step
}

// height is about the size of the transform of the table's part of the sum, where the size's is φ. It is largest where φ
// is real. A listed count can peak sharply at any angle, so that is taken for it.
func (t *tabulation) height(phi complex128, frequency float64) float64 {
	modulus := cmplx.Abs(phi)
	logP, ratio := t.Count.Tilted(math.Log(min(modulus, 1)))
	whole := math.Exp(logP)
	height := whole - math.Exp(t.Count.LogMass(0)) - t.Apart.Single*modulus - floats.Sum(t.Apart.Repeats)
	if _, listed := t.Count.(Listed); !listed && imag(phi) != 0 {
		height = min(height, whole*cmplx.Abs(ratio(phi/complex(modulus, 0)))+whole-height)
	}
	return height * math.Exp(-t.Variance*frequency*frequency/2)
}

// findSpectrum needs no tilt: one towards the tail adds terms, which damps every revival.
func (t *tabulation) findSpectrum() (s spectrum) {
	top := t.Size.Quantile(math.Log1p(t.Count.Cumulants()[0]) - math.Log(rareSizes))
	for search, cells, from := 0, fewCells, 0.0; search < mostSearches && top > 0 && t.height(complex(1-t.Size.Survival(top), 0), from) > leastHeight; search++ {
		step := top / float64(cells)
		first, masses := t.split(step, top)
		if search == 0 {
			s.first, s.masses, s.step = first, masses, step
			for j, mass := range masses {
				s.meanSize += mass * step * float64(first+j)
			}
		}
		found, spiky := t.revivals(first, masses, step, oversampling*cells, from)
		s.revivals, from = append(s.revivals, found...), max(from, mostTurn/step)
		if spiky && cells == fewCells {
			cells = manyCells
		} else {
			top, cells = top*narrowing*fewCells/float64(cells), fewCells
		}
	}
	return s
}

// revivals lists the peaks above a frequency, and says whether |φ| still swings at the highest, as with several atoms.
func (t *tabulation) revivals(first int, masses []float64, step float64, points int, from float64) (found []revival, spiky bool) {
	sequence := make([]float64, points)
	for j, mass := range masses {
		sequence[(first+j+points)%points] += mass
	}
	phi, spacing := t.fft(points).Coefficients(nil, sequence), 2*math.Pi/(float64(points)*step)
	last, count := int(mostTurn/step/spacing), t.Count.Cumulants()
	interpolated := func(frequency float64) (sum complex128) {
		cell, share := math.Modf(frequency / spacing)
		for k, weight := range lagrange(share + stencil/2 - 1) {
			sum += complex(weight, 0) * phi[int(cell)-stencil/2+1+k]
		}
		return sum
	}
	direct := func(frequency float64) complex128 { return characteristic(first, masses, frequency*step) }
	least, most := 1.0, 0.0
	for j := max(stencil/2, int(from/spacing)); j < last; j++ {
		near, frequency := [3]complex128(phi[j-1:j+2]), float64(j)*spacing
		modulus, measure := cmplx.Abs(near[1]), peakMeasure(near)
		if j > last/2 {
			least, most = min(least, modulus), max(most, modulus)
		}
		if measure == nil || modulus < leastModulus || !(t.height(complex(modulus+unseenPeak, 0), frequency) > leastHeight) {
			continue
		}
		frequency, peak := climb(interpolated, measure, frequency, spacing)
		// Many terms would multiply the error of the interpolation.
		if count[0]*interpolationError*prominence > 1 && t.height(complex(measure(peak)+interpolationError, 0), frequency) > leastHeight {
			frequency, peak = climb(direct, measure, frequency, spacing/prominence)
			t.clock.Poll()
		}
		if height := t.height(peak, frequency); height > leastHeight {
			slope, bend := (near[2]-near[0])/(2*near[1]), (near[2]+near[0])/near[1]-2
			variance := (count[0]*cmplx.Abs(bend-slope*slope)+count[1]*cmplx.Abs(slope*slope))/(spacing*spacing) + t.Variance
			found = append(found, revival{frequency, height, cmplx.Abs(peak), math.Sqrt(variance)})
		}
	}
	const wideSwing = 0.03 // one atom beside a density gives less
	return found, most > leastModulus && least < most*(1-wideSwing)
}

// peakMeasure returns the measure by which the middle of three values is a peak, or nil. A random count revives where
// Re φ peaks, and a fixed one where |φ| does.
func peakMeasure(phi [3]complex128) func(complex128) float64 {
	const rounding = 1e-9
	for _, measure := range [2]func(complex128) float64{func(z complex128) float64 { return real(z) }, cmplx.Abs} {
		if before, at, after := measure(phi[0]), measure(phi[1]), measure(phi[2]); at > before && at >= after && 2*at-before-after > rounding {
			return measure
		}
	}
	return nil
}

// climb finds the peak of a measure of φ within a reach of a frequency.
func climb(phi func(float64) complex128, measure func(complex128) float64, frequency, reach float64) (float64, complex128) {
	const sections = 22
	frequency = numerics.Peak(func(f float64) float64 { return measure(phi(f)) }, frequency-reach, frequency+reach, sections)
	return frequency, phi(frequency)
}

// characteristic is φ of masses on a lattice, at a turn for each step.
func characteristic(first int, masses []float64, turn float64) (phi complex128) {
	for j, mass := range masses {
		if mass != 0 {
			phi += cmplx.Rect(mass, -turn*float64(first+j))
		}
	}
	return phi
}

// keptAt is what the terms of a sum near x keep of a revival.
func (s spectrum) keptAt(x float64, r revival) float64 {
	const largerSizes = 0.8 // a large sum has larger terms than usual, and so fewer
	return math.Pow(min(r.modulus, 1), max(1, largerSizes*x/s.meanSize))
}

func (t *tabulation) hasSeveralModes() bool {
	switch t.Count.(type) {
	case Mixed, Listed:
		return true
	}
	return false
}

// lengthAt is the length of the hidden ripple among the sums near x alone. Under a count with several modes, those may
// be too rare to show in the height of a revival.
func (t *tabulation) lengthAt(x float64, hidden []revival) (length float64) {
	for _, r := range hidden {
		length += 2 * t.spectrum.keptAt(x, r) * math.Exp(-t.Variance*r.frequency*r.frequency/2) / r.frequency
	}
	return length
}

// hiddenFrom lists the revivals of which a lattice shows no sign.
func (t *tabulation) hiddenFrom(fine samples) (hidden []revival) {
	count, resolved, seen := t.Count.Cumulants(), t.resolved(fine.step), fine.topOctave[0]
	few := count[0]+count[1]/count[0] <= fewTerms+1 // the size-biased mean, which a rare large count raises
	if t.hasSeveralModes() {                        // what the lattice shows may be of a small count, far from where a large one ripples
		seen = 0
	}
	if few {
		seen = fine.topOctave[1]
	}
	for _, r := range t.spectrum.revivals {
		if few && r.frequency > resolved/2 && r.frequency <= resolved {
			seen = max(seen, r.height)
		} else if r.frequency > resolved && r.height > prominence*seen {
			hidden = append(hidden, r)
		}
	}
	return hidden
}

// addRipple adds the hidden revivals to a window's errors, and returns the largest relative one. Each moves the survival
// function by 2·height/ω times the density of the part that ripples, and all by less than one length of the ripple holds.
func (t *tabulation) addRipple(w *Window, fine samples) (largest float64) {
	if w.hidden = t.hiddenFrom(fine); w.hidden == nil || len(w.misses) < 2 {
		return 0
	}
	var length, perScore float64
	for _, r := range w.hidden {
		length += 2 * r.height / r.frequency
		perScore += 2 * r.height / (r.frequency * r.deviation)
	}
	s := t.spectrum
	tilt, cumulant := t.chernoff(s.first, s.masses, s.step, w.From, 1/(w.To-t.low))
	for i := range w.misses {
		x := w.From + (w.To-w.From)*float64(i)/float64(len(w.misses)-1)
		level, density := max(interpolate(w.around(x))+t.Apart.Survival(t.Size, x), w.Level), w.density(x)
		within := min(level, math.Exp(cumulant-tilt*x))
		score := 1 + math.Sqrt(-2*math.Log(min(level, 1)))
		ripple := within * max(perScore*score, length*density/level)
		if t.hasSeveralModes() {
			ripple = max(ripple, density*t.lengthAt(x, w.hidden))
		}
		ripple = min(ripple, density*2*math.Pi/w.hidden[0].frequency)
		w.misses[i] += ripple
		largest = max(largest, ripple/level)
		w.RelativeError, w.AbsoluteError = max(w.RelativeError, w.misses[i]/level), max(w.AbsoluteError, w.misses[i])
	}
	return largest
}

// Ripple is a length which, times the slope of a probability that is made of such sums, bounds what a method misses if it
// follows nothing shorter than a wavelength, where the sums add up to at least a total. The table's part makes the tail, however small its mass is.
func (t *Table) Ripple(wavelength, total float64) (length float64) {
	longest := 0.0
	for _, r := range t.spectrum.revivals {
		if r.frequency*wavelength > 2*math.Pi {
			length, longest = length+2*min(r.height/t.Mass, t.spectrum.keptAt(total, r))/r.frequency, max(longest, 2*math.Pi/r.frequency)
		}
	}
	return min(length, longest)
}
