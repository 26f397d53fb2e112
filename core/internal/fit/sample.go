package fit

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/random"
)

// LeastClaims is the smallest sample that is fitted.
const LeastClaims = 5

// FewClaims is the smallest sample that can show a threshold, a grid or an infinite mean.
const FewClaims = 30

// Unbounded is the upper end of a censored claim. JSON has no infinity.
const Unbounded = math.MaxFloat64

// Claim is what was observed of a loss, or of several that are alike.
type Claim struct {
	// At is the amount on record. The loss lies between Low and High, which are equal if it is known exactly.
	At, Low, High float64
	// From is the claim's own deductible, or 0. It would not be on record had the loss been smaller.
	From  float64
	Count float64
}

// Exact is a claim that is known exactly.
func Exact(amount float64) Claim { return Claim{At: amount, Low: amount, High: amount, Count: 1} }

// Censored reports whether the loss is only known to be at least Low.
func (c Claim) Censored() bool { return c.High == Unbounded }

// Banded reports whether the loss is only known to lie in a bounded interval.
func (c Claim) Banded() bool { return c.Low < c.High && !c.Censored() }

// Scaled is the claim in another unit of money.
func (c Claim) Scaled(factor float64) Claim {
	return c.mapped(func(x float64) float64 { return factor * x })
}

func (c Claim) mapped(f func(float64) float64) Claim {
	if c.At, c.Low, c.From = f(c.At), f(c.Low), f(c.From); !c.Censored() {
		c.High = f(c.High)
	}
	return c
}

// CensoredAt is what would be known of the claim under a limit.
func (c Claim) CensoredAt(limit float64) Claim {
	if c.At >= limit {
		c.At, c.Low, c.High = limit, min(c.Low, limit), Unbounded
	} else if c.High > limit && c.Banded() {
		c.High = Unbounded
	}
	return c
}

// Sample is a list of claims by rising amount, with a censored one after the others of its amount.
type Sample struct {
	Claims []Claim
	// Threshold is the amount below which no claim is on record.
	Threshold float64
	// Ceiling, unless 0, is where the law that is fitted ends. The share Beyond of all claims exceeds it.
	Ceiling, Beyond float64
	// Step, unless 0, is what the claims were rounded to. Each is then an interval about its amount.
	Step float64
}

// NewSample sorts the claims in place, and merges equal ones.
func NewSample(claims []Claim, threshold, step float64) Sample {
	for i, c := range claims {
		if c.From <= threshold {
			claims[i].From = 0
		}
		if step > 0 {
			claims[i].Low = max(c.At-step/2, c.From, threshold)
			claims[i].High = max(c.High, c.At+step/2)
		}
	}
	return Sample{Claims: merged(claims), Threshold: threshold, Step: step}
}

func merged(claims []Claim) []Claim {
	order := func(a, b Claim) int {
		if a.At != b.At {
			return cmp.Compare(a.At, b.At)
		}
		return cmp.Or(cmp.Compare(a.High, b.High), cmp.Compare(a.Low, b.Low), cmp.Compare(a.From, b.From))
	}
	slices.SortFunc(claims, order)
	kept := claims[:0]
	for _, c := range claims {
		if last := len(kept) - 1; last >= 0 && order(kept[last], c) == 0 {
			kept[last].Count += c.Count
		} else {
			kept = append(kept, c)
		}
	}
	return kept
}

// maxGroups bounds the cost of a likelihood. More claims are grouped into bins a fraction of a per cent wide,
// each at its mean, which moves the estimates by far less than their standard errors.
const maxGroups = 3000

// Grouped merges close claims, if there are many.
func (s Sample) Grouped() Sample {
	s.Claims = grouped(s.Claims, maxGroups)
	return s
}

