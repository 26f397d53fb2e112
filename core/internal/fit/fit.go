// Package fit fits claim laws to data by maximum likelihood, allowing for each claim's own
// deductible, censoring or interval, and judges them by their tails.
package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/model"
)

// Estimate is a law fitted to the claims.
type Estimate struct {
	// Law is that of the claims before any limit.
	Law model.Law
	// LogLikelihood and AIC are 0 for a law that holds the claims themselves.
	LogLikelihood, AIC float64
	// Parameters counts what was estimated to shape the tail.
	Parameters int
	// Errors holds the standard errors that the likelihood gives, by parameter. It is nil at a boundary, where the
	// likelihood keeps rising towards an edge of the parameters.
	Errors map[string]float64
}

// Families lists the laws that can be fitted.
func Families() []laws.Family {
	return slices.DeleteFunc(slices.Clone(laws.Families), func(f laws.Family) bool { return f.Start == nil })
}

// One fits a family, and returns nil if it cannot produce these claims. The search starts from the given
// parameters, if any.
func One(family laws.Family, sample Sample, from map[string]float64, clock *budget.Clock) (*Estimate, error) {
	return newLikelihood(family, sample, from, clock).maximise()
}

// The search runs from a wide simplex and then from a narrow one, because a simplex can collapse early.
var simplexSizes = []float64{0.4, 0.02}

const (
	evaluationsPerParameter = 250
	// The search ends when so many steps per parameter have gained less than rounding.
	calmStepsPerParameter = 8
	calmGain              = 1e-13
	// hessianStep balances truncation against rounding in a central second difference: about ε^(1/4).
	hessianStep = 2e-4
	// A positive parameter whose logarithm has a larger standard error is not pinned down by the claims.
	widestLogError = 3
)

func (l *likelihood) maximise() (*Estimate, error) {
	point := make([]float64, len(l.free))
	if math.IsInf(l.cost(point), 1) {
		return nil, l.err
	}
	for _, size := range simplexSizes {
		settings := &optimize.Settings{
			FuncEvaluations: evaluationsPerParameter * len(point),
			Converger:       &optimize.FunctionConverge{Absolute: calmGain, Iterations: calmStepsPerParameter * len(point)},
		}
		// Running out of evaluations is reported as an error, but still gives the best point so far. A failure is in l.err.
		result, _ := optimize.Minimize(optimize.Problem{Func: l.cost, Status: l.status}, point, settings, &optimize.NelderMead{SimplexSize: size})
		if result != nil && result.F < l.cost(point) {
			point = result.X
		}
	}
	estimated := len(l.start)
	if l.family.Edge != "" && l.sample.Threshold > 0 {
		estimated--
	}
	e := &Estimate{
		Law: l.stated(l.parameters(point)), LogLikelihood: -l.size * l.cost(point), Parameters: estimated, Errors: l.standardErrors(point),
	}
	e.AIC = 2*float64(estimated) - 2*e.LogLikelihood
	if l.err != nil {
		return nil, l.err
	}
	return e, nil
}

func (l *likelihood) standardErrors(point []float64) map[string]float64 {
	var information, covariance mat.SymDense
	var factors mat.Cholesky
	fd.Hessian(&information, l.cost, point, &fd.Settings{Formula: fd.Central, Step: hessianStep})
	if !numerics.Finite(mat.Sum(&information)) || !factors.Factorize(&information) || factors.InverseTo(&covariance) != nil {
		return nil
	}
	errors, values := map[string]float64{}, l.parameters(point)
	for k, i := range l.free {
		deviation := math.Sqrt(covariance.At(k, k) / l.size)
		if l.logarithmic(i) {
			if deviation > widestLogError {
				return nil
			}
			deviation *= values[i]
		}
		errors[l.family.Params[i].Key] = deviation
	}
	return errors
}
