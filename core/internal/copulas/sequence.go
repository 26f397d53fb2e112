package copulas

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/feature"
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
	fields.OneOf("structure", "Structure", "pairs", "chain").Is(feature.Neutral, feature.MarkovChain).
		Means("Pairs joins 1–2, 3–4, …; a chain joins each to the one before.")).NeutralEntries()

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

// Correlation is that of the Gaussian copula with the same Tau.
func (s Sequence) Correlation() float64 { return math.Sin(math.Pi / 2 * s.Tau) }

// Follows reports whether the term at the index, counted from 0, depends on the one before.
func (s Sequence) Follows(index int) bool {
	return s.Copula != nil && (index&1 == 1 || (s.Chain && index > 0))
}
