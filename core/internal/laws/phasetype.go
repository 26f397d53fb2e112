package laws

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/model"
)

var phaseTypeFamily = Family{
	Entry: fields.Entry{
		Name: "phtype", Title: "Phase-type", TeX: `\bar F(x)=\text{prob}\;e^{\text{rates}\cdot x}\,\mathbf 1`,
		Help: "The time until a Markov chain is absorbed: a light tail.",
		Params: []fields.Param{
			fields.List("prob", "Starting probabilities", fields.Between(0, 1), MaxValues, 0.5, 0.5),
			{Key: "rates", Label: "Rates, a row per line", Kind: fields.Matrix, Range: fields.Any, Limit: MaxPhases,
				Example: [][]float64{{-2, 1}, {0, -1}}},
		},
	},
	like: func(mean, sd float64, _ bool) (model.Law, bool) {
		// Coxian: a phase with half the mean, and perhaps a second. Two phases cannot vary less than Erlang's law.
		variation := max(sd*sd/(mean*mean), 0.5)
		first, second := 2/mean, 1/(mean*variation)
		return model.PhaseType([]float64{1, 0}, [][]float64{{-first, second}, {0, -second}}), mean > 0
	},
	build: func(p parameters) (shape, error) {
		phases, err := buildPhases(p)
		if err != nil {
			return nil, err
		}
		return newPhaseType(phases), nil
	},
}

// Phases is a phase-type representation.
type Phases struct {
	Start []float64
	Rates *mat.Dense
}

// Phases returns the law's phase-type representation, or nil if it has none of at most MaxPhases.
func (l *Law) Phases() *Phases {
	if m, ok := l.shape.(markovian); ok {
		return m.phases()
	}
	return nil
}

// ExponentialRate is the rate of an exponential law, and 0 for any other.
func (l *Law) ExponentialRate() float64 {
	if p := l.Phases(); p != nil && len(p.Start) == 1 {
		return -p.Rates.At(0, 0)
	}
	return 0
}

// Exits lists the rates of absorption.
func (p *Phases) Exits() []float64 {
	exits := make([]float64, len(p.Start))
	for i := range exits {
		if exit := -floats.Sum(p.Rates.RawRowView(i)); exit > -1e-12*p.Rates.At(i, i) {
			exits[i] = exit
		}
	}
	return exits
}

// Resolve solves (−s·I − Rates)·x = column.
func (p *Phases) Resolve(s float64, column []float64) []float64 {
	var system mat.Dense
	system.Apply(func(i, j int, rate float64) float64 { return -rate - s*numerics.Indicator(i == j) }, p.Rates)
	x := make([]float64, len(column))
	// Close to the abscissa gonum warns of the condition number; the solution is still the one wanted.
	_ = mat.NewVecDense(len(x), x).SolveVec(&system, mat.NewVecDense(len(x), column))
	return x
}

func buildPhases(p parameters) (*Phases, error) {
	rows := p.Matrices["rates"]
	start, err := p.probabilities("prob", len(rows), "rows of rates")
	if err != nil {
		return nil, err
	}
	visited, leaves := make([]bool, len(rows)), make([]bool, len(rows))
	for i, row := range rows {
		if len(row) != len(rows) {
			return nil, p.invalid("rates", "must be square: row %d has %d values, and there are %d rows.", i+1, len(row), len(rows))
		}
		for j, rate := range row {
			if (i == j) != (rate < 0) {
				return nil, p.invalid("rates", "needs negative values on the diagonal and none elsewhere: see row %d, column %d.", i+1, j+1)
			}
		}
		if floats.Sum(row) > -1e-12*row[i] {
			return nil, p.invalid("rates", "row %d must not add up to more than 0.", i+1)
		}
		visited[i], leaves[i] = start[i] > 0, floats.Sum(row) < 1e-12*row[i]
	}
	for range rows {
		for i, row := range rows {
			for j, rate := range row {
				visited[j] = visited[j] || (rate > 0 && visited[i])
				leaves[i] = leaves[i] || (rate > 0 && leaves[j])
			}
		}
	}
	// Phases that are never visited are dropped, so that they cannot pass for the tail.
	var kept, entries []float64
	for i, row := range rows {
		if !visited[i] {
			continue
		}
		if !leaves[i] {
			return nil, p.invalid("rates", "the chain can never be absorbed from phase %d.", i+1)
		}
		kept = append(kept, start[i])
		for j, rate := range row {
			if visited[j] {
				entries = append(entries, rate)
			}
		}
	}
	return &Phases{kept, mat.NewDense(len(kept), len(kept), entries)}, nil
}

type phaseType struct {
	*Phases
	flow    *numerics.Propagator
	exits   []float64
	moments [4][]float64 // the moments of the remaining time, by phase
}

func newPhaseType(phases *Phases) *phaseType {
	p := &phaseType{Phases: phases, flow: numerics.NewPropagator(phases.Rates), exits: phases.Exits()}
	p.moments[0] = make([]float64, len(p.Start))
	floats.AddConst(1, p.moments[0])
	for k := 1; k < len(p.moments); k++ {
		p.moments[k] = p.Resolve(0, p.moments[k-1])
		floats.Scale(float64(k), p.moments[k])
	}
	return p
}

func (p *phaseType) state(x float64) []float64    { return p.flow.Apply(p.Start, x) }
func (p *phaseType) survival(x float64) float64   { return min(1, floats.Sum(p.state(x))) }
func (p *phaseType) density(x float64) float64    { return floats.Dot(p.state(x), p.exits) }
func (p *phaseType) logDensity(x float64) float64 { return math.Log(p.density(x)) }
func (p *phaseType) support() (low, high float64) { return 0, math.Inf(1) }
func (p *phaseType) logMGF(s float64) float64 {
	if excess := s * floats.Dot(p.Start, p.Resolve(s, p.moments[0])); excess > -0.5 {
		return math.Log1p(excess)
	}
	return math.Log(floats.Dot(p.Start, p.Resolve(s, p.exits)))
}
func (p *phaseType) phases() *Phases { return p.Phases }

var shortRule = numerics.Gauss(8)

func (p *phaseType) cdf(x float64) float64 {
	if below := 1 - p.survival(x); below > 1e-3 || -x*mat.Min(p.Rates) > 4 {
		return below
	}
	return shortRule.Apply(p.density, 0, x)
}

func (p *phaseType) partial(k int, x float64) float64 {
	state := p.state(x)
	return binomialSum(k, func(j int) float64 { return math.Pow(x, float64(k-j)) * floats.Dot(state, p.moments[j]) })
}

// tail finds the abscissa as the largest s at which the resolvent is positive, and reads the order and the
// constant of the pole there from how the Laplace transform of the survival function grows towards it.
func (p *phaseType) tail() Tail {
	transform := func(s float64) float64 {
		column := p.Resolve(s, p.moments[0])
		if !(floats.Min(column) > 0) {
			return math.NaN()
		}
		return floats.Dot(p.Start, column)
	}
	rate := numerics.Root(func(s float64) float64 { return numerics.Indicator(!numerics.Finite(transform(s))) - 0.5 },
		0, -mat.Min(p.Rates), 0)
	step := 1e-5 * rate
	near, far := transform(rate-step), transform(rate-2*step)
	order := math.Round(math.Log2(near / far))
	constant := 2*near - far*math.Exp2(order) // Richardson's rule removes the next term of the pole
	return Tail{Weight: GammaLike, Rate: rate, Power: order,
		LogConstant: math.Log(constant) + order*math.Log(step) - numerics.LogGamma(order)}
}
