package kept

import (
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
)

const cost = 1_000_000

// counter asks for a result of some size, and counts how often that is computed.
type counter struct{ computed int }

func (c *counter) ask(r Results, floats int, clock *budget.Clock) int {
	return Result(r, clock, func() (int, int) {
		c.computed++
		clock.Tick(cost)
		return floats, floats
	})
}

func TestAKeptResultCountsTheSameWork(t *testing.T) {
	var c counter
	store, clock := New(), testkit.Clock(t)
	for i, key := range []string{"a", "a", "b", "a"} {
		if c.ask(store.Part(key), 7, clock) != 7 || clock.Work() != int64(i+1)*cost {
			t.Errorf("the work is %d after %d results", clock.Work(), i+1)
		}
	}
	if c.computed != 2 {
		t.Errorf("two results were computed %d times", c.computed)
	}
	if clock.Within(cost/2, func() { c.ask(store.Part("a"), 7, clock) }) {
		t.Error("a kept result came within less work than it takes")
	}
}

func TestAResultThatRanOutOfWorkIsTriedAgainWithMore(t *testing.T) {
	var c counter
	store, clock := New(), testkit.Clock(t)
	for range 2 {
		if clock.Within(cost/2, func() { c.ask(store, 7, clock) }) {
			t.Error("it finished")
		}
	}
	if c.ask(store, 7, clock) != 7 || c.computed != 2 {
		t.Errorf("it was computed %d times", c.computed)
	}
}

func TestTheStoreIsBounded(t *testing.T) {
	var c counter
	store, clock := New(), testkit.Clock(t)
	for _, key := range []string{"fits", "too much", "fits", "too much"} {
		c.ask(store.Part(key), mostFloats, clock)
	}
	if c.computed != 3 {
		t.Errorf("computed %d times", c.computed)
	}
}
