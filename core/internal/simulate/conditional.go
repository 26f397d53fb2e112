package simulate

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
)

// conditional is conditional Monte Carlo after Asmussen and Kroese. Ruin is split by which claim was the largest
// up to then, and that claim is integrated out. A chain has no closed conditional law, so there (the BigJump
// estimator) ruin is only counted, and the proposal's pushed claim does the work.
type conditional struct {
	proposal
	integrate, control bool
	thresholds         thresholds
	// terms are the claims that are integrated out: all of the first, and a thinning sample of the later ones.
	terms          []term
	scores, before []float64
}

type term struct {
	claim  int
	weight float64
}

func newConditional(sim *Simulator, plan Plan) *conditional {
	integrate := plan.Estimator == Conditional
	return &conditional{
		proposal: newProposal(sim, plan.Capitals, plan.Offsets != nil), integrate: integrate, control: plan.Offsets != nil,
		scores: make([]float64, len(plan.Capitals)), before: make([]float64, len(plan.Capitals)),
	}
}

func (c *conditional) run(stream *random.Stream, paths int, tallies []Tally) {
	for range paths {
		if !c.draw(stream, nil) {
			for i := range tallies {
				tallies[i].add(c.weight)
			}
			continue
		}
		c.chooseTerms(stream)
		c.score()
		for i, score := range c.scores {
			tallies[i].add(c.weight * score)
			if c.remainder != nil {
				tallies[i].Bias += c.rateWeight * c.truncation(i)
			}
		}
	}
	for i := range tallies {
		tallies[i].Bias += float64(paths)*c.unseen[i] + c.relativeBias()*math.Abs(tallies[i].Sums[0]*tallies[i].Scale)
	}
}

func (c *conditional) chooseTerms(stream *random.Stream) {
	c.terms = c.terms[:0]
	for j := 0; j < len(c.times) && c.integrate; {
		stride, pick := 1+j/32, j
		if stride > 1 {
			pick += stream.Below(stride)
		}
		if j += stride; pick < len(c.times) {
			c.terms = append(c.terms, term{pick, float64(stride)})
		}
	}
}

// score sums, over the levels of an infinite horizon, each level's change divided by the chance of reaching it.
func (c *conditional) score() {
	clear(c.scores)
	clear(c.before)
	for level := 0; level <= c.level; level++ {
		n := min(len(c.times), c.levelEnd(level))
		c.thresholds.find(&c.ledger, n, c.terms)
		for i, capital := range c.capitals {
			value := c.ruinChance(capital)
			if c.remainder != nil && n == c.levelEnd(level) {
				// Leaving out the largest claim keeps a near miss from becoming a rare, huge score.
				if reserve := (capital + c.margins[n-1] + c.thresholds.largest) / c.discounts[n-1]; reserve > 0 {
					value += (1 - value) * c.remainder.at(reserve, c.rate)
				}
			}
			c.scores[i] += (value - c.before[i]) * float64(int(1)<<level)
			c.before[i] = value
		}
		c.sim.clock.Tick(1 + n/4 + len(c.capitals)*(len(c.thresholds.list)+1)/2)
	}
	if !c.control {
		return
	}
	for _, t := range c.terms {
		income := c.model.Premium.Mean() * numerics.Annuity(c.model.Interest, c.times[t.claim])
		for i, capital := range c.capitals {
			c.scores[i] -= t.weight * c.exceeds(t.claim, capital+income)
		}
	}
	c.sim.clock.Tick(len(c.terms) * len(c.capitals) / 2)
}

func (c *conditional) ruinChance(capital float64) (chance float64) {
	if !c.integrate {
		return numerics.Indicator(c.thresholds.shortfall > capital)
	}
	capital *= roundingSlack
	if capital+c.opening < 0 {
		return 1
	}
	for k := range c.thresholds.list {
		t := &c.thresholds.list[k]
		if capital+t.marginBefore < 0 {
			break
		}
		chance += t.weight * c.exceeds(t.claim, c.thresholds.least(t, capital))
	}
	return chance
}

// exceeds is the chance that a claim, discounted, exceeds the amount, given all the other claims.
func (c *conditional) exceeds(claim int, amount float64) float64 {
	p := c.model.Claims.Survival(amount / c.discounts[claim])
	if partner := claim ^ 1; !c.model.Dependence.Independent() && partner < len(c.hazards) {
		return copulas.Exceed(c.model.Dependence.Copula, p, numerics.Exp(-c.hazards[partner]))
	}
	return p
}

// witness picks the largest claim in proportion to its term, and draws it afresh, large enough to ruin.
// On an infinite horizon the path counts once for each level that it could have ended on.
func (c *conditional) witness(stream *random.Stream, path *trail) float64 {
	if !c.draw(stream, path) {
		return 0
	}
	c.chooseTerms(stream)
	c.thresholds.find(&c.ledger, len(c.times), c.terms)
	capital := c.capitals[0]
	chance := c.ruinChance(capital)
	if chance == 0 {
		return 0
	}
	if c.integrate && capital+c.opening >= 0 {
		c.enlargeOne(stream, path, chance)
	}
	level := 0
	for _, claims := path.ruin(capital); claims > c.levelEnd(level); {
		level++
	}
	return c.weight * chance * float64(int(1)<<level)
}

func (c *conditional) enlargeOne(stream *random.Stream, path *trail, chance float64) {
	left := chance * stream.Uniform()
	for k := range c.thresholds.list {
		t := &c.thresholds.list[k]
		p := c.exceeds(t.claim, c.thresholds.least(t, c.capitals[0]*roundingSlack))
		if left -= t.weight * p; left > 0 {
			continue
		}
		p *= stream.Uniform()
		if partner := t.claim ^ 1; !c.model.Dependence.Independent() && partner < len(c.hazards) {
			p = copulas.Next(c.model.Dependence.Copula, p, numerics.Exp(-c.hazards[partner]))
		}
		path.setClaim(t.claim, c.model.Claims.At(-math.Log(p))*c.discounts[t.claim])
		return
	}
}
