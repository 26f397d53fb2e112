package laws

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/model"
)

var mixtureFamily = Family{
	Entry: fields.Entry{
		Name: "mixture", Title: "Mixture", TeX: `\bar F(x)=\sum_i\text{weights}_i\,\bar F_i(x)`,
		Help: "Picks one of several distributions at random. The heaviest of them decides the tail.",
		Params: []fields.Param{
			fields.List("weights", "Weights", fields.Between(0, 1), MaxValues, 0.2, 0.8),
			{Key: "of", Label: "Component", Kind: fields.Several, Table: "law", Limit: MaxComponents,
				Example: []fields.JSON{{"law": "exp", "rate": 0.4}, {"law": "exp", "rate": 1.6}}},
		},
	},
	like: func(mean, sd float64, _ bool) (model.Law, bool) {
		apart := min(mean, sd) / 2
		within := math.Sqrt(sd*sd - apart*apart)
		return model.Mixture([]float64{0.5, 0.5}, model.ByMoments("gamma", mean-apart, within), model.ByMoments("gamma", mean+apart, within)),
			mean > 0 && sd < 3*mean && mean < 100*sd
	},
	build: func(p parameters) (shape, error) {
		weights, err := p.probabilities("weights", len(p.Parts["of"]), "laws")
		if err != nil {
			return nil, err
		}
		var m mixture
		for i, weight := range weights {
			law, err := p.part("of", i)
			if err != nil {
				return nil, err
			}
			if weight > 0 {
				m = append(m, component{weight, law})
			}
		}
		return m, nil
	},
}

type component struct {
	weight float64
	*Law
}

type mixture []component

// Components visits the laws that a mixture picks from, with their weights. Any other law is its own component.
func (l *Law) Components(visit func(part *Law, weight float64)) {
	m, mixed := l.shape.(mixture)
	if !mixed {
		visit(l, 1)
	}
	for _, c := range m {
		c.Components(func(part *Law, weight float64) { visit(part, c.weight*weight) })
	}
}

func (m mixture) average(of func(*Law, float64) float64, x float64) (sum float64) {
	for _, c := range m {
		sum += c.weight * of(c.Law, x)
	}
	return sum
}

func (m mixture) survival(x float64) float64   { return min(1, m.average((*Law).Survival, x)) }
func (m mixture) cdf(x float64) float64        { return min(1, m.average((*Law).CDF, x)) }
func (m mixture) logDensity(x float64) float64 { return math.Log(m.average((*Law).Density, x)) }

func (m mixture) logMGF(s float64) float64 {
	sum, excess := -infinity, 0.0
	for _, c := range m {
		own := c.LogMGF(s)
		sum, excess = numerics.LogAdd(sum, math.Log(c.weight)+own), excess+c.weight*math.Expm1(own)
	}
	if math.Abs(excess) < 0.5 {
		return math.Log1p(excess)
	}
	return sum
}

func (m mixture) tilted(s, a, b float64) float64 {
	sum := -infinity
	for _, c := range m {
		sum = numerics.LogAdd(sum, math.Log(c.weight)+c.tilted(s, a, b))
	}
	return sum
}

func (m mixture) cumulants() [3]float64 {
	weights := make([]float64, len(m))
	for i, c := range m {
		weights[i] = c.weight
	}
	return aggregate.Pooled(weights, func(i int) [3]float64 { return m[i].Cumulants() })
}

func (m mixture) partial(k int, x float64) float64 {
	return m.average(func(l *Law, x float64) float64 { return l.Partial(k, x) }, x)
}

func (m mixture) logMean() (value, doubt float64) {
	for _, c := range m {
		part, partDoubt := c.LogMean()
		value += c.weight * part
		doubt += c.weight * (partDoubt + numerics.Rounding*math.Abs(part))
	}
	return value, doubt
}

func (m mixture) inexactness() Inexactness {
	inexact := slices.DeleteFunc(slices.Clone(m), func(c component) bool { return c.Inexact == nil })
	if len(inexact) == 0 {
		return nil
	}
	return func(probability float64) (sum float64) {
		for _, c := range inexact {
			sum += c.weight * c.Inexact(probability/c.weight)
		}
		return sum
	}
}

func (m mixture) support() (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, c := range m {
		low, high = min(low, c.Low), max(high, c.High)
	}
	return low, high
}

func (m mixture) tail() (heaviest Tail) {
	for _, c := range m {
		t := c.Tail
		t.LogConstant += math.Log(c.weight)
		heaviest = heavier(heaviest, t)
	}
	return heaviest
}

func (m mixture) atoms() (atoms []Atom) {
	for _, c := range m {
		for _, atom := range c.Atoms {
			atoms = append(atoms, Atom{atom.At, c.weight * atom.Mass})
		}
	}
	return mergeAtoms(atoms)
}

func (m mixture) marks() (kinks, landmarks []float64) {
	for _, c := range m {
		kinks, landmarks = append(kinks, c.Kinks()...), append(landmarks, c.Landmarks()...)
	}
	return kinks, landmarks
}

func (m mixture) phases() *Phases {
	var start []float64
	var blocks []*mat.Dense
	for _, c := range m {
		part := c.Phases()
		if part == nil || len(start)+len(part.Start) > MaxPhases {
			return nil
		}
		for _, p := range part.Start {
			start = append(start, c.weight*p)
		}
		blocks = append(blocks, part.Rates)
	}
	rates, at := mat.NewDense(len(start), len(start), nil), 0
	for _, block := range blocks {
		n, _ := block.Dims()
		rates.Slice(at, at+n, at, at+n).(*mat.Dense).Copy(block)
		at += n
	}
	return &Phases{start, rates}
}
