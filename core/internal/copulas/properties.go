package copulas

// Verdict is the truth of a hypothesis.
type Verdict int

// The verdicts, ordered so that min is "and" and max is "or".
const (
	No Verdict = iota
	Unknown
	Yes
)

// If is the verdict on a fact that is known.
func If(fact bool) Verdict {
	if fact {
		return Yes
	}
	return No
}

// NegativelyOrthant is the verdict on END, and on WLOD with subexponential coefficients, Wang's (1.7).
//
// Independent pairs with a negative copula have both, with constant 1. A positive copula needs a constant
// like M^(n/2). In a negative chain the terms two apart are positively dependent, and no proof is known to us.
func (s Sequence) NegativelyOrthant() Verdict {
	switch {
	case s.Independent():
		return Yes
	case s.Chain && s.Tau < 0:
		return Unknown
	}
	return If(s.Tau < 0)
}

// PairwiseNegative is the verdict on pairwise negative quadrant dependence.
func (s Sequence) PairwiseNegative() Verdict {
	return If(s.Independent() || (!s.Chain && s.Tau < 0))
}

// AssumptionA is the verdict on Geluk and Tang's P(Xᵢ > x | Xⱼ > y) → 0 as x and y both grow.
func (s Sequence) AssumptionA() Verdict {
	return If(s.PairwiseNegative() == Yes || s.Copula.Facts().CalmCorner)
}

// UpperTailIndependent is the verdict on P(Xᵢ > x | Xⱼ > x) → 0.
func (s Sequence) UpperTailIndependent() Verdict {
	return If(s.Independent() || s.Copula.Facts().UpperTail == 0)
}
