package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Fit is one law fitted to the claims.
type Fit struct {
	// Law can stand as a scenario's claims. With a threshold it describes the claims above that.
	Law           map[string]any `json:"law"`
	Parameters    []Parameter    `json:"parameters"`
	LogLikelihood float64        `json:"logLikelihood"`
	AIC           float64        `json:"aic"`
	// Boundary says that the likelihood keeps rising towards an edge of the parameters, which then mean little.
	Boundary bool `json:"boundary"`
	// Mean is nil where it is infinite.
	Mean *float64 `json:"mean"`
	// Survival and Quantiles are the law's values at the claims and the probabilities of Plots.
	Survival  []float64 `json:"survival"`
	Quantiles []float64 `json:"quantiles"`
}

// Parameter is an estimate. Its standard error is nil where the likelihood gives none.
type Parameter struct {
	Name  string   `json:"name"`
	Value float64  `json:"value"`
	Error *float64 `json:"error"`
}

// problem is the likelihood of one family, over the logarithms of its positive parameters.
type problem struct {
	family laws.Family
	sample Sample
	start  []float64
	free   []int
}

func (p problem) logarithmic(i int) bool { return p.family.Params[i].Range.Min >= 0 }

func (p problem) parameters(point []float64) []float64 {
	values := slices.Clone(p.start)
	for k, i := range p.free {
		if values[i] += point[k]; p.logarithmic(i) {
			values[i] = p.start[i] * math.Exp(point[k])
		}
	}
	return values
}

func (p problem) spec(point []float64) fields.JSON {
	spec := fields.JSON{"law": p.family.Name}
	for i, value := range p.parameters(point) {
		spec[p.family.Params[i].Key] = value
	}
	if p.sample.Threshold > 0 && p.family.Edge == "" {
		spec["above"] = p.sample.Threshold
	}
	return spec
}

// cost is the negative log-likelihood per claim, and infinite where the parameters are not valid.
func (p problem) cost(point []float64) float64 {
	var law *laws.Law
	if fault.Catch(func() { law = laws.Parse(fields.Object{Values: p.spec(point)}) }) != nil {
		return math.Inf(1)
	}
	sum := 0.0
	for i, x := range p.sample.Values {
		sum -= p.sample.Counts[i] * law.LogDensity(x)
	}
	if !numerics.Finite(sum) {
		return math.Inf(1)
	}
	return sum / p.sample.Size()
}

// One fits a family, and reports false if it cannot produce these claims. The search starts from the given
// parameters, if any.
func One(family laws.Family, sample Sample, from []Parameter, clock *budget.Clock) (Fit, bool) {
	p := problem{family: family, sample: sample, start: family.Start(sample.summary())}
	for i, param := range family.Params {
		if param.Key != family.Edge {
			if p.free = append(p.free, i); from != nil {
				p.start[i] = from[i].Value
			}
		} else if sample.Threshold > 0 {
			p.start[i] = sample.Threshold
		}
	}
	point := make([]float64, len(p.free))
	if math.IsInf(p.cost(point), 1) {
		return Fit{}, false
	}
	for _, size := range []float64{0.4, 0.02} { // a second start, because a simplex can collapse early
		settings := &optimize.Settings{FuncEvaluations: 250 * len(point), Converger: &optimize.FunctionConverge{Absolute: 1e-13, Iterations: 8 * len(point)}}
		// Running out of evaluations is reported as an error, but still gives the best point so far.
		result, _ := optimize.Minimize(optimize.Problem{Func: p.cost}, point, settings, &optimize.NelderMead{SimplexSize: size})
		if result != nil && result.F < p.cost(point) {
			point = result.X
		}
		clock.Tick(100 * len(sample.Values))
	}
	return p.report(point), true
}

func (p problem) report(point []float64) Fit {
	size, estimated := p.sample.Size(), len(p.start)
	if p.family.Edge != "" && p.sample.Threshold > 0 {
		estimated--
	}
	fit := Fit{Law: p.spec(point), LogLikelihood: -size * p.cost(point)}
	fit.AIC = 2*float64(estimated) - 2*fit.LogLikelihood
	for i, value := range p.parameters(point) {
		fit.Parameters = append(fit.Parameters, Parameter{Name: p.family.Params[i].Key, Value: value})
	}
	var information, covariance mat.SymDense
	var factors mat.Cholesky
	fd.Hessian(&information, p.cost, point, &fd.Settings{Formula: fd.Central, Step: 2e-4})
	if !numerics.Finite(mat.Sum(&information)) || !factors.Factorize(&information) || factors.InverseTo(&covariance) != nil {
		fit.Boundary = true
		return fit
	}
	for k, i := range p.free {
		deviation := math.Sqrt(covariance.At(k, k) / size)
		if p.logarithmic(i) {
			fit.Boundary = fit.Boundary || deviation > 3
			deviation *= fit.Parameters[i].Value
		}
		fit.Parameters[i].Error = &deviation
	}
	for i := range fit.Parameters {
		if fit.Boundary {
			fit.Parameters[i].Error = nil
		}
	}
	return fit
}

// Families lists the laws that can be fitted.
func Families() []laws.Family {
	return slices.DeleteFunc(slices.Clone(laws.Families), func(f laws.Family) bool { return f.Start == nil })
}

// Rank sorts fits by AIC, the best first.
func Rank(fits []Fit) {
	slices.SortStableFunc(fits, func(a, b Fit) int { return cmp.Compare(a.AIC, b.AIC) })
}
