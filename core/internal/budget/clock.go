// Package budget lets long loops notice a deadline or a cancellation.
package budget

import (
	"context"
	"time"

	"github.com/ruin-calculator/ruin/core/internal/fault"
)

// Reading the time calls into JavaScript under wasm, so it is done about once a millisecond.
const workBetweenChecks = 20_000

// Clock counts work, in units of roughly one claim or one function value. A nil Clock never stops anything.
//
// It reads the time itself because wasm has no preemption: a context's timer cannot fire inside a busy loop.
type Clock struct {
	ctx         context.Context
	deadline    time.Time
	pause       func()
	work, check int64
	allowance   int64
}

type exhausted struct{}

type pauseKey struct{}

// WithPause makes clocks call pause at every check, so that a host can let other work run.
func WithPause(ctx context.Context, pause func()) context.Context {
	return context.WithValue(ctx, pauseKey{}, pause)
}

// Start returns a clock that runs out after the given time.
func Start(ctx context.Context, seconds float64) *Clock {
	pause, _ := ctx.Value(pauseKey{}).(func())
	return &Clock{ctx: ctx, deadline: time.Now().Add(time.Duration(seconds * float64(time.Second))), pause: pause}
}

// Share returns a clock for a part of the time that is left.
func (c *Clock) Share(part float64) *Clock { return Start(c.ctx, part*c.SecondsLeft()) }

// Tick records work. It raises an aborted fault after a cancellation, and leaves the enclosing Within when time is up.
func (c *Clock) Tick(work int) {
	if c == nil {
		return
	}
	if c.work += int64(work); c.work >= c.check {
		c.inspect()
	}
}

func (c *Clock) inspect() {
	c.check = c.work + workBetweenChecks
	if c.pause != nil {
		c.pause()
	}
	if c.ctx.Err() != nil {
		panic(fault.Aborted())
	}
	if c.Expired() || (c.allowance > 0 && c.work > c.allowance) {
		panic(exhausted{})
	}
}

// Expired reports whether the deadline has passed.
func (c *Clock) Expired() bool { return c.SecondsLeft() <= 0 }

// SecondsLeft is the time until the deadline.
func (c *Clock) SecondsLeft() float64 { return time.Until(c.deadline).Seconds() }

// Work is the work counted so far. Unlike time, it is the same on every machine.
func (c *Clock) Work() int64 { return c.work }

// Within runs f and reports whether it finished before the deadline and within the allowance of work (0 for any).
func (c *Clock) Within(allowance int64, f func()) (finished bool) {
	outer := c.allowance
	if allowance > 0 && (outer == 0 || c.work+allowance < outer) {
		c.allowance = c.work + allowance
	}
	c.check = c.work
	defer func() {
		c.allowance = outer
		if raised := recover(); raised != nil && raised != (exhausted{}) {
			panic(raised)
		}
	}()
	f()
	return true
}
