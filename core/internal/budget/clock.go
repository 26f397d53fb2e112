// Package budget lets long loops notice a deadline or a cancellation.
//
// A check of an error in every hot loop would cost more than the loop, so Tick unwinds the stack instead. That ends at
// the Guard with which each exported call of a computing package begins, and goes on from there as an error.
package budget

import (
	"context"
	"errors"
	"time"
)

// Reading the time calls into JavaScript under wasm, so it is done about once a millisecond.
const workBetweenChecks = 20_000

// ErrTimeUp says that the deadline passed.
var ErrTimeUp = errors.New("time ran out")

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

// unwinding is the panic that carries an error to the nearest Guard.
type unwinding struct{ err error }

// Unwind leaves a hot loop with an error, which the enclosing Guard returns.
func Unwind(err error) { panic(unwinding{err}) }

// Guard runs f, and returns the error with which it was unwound, if any.
func Guard(f func()) (err error) {
	defer func() {
		switch raised := recover().(type) {
		case nil:
		case unwinding:
			err = raised.err
		default:
			panic(raised)
		}
	}()
	f()
	return nil
}

// Guarded is Guard for a function with a result.
func Guarded[T any](f func() T) (result T, err error) {
	err = Guard(func() { result = f() })
	return result, err
}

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

// Tick records work. It unwinds with the context's error after a cancellation, and with ErrTimeUp when time is up.
func (c *Clock) Tick(work int) {
	if c == nil {
		return
	}
	if c.work += int64(work); c.work >= c.check {
		c.inspect()
	}
}

// Poll unwinds as Tick does, but counts no work. It is for results that may come from a cache, whose cost must not sway a choice.
func (c *Clock) Poll() {
	if c != nil {
		c.inspect()
	}
}

// productsPerWork is how many multiplications and additions in a matrix product take as long as a unit of work.
const productsPerWork = 40

// TickProducts records the work of a matrix product.
func (c *Clock) TickProducts(products int) { c.Tick(1 + products/productsPerWork) }

// MostFloats bounds a computation's tables at 100 MB. With the collector's slack a worker then stays under 200 MB.
const MostFloats = 12 << 20

// Reserve unwinds as if time were up when tables would need more than MostFloats in all.
func (c *Clock) Reserve(floats int) {
	if floats > MostFloats {
		Unwind(ErrTimeUp)
	}
}

func (c *Clock) inspect() {
	c.check = c.work + workBetweenChecks
	if c.pause != nil {
		c.pause()
	}
	if err := c.ctx.Err(); err != nil {
		Unwind(err)
	}
	if c.Expired() || (c.allowance > 0 && c.work > c.allowance) {
		Unwind(ErrTimeUp)
	}
}

// Expired reports whether the deadline has passed.
func (c *Clock) Expired() bool { return time.Until(c.deadline) <= 0 }

// Work is the work counted so far. Unlike time, it is the same on every machine.
func (c *Clock) Work() int64 { return c.work }

// Affords reports whether the allowance leaves room for more work.
func (c *Clock) Affords(work int64) bool { return c.allowance == 0 || c.work+work <= c.allowance }

// Restart forgets the work so far, such as that of tables which another task might have found ready.
func (c *Clock) Restart() { c.work, c.check = 0, 0 }

// Within runs f and reports whether it finished before the deadline and within the allowance of work (0 for any).
// Any other error unwinds further.
func (c *Clock) Within(allowance int64, f func()) (finished bool) {
	outer := c.allowance
	if allowance > 0 && (outer == 0 || c.work+allowance < outer) {
		c.allowance = c.work + allowance
	}
	c.check = c.work
	err := Guard(func() {
		f()
		if !c.Affords(0) { // so that it does not matter when the clock last looked
			Unwind(ErrTimeUp)
		}
	})
	if !c.Affords(0) {
		c.work = c.allowance + 1
	}
	c.allowance = outer
	c.check = c.work // a deadline that stopped f also stops what follows
	if err != nil && !errors.Is(err, ErrTimeUp) {
		Unwind(err)
	}
	return err == nil
}
