package core

import (
	"cmp"
	"fmt"
	"maps"
	"math"

	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/model"
)

// description is what the form shows beside its inputs. An infinite or undefined number is left out.
type description struct {
	// Method is that which a run is likely to use.
	Method  string                        `json:"method"`
	Laws    map[string]lawFacts           `json:"laws"`    // by field
	Copulas map[string]map[string]float64 `json:"copulas"` // by field
	Money   map[string]float64            `json:"money"`
	// Treaties holds each one's price, and the loading that this amounts to.
	Treaties []map[string]float64 `json:"treaties"`
	// Alike holds, by field and by entry, what the form puts in place of a process, so that the mean stays.
	Alike map[string]fields.JSON `json:"alike"`
	// RoughTime is about the horizon by which most ruins from the first capital have come, or 0 where that is not known.
	RoughTime float64 `json:"roughTime"`
	// stated holds the distributions, by field.
	stated map[string]model.Law
}

type lawFacts struct {
	Moments map[string]float64 `json:"moments"`
	// Equivalents lets the form switch between the ways to state the law.
	Equivalents map[string]float64 `json:"equivalents,omitempty"`
	Heavy       bool               `json:"heavy"`
	Classes     []string           `json:"classes"`
	// Curve holds pairs of a value and its survival probability.
	Curve [][2]float64 `json:"curve"`
	// Density holds pairs of a cell's middle and the mean density in it, and Atoms pairs of a value and its probability.
	Density [][2]float64 `json:"density"`
	Atoms   [][2]float64 `json:"atoms"`
}

// describeCall is the page's alone. It asks no worker: it is quick, and the form should not wait behind a simulation.
var describeCall = call[*Problem, description]{
	do: func(e engine.Engine, p *Problem, _ fields.Object, _ func(*description)) (*description, error) {
		built, err := e.Build(p.stated)
		if err != nil {
			return nil, err
		}
		d := &description{e.LikelyMethod(built), map[string]lawFacts{}, map[string]map[string]float64{}, money(built), treatyFacts(built), alikeProcesses(built), 0, map[string]model.Law{}}
		if time := built.RoughTime(built.Capitals[0]); numerics.Finite(time) {
			d.RoughTime = time
		}
		return d, d.addModel(p.stated.Model)
	},
}

func finiteOnly(numbers map[string]float64) map[string]float64 {
	maps.DeleteFunc(numbers, func(_ string, x float64) bool { return !numerics.Finite(x) })
	return numbers
}

func money(s *scenario.Scenario) map[string]float64 {
	amounts := map[string]float64{}
	switch m := s.Continuous; {
	case s.Discrete != nil:
		return amounts
	case m != nil:
		amounts["premium"] = m.Premium.Mean() + m.ReinsuranceCost
		amounts["expectedClaims"] = m.Arrivals.Rate * m.GrossClaims.Mean()
		amounts["reinsuranceCost"] = m.ReinsuranceCost
		amounts["netLoading"] = scenario.Loading(m.Premium.Mean(), m.ExpectedClaims())
	default:
		amounts["premium"] = s.Classical.Premium
		amounts["expectedClaims"] = s.Classical.ExpectedClaims
	}
	amounts["loading"] = amounts["premium"]/amounts["expectedClaims"] - 1
	return finiteOnly(amounts)
}

func treatyFacts(s *scenario.Scenario) []map[string]float64 {
	all := []map[string]float64{}
	if s.Discrete == nil && s.Continuous != nil {
		for _, c := range s.Continuous.Cessions {
			all = append(all, finiteOnly(map[string]float64{"price": c.Price, "loading": c.Price/c.ExpectedClaims - 1}))
		}
	}
	return all
}

