package counting

import (
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/simulate/periods"
	"github.com/ruin-calculator/ruin/core/internal/simulate/tally"
)

// periodCounter is crude Monte Carlo for the discrete model. A block of paths advances one period at a time.
type periodCounter struct {
	clock    *budget.Clock
	model    *scenario.Discrete
	capitals []float64
	periods  int
	bias     float64 // relative, where periods stands in for infinity

	losses, factors, given, discounts, sums, peaks [blockSize / 2]float64
}

func newPeriodCounter(s *scenario.Scenario, capitals []float64, clock *budget.Clock) *periodCounter {
	c := &periodCounter{model: s.Discrete, capitals: capitals}
	if s.Infinite() {
		curves := periods.NewCurves(s, clock)
		c.periods, c.bias = curves.Periods(), curves.Unsettled
	} else {
		c.periods = int(s.Horizon)
	}
	return c
}

func (c *periodCounter) Count(stream *random.Stream, paths int, tallies []tally.Tally, clock *budget.Clock) {
	c.clock = clock
	for left := paths; left > 0; left -= len(c.sums) {
		outcomes := c.block(stream, min(left, len(c.sums)), c.periods)
		for i, capital := range c.capitals {
			ruins, limit := 0, capital*roundingSlack+1e-14*-min(c.model.Loss.Low, 0)
			for _, outcome := range outcomes {
				if !(outcome <= limit) {
					ruins++
				}
			}
			tallies[i].AddCount(float64(ruins))
			tallies[i].Bias += float64(ruins) * c.bias
			if ruins == 0 {
				break
			}
		}
	}
}

// block returns Mₙ or Sₙ for each of n paths.
func (c *periodCounter) block(stream *random.Stream, n, periods int) []float64 {
	discounts, sums, peaks := c.discounts[:n], c.sums[:n], c.peaks[:n]
	for i := range n {
		discounts[i], sums[i], peaks[i] = 1, 0, 0
	}
	for range periods {
		c.drawPairs(stream, n)
		if c.addPeriod(n); c.model.Discount.High > 1 {
			c.forestallOverflow(n)
		}
		c.clock.Tick(n/3 + 1)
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
	if m.Joint == nil {
		stream.Exponentials(factors)
		stream.Exponentials(losses)
		m.Discount.Draw(factors)
	} else {
		stream.Uniforms(factors)
		stream.Uniforms(losses)
		copy(c.given[:], factors)
		m.Joint.LossHazards(losses, c.given[:n])
		m.Discount.DrawBySurvival(factors)
		c.clock.Tick(n / 3)
	}
	m.Loss.Draw(losses)
	if m.Joint != nil && m.Joint.MaxWeight() > 1 {
		for i := range n {
			for stream.Uniform()*m.Joint.MaxWeight() > m.Joint.Weight(losses[i], factors[i]) {
				losses[i], factors[i] = m.Loss.At(stream.Exponential()), m.Discount.At(stream.Exponential())
				c.clock.Tick(1)
			}
		}
	}
}
