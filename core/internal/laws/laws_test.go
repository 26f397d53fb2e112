package laws

import (
	_ "embed"
	"encoding/json"
	"math"
	"slices"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
)

//go:embed testdata/values.json
var recordedJSON []byte

func parse(text string) *Law {
	checked := testkit.Must(fields.Catalogue{"law": Table}.Check(testkit.Must(fields.Decode([]byte(text), "law")), "law"))
	return testkit.Must(Build(format.ReadLaw(checked), "law"))
}

func TestRecordedValues(t *testing.T) {
	var recorded struct {
		Laws []struct {
			Law     json.RawMessage
			Points  []struct{ X, Survival, LogDensity, StopLoss float64 }
			Moments []float64
		}
	}
	if err := json.Unmarshal(recordedJSON, &recorded); err != nil {
		t.Fatal(err)
	}
	for _, c := range recorded.Laws {
		t.Run(string(c.Law), func(t *testing.T) {
			law := parse(string(c.Law))
			for _, p := range c.Points {
				testkit.Near(t, "survival", law.Survival(p.X), p.Survival, 1e-10)
				testkit.Near(t, "inverse survival", law.InverseSurvival(p.Survival), p.X, 1e-10)
				if p.LogDensity > -700 {
					testkit.Near(t, "density", math.Exp(law.LogDensity(p.X)-p.LogDensity), 1, 1e-10)
				}
				if p.StopLoss > 0 {
					testkit.Near(t, "integrated tail", law.StopLoss(p.X), p.StopLoss, 1e-9)
				}
			}
			for k, want := range c.Moments {
				testkit.Near(t, "moment", law.Moment(k+1), want, 1e-11)
			}
		})
	}
}

// everyLaw is each family at its example parameters, plain and transformed, so a new family is tested unasked.
func everyLaw(t *testing.T, check func(*testing.T, *Law)) {
	for _, family := range Families {
		spec := fields.JSON{"law": family.Name}
		for _, param := range family.Params {
			spec[param.Key] = param.Example
		}
		text, err := json.Marshal(spec)
		if err != nil {
			t.Fatal(err)
		}
		if family.Name == "compound" { // a table has tests and tolerances of its own
			continue
		}
		law := parse(string(text))
		for name, variant := range map[string]*Law{
			"": law, " shifted": law.Affine(0.7, -0.3), " capped": law.Capped(law.Quantile(2) * 1.01), " above": law.above(law.Quantile(0.4) * 1.01),
			" below": law.below(law.Quantile(2) * 1.01), " layered": law.WithoutLayer(law.Quantile(0.5)*1.01, 0.3*law.Scale()),
			" deducted": law.deducted(law.Quantile(0.6) * 1.01),
		} {
			t.Run(family.Name+name, func(t *testing.T) { check(t, variant) })
		}
	}
}

func TestMassIsOneAndAgreesWithTheSurvivalFunction(t *testing.T) {
	everyLaw(t, func(t *testing.T, law *Law) {
		for _, from := range []float64{law.Low - 1, law.Quantile(0.5), law.Quantile(1.5)} {
			mass := 0.0
			law.Nodes(numerics.Gauss(10), from, 1e200, func(_, weight float64) { mass += weight })
			testkit.Near(t, "mass", mass, law.Survival(from), 1e-9)
			testkit.Near(t, "cdf + survival", law.CDF(from)+law.Survival(from), 1, 1e-12)
		}
	})
}

func TestQuantileIsTheLeastValueWithTheHazard(t *testing.T) {
	everyLaw(t, func(t *testing.T, law *Law) {
		for _, hazard := range []float64{1e-4, 0.1, 0.77, 1.9, 13, 200, 680} {
			x := law.Quantile(hazard)
			step := 1e-9 * max(math.Abs(x), 1e-3)
			if law.Hazard(x+step) < hazard || law.Hazard(x-step) > hazard {
				t.Errorf("hazard %g gives %g, where the hazard is %g", hazard, x, law.Hazard(x))
			}
			drawn := []float64{hazard}
			law.Draw(drawn)
			testkit.Near(t, "fast draw", drawn[0], x, 1e-10)
			drawn[0] = math.Exp(-hazard)
			law.DrawBySurvival(drawn)
			testkit.Near(t, "draw by survival", drawn[0], x, 1e-10)
			testkit.Near(t, "table", law.At(hazard), x, 1e-10)
		}
	})
}

