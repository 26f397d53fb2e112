package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// readable is a shape that is tabulated, and knows its error at each point.
type readable interface {
	read(x, wanted float64, clock *budget.Clock) (survival, miss float64)
}

// Read is P(X > x) with its error. A table's error at one point is often far below Inexact, which has to hold for any mean
// of its values. Where it exceeds the wanted relative error, that part of the table is made again, finer.
// That unwinds when the clock's time is up.
func (l *Law) Read(x, wanted float64, clock *budget.Clock) (survival, miss float64) {
	if l.Inexact == nil {
		return l.Survival(x), 0
	}
	if own, ok := l.shape.(readable); ok {
		return own.read(x, wanted, clock)
	}
	return l.Survival(x), l.Inexact(l.Survival(x))
}

func (a affine) read(x, wanted float64, clock *budget.Clock) (survival, miss float64) {
	return a.inner.Read(a.back(x), wanted, clock)
}

func (c compound) read(x, wanted float64, clock *budget.Clock) (survival, miss float64) {
	survival = c.survival(x)
	if x <= c.table.Low() || x > c.table.End() {
		return survival, c.inexactness()(survival)
	}
	w := c.table.WindowAt(x)
	apart := c.sum.Apart.Survival(c.sum.size, x)
	value, miss := w.Read(x)
	if miss > wanted*(value+apart) {
		if c.sharp[w] == nil {
			c.sharp[w] = c.sum.Sharpened(c.table, w, clock)
		}
		if finer, finerMiss := c.sharp[w].Read(min(x, c.sharp[w].To)); x <= c.sharp[w].To && (finerMiss < miss || math.Abs(finer-value) > miss) {
			value, miss = finer, finerMiss
		}
	}
	survival = min(value+apart, 1)
	return survival, miss + numerics.Rounding*survival + c.ofAtoms(survival) + c.ofSizes(survival)
}

// Ripple is that of the table of a sum, and 0 for any other law.
func (l *Law) Ripple(wavelength, total float64) float64 {
	switch s := l.shape.(type) {
	case affine:
		return s.gain * s.inner.Ripple(wavelength/s.gain, total/s.gain)
	case listed:
		return (&Law{shape: s.whole}).Ripple(wavelength, total)
	case interface{ facts() sumFacts }:
		if s.facts().sum.Apart.Repeats == nil { // otherwise it comes from atoms that the law lists, and solvers see
			return s.facts().table.Ripple(wavelength, total)
		}
	}
	return 0
}
