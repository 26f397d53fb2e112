// Package numerics holds the general numerical methods that gonum lacks or that are too slow under wasm.
package numerics

import "math"

// Under wasm math.Exp and math.Log are several times slower than a table and a short polynomial
// (BenchmarkExp, BenchmarkLog), and they dominate a simulated path.
const (
	expCells  = 256
	expShift  = 3 << 51 // adding it rounds to an integer, which lands in the low mantissa bits
	ln2High   = 6.93147180369123816490e-01
	ln2Low    = 1.90821492927058770002e-10
	expDomain = 700
	logCells  = 128
)

var (
	expTable [expCells]uint64
	logTable [2 * logCells]struct{ centre, inverse, log, carry float64 }
)

func init() {
	for i := range expTable {
		expTable[i] = math.Float64bits(math.Exp2(float64(i)/expCells)) - uint64(i)<<44
	}
	for i := 0; i <= logCells; i++ {
		cell := &logTable[i]
		cell.centre = 1 + float64(i)/logCells
		cell.inverse, cell.log = 1/cell.centre, math.Log(cell.centre)
		if cell.centre > math.Sqrt2 { // keeps relative accuracy just below 1
			cell.log, cell.carry = math.Log(cell.centre/2), 1
		}
	}
}

// Exp is e^x to within 2 ulps.
func Exp(x float64) float64 {
	if !(math.Abs(x) < expDomain) {
		return math.Exp(x)
	}
	return expJoin(expSplit(x))
}

// expSplit writes e^x as scale·e^r, for a small r. It and expJoin are apart so that each is inlined.
func expSplit(x float64) (scale, r float64) {
	k := x*(expCells/math.Ln2) + expShift
	bits := math.Float64bits(k)
	k -= expShift
	return math.Float64frombits(expTable[uint8(bits)] + bits<<44), x - k*(ln2High/expCells) - k*(ln2Low/expCells)
}

func expJoin(scale, r float64) float64 { return scale + scale*r*(1+r*(0.5+r*(1.0/6+r*(1.0/24)))) }

// ExpAll sets each x to gain·e^(rate·x) + offset.
func ExpAll(xs []float64, rate, gain, offset float64) {
	for len(xs) > 0 {
		if xs = expPairs(xs, rate, gain, offset); len(xs) > 0 {
			xs[0], xs = gain*Exp(rate*xs[0])+offset, xs[1:]
		}
	}
}

// expPairs returns what is left when it meets the end or an extreme value. It makes no call, and takes two values
// a turn, because under wasm both a call and a turn of a loop cost about as much as the arithmetic.
func expPairs(xs []float64, rate, gain, offset float64) []float64 {
	for ; len(xs) >= 2; xs = xs[2:] {
		x, y := rate*xs[0], rate*xs[1]
		if !(math.Abs(x)+math.Abs(y) < expDomain) {
			break
		}
		xs[0], xs[1] = gain*expJoin(expSplit(x))+offset, gain*expJoin(expSplit(y))+offset
	}
	return xs
}

// Log is the natural logarithm to within 3 ulps.
func Log(x float64) float64 {
	bits := math.Float64bits(x)
	if bits>>52-1 >= 0x7fe { // zero, subnormal, negative, infinite or NaN
		return math.Log(x)
	}
	fraction := bits & (1<<52 - 1)
	cell := &logTable[uint8((fraction+1<<44)>>45)]
	r := (math.Float64frombits(fraction|1023<<52) - cell.centre) * cell.inverse
	r2 := r * r
	series := r + r2*(-0.5+r*(1.0/3)+r2*(-0.25+r*0.2+r2*(-1.0/6+r*(1.0/7))))
	return (float64(int64(bits>>52)-1023)+cell.carry)*math.Ln2 + cell.log + series
}

// LogAll sets each x, a positive normal number, to gain·log x.
func LogAll(xs []float64, gain float64) {
	for i, x := range xs { // the body of Log again: it is past the inliner's budget
		bits := math.Float64bits(x)
		fraction := bits & (1<<52 - 1)
		cell := &logTable[uint8((fraction+1<<44)>>45)]
		r := (math.Float64frombits(fraction|1023<<52) - cell.centre) * cell.inverse
		r2 := r * r
		series := r + r2*(-0.5+r*(1.0/3)+r2*(-0.25+r*0.2+r2*(-1.0/6+r*(1.0/7))))
		xs[i] = gain * ((float64(int64(bits>>52)-1023)+cell.carry)*math.Ln2 + cell.log + series)
	}
}

// PowAll sets each x, a positive normal number, to gain·x^power + offset.
func PowAll(xs []float64, power, gain, offset float64) {
	LogAll(xs, power)
	ExpAll(xs, 1, gain, offset)
}

// Log1p is log(1+x) to within 5 ulps.
func Log1p(x float64) float64 {
	u := 1 + x
	if u == 1 {
		return x
	}
	if u > 1e300 {
		return Log(u)
	}
	return Log(u) * (x / (u - 1))
}

// Expm1 is e^x − 1 to a relative 2e-14.
func Expm1(x float64) float64 {
	if math.Abs(x) < 0.02 {
		return x * (1 + x*(0.5+x*(1.0/6+x*(1.0/24+x*(1.0/120+x*(1.0/720+x*(1.0/5040)))))))
	}
	return Exp(x) - 1
}

// Pow is x^y for x ≥ 0 and y ≠ 0, to a relative 1e-15·(1 + |y·log x|).
func Pow(x, y float64) float64 { return Exp(y * Log(x)) }

// Indicator is 1 where the condition holds and 0 elsewhere.
func Indicator(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// Annuity is ∫₀ᵗ e^(−rate·s) ds, for a rate of any sign.
func Annuity(rate, t float64) float64 {
	if rate == 0 {
		return t
	}
	return -Expm1(-rate*t) / rate
}

// Larger is a, or b to rounding if that is larger, without a branch to mispredict.
func Larger(a, b float64) float64 { return a + ((b-a)+math.Abs(b-a))/2 }

// Clamp confines x to [low, high].
func Clamp(x, low, high float64) float64 { return min(max(x, low), high) }

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float64) bool { return x-x == 0 }

// AffineAll sets each x to gain·x + offset, four a turn.
func AffineAll(xs []float64, gain, offset float64) {
	for ; len(xs) >= 4; xs = xs[4:] {
		xs[0], xs[1], xs[2], xs[3] = gain*xs[0]+offset, gain*xs[1]+offset, gain*xs[2]+offset, gain*xs[3]+offset
	}
	for i, x := range xs {
		xs[i] = gain*x + offset
	}
}