func TestClosedFormsMatchQuadrature(t *testing.T) {
	everyLaw(t, func(t *testing.T, law *Law) {
		for k := 1; k <= 3; k++ {
			if law.Tail.Matuszewska() <= float64(k) {
				testkit.Near(t, "infinite moment", law.Moment(k), math.Inf(1), 0)
			} else if law.Tail.Matuszewska() > float64(k)+0.2 {
				testkit.Near(t, "moment", law.Moment(k), law.Expect(func(x float64) float64 { return math.Pow(min(x, 1e100), float64(k)) }), 1e-8)
			}
		}
		at := law.Quantile(1) * 0.99
		excess := 0.0
		law.Nodes(numerics.Gauss(10), at, 1e200, func(x, weight float64) { excess += weight * (x - at) })
		testkit.Near(t, "integrated tail", law.StopLoss(at), excess, 1e-8)
		inside := min(law.Tail.Abscissa()/2, 1)
		for law.Listed() && math.IsInf(law.MGF(2*inside), 1) { // a count's list ends, though its mgf may diverge
			inside /= 2
		}
		for _, s := range []float64{-0.8, inside} {
			testkit.Near(t, "mgf", law.MGF(s), law.Expect(func(x float64) float64 { return math.Exp(s * x) }), 1e-8)
		}
		if law.Tail.Heavy() != math.IsInf(law.MGF(1e-9), 1) {
			t.Error("only a heavy tail has no exponential moment")
		}
	})
}

func TestSamplesFollowTheLaw(t *testing.T) {
	everyLaw(t, func(t *testing.T, law *Law) {
		draws := make([]float64, 20_000)
		random.New(9).Exponentials(draws)
		law.Draw(draws)
		slices.Sort(draws)
		for i, x := range draws {
			last := i == len(draws)-1 || draws[i+1] > x
			if share := float64(i+1) / float64(len(draws)); last && math.Abs(law.CDF(x)-share) > 2.2/math.Sqrt(float64(len(draws))) {
				t.Fatalf("the sample's cdf at %g is %g, and the law's is %g", x, share, law.CDF(x))
			}
		}
	})
}

func TestTailFactsMatchTheFarTail(t *testing.T) {
	everyLaw(t, func(t *testing.T, law *Law) {
		near1, far := law.Quantile(300), law.Quantile(600)
		switch tail := law.Tail; tail.Weight {
		case Bounded:
			if law.Inexact != nil { // a count is listed as far as float64 goes
				far = law.Quantile(MaxHazard)
			}
			testkit.Near(t, "far quantile", far, law.High, 1e-12)
		case Power:
			testkit.Near(t, "index", (law.Hazard(far)-law.Hazard(near1))/math.Log(far/near1), tail.Index, 0.01)
			testkit.Near(t, "L_F", law.Survival(far*(1+1e-9))/law.Survival(far*(1-1e-9)), tail.LF(), 1e-6)
		case GammaLike:
			testkit.Near(t, "gamma-like tail", math.Exp(tail.LogConstant+(tail.Power-1)*math.Log(far)-tail.Rate*far), law.Survival(far), 0.01)
		case Moderate:
			testkit.Near(t, "long tail", law.Survival(far+1), law.Survival(far), 0.01)
		}
	})
}

func TestPeterAndPaul(t *testing.T) {
	law := parse(`{"law":"peterpaul","shape":1.5,"base":10}`)
	for x, level := range map[float64]float64{9.999: 0, 10: 1, 999.9999: 2, 1000: 3, 1e15: 15} {
		testkit.Near(t, "survival", law.Survival(x), math.Pow(10, -1.5*level), 1e-13)
	}
	if !slices.Equal(law.Tail.Classes(), []string{"𝒟"}) {
		t.Errorf("classes are %v", law.Tail.Classes())
	}
}

func TestARepeatedPhaseGivesAnErlangTail(t *testing.T) {
	tail := parse(`{"law":"phtype","prob":[1,0,0,0],"rates":[[-2,2,0,0],[0,-2,2,0],[0,0,-2,0],[0,0,0,-0.1]]}`).Tail
	testkit.Near(t, "rate", tail.Rate, 2, 1e-12)
	testkit.Near(t, "power", tail.Power, 3, 0)
	testkit.Near(t, "constant", math.Exp(tail.LogConstant), 2, 1e-6)
}
