package simulate

import (
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// periodCounter is crude Monte Carlo for the discrete model. A block of paths advances one period at a time.
type periodCounter struct {
	sim      *Simulator
	model    *scenario.Discrete
	capitals []float64
	periods  int
	bias     float64 // relative, where periods stands in for infinity

	losses, factors, given, discounts, sums, peaks [blockSize / 2]float64
}

func newPeriodCounter(sim *Simulator, capitals []float64) *periodCounter {
	c := &periodCounter{sim: sim, model: sim.scenario.Discrete, capitals: capitals}
	if sim.scenario.Infinite() {
		c.periods, c.bias = len(sim.guidance().curves), sim.guidance().unsettled
	} else {
		c.periods = int(sim.scenario.Horizon)
	}
	return c
}

func (c *periodCounter) run(stream *random.Stream, paths int, tallies []Tally) {
	for left := paths; left > 0; left -= len(c.sums) {
		outcomes := c.block(stream, min(left, len(c.sums)), c.periods, nil)
		for i, capital := range c.capitals {
			ruins, limit := 0, capital*roundingSlack+1e-14*-min(c.model.Loss.Low, 0)
			for _, outcome := range outcomes {
				if !(outcome <= limit) {
					ruins++
				}
			}
			tallies[i].addCount(float64(ruins))
			tallies[i].Bias += float64(ruins) * c.bias
			if ruins == 0 {
				break
			}
		}
	}
}

// block returns Mₙ or Sₙ for each of n paths, and records the first of them.
func (c *periodCounter) block(stream *random.Stream, n, periods int, path *trail) []float64 {
	discounts, sums, peaks := c.discounts[:n], c.sums[:n], c.peaks[:n]
	for i := range n {
		discounts[i], sums[i], peaks[i] = 1, 0, 0
	}
	for period := range periods {
		c.drawPairs(stream, n)
		if c.addPeriod(n); c.model.Discount.High > 1 {
			c.forestallOverflow(n)
		}
		if path != nil {
			path.addClaim(float64(period+1), discounts[0], 0, c.losses[0]*discounts[0])
		}
		c.sim.clock.Tick(n/3 + 1)
	}
	if c.model.Terminal {
		return sums
	}
	return peaks
}

//go:noinline
func (c *periodCounter) addPeriod(n int) {
	for i := range min(n, len(c.sums)) {
		discount := c.discounts[i] * c.factors[i]
		sum := c.sums[i] + c.losses[i]*discount
		c.discounts[i], c.sums[i], c.peaks[i] = discount, sum, numerics.Larger(c.peaks[i], sum)
	}
}

// forestallOverflow shrinks a path that dwarfs every capital, since only the sign of its sum still matters.
func (c *periodCounter) forestallOverflow(n int) {
	for i, discount := range c.discounts[:n] {
		if discount > 1e200 {
			c.discounts[i], c.sums[i] = 1e170, c.sums[i]/discount*1e170
		}
	}
}

func (c *periodCounter) drawPairs(stream *random.Stream, n int) {
	m := c.model
	losses, factors := c.losses[:n], c.factors[:n]
	stream.Exponentials(losses)
	stream.Exponentials(factors)
	if m.Joint != nil {
		copy(c.given[:], factors)
		m.Joint.LossHazards(losses, c.given[:n])
		c.sim.clock.Tick(n / 3)
	}
	m.Loss.Draw(losses)
	m.Discount.Draw(factors)
	if m.Joint != nil && m.Joint.MaxWeight() > 1 {
		for i := range n {
			for stream.Uniform()*m.Joint.MaxWeight() > m.Joint.Weight(losses[i], factors[i]) {
				losses[i], factors[i] = m.Loss.At(stream.Exponential()), m.Discount.At(stream.Exponential())
				c.sim.clock.Tick(1)
			}
		}
	}
}

func (c *periodCounter) witness(stream *random.Stream, path *trail) float64 {
	return numerics.Indicator(c.block(stream, 1, c.periods, path)[0] > c.capitals[0]*roundingSlack)
}
