// Package aggregate tabulates the law of a random sum, with relative accuracy far into a light or a heavy tail.
//
// An FFT has an absolute error, so one cannot do that. The table is made of windows, each from an FFT of its own under the
// exponential tilt that suits it. Each is computed on two lattices, and their difference gives its error. A ripple that
// is too fine for both is found in the characteristic function, and added.
package aggregate

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Size is the law of one term, which is positive.
type Size interface {
	Survival(x float64) float64
	Quantile(hazard float64) float64
	LogMGF(s float64) float64
	Nodes(rule numerics.Rule, a, b float64, visit func(x, weight float64))
}

// Sum is a count of independent sizes, and a normal term.
type Sum struct {
	Count    Count
	Size     Size
	Variance float64
	// Span, unless 0, is the step of a lattice that holds every size.
	Span float64
	// Apart lists parts of the sum that are known exactly, and are left out of the table because they are not smooth.
	Apart Apart
}

// Apart holds the sum of one term, and the sums of terms that all take one value.
type Apart struct {
	// Single is the weight of the size's own law, and Zero the weight of 0.
	Single, Zero float64
	// Repeats holds the chances of 2, 3, … times a Value.
	Value   float64
	Repeats []float64
}

// Survival is the part of P(sum > x) that is set apart.
func (a Apart) Survival(size Size, x float64) float64 {
	sum := a.Single * size.Survival(x)
	for k, mass := range a.Repeats {
		sum += mass * numerics.Indicator(float64(k+2)*a.Value > x)
	}
	return sum + a.Zero*numerics.Indicator(x < 0)
}

// Table is the survival function of the sum without its parts apart.
type Table struct {
	Windows []Window
	// Mass is its value below the first window.
	Mass float64
	// Lattice says that the windows hold it exactly at each point of the span, between which it is constant.
	Lattice bool
	plan
}

// plan is what all windows share.
type plan struct {
	low float64
	// rounding is the error of an FFT over its largest value, which the count multiplies. It sets the bodyLevel.
	rounding, bodyLevel float64
	spectrum            spectrum
}

// Window holds the survival function at even steps, for use from From to To.
type Window struct {
	From, To     float64
	Origin, Step float64
	Values       []float64
	// Level is the whole sum's survival function at To. The two errors are the largest in the window.
	Level, RelativeError, AbsoluteError float64
	// misses holds the error about each of some even steps from From to To.
	misses []float64
	// change is the largest relative one from the coarser lattice, with the rounding.
	change float64
	// startLevel is the whole sum's survival function at From.
	startLevel float64
	// hidden lists the revivals that the lattice was too coarse for.
	hidden []revival
}

const (
	// Depth is the hazard to which the table reaches.
	Depth = 55
	// lowestMass may lie below the table.
	lowestMass = 1e-10
	// Down to a level between these, the survival function is taken from the cdf. That keeps a relative 1e-7 there.
	leastBodyLevel, mostBodyLevel = 1e-5, 1e-2
	// In the body each window is this much longer than the last. In the tail it reaches about this much further in hazard,
	// where the noise of the FFT is still below 1e-7 of a heavy tail.
	bodyRatio, tailReach = 4, 12
	mostWindows          = 120
)

type tabulation struct {
	Sum
	Table
	ffts     map[int]*fourier.FFT
	workDone int
	clock    *budget.Clock
}

// Tabulate takes about 20 ms where the size has a smooth density. It unwinds when the clock's time is up.
func (s Sum) Tabulate(clock *budget.Clock) *Table {
	if s.Span > 0 && s.Variance == 0 {
		exact := s
		exact.Apart = Apart{}
		if t := exact.tabulate(true, clock); t != nil {
			return t
		}
	}
	return s.tabulate(false, clock)
}

// Spectrum is a table with no windows, which tells only the Ripple.
func (s Sum) Spectrum(clock *budget.Clock) *Table {
	t := &tabulation{Sum: s, Table: Table{Mass: 1 - s.Apart.Survival(s.Size, -1)}, clock: clock}
	t.spectrum = t.findSpectrum()
	return new(t.Table)
}

// tabulate returns nil if the lattice is too fine.
func (s Sum) tabulate(lattice bool, clock *budget.Clock) *Table {
	t := &tabulation{Sum: s, Table: Table{Lattice: lattice, Mass: 1 - s.Apart.Survival(s.Size, -1)}, clock: clock}
	t.rounding = numerics.Rounding / 25 * (1 + s.Count.Cumulants()[0])
	t.bodyLevel = numerics.Clamp(10*t.rounding/tolerance, leastBodyLevel, mostBodyLevel)
	length := t.findLow()
	if lattice {
		t.low, length = s.Span*(math.Floor(t.low/s.Span)-1), max(length, 2*stencil*s.Span)
	} else {
		t.spectrum = t.findSpectrum()
	}
	for from, level := t.low, 1.0; level > math.Exp(-Depth) && len(t.Windows) < mostWindows; {
		w, fits := t.window(from, t.low+length, level)
		if !fits {
			return nil
		}
		if w.To <= from && len(t.Windows) > 0 {
			break
		}
		t.Windows, from, level = append(t.Windows, w), w.To, w.Level
		if length = (from - t.low) * bodyRatio; level <= t.bodyLevel {
			length = (from - t.low) / max(1+tailReach/math.Log(level), 0.5)
		}
		length = max(length, from-t.low+2*stencil*w.Step*numerics.Indicator(lattice))
	}
	return new(t.Table)
}

func (t *tabulation) fft(points int) *fourier.FFT {
	t.clock.Poll()
	if t.ffts == nil {
		t.ffts = map[int]*fourier.FFT{}
	}
	if t.ffts[points] == nil {
		t.ffts[points] = fourier.NewFFT(points)
	}
	return t.ffts[points]
}

// findLow sets the lower end, by Chernoff's bound, and returns the length of a first window.
func (t *tabulation) findLow() (length float64) {
	const ratio, tries, smallSize = 1.6, 40, 1e-3
	count, typical := t.Count.Cumulants(), t.Size.Quantile(1)
	tilt := 1 / math.Sqrt((count[0]+count[1]+1)*typical*typical+t.Variance)
	t.low, length = math.Inf(-1), t.Size.Quantile(smallSize)
	for range tries {
		logP, _ := t.Count.Tilted(t.Size.LogMGF(-tilt))
		low := (math.Log(lowestMass) - logP - t.Variance*tilt*tilt/2) / tilt
		if !(low > t.low) || math.IsInf(low, 1) {
			break
		}
		t.low, tilt = low, tilt*ratio
	}
	if t.low <= 0 && t.Variance == 0 {
		t.low = 0
		return length
	}
	return -math.Log(lowestMass) / tilt
}
