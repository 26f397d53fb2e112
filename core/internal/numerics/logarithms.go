package numerics

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// LogAdd is log(eᵃ + eᵇ).
func LogAdd(a, b float64) float64 {
	top := max(a, b)
	if !Finite(top) {
		return top
	}
	return top + math.Log1p(math.Exp(min(a, b)-top))
}

// LogSubtract is log(eᵃ − eᵇ), for a ≥ b.
func LogSubtract(a, b float64) float64 {
	if math.IsInf(b, -1) {
		return a
	}
	return a + math.Log(-math.Expm1(min(b-a, 0)))
}

// LogIntegrate is the logarithm of the integral of e^logF between the first and the last edge. The integrand may lie far
// outside the range of float64, and have a narrow peak beside the edge at which it is largest.
func LogIntegrate(logF func(float64) float64, edges []float64) float64 {
	const sections, narrowing, finest = 40, 4, 1e-15
	logs := make([]float64, len(edges))
	for i, x := range edges {
		logs[i] = logF(x)
	}
	best := floats.MaxIdx(logs)
	low, high := edges[max(best-1, 0)], edges[min(best+1, len(edges)-1)]
	peak := Peak(logF, low, high, sections)
	if !(logF(peak) > logs[best]) {
		peak = edges[best]
	}
	top := logF(peak)
	if !Finite(top) {
		return top
	}
	first, last := edges[0], edges[len(edges)-1]
	marks := slices.Clone(edges)
	for _, reach := range [2]float64{first - peak, last - peak} {
		for ; math.Abs(reach) > finest*math.Abs(peak) && logF(peak+reach) < top-1; reach /= narrowing {
			if logF(peak+reach/narrowing) > top-negligibleLog {
				marks = append(marks, peak+reach)
			}
		}
		marks = append(marks, peak+reach)
	}
	return top + math.Log(Integrate(func(x float64) float64 { return math.Exp(logF(x) - top) }, Edges(first, last, marks)))
}

// negligibleLog is how far below its peak an integrand needs no edges of its own.
const negligibleLog = 60
