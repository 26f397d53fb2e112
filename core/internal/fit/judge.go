package fit

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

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

// Judge holds each law against one sorted list of claims.
type Judge struct {
	sorted          []float64
	sample          Sample
	splice          float64
	mean, deviation float64
}

// NewJudge scores tails above the splice, unless that is 0.
func NewJudge(sorted []float64, sample Sample, splice float64) Judge {
	j := Judge{sorted: sample.Unrounded(sorted), sample: sample, splice: splice}
	j.mean, j.deviation = stat.MeanStdDev(sorted, nil)
	return j
}

// Of judges an estimate.
func (j Judge) Of(e *Estimate) (Verdict, error) {
	law, err := laws.Build(e.Law, "claims")
	if err != nil {
		return Verdict{}, err
	}
	paid := law
	if j.sample.Limit > 0 {
		paid = law.Capped(j.sample.Limit)
	}
	medianOfLargest := -math.Expm1(-math.Ln2 / float64(len(j.sorted)))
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
			"A loading is charged on the law's mean.", Figure(mean), Figure(j.mean)))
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
// The chance beyond the k-th largest of n is Beta(k, n + 1 − k). Bonferroni's bound joins the two-sided tests.
func (j Judge) testTail(law *laws.Law) (p float64, worst string) {
	n := float64(len(j.sorted))
	p, tests := math.Inf(1), 0.0
	for rank := 1.0; rank <= max(1, min(deepestRank, deepestShare*n)); rank *= 2 {
		x := j.sorted[int(n-rank)]
		beyond := law.Survival(x)
		tooLight := mathext.RegIncBeta(rank, n+1-rank, beyond)
		withTies := n - float64(sort.SearchFloat64s(j.sorted, x))
		tooHeavy := 1 - mathext.RegIncBeta(withTies, n+1-withTies, beyond)
		if j.sample.censored(x) { // the claim may be any larger
			tooHeavy = 1
		}
		tests += 2
		if least := min(tooLight, tooHeavy); least < p {
			p, worst = least, tailInWords(tooLight < tooHeavy, withTies, x, n*beyond)
		}
	}
	return min(1, tests*p), worst
}

func tailInWords(tooLight bool, count, amount, expected float64) string {
	const fewest = 1e-3
	switch {
	case !tooLight:
		return fmt.Sprintf("Its tail is too heavy: it expects %s claims of %s or more, and the file has only %g.", Figure(expected), Figure(amount), count)
	case expected < fewest:
		return fmt.Sprintf("Its tail is too light: it expects next to no claim of %s or more, and the file has %g.", Figure(amount), count)
	}
	return fmt.Sprintf("Its tail is too light: it expects %s claims of %s or more, and the file has %g.", Figure(expected), Figure(amount), count)
}

// contradictsMean caps the law at the largest claim, since a sample says nothing of what lies beyond.
func (j Judge) contradictsMean(law *laws.Law) bool {
	capped := law.Capped(j.sorted[len(j.sorted)-1])
	// Rounding moves a mean by less than this share of a step, unless most claims are in the first.
	const movedByRounding = 0.25
	off := math.Abs(capped.Mean()-j.mean) - movedByRounding*j.sample.Step
	return off > meanErrors*max(j.deviation, capped.Deviation())/math.Sqrt(float64(len(j.sorted))) && off > meanShare*j.mean
}

// tailAIC takes the claims above the splice as they are, and of the others only their number. So every law has one.
func (j Judge) tailAIC(law *laws.Law, parameters int) *float64 {
	if j.splice == 0 {
		return nil
	}
	below, above := j.sample.split(j.splice)
	aic := 2*float64(parameters) - 2*(below.Size()*math.Log(law.CDF(j.splice))+above.logLikelihood(law))
	if !numerics.Finite(aic) {
		return nil
	}
	return &aic
}

// Recommend returns the index of the first plausible law whose tail is as good as the best. If none is plausible,
// it is that of the best tail. The caller lists the laws in the order in which it prefers them.
func Recommend(verdicts []Verdict) int {
	anyPlausible := slices.ContainsFunc(verdicts, func(v Verdict) bool { return v.Plausible })
	score := func(v Verdict) float64 {
		switch {
		case v.Plausible != anyPlausible:
			return math.Inf(1)
		case v.TailAIC == nil:
			return math.MaxFloat64
		}
		return *v.TailAIC
	}
	best := math.Inf(1)
	for _, v := range verdicts {
		best = min(best, score(v))
	}
	return slices.IndexFunc(verdicts, func(v Verdict) bool { return score(v) <= best+asGoodAIC })
}
