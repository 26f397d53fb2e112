package numerics

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// Z95 is the half-width of a two-sided 95% normal interval, in standard deviations.
const Z95 = 1.959963984540054

// Rounding is the relative difference below which two results of typed decimals, such as 3 × 0.1 and 0.3, are equal.
const Rounding = 1e-14

// NormalSurvival is P(Z > z), with relative accuracy in the far tail.
func NormalSurvival(z float64) float64 { return 0.5 * math.Erfc(z/math.Sqrt2) }

// NormalAtHazard is the z with P(Z > z) = e^(−hazard).
func NormalAtHazard(hazard float64) float64 {
	if hazard < math.Ln2 {
		return mathext.NormalQuantile(-Expm1(-hazard))
	}
	return -mathext.NormalQuantile(Exp(-hazard))
}

// HazardAtNormal inverts NormalAtHazard.
func HazardAtNormal(z float64) float64 {
	if z < 0 {
		return -math.Log1p(-NormalSurvival(-z))
	}
	return -math.Log(NormalSurvival(z))
}

// LogGamma is log Γ(x) for x > 0.
func LogGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}

// ScaledBesselI is e^(−z)·I(order, z) for order 0 or 1; gonum has no Bessel I.
func ScaledBesselI(order, z float64) float64 {
	if z < 40 {
		term := math.Pow(z/2, order)
		sum := term
		for k := 1.0; term > 1e-17*sum; k++ {
			term *= z * z / (4 * k * (k + order))
			sum += term
		}
		return sum * math.Exp(-z)
	}
	term, sum := 1.0, 1.0
	for k := 1.0; math.Abs(term) > 1e-17; k++ {
		term *= ((2*k-1)*(2*k-1) - 4*order*order) / (8 * k * z)
		sum += term
	}
	return sum / math.Sqrt(2*math.Pi*z)
}

// Legendre fills values with P₀(x), P₁(x), …, at most 20 of them.
func Legendre(values []float64, x float64) {
	previous, current := 0.0, 1.0
	for n := range values {
		values[n] = current
		previous, current = current, legendreSteps[n][0]*x*current-legendreSteps[n][1]*previous
	}
}

// legendreSteps holds the factors of Bonnet's recurrence, which saves a division at each step.
var legendreSteps = func() (steps [20][2]float64) {
	for n := range steps {
		steps[n] = [2]float64{float64(2*n+1) / float64(n+1), float64(n) / float64(n+1)}
	}
	return steps
}()

// MillsRatio is P(Z > z) over the normal density at z, for z ≥ 0.
func MillsRatio(z float64) float64 {
	const far, terms = 8, 24
	if z < far {
		return NormalSurvival(z) * math.Exp(z*z/2) * math.Sqrt2 * math.SqrtPi
	}
	tail := z // of Laplace's continued fraction
	for k := float64(terms); k > 0; k-- {
		tail = z + k/tail
	}
	return 1 / tail
}
