package fit

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mathext"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Verdict holds a law against the claims. core.Verdict describes the fields.
type Verdict struct {
	Largest, TailTest float64
	TailAIC           *float64
	Plausible         bool
	Warnings          []string
}

const (
	// testLevel is the chance, at most, that the test of the tail rejects the true law.
	testLevel = 0.05
	// The test looks no deeper than this rank, or this share of the claims. A capital rests on the very largest.
	deepestRank, deepestShare = 128, 0.2
	// A mean contradicts the claims if it is so many standard errors off, and by this share: with a million claims
	// every law is many errors off.
	meanErrors, meanShare = 2.6, 0.02
	// A mean that exceeds the claims' by this share is worth a word, even if they do not contradict it.
	notableExcess = 0.15
	// An AIC within this of the best has substantial support (Burnham and Anderson, 2002, put it at 2 to 4).
	asGoodAIC = 4
)

// Judge holds each law against one sample.
type Judge struct {
	curve         Curve
	limit, splice float64
	// tail holds the claims above the splice, of which reaching had a deductible below it.
	tail     terms
	reaching float64
	// bands holds the claims that are known only to lie in an interval.
	bands []Claim
	// mean is that of the claims. Their intervals leave it open by the slack.
	mean, meanError, slack float64
}

// NewJudge scores tails above the splice, unless that is 0. The laws will be capped at the limit, unless that is 0.
func NewJudge(sample Sample, limit, splice float64) Judge {
	j := Judge{curve: sample.Curve(), limit: limit, splice: splice}
	j.mean, j.meanError = j.curve.Mean()
	// Rounding moves a mean by less than this share of a step, unless most claims are in the first.
	const movedByRounding = 0.25
	j.slack = movedByRounding * sample.Step
	for _, c := range sample.Claims {
		if c.Banded() && sample.Step == 0 {
			j.slack += c.Count / j.curve.size * max(c.At-c.Low, c.High-c.At)
			j.bands = append(j.bands, c)
		}
	}
	if splice > 0 {
		above := sample.above(splice)
		j.tail, j.reaching = above.terms(), above.Count(func(c Claim) bool { return c.From <= splice })
	}
	return j
}

// Of judges an estimate.
func (j Judge) Of(e *Estimate) (Verdict, error) {
	law, err := laws.Build(e.Law, "claims")
	if err != nil {
		return Verdict{}, err
	}
	paid := law
	if j.limit > 0 {
		paid = law.Capped(j.limit)
	}
	medianOfLargest := -math.Expm1(-math.Ln2 / j.curve.size)
	v := Verdict{Largest: paid.InverseSurvival(medianOfLargest), TailAIC: j.tailAIC(law, e.Parameters), Warnings: []string{}}
	var worst string
	if v.TailTest, worst = j.testTail(law); v.TailTest < testLevel {
		v.Warnings = append(v.Warnings, worst)
	}
	contradicted := j.contradictsMean(law)
	v.Plausible = v.TailTest >= testLevel && !contradicted
	switch mean := paid.Mean(); {
	case math.IsInf(mean, 1):
		v.Warnings = append(v.Warnings, "Its mean is infinite, so no premium is enough in the long run, and a loading has nothing to be a share of.")
	case contradicted:
		v.Warnings = append(v.Warnings, fmt.Sprintf("Its mean is %s, where the claims have %s.", Figure(mean), Figure(j.mean)))
	case mean > (1+notableExcess)*j.mean:
		v.Warnings = append(v.Warnings, fmt.Sprintf("Its mean is %s, where the claims have %s, because it expects claims beyond the largest so far. "+
			"A loading is charged on the distribution's mean.", Figure(mean), Figure(j.mean)))
	}
	return v, nil
}

