package schedule

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
)

// Host finds a worker for a job. It returns the context's error if that ends first.
type Host interface {
	carryOut(ctx context.Context, j job) (result any, err error)
}

type job struct {
	kind     *kind
	doc      *document
	args     any
	deadline time.Time
}

// grace is how long after the deadline a task may still bring its best so far.
const grace = 150 * time.Millisecond

// Session is the workers and the time of one call.
type Session struct {
	ctx               context.Context
	host              Host
	workers           int
	started, deadline time.Time
}

// Start opens a session. Its tasks stop when the context ends.
func Start(ctx context.Context, host Host, workers int, seconds float64) *Session {
	now := time.Now()
	return &Session{ctx, host, workers, now, now.Add(time.Duration(seconds * float64(time.Second)))}
}

// Seconds is the time since the start.
func (s *Session) Seconds() float64 { return time.Since(s.started).Seconds() }

// Expired reports whether the deadline has passed.
func (s *Session) Expired() bool { return !time.Now().Before(s.deadline) }

// Clock ends with the session. It is for work that the caller does itself.
func (s *Session) Clock() *budget.Clock { return budget.Start(s.ctx, time.Until(s.deadline).Seconds()) }

// Extended is the same session with a later deadline.
func (s *Session) Extended(by time.Duration) *Session {
	later := *s
	later.deadline = s.deadline.Add(by)
	return &later
}

func (s *Session) ask(j job) (any, error) {
	ctx, cancel := context.WithDeadline(s.ctx, s.deadline.Add(grace))
	defer cancel()
	result, err := s.host.carryOut(ctx, j)
	switch {
	case s.ctx.Err() != nil:
		return nil, s.ctx.Err()
	case !errors.Is(err, budget.ErrTimeUp) && fault.Is(err, fault.CodeAborted): // only the grace can have ended it
		return nil, budget.ErrTimeUp
	}
	return result, err
}

// await waits for another call's task, as long as it would for its own.
func (s *Session) await(done <-chan struct{}) error {
	select {
	case <-done:
		return nil
	default:
	}
	late := time.NewTimer(time.Until(s.deadline))
	defer late.Stop()
	select {
	case <-done:
		return nil
	case <-s.ctx.Done():
		return s.ctx.Err()
	case <-late.C:
		return budget.ErrTimeUp
	}
}

// Each runs work(0) … work(n−1), a few at a time, and returns the error of the first that failed.
func (s *Session) Each(n int, work func(i int) error) error {
	errs, slots := make([]error, n), make(chan struct{}, s.workers+1)
	var group sync.WaitGroup
	for i := range n {
		slots <- struct{}{}
		group.Go(func() {
			errs[i] = fault.Contain(func() error { return work(i) })
			<-slots
		})
	}
	group.Wait()
	return cmp.Or(errs...)
}

// Step asks for some work through the session that it is given, and returns how to merge the result.
type Step func(*Session) (merge func(), err error)

// Feed keeps two steps per worker under way, so that none waits for the coordinator. It ends when done says so, or
// when next has no step and none is under way, as after the deadline. Those two and each merge run on the caller's goroutine.
func (s *Session) Feed(next func() Step, done func() bool) error {
	type outcome struct {
		merge func()
		err   error
	}
	inner := *s
	var abandon context.CancelFunc
	inner.ctx, abandon = context.WithCancel(s.ctx)
	defer abandon()
	outcomes := make(chan outcome, 2*s.workers)
	for underWay := 0; !done(); underWay-- {
		for underWay < cap(outcomes) && !s.Expired() {
			step := next()
			if step == nil {
				break
			}
			underWay++
			go func() {
				var o outcome
				o.err = fault.Contain(func() (err error) {
					o.merge, err = step(&inner)
					return err
				})
				outcomes <- o
			}()
		}
		if underWay == 0 {
			break
		}
		if o := <-outcomes; o.err == nil {
			o.merge()
		} else if !errors.Is(o.err, budget.ErrTimeUp) {
			return o.err
		}
	}
	return nil
}