func (d *description) addModel(stated model.Model) error {
	switch m := stated.(type) {
	case model.Equilibrium:
		return d.addLaw("equilibrium", &m.Law)
	case model.Discrete:
		d.addCopula("dependence", m.Dependence)
		return cmp.Or(d.addLaw("loss", &m.Loss), d.addLaw("discount", &m.Discount))
	}
	m := stated.(model.Continuous)
	d.addCopula("claimDependence", m.ClaimDependence)
	err := d.addLaw("claims", &m.Claims)
	if payments, random := m.Premium.(model.CompoundPoissonPremium); random {
		err = cmp.Or(err, d.addLaw("premium.size", &payments.Size))
	}
	switch arrivals := m.Arrivals.(type) {
	case model.MixedPoisson:
		return cmp.Or(err, d.addLaw("arrivals.rate", &arrivals.Rate))
	case model.Renewal:
		d.addCopula("arrivals.dependence", arrivals.Dependence)
		return cmp.Or(err, d.addLaw("arrivals.gap", &arrivals.Gap), d.addLaw("arrivals.firstGap", arrivals.FirstGap))
	}
	return err
}

func (d *description) addCopula(path string, stated *model.Dependence) {
	if stated == nil || stated.Copula == model.Sarmanov {
		return
	}
	var facts copulas.Facts
	if copula := copulas.Build(*stated); copula != nil {
		facts = copula.Facts()
	}
	d.Copulas[path] = map[string]float64{"tau": facts.Tau, "lowerTail": facts.LowerTail, "upperTail": facts.UpperTail}
}

func (d *description) addLaw(path string, stated *model.Law) error {
	if stated == nil {
		return nil
	}
	law, err := laws.Build(*stated, path)
	if err != nil {
		return err
	}
	facts := describeLaw(law)
	facts.Equivalents = laws.Equivalents(*stated)
	d.Laws[path] = facts
	d.stated[path] = *stated
	for key, inner := range stated.Inner {
		err = cmp.Or(err, d.addLaw(fields.Join(path, key), &inner))
	}
	for key, parts := range stated.Parts {
		for i := range parts {
			err = cmp.Or(err, d.addLaw(fmt.Sprintf("%s.%s.%d", path, key, i), &parts[i]))
		}
	}
	return err
}

func describeLaw(law *laws.Law) lawFacts {
	const points, depth = 40, 1e-4
	facts := lawFacts{Heavy: law.Tail.Heavy(), Classes: law.Tail.Classes(), Moments: finiteOnly(map[string]float64{
		"mean": law.Mean(), "sd": law.Deviation(), "index": law.Tail.Matuszewska(),
	})}
	from, to := min(law.Low, 0), min(law.InverseSurvival(depth), largestPlotted)
	for i := range points + 1 {
		share := float64(i) / points
		x := from + (to-from)*share*share
		facts.Curve = append(facts.Curve, [2]float64{x, math.Max(law.Survival(x), depth)})
	}
	facts.Density, facts.Atoms = bodyOf(law)
	return facts
}

// bodyOf draws all but the last 2% of a distribution. Cells, unlike points, stay finite where the density does not.
func bodyOf(law *laws.Law) (density, atoms [][2]float64) {
	const cells, leftOut, mostAtoms = 40, 0.02, 60
	from, to := min(law.Low, 0), min(law.InverseSurvival(leftOut), largestPlotted)
	if math.IsInf(from, -1) {
		from = law.InverseSurvival(1 - leftOut/10)
	}
	spikes, above := law.Atoms, law.Survival
	if len(spikes) > mostAtoms { // so many are drawn as a histogram
		spikes = nil
	}
	density, atoms = [][2]float64{}, [][2]float64{}
	for _, atom := range spikes {
		if atom.At <= to {
			atoms = append(atoms, [2]float64{atom.At, atom.Mass})
		}
	}
	width := (to - from) / cells
	for i := 0.0; i < cells && width > 0 && (law.Continuous > 0 || spikes == nil); i++ {
		low, high := from+i*width, from+(i+1)*width
		mass := above(low) - above(high)
		for _, atom := range spikes {
			if low < atom.At && atom.At <= high {
				mass -= atom.Mass
			}
		}
		density = append(density, [2]float64{low + width/2, min(max(mass, 0)/width, largestPlotted)})
	}
	return density, atoms
}
