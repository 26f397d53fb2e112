package numerics

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// GammaUpper is the regularised upper incomplete gamma function, defined for every x.
func GammaUpper(shape, x float64) float64 {
	switch {
	case !(x > 0) || math.IsInf(x, 1):
		return Indicator(x <= 0)
	case pastGonum(shape, x):
		return temme(shape, x, 1)
	case x <= slowUpTo && shape >= leastSubtracted:
		return 1 - mathext.GammaIncReg(shape, x)
	}
	return mathext.GammaIncRegComp(shape, x)
}

// GammaLower is 1 − GammaUpper, without the subtraction.
func GammaLower(shape, x float64) float64 {
	switch {
	case !(x > 0) || math.IsInf(x, 1):
		return Indicator(x > 0)
	case pastGonum(shape, x):
		return temme(shape, x, -1)
	}
	return mathext.GammaIncReg(shape, x)
}

// gonum has an expansion within 4.5 deviations of the mean. Outside it sums at most 2,000 terms, which are too few
// from a shape of about 1e5. From this shape on, two terms of Temme's expansion leave a relative error of 1e-11.
const (
	largeShape      = 5e4
	innerDeviations = 4
)

// Up to this x, gonum may sum a series of zeta functions, which takes a hundred times as long as the lower function.
// From this shape on the upper function is above 0.009 there, so subtracting costs two digits at most.
const slowUpTo, leastSubtracted = 1.1, 0.05

func pastGonum(shape, x float64) bool {
	return shape >= largeShape && math.Abs(x-shape) > innerDeviations*math.Sqrt(shape)
}

// temme is the uniform expansion of DLMF 8.12.3 to 8.12.8: the upper function for side 1, and the lower for −1.
func temme(shape, x, side float64) float64 {
	excess := (x - shape) / shape
	eta := math.Copysign(math.Sqrt(2*excessOverLog(excess)), excess)
	first := 1/excess - 1/eta
	second := 1/(eta*eta*eta) - (1/(excess*excess)+1/excess+1.0/12)/excess
	z := eta * math.Sqrt(shape)
	return max(0, NormalSurvival(side*z)+side*math.Exp(-z*z/2)/math.Sqrt(2*math.Pi*shape)*(first+second/shape))
}

// excessOverLog is x − ln(1 + x), by its series where that would cancel.
func excessOverLog(x float64) (sum float64) {
	if math.Abs(x) > 0.25 {
		return x - math.Log1p(x)
	}
	for k := 30.0; k >= 2; k-- {
		sum = 1/k - x*sum
	}
	return x * x * sum
}