// grouped leaves the least claim as it is, because a law's lower end may be read from it.
func grouped(claims []Claim, groups int) []Claim {
	if len(claims) <= groups {
		return claims
	}
	least := claims[0].At
	width := math.Log(claims[len(claims)-1].At/least) / float64(groups)
	bin := func(x float64) float64 { return math.Ceil(math.Log(x/least) / width) }
	var all []Claim
	places := map[[4]float64]int{}
	for _, c := range claims {
		key := [4]float64{bin(c.At), bin(c.Low), bin(c.High), bin(c.From)}
		i, known := places[key]
		if !known {
			places[key], all = len(all), append(all, c)
			continue
		}
		g := &all[i]
		g.Count += c.Count
		toward := func(mean *float64, x float64) { *mean += (x - *mean) * (c.Count / g.Count) }
		toward(&g.At, c.At)
		toward(&g.Low, c.Low)
		toward(&g.High, c.High)
		toward(&g.From, c.From)
	}
	return merged(all)
}

// firstAbove is the index of the first claim that is known to exceed an amount.
func (s Sample) firstAbove(amount float64) int {
	return sort.Search(len(s.Claims), func(i int) bool {
		c := s.Claims[i]
		return c.At > amount || (c.At == amount && c.Censored())
	})
}

// above is the claims that exceed an amount.
func (s Sample) above(amount float64) Sample {
	return Sample{Claims: s.Claims[s.firstAbove(amount):], Threshold: amount, Step: s.Step}
}

// upTo is all the claims, with those beyond an amount known only to exceed it.
func (s Sample) upTo(amount float64) Sample {
	first := s.firstAbove(amount)
	claims := slices.Clone(s.Claims[:first])
	for _, c := range s.Claims[first:] {
		if c.From < amount {
			claims = append(claims, Claim{At: amount, Low: amount, High: Unbounded, From: c.From, Count: c.Count})
		}
	}
	s.Claims = merged(claims)
	return s
}

// excesses is what the claims exceed their threshold by.
func (s Sample) excesses() Sample {
	over := Sample{Step: s.Step}
	for _, c := range s.Claims {
		if c = c.mapped(func(x float64) float64 { return max(x-s.Threshold, 0) }); c.At > 0 {
			over.Claims = append(over.Claims, c)
		}
	}
	return over
}

// Load lets tasks share a sample.
func (s Sample) Load(*budget.Clock) (Sample, error) { return s, nil }

// Size is the number of claims.
func (s Sample) Size() float64 { return s.Count(func(Claim) bool { return true }) }

// Count is the number of the claims of a kind.
func (s Sample) Count(is func(Claim) bool) (count float64) {
	for _, c := range s.Claims {
		if is(c) {
			count += c.Count
		}
	}
	return count
}

// InBands reports whether the claims were given by intervals, and not only rounded.
func (s Sample) InBands() bool { return s.Step == 0 && slices.ContainsFunc(s.Claims, Claim.Banded) }

// Resample draws as many claims again, with replacement.
func (s Sample) Resample(stream *random.Stream) Sample {
	size, shares := s.Size(), make([]float64, len(s.Claims))
	s.Claims = slices.Clone(s.Claims)
	for i, c := range s.Claims {
		shares[i], s.Claims[i].Count = c.Count/size, 0
	}
	table := random.NewAlias(shares)
	for range int(size) {
		s.Claims[table.Draw(stream)].Count++
	}
	s.Claims = slices.DeleteFunc(s.Claims, func(c Claim) bool { return c.Count == 0 })
	return s
}

func (s Sample) summary() laws.Summary {
	var amounts, logs, counts []float64
	for _, c := range s.Claims {
		if s.Ceiling == 0 || c.Low < s.Ceiling || !c.Censored() {
			amounts, logs, counts = append(amounts, c.At), append(logs, math.Log(c.At)), append(counts, c.Count)
		}
	}
	summary := laws.Summary{Min: amounts[0], Mean: stat.Mean(amounts, counts)}
	summary.LogMean, summary.LogDeviation = stat.PopMeanStdDev(logs, counts)
	return summary
}
