package copulas

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
)

// definitions are the textbook C(u, v), which the code under test never uses.
var definitions = map[string]func(t, u, v float64) float64{
	"fgm": func(t, u, v float64) float64 { return u * v * (1 + t*(1-u)*(1-v)) },
	"amh": func(t, u, v float64) float64 { return u * v / (1 - t*(1-u)*(1-v)) },
	"frank": func(t, u, v float64) float64 {
		return -math.Log1p(math.Expm1(-t*u)*math.Expm1(-t*v)/math.Expm1(-t)) / t
	},
	"clayton": func(t, u, v float64) float64 { return math.Pow(max(0, math.Pow(u, -t)+math.Pow(v, -t)-1), -1/t) },
	"gumbel": func(t, u, v float64) float64 {
		return math.Exp(-math.Pow(math.Pow(-math.Log(u), t)+math.Pow(-math.Log(v), t), 1/t))
	},
	"gaussian": func(t, u, v float64) float64 { // Plackett's identity
		x, y := distuv.UnitNormal.Quantile(u), distuv.UnitNormal.Quantile(v)
		return u*v + math.Copysign(numerics.Integrate(func(r float64) float64 {
			return math.Exp(-(x*x-2*r*x*y+y*y)/(2*(1-r*r))) / (2 * math.Pi * math.Sqrt(1-r*r))
		}, []float64{min(0, t), max(0, t)}), t)
	},
}

func everyCopula(t *testing.T, thetas []float64, check func(t *testing.T, c Copula, name string, theta float64)) {
	for _, family := range Families {
		for _, theta := range thetas {
			if family.Params[0].Range.Holds(theta) && theta != family.independentAt {
				t.Run(fmt.Sprint(family.Name, theta), func(t *testing.T) { check(t, family.build(theta), family.Name, theta) })
			}
		}
	}
}

var usual = []float64{-6, -1, -0.4, 0.6, 1, 3}

func TestExceedIsTheDerivativeOfTheDefinition(t *testing.T) {
	everyCopula(t, usual, func(t *testing.T, c Copula, name string, theta float64) {
		const step = 1e-5
		for _, u := range []float64{0.05, 0.5, 0.93} {
			for _, v := range []float64{0.1, 0.6, 0.97} {
				want := 1 - (definitions[name](theta, u+step, v)-definitions[name](theta, u-step, v))/(2*step)
				if got := Exceed(c, 1-v, 1-u); math.Abs(got-want) > 1e-6 {
					t.Errorf("at u = %g, v = %g: got %g, want %g", u, v, got, want)
				}
			}
		}
	})
}

func TestNextInvertsExceedInTheFarTail(t *testing.T) {
	everyCopula(t, append(usual, -200, -0.9, 1e-9, 0.99, 40), func(t *testing.T, c Copula, _ string, _ float64) {
		for _, given := range []float64{1e-12, 0.01, 0.5, 0.9} {
			for _, w := range []float64{1e-40, 1e-9, 0.2, 0.8} {
				p := Next(c, w, given)
				if low, high := Exceed(c, p*(1-1e-7), given), Exceed(c, p*(1+1e-7), given); !(low <= w && w <= high) {
					t.Errorf("given %g, w = %g gives p = %g, where Exceed is %g", given, w, p, low)
				}
			}
		}
	})
}

func TestBatchesMatchSingleDraws(t *testing.T) {
	everyCopula(t, usual, func(t *testing.T, c Copula, _ string, _ float64) {
		for _, pair := range [][2]float64{{0.01, 3}, {1, 1}, {9, 0.2}} {
			batch := []float64{pair[0]}
			if NextHazards(c, batch, []float64{pair[1]}); math.Abs(batch[0]-NextHazard(c, pair[0], pair[1])) > 1e-9 {
				t.Errorf("%v gives %g", pair, batch[0])
			}
		}
	})
}

func TestSequencesHaveKendallsTau(t *testing.T) {
	everyCopula(t, []float64{-0.7, 0.8, 3}, func(t *testing.T, c Copula, _ string, _ float64) {
		stream := random.New(5)
		for _, chain := range []bool{false, true} {
			var terms [4][]float64
			for range 1500 {
				hazards := make([]float64, 4)
				stream.Exponentials(hazards)
				for i := range hazards {
					if (Sequence{Copula: c, Chain: chain}).Follows(i) {
						hazards[i] = NextHazard(c, hazards[i], hazards[i-1])
					}
					terms[i] = append(terms[i], hazards[i])
				}
			}
			for i := range 3 {
				want := c.Facts().Tau * numerics.Indicator(chain || i != 1)
				if got := stat.Kendall(terms[i], terms[i+1], nil); math.Abs(got-want) > 0.065 {
					t.Errorf("chain %v, terms %d and %d: τ is %g, want %g", chain, i, i+1, got, want)
				}
			}
		}
	})
}

func TestTailDependenceIsTheLimitOfTheDefinition(t *testing.T) {
	everyCopula(t, []float64{0.3, 1, 3}, func(t *testing.T, c Copula, name string, theta float64) {
		const upper, lower = 1e-6, 1e-12
		C, facts := definitions[name], c.Facts()
		if got := (2*upper - 1 + C(theta, 1-upper, 1-upper)) / upper; math.Abs(got-facts.UpperTail) > 0.005 {
			t.Errorf("upper: the definition gives %g, and the facts %g", got, facts.UpperTail)
		}
		if got := C(theta, lower, lower) / lower; math.Abs(got-facts.LowerTail) > 0.005 {
			t.Errorf("lower: the definition gives %g, and the facts %g", got, facts.LowerTail)
		}
	})
}