// Figure has four digits, and no exponent at any size that money has.
func Figure(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 3, 64), 64) // it reads what it wrote
	if rounded < 1e-4 || rounded > 1e15 {
		return fmt.Sprintf("%.4g", x)
	}
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// testTail asks whether the largest claim, the second, the fourth, the eighth and so on lie where the law puts them.
// The chance beyond the k-th largest of n is Beta(k, n + 1 − k). Bonferroni's bound joins the two-sided tests. Of
// incomplete claims, n is their effective number there, and k that times the product-limit estimate.
func (j Judge) testTail(law *laws.Law) (p float64, worst string) {
	p, tests, passed, rank, lowest := math.Inf(1), 0.0, 0.0, 1.0, math.Inf(1)
	for _, s := range slices.Backward(j.curve.steps) {
		lowest = min(lowest, s.low)
		if rank > max(1, min(deepestRank, deepestShare*j.curve.size)) {
			break
		}
		if passed += s.count; passed < rank || s.before == 1 {
			continue
		}
		for rank <= passed {
			rank *= 2
		}
		n := j.curve.effectiveSize(s)
		k, beyond := n*s.before, law.Survival(lowest)
		tooLight, tooHeavy := mathext.RegIncBeta(k, n+1-k, beyond), 1-mathext.RegIncBeta(k, n+1-k, beyond)
		if most := k + n*j.straddling(lowest, s.at); most >= n {
			tooHeavy = 1
		} else if lowest < s.at || s.events < s.count { // the amount is no claim's own, so the number above it is binomial
			tooHeavy = 1 - mathext.RegIncBeta(most+1, n-most, beyond)
		}
		tests += 2
		if least := min(tooLight, tooHeavy); least < p {
			p, worst = least, tailInWords(tooLight < tooHeavy, j.curve.size*s.before, lowest, j.curve.size*beyond)
		}
	}
	if tests == 0 {
		return 1, ""
	}
	return min(1, tests*p), worst
}

// straddling is the share of the claims that count as smaller than an amount, though their bands reach past a level.
func (j Judge) straddling(level, amount float64) (share float64) {
	for _, c := range j.bands {
		if c.At < amount && c.High > level {
			share += c.Count / j.curve.size
		}
	}
	return share
}

func tailInWords(tooLight bool, count, amount, expected float64) string {
	const fewest = 1e-3
	has := "the file has"
	if math.Abs(count-math.Round(count)) > fewest {
		has = "with censoring and deductibles allowed for, the file suggests"
	}
	switch {
	case !tooLight:
		return fmt.Sprintf("Its tail is too heavy: it expects %s claims of %s or more, and %s only %s.", Figure(expected), Figure(amount), has, Figure(count))
	case expected < fewest:
		return fmt.Sprintf("Its tail is too light: it expects next to no claim of %s or more, and %s %s.", Figure(amount), has, Figure(count))
	}
	return fmt.Sprintf("Its tail is too light: it expects %s claims of %s or more, and %s %s.", Figure(expected), Figure(amount), has, Figure(count))
}

// contradictsMean caps the law at the largest claim, since a sample says nothing of what lies beyond.
func (j Judge) contradictsMean(law *laws.Law) bool {
	capped := law.Capped(j.curve.Largest())
	off := math.Abs(capped.Mean()-j.mean) - j.slack
	return off > meanErrors*max(j.meanError, capped.Deviation()/math.Sqrt(j.curve.size)) && off > meanShare*j.mean
}

// tailAIC takes the claims above the splice as they are, and of the others only their share, so every law has one. That
// share is the product-limit estimate, and counts as a binomial one of its effective size.
func (j Judge) tailAIC(law *laws.Law, parameters int) *float64 {
	if j.splice == 0 {
		return nil
	}
	first := j.curve.steps[min(j.curve.firstAbove(j.splice), len(j.curve.steps)-1)]
	hazard, above := law.Hazard(j.splice), first.before
	ofShare := j.curve.effectiveSize(first) * ((1-above)*math.Log(-math.Expm1(-hazard)) - above*hazard)
	aic := 2*float64(parameters) - 2*(j.tail.logLikelihood(law)+j.reaching*hazard+ofShare)
	if !numerics.Finite(aic) {
		return nil
	}
	return &aic
}

// Recommend returns the index of the first plausible law whose tail is as good as the best, or −1 if none is plausible.
// The caller lists the laws in the order in which it prefers them.
func Recommend(verdicts []Verdict) int {
	score := func(v Verdict) float64 {
		if v.TailAIC == nil {
			return math.MaxFloat64
		}
		return *v.TailAIC
	}
	best := math.Inf(1)
	for _, v := range verdicts {
		if v.Plausible {
			best = min(best, score(v))
		}
	}
	return slices.IndexFunc(verdicts, func(v Verdict) bool { return v.Plausible && score(v) <= best+asGoodAIC })
}
