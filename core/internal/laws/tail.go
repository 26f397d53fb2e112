package laws

import (
	"cmp"
	"math"
)

// Weight orders tails from the lightest to the heaviest.
type Weight int

// The kinds of tail.
const (
	Bounded          Weight = iota
	SuperExponential        // falls faster than any exponential
	GammaLike               // l·x^(Power−1)·e^(−Rate·x)
	Moderate                // subexponential, with every moment finite
	Power                   // of the order x^(−Index)
)

// Tail holds the facts about a tail that theorems ask for.
type Tail struct {
	Weight Weight
	// Rate, Power and LogConstant describe a GammaLike tail. LogConstant is NaN where it is not known. Power is negative
	// if E e^(Rate·X) is finite, and +Inf where no power describes the factor, as for a compound Poisson sum.
	// The list of a count only seems Bounded: unless it is 0, Rate is that of the values which the list leaves out.
	Rate, Power, LogConstant float64
	// Stretch is the b of a Moderate tail like exp(−x^b), and 0 for a lognormal one.
	Stretch float64
	// Index is both Matuszewska indices of a Power tail.
	Index float64
	// StepRatio is the factor by which a Power tail drops at a step, or 0 if it varies regularly.
	StepRatio float64
}

// irregularTail falls at an exponential rate, with a factor that is no power of x.
func irregularTail(rate float64) Tail {
	return Tail{Weight: GammaLike, Rate: rate, Power: infinity, LogConstant: math.NaN()}
}

// Heavy reports whether every exponential moment is infinite.
func (t Tail) Heavy() bool { return t.Weight >= Moderate }

// Gamma reports whether the tail is l·x^(α−1)·e^(−γx) with α > 0, as that of a gamma law is.
func (t Tail) Gamma() bool { return t.Weight == GammaLike && t.Power > 0 && t.Power < infinity }

// Regular is membership of ℛ. For these laws it is also membership of ERV, 𝒞 and ℒ∩𝒟.
func (t Tail) Regular() bool { return t.Weight == Power && t.StepRatio == 0 }

// Dominated is membership of 𝒟.
func (t Tail) Dominated() bool { return t.Weight == Power }

// Subexponential is membership of 𝒮. For these laws it is also membership of ℒ and 𝒜.
func (t Tail) Subexponential() bool { return t.Weight == Moderate || t.Regular() }

// Matuszewska is the common value of J⁻ and J⁺.
func (t Tail) Matuszewska() float64 {
	if t.Weight == Power {
		return t.Index
	}
	return math.Inf(1)
}

// LF is the limit, as y falls to 1, of liminf F̄(xy)/F̄(x).
func (t Tail) LF() float64 {
	if t.Regular() {
		return 1
	}
	return t.StepRatio
}

// Abscissa is the supremum of the s for which E e^(sX) is finite.
func (t Tail) Abscissa() float64 {
	if t.Weight < GammaLike && t.Rate == 0 {
		return math.Inf(1)
	}
	return t.Rate
}

// Classes names the classes of the literature that hold the tail.
func (t Tail) Classes() []string {
	switch {
	case t.Regular():
		return []string{"ℛ", "ERV", "𝒞", "ℒ", "𝒟", "𝒮", "𝒜"}
	case t.Dominated():
		return []string{"𝒟"}
	case t.Subexponential():
		return []string{"ℒ", "𝒮", "𝒜"}
	case t.Weight == GammaLike && t.Power < infinity:
		return []string{"ℒ(γ)"}
	}
	return []string{}
}

// heavier returns the tail of the sum of two survival functions.
func heavier(a, b Tail) Tail {
	switch rate := min(a.Abscissa(), b.Abscissa()); {
	case rate == 0 || math.IsInf(rate, 1):
	case a.Weight == Bounded && b.Weight == Bounded:
		return Tail{Weight: Bounded, Rate: rate}
	case (a.Weight == Bounded && a.Rate == rate) || (b.Weight == Bounded && b.Rate == rate):
		return irregularTail(rate)
	}
	order := cmp.Or(cmp.Compare(a.Weight, b.Weight), cmp.Compare(b.Index, a.Index), cmp.Compare(b.Stretch, a.Stretch),
		cmp.Compare(b.Rate, a.Rate), cmp.Compare(a.Power, b.Power))
	switch {
	case order < 0:
		return b
	case order == 0 && a.Weight == GammaLike:
		top := max(a.LogConstant, b.LogConstant)
		a.LogConstant = top + math.Log(math.Exp(a.LogConstant-top)+math.Exp(b.LogConstant-top))
	case order == 0 && b.LF() < a.LF(): // the sum's L_F is no lower, so bounds built on this one stay true
		return b
	}
	return a
}
