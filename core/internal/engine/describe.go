package engine

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/asymptote"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// Catalogue is what the page builds its form from, as JSON.
func Catalogue() []byte {
	return encode(fields.JSON{"tables": scenario.Tables, "options": commonParams, "formulas": asymptote.TeX()})
}

// description is what the form shows beside its inputs. An infinite or undefined number is left out.
type description struct {
	Laws    map[string]lawFacts           `json:"laws"`    // by field
	Copulas map[string]map[string]float64 `json:"copulas"` // by field
	Money   map[string]float64            `json:"money"`
}

type lawFacts struct {
	Moments map[string]float64 `json:"moments"`
	Heavy   bool               `json:"heavy"`
	Classes []string           `json:"classes"`
	// Curve holds pairs of a value and its survival probability.
	Curve [][2]float64 `json:"curve"`
}

func finiteOnly(numbers map[string]float64) map[string]float64 {
	for name, x := range numbers {
		if !numerics.Finite(x) {
			delete(numbers, name)
		}
	}
	return numbers
}

// describe runs in the coordinator: it is quick, and the form should not wait behind a simulation.
func (s *session) describe(input []byte, _ fields.Object) any {
	parsed, values := parse(input)
	d := &description{map[string]lawFacts{}, map[string]map[string]float64{}, map[string]float64{}}
	d.visit(fields.Object{Values: values}, "model")
	premium, claims := math.NaN(), math.NaN()
	if m := parsed.Continuous; m != nil && parsed.Discrete == nil {
		premium, claims = m.Premium.Mean()+m.ReinsuranceCost, m.Arrivals.Rate*m.GrossClaims.Mean()
		d.Money["reinsuranceCost"], d.Money["netLoading"] = m.ReinsuranceCost, scenario.Loading(m.Premium.Mean(), m.ExpectedClaims())
	} else if c := parsed.Classical; c != nil {
		premium, claims = c.Premium, c.ExpectedClaims
	}
	d.Money["premium"], d.Money["expectedClaims"], d.Money["loading"] = premium, claims, premium/claims-1
	finiteOnly(d.Money)
	return d
}

func (d *description) visit(o fields.Object, tableName string) {
	table := scenario.Tables[tableName]
	index, o := o.Select(table)
	switch {
	case tableName == "law":
		d.Laws[o.Path] = describeLaw(laws.Parse(o))
	case table.Key == "copula" && index < len(copulas.Families):
		var facts copulas.Facts
		if copula := copulas.Build(index, o); copula != nil {
			facts = copula.Facts()
		}
		d.Copulas[o.Path] = map[string]float64{"tau": facts.Tau, "lowerTail": facts.LowerTail, "upperTail": facts.UpperTail}
	}
	for _, param := range table.Entries[index].Params {
		if param.Kind == fields.Nested && o.Has(param.Key) {
			d.visit(o.Object(param.Key), param.Table)
		} else if param.Kind == fields.Several {
			for _, part := range o.Objects(param.Key, laws.MaxComponents) {
				d.visit(part, param.Table)
			}
		}
	}
}

func describeLaw(law *laws.Law) lawFacts {
	const points, depth = 40, 1e-4
	facts := lawFacts{Heavy: law.Tail.Heavy(), Classes: law.Tail.Classes(), Moments: finiteOnly(map[string]float64{
		"mean": law.Mean(), "index": law.Tail.Matuszewska(),
	})}
	from, to := min(law.Low, 0), min(law.InverseSurvival(depth), 1e300)
	for i := range points + 1 {
		share := float64(i) / points
		x := from + (to-from)*share*share
		facts.Curve = append(facts.Curve, [2]float64{x, max(law.Survival(x), depth)})
	}
	return facts
}
