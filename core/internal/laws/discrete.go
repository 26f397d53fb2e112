package laws

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/model"
)

var discreteFamily = Family{
	Entry: fields.Entry{
		Name: "discrete", Title: "Discrete", TeX: `P(X=\text{values}_i)=\text{probs}_i`,
		Help: "A list of values with their probabilities. One value gives a constant.",
		Params: []fields.Param{
			fields.List("values", "Values", fields.Any, MaxValues, 0.5, 1, 3),
			fields.List("probs", "Probabilities", fields.Between(0, 1), MaxValues, 0.5, 0.4, 0.1),
		},
	},
	like: func(mean, sd float64, positive bool) (model.Law, bool) {
		if positive && sd > mean { // 0, or one large value
			chance := mean * mean / (mean*mean + sd*sd)
			return model.Atoms([]float64{0, mean / chance}, []float64{1 - chance, chance}), mean > 0
		}
		return model.Atoms([]float64{mean - sd, mean + sd}, []float64{0.5, 0.5}), true
	},
	build: func(p parameters) (shape, error) {
		values := p.Lists["values"]
		masses, err := p.probabilities("probs", len(values), "values")
		if err != nil {
			return nil, err
		}
		atoms := make([]Atom, len(values))
		for i, mass := range masses {
			atoms[i] = Atom{values[i], mass}
		}
		return newDiscrete(atoms), nil
	},
}

type discrete struct {
	list   []Atom
	values []float64
	below  []float64    // P(X ≤ value)
	above  [4][]float64 // E[Xᵏ; X > value]
	hazard []float64
	rising []float64 // −P(X > value), which rises as the hazard does
}

// Point is the law of a constant.
func Point(value float64) *Law { return newLaw(newDiscrete([]Atom{{value, 1}})) }

// mergeAtoms sorts atoms, joins equal ones and drops empty ones.
func mergeAtoms(atoms []Atom) (merged []Atom) {
	slices.SortFunc(atoms, func(a, b Atom) int { return cmp.Compare(a.At, b.At) })
	for _, atom := range atoms {
		if last := len(merged) - 1; last >= 0 && merged[last].At == atom.At {
			merged[last].Mass += atom.Mass
		} else if atom.Mass > 0 {
			merged = append(merged, atom)
		}
	}
	return merged
}

func newDiscrete(atoms []Atom) *discrete {
	d := &discrete{list: mergeAtoms(atoms)}
	n := len(d.list)
	d.values, d.below, d.hazard, d.rising = make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for k := range d.above {
		d.above[k] = make([]float64, n)
	}
	for i := n - 1; i > 0; i-- {
		term := d.list[i].Mass
		for k := range d.above {
			d.above[k][i-1] = d.above[k][i] + term
			term *= d.list[i].At
		}
	}
	sum := 0.0
	for i, atom := range d.list {
		sum += atom.Mass
		// The nudge makes the inverse of an atom's own survival probability that atom.
		d.values[i], d.below[i], d.hazard[i] = atom.At, min(sum, 1), -numerics.Log(d.above[0][i])*(1+1e-13)
		d.rising[i] = -d.above[0][i]
	}
	return d
}

func (d *discrete) index(x float64) int {
	i, found := slices.BinarySearch(d.values, x)
	if found {
		return i
	}
	return i - 1
}

func (d *discrete) survival(x float64) float64       { return min(1, d.above[0][d.index(x)]) }
func (d *discrete) cdf(x float64) float64            { return d.below[d.index(x)] }
func (d *discrete) logDensity(float64) float64       { return math.Inf(-1) }
func (d *discrete) partial(k int, x float64) float64 { return d.above[k][d.index(x)] }
func (d *discrete) support() (low, high float64)     { return d.values[0], d.values[len(d.values)-1] }
func (d *discrete) tail() Tail                       { return Tail{Weight: Bounded} }
func (d *discrete) atoms() []Atom                    { return d.list }

func (d *discrete) quantile(hazard float64) float64 {
	return d.values[sort.SearchFloat64s(d.hazard[:len(d.hazard)-1], hazard)]
}

func (d *discrete) draw(hazards []float64) { d.pick(hazards, 1, d.hazard) }

// pick replaces each level by the first value whose limit is at least sign × level.
func (d *discrete) pick(levels []float64, sign float64, limits []float64) {
	if len(d.values) <= 4 { // counts the signs of three differences, with no branch
		var values [4]float64
		first := [4]float64{math.Inf(1), math.Inf(1), math.Inf(1)}
		copy(values[:], d.values)
		copy(first[:], limits[:len(limits)-1])
		a, b, c := first[0], first[1], first[2]
		for i, level := range levels {
			h := sign * level
			levels[i] = values[(math.Float64bits(a-h)>>63+math.Float64bits(b-h)>>63+math.Float64bits(c-h)>>63)&3]
		}
		return
	}
	for i, level := range levels {
		at, span := 0, len(limits)
		for span > 1 {
			half := span / 2
			if limits[at+half-1] < sign*level {
				at += half
			}
			span -= half
		}
		levels[i] = d.values[at]
	}
}

func (d *discrete) tilted(s, a, b float64) float64 {
	return tiltedAtoms(s, d.list[d.index(a)+1:d.index(b)+1])
}

// listable is a shape that is made from a law, and may have only atoms.
type listable interface {
	shape
	atomic
	tiltable
}

// listed is a list that leaves out the rarest values of a whole. A tilt may rest on those, so it goes to the whole.
type listed struct {
	*discrete
	whole listable
}

func (l listed) tail() Tail { return Tail{Weight: Bounded, Rate: l.whole.tail().Rate} }

func (l listed) tilted(s, a, b float64) float64 {
	if closed, ok := l.whole.(generating); ok && a == -infinity && b == infinity {
		return closed.logMGF(s)
	}
	return l.whole.tilted(s, a, b)
}
