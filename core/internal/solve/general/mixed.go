package general

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// A mixed rate enters as an average of Poisson solutions, which share one equation.

// Node is a rate with its weight.
type Node struct{ Rate, Weight float64 }

// Mixture is a quadrature over the rate.
type Mixture struct {
	Nodes []Node
	// Certain is the probability of the rates at which ruin is certain, and Omitted that of those too rare to solve for.
	Certain, Omitted float64
}

func newMixture(s *scenario.Scenario, r Round) (mix Mixture) {
	m := s.Continuous
	critical := m.Premium.Mean() / m.Claims.Mean()
	hopeless, rare := math.Inf(1), r.Least*r.tolerance()/10
	if s.Infinite() && m.Interest == 0 {
		hopeless = critical * (1 - numerics.Rounding)
	}
	m.Arrivals.Mixing.Components(func(law *laws.Law, share float64) {
		nodes := nodesOfAtoms(law)
		if law.Continuous > 0 || (len(law.Atoms) > mostAtoms && !law.Tail.Heavy()) {
			scale := newRateScale(s, r, law)
			if nodes = scale.hermiteNodes(r); nodes == nil {
				nodes = scale.nodes(r)
			}
		}
		for _, node := range nodes {
			switch node.Weight *= share; {
			case node.Rate >= hopeless && node.Rate > 0:
				mix.Certain += node.Weight
			case node.Weight < rare:
				mix.Omitted += node.Weight
			default:
				mix.Nodes = append(mix.Nodes, node)
			}
		}
	})
	return mix
}

// mostAtoms is the most rates that are solved for one by one.
const mostAtoms = 150

func nodesOfAtoms(law *laws.Law) (nodes []Node) {
	for _, atom := range law.Atoms {
		nodes = append(nodes, Node{atom.At, atom.Mass})
	}
	return nodes
}

// rateScale is a smooth, rising function of the rate's normal score, which grows by about 1 wherever ψ or the density
// changes. The trapezoid rule on such a scale converges geometrically.
type rateScale struct {
	law *laws.Law
	// at is the part of the scale that follows ψ, as a function of the rate.
	at func(rate float64) float64
	// inWidths measures a rate in widths of a step of ψ. It is nil where ruin can be certain.
	inWidths func(rate float64) float64
	// Ruin is certain from the rate hopeless on, and as good as certain from nearlyHopeless.
	hopeless, nearlyHopeless float64
}

// The first round's spacings, at which the rule's error is about 1e-3: in normal scores, in widths of a step of ψ,
// and in the logarithm of the distance from the critical rate.
const (
	scoreSpacing = 1.5
	stepSpacing  = 2.0
	logSpacing   = 1.1
)

func newRateScale(s *scenario.Scenario, r Round, law *laws.Law) rateScale {
	m, capital := s.Continuous, r.Capital
	scale := rateScale{law: law, hopeless: math.Inf(1), nearlyHopeless: math.Inf(1)}
	if s.Infinite() && m.Interest == 0 { // ψ climbs to 1 within a loading of about one claim over the capital
		scale.hopeless = m.Premium.Mean() / m.Claims.Mean()
		scale.nearlyHopeless = scale.hopeless * (1 - math.Sqrt(r.tolerance())/10/(1+capital/m.Claims.Typical()))
		scale.at = func(rate float64) float64 { return -math.Log1p(-min(rate/scale.hopeless, 1)) / logSpacing }
		return scale
	}
	// In a large portfolio ψ steps from 0 to 1 at the rate whose claims use up the capital and the premiums. In the
	// square root of the rate all those steps have one width.
	length := numerics.Annuity(m.Interest, s.Horizon)
	duration := length * length / numerics.Annuity(2*m.Interest, s.Horizon)
	mean, square := bodyMoments(m, duration)
	inWidths := func(rate float64) float64 { return 2 * math.Sqrt(rate*duration*mean*mean/square) }
	scale.inWidths = inWidths
	first, last := inWidths(m.Premium.Mean()/mean), inWidths((m.Premium.Mean()+capital/length)/mean)+stepMargin
	scale.at = func(rate float64) float64 {
		x := inWidths(rate)
		return (softPlus(x-first)-softPlus(x-last))/stepSpacing + math.Asinh((x-first)/stepSpacing/2)/logSpacing
	}
	return scale
}

