package asymptote

import (
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// subject is the kind of model that a formula is about.
type subject struct {
	// tex writes the model of its theorems, and symbols says what the letters mean.
	tex, symbols string
	// holds reports whether the scenario is of the kind. A theorem may still fail there on a detail, such as the
	// dependence. Elsewhere the formula has nothing to do with the probability.
	holds func(*setting) bool
	// judges lists the features on which the hypotheses of its theorems give a verdict. Any other is a hypothesis that fails.
	judges feature.Set
}

const (
	withInterestTeX = `\begin{aligned}U(t)&=xe^{\delta t}+\int_0^te^{\delta(t-s)}\,dC(s)-\sum_{i=1}^{N(t)}X_i\,e^{\delta(t-\tau_i)}\\` +
		`\psi(x)&=P\big(U(t)<0\text{ for some }t\le T\big)\end{aligned}`
	withInterestSymbols = "U is the surplus, x the capital, δ the force of interest and C(t) the premiums by t, at a mean rate c. " +
		"Claim Xᵢ comes at time τᵢ, and F̄(x) = P(X > x). N(t) counts the claims, and λ(t) is its mean."
	classicalTeX     = `\begin{aligned}U(t)&=x+ct-\sum_{i=1}^{N(t)}X_i\\\psi(x)&=P\big(U(t)<0\text{ for some }t\big)\end{aligned}`
	classicalSymbols = "U is the surplus, x the capital and c the premium rate. N(t) counts the claims Xᵢ."
	symbolsWithRho   = classicalSymbols + " ρ is their expected total in a unit of time."
)

var (
	inContinuousTime = feature.Continuous | feature.Equilibrium

	oneLargeClaim = subject{withInterestTeX, withInterestSymbols, func(s *setting) bool {
		return s.poissonForm().Tail.Heavy() && (!s.Infinite() || s.poissonForm().Interest > 0)
	}, inContinuousTime}
	poissonWithInterest = subject{
		`\begin{aligned}U(t)&=ue^{rt}+c\,\frac{e^{rt}-1}{r}-\sum_{i=1}^{N(t)}X_i\,e^{r(t-\tau_i)}\\\psi(u)&=P\big(U(t)<0\text{ for some }t\big)\end{aligned}`,
		"U is the surplus, u the capital, r the force of interest and c the premium rate. Claim Xᵢ comes at time τᵢ of a Poisson process N. " +
			"ψ* is the tail integral, and ψ₀ the probability without interest.",
		oneLargeClaim.holds, inContinuousTime,
	}
	heavyClassical = subject{classicalTeX, symbolsWithRho + " The formula holds the tail of their equilibrium distribution.", func(s *setting) bool {
		return s.ultimate() && s.poissonForm().Tail.Heavy()
	}, inContinuousTime}
	lightClassical = subject{classicalTeX, classicalSymbols + " R is the adjustment coefficient.", func(s *setting) bool {
		m := s.Continuous
		independent := m == nil || (m.Dependence.Independent() && m.Arrivals.Dependence.Independent() && m.Arrivals.Mixing == nil)
		return s.ultimate() && independent && !s.Checked() && numerics.Finite(s.adjustment())
	}, inContinuousTime}
	// A bound that is not proved says nothing.
	bounded       = subject{lightClassical.tex, lightClassical.symbols, func(*setting) bool { return false }, inContinuousTime | feature.ObservationDates | feature.Discrete}
	anyClassical  = subject{classicalTeX, symbolsWithRho + " The other parameters are chosen to match moments.", (*setting).ultimate, inContinuousTime}
	discountedSum = subject{
		`\begin{aligned}S_k&=\sum_{i=1}^kX_i\,Y_1\cdots Y_i,\quad M_n=\max_{0\le k\le n}S_k\\\psi(x)&=P(M_n>x)\end{aligned}`,
		"Period i has a net loss Xᵢ and a discount factor Yᵢ, and x is the capital. F̄(x) = P(X > x). The largest factor is y*, with probability p*. " +
			"A deficit at the end has Sₙ in place of Mₙ.",
		func(*setting) bool { return true }, // these formulas have no value for another kind of tail
		feature.Discrete,
	}
)

// ultimate is the setting of the classical theory: no interest, for ever.
func (s *setting) ultimate() bool { return s.Infinite() && s.poissonForm().Interest == 0 }

// Statement is a formula as mathematics.
type Statement struct {
	Model   string `json:"model"`
	Claim   string `json:"claim"`
	Symbols string `json:"symbols"`
}

// Statements returns the TeX of each formula and of its theorem's model, by its id.
func Statements() map[string]Statement {
	statements := map[string]Statement{}
	for _, d := range definitions {
		statements[d.id] = Statement{d.about.tex, d.tex, d.about.symbols}
	}
	return statements
}
