package fit

import (
	"math"
	"slices"
	"sort"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/model"
)

// Curve is the product-limit estimate of the survival function (Kaplan and Meier), in which a claim is at risk only from its
// deductible on. Of complete claims it is the empirical one. A claim in an interval counts at its amount.
type Curve struct {
	// steps has one entry for each distinct amount.
	steps []step
	size  float64
}

type step struct {
	// at is the amount, and low the lower end of the interval that it stands for.
	at, low float64
	// events counts the claims there that are not censored, and count all of them.
	events, count float64
	// before and after are the estimates of P(X ≥ at) and P(X > at).
	before, after float64
	// greenwood is the relative variance of before, and own what this step adds to it.
	greenwood, own float64
}

// Curve estimates the sample's survival function.
func (s Sample) Curve() Curve {
	curve, atRisk := Curve{size: s.Size()}, 0.0
	var entries []Claim
	for _, c := range s.Claims {
		if c.From > s.Threshold {
			entries = append(entries, Claim{At: c.From, Count: c.Count})
		} else {
			atRisk += c.Count
		}
	}
	entries = merged(entries)
	survival, greenwood := 1.0, 0.0
	for rest := s.Claims; len(rest) > 0; {
		now := step{at: rest[0].At, low: rest[0].Low, before: survival, greenwood: greenwood}
		for ; len(rest) > 0 && rest[0].At == now.at; rest = rest[1:] {
			now.count += rest[0].Count
			now.events += rest[0].Count * numerics.Indicator(!rest[0].Censored())
		}
		for ; len(entries) > 0 && entries[0].At <= now.at; entries = entries[1:] {
			atRisk += entries[0].Count
		}
		switch {
		case now.events < atRisk:
			survival, now.own = survival*(1-now.events/atRisk), now.events/(atRisk*(atRisk-now.events))
		case len(rest) > 0: // later claims show that the estimate of 0 is wrong, so Nelson and Aalen's is taken
			survival, now.own = survival/math.E, 1/atRisk
		default:
			survival = 0
		}
		now.after, greenwood, atRisk = survival, greenwood+now.own, atRisk-now.count
		curve.steps = append(curve.steps, now)
	}
	return curve
}

// Largest is the largest amount. The curve says nothing of what lies beyond.
func (c Curve) Largest() float64 { return c.steps[len(c.steps)-1].at }

func (c Curve) firstAbove(x float64) int {
	return sort.Search(len(c.steps), func(i int) bool { return c.steps[i].at > x })
}

// Survival estimates P(X > x).
func (c Curve) Survival(x float64) float64 {
	if next := c.firstAbove(x); next > 0 {
		return c.steps[next-1].after
	}
	return 1
}

// effectiveSize is the number of complete claims that would give P(X ≥ at) as closely.
func (c Curve) effectiveSize(s step) float64 {
	if s.greenwood == 0 {
		return c.size
	}
	return (1 - s.before) / (s.before * s.greenwood)
}

// Mean estimates the mean of the claims capped at the largest, and its standard error.
func (c Curve) Mean() (mean, standardError float64) {
	area, variance := 0.0, 0.0
	for i := len(c.steps) - 2; i >= 0; i-- {
		area += c.steps[i].after * (c.steps[i+1].at - c.steps[i].at)
		variance += area * area * c.steps[i].own
	}
	return c.steps[0].at + area, math.Sqrt(variance)
}

// Law picks one of the amounts, merged into at most about so many groups. What the curve leaves goes to the largest.
func (c Curve) Law(groups int) model.Law {
	var atoms []Claim
	total := 0.0
	for i, s := range c.steps {
		if mass := s.before - s.after*numerics.Indicator(i < len(c.steps)-1); mass > 0 {
			atoms, total = append(atoms, Claim{At: s.at, Low: s.at, High: s.at, Count: mass}), total+mass
		}
	}
	var values, probs []float64
	for _, atom := range grouped(atoms, groups) {
		values, probs = append(values, atom.At), append(probs, atom.Count/total)
	}
	return model.Atoms(values, probs)
}

// upTo is the curve of the claims that are at most an amount, given that they are.
func (c Curve) upTo(amount float64) Curve {
	beyond := c.Survival(amount)
	c.steps = slices.Clone(c.steps[:c.firstAbove(amount)])
	for i, s := range c.steps {
		c.steps[i].before, c.steps[i].after = (s.before-beyond)/(1-beyond), (s.after-beyond)/(1-beyond)
	}
	return c
}
