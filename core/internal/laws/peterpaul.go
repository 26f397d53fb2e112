package laws

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fields"
)

var peterPaulFamily = Family{
	Entry: fields.Entry{
		Name: "peterpaul", Title: "Peter and Paul",
		TeX:  `\bar F(x)=\text{base}^{-\text{shape}\,\lfloor\log_{\text{base}}x\rfloor}`,
		Help: "A power tail in steps, on the values base, base², …: dominatedly varying, but not long-tailed.",
		Params: []fields.Param{
			fields.Num("shape", "Shape", shapeRange, 1.5), fields.Num("base", "Base", fields.Between(1.01, 1e6), 2),
		},
	},
	ways: []way{byMoments(func(mean, variation float64) (numbers, string) {
		// With q = base^−shape, 1/E Xᵏ is (base^−k − q)/(1 − q).
		first, second := 1-1/mean, 1-1/(mean*mean*(1+variation))
		if mean <= 1 || second >= 2*first {
			return nil, "a Peter and Paul distribution's values exceed 1, and no base above 1 gives this standard deviation for this mean"
		}
		base := first / (second - first)
		return numbers{"shape": -math.Log(1-(1-1/base)/first) / math.Log(base), "base": base}, ""
	})},
	build: func(p parameters) (shape, error) {
		law := peterPaul{shape: p.Numbers["shape"], base: p.Numbers["base"]}
		law.step = law.shape * math.Log(law.base)
		if law.step > MaxHazard/2 {
			return nil, p.invalid("shape", "is too large for this base: the distribution would be a single value.")
		}
		for k := 0.0; k*law.step < MaxHazard+law.step && math.Pow(law.base, k) < 1e300; k++ {
			law.powers = append(law.powers, math.Pow(law.base, k))
		}
		return law, nil
	},
}

type peterPaul struct {
	shape, base float64
	step        float64 // the hazard gained at each power of the base
	powers      []float64
}

func (p peterPaul) power(k float64) float64 {
	if k < float64(len(p.powers)) {
		return p.powers[int(k)]
	}
	return math.Pow(p.base, k)
}

// level is ⌊log_base x⌋, exact at the powers themselves.
func (p peterPaul) level(x float64) float64 {
	k := math.Round(math.Log(x) * p.shape / p.step)
	if p.power(k) > x {
		return k - 1
	}
	return k
}

func (p peterPaul) survival(x float64) float64   { return math.Exp(-p.step * p.level(x)) }
func (p peterPaul) cdf(x float64) float64        { return -math.Expm1(-p.step * p.level(x)) }
func (p peterPaul) logDensity(float64) float64   { return math.Inf(-1) }
func (p peterPaul) support() (low, high float64) { return p.base, math.Inf(1) }
func (p peterPaul) tail() Tail {
	return Tail{Weight: Power, Index: p.shape, StepRatio: math.Exp(-p.step)}
}

func (p peterPaul) quantile(hazard float64) float64 {
	return p.power(max(1, math.Ceil(hazard/p.step-1e-12)))
}

func (p peterPaul) partial(k int, x float64) float64 {
	decay := p.step * (1 - float64(k)/p.shape)
	return math.Expm1(p.step) * math.Exp(-decay*(p.level(x)+1)) / -math.Expm1(-decay)
}

func (p peterPaul) atoms() []Atom {
	atoms := make([]Atom, len(p.powers)-1)
	for k := range atoms {
		atoms[k] = Atom{p.powers[k+1], -math.Expm1(-p.step) * math.Exp(-p.step*float64(k))}
	}
	return atoms
}
