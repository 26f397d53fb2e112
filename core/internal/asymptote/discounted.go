package asymptote

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

func (s *setting) independentRisks() Hypothesis {
	return given(s.Discrete.Joint == nil, "The loss and the discount factor are independent.")
}

var topDiscount = definition{
	id: "top-discount", name: "Largest discount factor throughout", kind: "asymptote", about: discountedSum,
	tex: `\psi(x)\sim p_*^n\,P\!\left(\textstyle\sum_{i=1}^n y_*^iX_i>x\right)`,
	evaluate: func(s *setting) *outcome {
		m := s.Discrete
		if m == nil || m.Discount.High <= 1 || s.Infinite() {
			return nil
		}
		mass, _ := topOfDiscount(m)
		rapid := m.Loss.Tail.Weight != laws.Bounded && !m.Loss.Tail.Dominated()
		o := &outcome{theorem: theorem{"Tang and Tsitsiashvili, as quoted in formula (6) of " + gammaPaper, []Hypothesis{
			given(rapid, "The loss is unbounded, and its tail falls faster than any power (ℛ₋∞)."),
			given(mass > 0, "The discount factor has a largest value y* > 1, with positive probability."), s.independentRisks(),
		}}}
		sum := &scenario.Scenario{Capitals: s.Capitals, Horizon: s.Horizon,
			Discrete: &scenario.Discrete{Loss: m.Loss, Discount: laws.Point(m.Discount.High), Terminal: true}}
		if mass == 0 || solve.Obstacle(sum) != "" {
			return o
		}
		answers, err := solve.Directly(sum, refine.Goal{Allowance: supremumWork}, s.clock)
		if err != nil {
			budget.Unwind(err)
		}
		for _, a := range answers {
			o.values = append(o.values, math.Pow(mass, s.Horizon)*a.Value/numerics.Indicator(a.Solver != "" && a.Error < 1e-3*a.Value))
		}
		return o
	},
}

var tangTsitsiashvili = definition{
	id: "tang-tsitsiashvili", name: "Tang–Tsitsiashvili", kind: "asymptote", about: discountedSum,
	tex: `\psi(x)\sim \bar F(x)\sum_{k=1}^n\left(E\,Y^\alpha\right)^k`,
	evaluate: func(s *setting) *outcome {
		m := s.Discrete
		if m == nil {
			return nil
		}
		alpha := m.Loss.Tail.Matuszewska()
		lighter := m.Discount.Tail.Matuszewska() > alpha || !m.Discount.Tail.Dominated()
		o := &outcome{theorem: theorem{"Tang and Tsitsiashvili (2003), and (2004) for the infinite horizon", []Hypothesis{
			given(m.Loss.Tail.Regular(), "The loss has a regularly varying tail, of index α."),
			given(lighter, "The discount factor has a finite moment of an order above α."), s.independentRisks(),
		}}}
		if !m.Loss.Tail.Dominated() || !lighter {
			return o
		}
		moment := m.Discount.Expect(func(y float64) float64 { return math.Min(math.Pow(y, alpha), 1e300) })
		sum := moment / (1 - moment) / numerics.Indicator(moment < 1-1e-11)
		if s.Infinite() {
			o.theorem = o.theorem.and(given(numerics.Finite(sum), "E Y^α < 1, so that the series converges."))
		} else {
			powers := make([]float64, int(s.Horizon))
			floats.AddConst(moment, powers)
			sum = floats.Sum(floats.CumProd(powers, powers))
		}
		o.quantities = []Quantity{quantity("α", alpha), quantity("E Y^α", moment)}
		o.values = s.each(func(x float64) float64 { return m.Loss.Survival(x) * sum })
		return o
	},
}
