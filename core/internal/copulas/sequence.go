package copulas

import (
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/model"
)

// Sequence is the dependence within a sequence. Its zero value is independence.
type Sequence struct {
	Copula Copula
	Chain  bool    // each term is joined to the one before; otherwise 1–2, 3–4, … are independent pairs
	Tau    float64 // Kendall's
}

// SequenceTable describes the dependence of a sequence to the parser and the form.
var SequenceTable = fields.NewTable("copula", Families,
	fields.OneOf("structure", "Structure", "pairs", "chain").
		Means("Pairs joins 1–2, 3–4, …; a chain joins each to the one before."))

// BuildSequence makes the dependence of a sequence, which may be nil.
func BuildSequence(stated *model.Dependence) Sequence {
	if stated == nil {
		return Sequence{}
	}
	copula := Build(*stated)
	if copula == nil {
		return Sequence{}
	}
	return Sequence{copula, stated.Structure == model.Chain, copula.Facts().Tau}
}

// Independent reports whether the terms are independent.
func (s Sequence) Independent() bool { return s.Copula == nil }

// Paired reports whether the terms come in dependent pairs.
func (s Sequence) Paired() bool { return s.Copula != nil && !s.Chain }

// Follows reports whether the term at the index, counted from 0, depends on the one before.
func (s Sequence) Follows(index int) bool {
	return s.Copula != nil && (index&1 == 1 || (s.Chain && index > 0))
}

// Join turns independent exponentials into the hazards of the sequence, in place. The one at the pivot is kept,
// and the rest are drawn given it.
func (s Sequence) Join(hazards []float64, pivot int, clock *budget.Clock) {
	if s.Copula == nil {
		return
	}
	for i := pivot; i > 0 && s.Follows(i); i-- {
		hazards[i-1] = NextHazard(s.Copula, hazards[i-1], hazards[i])
		clock.Tick(1)
	}
	for i := 1; i < len(hazards); i++ {
		if s.Follows(i) && (i > pivot || (!s.Chain && i < pivot)) {
			hazards[i] = NextHazard(s.Copula, hazards[i], hazards[i-1])
			clock.Tick(1)
		}
	}
}
