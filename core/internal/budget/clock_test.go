package budget

import (
	"context"
	"errors"
	"testing"
)

func spin(c *Clock) func() {
	return func() {
		for {
			c.Tick(1000)
		}
	}
}

func TestAnAllowanceEndsOnlyItsOwnLoop(t *testing.T) {
	c := Start(t.Context(), 600)
	err := Guard(func() {
		if c.Within(100_000, spin(c)) || c.Work() <= 100_000 || c.Work() > 100_000+2*workBetweenChecks {
			t.Errorf("stopped after %d", c.Work())
		}
		if !c.Within(0, func() { c.Tick(1e9) }) {
			t.Error("the allowance outlived its loop")
		}
	})
	if err != nil {
		t.Error(err)
	}
}

func TestAnInnerAllowanceCannotExceedTheOuter(t *testing.T) {
	c := Start(t.Context(), 600)
	c.Within(100_000, func() { c.Within(1e9, spin(c)) })
	if c.Work() > 100_000+2*workBetweenChecks {
		t.Errorf("stopped after %d", c.Work())
	}
}

func TestCancellingPassesThroughWithinAndEndsAtTheGuard(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	c := Start(WithPause(ctx, cancel), 600)
	err := Guard(func() {
		c.Within(0, spin(c))
		t.Error("went on after the cancellation")
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestADeadlineIsAnError(t *testing.T) {
	if err := Guard(spin(Start(t.Context(), 0))); !errors.Is(err, ErrTimeUp) {
		t.Errorf("got %v", err)
	}
}

func TestAGuardDoesNotHideABug(t *testing.T) {
	defer func() {
		if recover() != "bug" {
			t.Error("the panic was lost")
		}
	}()
	t.Error(Guard(func() { panic("bug") }))
}