// stepMargin is how many widths past a step ψ has settled.
const stepMargin = 4

// softPlus is max(x, 0), rounded over a step's spacing.
func softPlus(x float64) float64 {
	return max(x, 0) + stepSpacing*math.Log1p(math.Exp(-math.Abs(x)/stepSpacing))
}

func (c rateScale) rate(score float64) float64 {
	if score < 0 {
		return c.law.At(-math.Log1p(-numerics.NormalSurvival(-score)))
	}
	return c.law.At(-math.Log(numerics.NormalSurvival(score)))
}

// steepestForHermite is the κ up to which a few of Hermite's nodes integrate e^(κ·score) well.
const steepestForHermite = 2.5

// hermiteNodes returns far fewer nodes where the doubt about the rate is small beside the noise of the claims, and otherwise nil.
func (c rateScale) hermiteNodes(r Round) (nodes []Node) {
	if c.inWidths == nil || len(c.law.Atoms) > 0 || numerics.Finite(c.law.High) {
		return nil
	}
	// The least probability lies so many widths out, and log ψ grows by that much for each width.
	depth, steepest := math.Sqrt(2*math.Log(2/r.Least)), 0.0
	for score := -3.0; score < depth; score++ {
		steepest = max(steepest, depth*(c.inWidths(c.rate(score+1))-c.inWidths(c.rate(score))))
	}
	if !(steepest <= steepestForHermite) {
		return nil
	}
	rule := numerics.Hermite(2 + r.Level + int(steepest*steepest/2+0.5))
	for i, score := range rule.Nodes {
		nodes = append(nodes, Node{c.rate(score), rule.Weights[i]})
	}
	return nodes
}

// Scores run between these, beyond which lie 1e-9 and 1e-50 of the rates.
const lowestScore, highestScore = -6, 15

func (c rateScale) nodes(r Round) []Node {
	spacing, top, nodes := math.Pow(0.8, float64(r.Level)), float64(highestScore), []Node{}
	if beyond := c.law.Survival(c.hopeless); beyond > 0 {
		nodes = append(nodes, Node{c.hopeless, beyond})
		top = min(top, numerics.NormalAtHazard(c.law.Hazard(c.hopeless)))
	}
	scale := func(score float64) float64 { return score/scoreSpacing + c.at(c.rate(score)) }
	// ψ rises with the rate, so the rarest low rates may all count as the lowest that is kept.
	kept, carried := -numerics.NormalAtHazard(-math.Log(r.tolerance())), 0.0
	score := min(lowestScore, top-1)
	for t := scale(score); t < scale(top) && len(nodes) < mostNodes; t += spacing {
		score = numerics.Root(func(z float64) float64 { return scale(z) - t }, score, top, 1e-13)
		step := 1e-4 * min(1, top-score)
		weight := spacing * 2 * step / (scale(score+step) - scale(score-step)) * math.Exp(-score*score/2) / (math.Sqrt2 * math.SqrtPi)
		rate := c.rate(score)
		if rate >= c.nearlyHopeless { // the weights from here on fall geometrically
			return append(nodes, Node{c.hopeless, carried + weight/-math.Expm1(-spacing*logSpacing)})
		}
		if carried += weight; score >= kept {
			nodes = append(nodes, Node{rate, carried})
			carried = 0
		}
		if score > 0 && numerics.NormalSurvival(score) < r.Least*r.tolerance()/100 {
			break
		}
	}
	return nodes
}

// mostNodes ends a quadrature that no time limit would see solved.
const mostNodes = 20_000
