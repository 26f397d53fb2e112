package general

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/elements"
)

// equation is the discretised operator, but for the Poisson rate, which each resolvent supplies.
// A solution lists its coefficients by element, then by state, then by polynomial.
type equation struct {
	elements.Space
	background
	question scenario.Question
	rows     []row
	// crossings has one for each edge.
	crossings []crossing
	// floats is the size of its tables.
	floats int
}

// row is the operator on one element.
type row struct {
	motion, payment elements.Motion
	claims          []elements.Claim // by measure
	// ruin is the expected penalty from the claim, by state of the claims.
	ruin []float64
	// reach is the lowest element that a claim leads to, by state of the claims.
	reach []int
}

func newEquation(s *scenario.Scenario, r Round, clock *budget.Clock) *equation {
	e := &equation{Space: r.Space, background: newBackground(s, r, clock), question: s.Question()}
	for edge := range e.Edges {
		e.crossings = append(e.crossings, newCrossing(s.Continuous, e.Space, edge))
	}
	for i := range e.Count() {
		row := row{
			motion: e.Motion(i, s.Continuous.Dynamics), payment: e.Motion(i, paymentFlow), claims: e.Claims(i, e.claims.measures, clock),
			ruin: make([]float64, e.claims.States()*e.Terms), reach: slices.Repeat([]int{i}, e.claims.States()),
		}
		for _, term := range e.claims.Terms {
			claim := row.claims[term.Measure]
			dense.AddScaled(row.ruin[term.Before*e.Terms:], e.question.AtClaim*term.Factor*e.claims.Ones[term.After], claim.Ruin)
			row.reach[term.Before] = min(row.reach[term.Before], claim.First)
		}
		for _, claim := range row.claims {
			e.floats += len(claim.Below.Data) + len(claim.Own.Data)
		}
		clock.Reserve(e.floats)
		e.rows = append(e.rows, row)
	}
	return e
}

// perElement is the number of coefficients on one element.
func (e *equation) perElement() int { return e.states() * e.Terms }

func (e *equation) newSolution() []float64 { return make([]float64, e.Count()*e.perElement()) }

// profile is ψ at time 0.
func (e *equation) profile(x []float64) []float64 {
	profile := make([]float64, e.Size())
	for i := range e.Count() {
		e.addStart(profile[i*e.Terms:], x[i*e.perElement():][:e.perElement()])
	}
	return profile
}

// addFeet adds each state's value at the lower edge of an element.
func (e *equation) addFeet(feet, x dense.Matrix) {
	for k := range feet.Rows {
		if x.Cols == 1 {
			feet.Data[k] += dense.Dot(x.Data[k*e.Terms:][:e.Terms], atFoot.Data)
		} else {
			feet.Slice(k, 1).AddProduct(1, dense.Matrix{Rows: 1, Cols: e.Terms, Data: atFoot.Data}, x.Slice(k*e.Terms, e.Terms))
		}
	}
}

var atFoot = func() dense.Matrix {
	values := dense.New(1, elements.MaxTerms)
	for n := range values.Data {
		values.Data[n] = elements.AtFoot(n)
	}
	return values
}()

// eachTerm visits the convolutions of the i-th element, with the channels that they join.
func (e *equation) eachTerm(i int, visit func(before, after int, factor float64, claim *elements.Claim)) {
	for a := range e.gaps.states() {
		for _, term := range e.claims.Terms {
			visit(a*e.claims.States()+term.Before, a*e.claims.States()+term.After, term.Factor, &e.rows[i].claims[term.Measure])
		}
	}
}
