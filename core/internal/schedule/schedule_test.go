package schedule

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
)

type text string

var loads atomic.Int64

func (t text) Load(*budget.Clock) (string, error) {
	loads.Add(1)
	return string(t), nil
}

var countTask = Define[text]("count", func(loaded, word string, clock *budget.Clock) (int, error) {
	switch word {
	case "refuse":
		return 0, fault.Invalid("word", "is refused.")
	case "bug":
		panic("a bug")
	case "spin":
		return 0, budget.Guard(func() {
			for {
				clock.Tick(1000)
			}
		})
	}
	return strings.Count(loaded, word), nil
})

func onEachHost(t *testing.T, test func(*testing.T, Host)) {
	t.Run("local", func(t *testing.T) { test(t, Local(1)) })
	t.Run("remote", func(t *testing.T) { test(t, Remote(NewWorker(2).Answer)) })
}

func TestADocumentIsLoadedOnce(t *testing.T) {
	onEachHost(t, func(t *testing.T, host Host) {
		s := Start(t.Context(), host, 1, 600)
		for _, repeats := range []int{3, smallDocument} {
			doc, before := NewDocument(text(strings.Repeat("ab", repeats))), loads.Load()
			for _, word := range []string{"a", "b"} {
				if got := testkit.Must(countTask.Ask(s, doc, word)); got != repeats {
					t.Errorf("counted %d of %d", got, repeats)
				}
			}
			if loaded := loads.Load() - before; loaded != 1 {
				t.Errorf("loaded %d times", loaded)
			}
		}
	})
}

func TestFailuresComeBackAsValues(t *testing.T) {
	onEachHost(t, func(t *testing.T, host Host) {
		s, doc := Start(t.Context(), host, 1, 600), NewDocument(text("a"))
		if _, err := countTask.Ask(s, doc, "refuse"); !fault.Is(err, fault.CodeInvalid) || fault.Of(err).Field != "word" {
			t.Errorf("a refusal became %v", err)
		}
		if _, err := countTask.Ask(s, doc, "bug"); !fault.Is(err, fault.CodeInternal) {
			t.Errorf("a bug became %v", err)
		}
		if _, err := countTask.Ask(Start(t.Context(), host, 1, 0.01), doc, "spin"); !errors.Is(err, budget.ErrTimeUp) {
			t.Errorf("the deadline became %v", err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		if _, err := countTask.Ask(Start(budget.WithPause(ctx, cancel), host, 1, 600), doc, "spin"); !errors.Is(err, context.Canceled) {
			t.Errorf("a cancellation became %v", err)
		}
		if testkit.Must(countTask.Ask(s, doc, "a")) != 1 {
			t.Error("the next task failed")
		}
	})
}

func TestEachReturnsTheFirstErrorAndContainsBugs(t *testing.T) {
	var ran atomic.Int64
	err := Start(t.Context(), nil, 2, 600).Each(9, func(i int) error {
		if ran.Add(1); i == 4 {
			panic("a bug")
		}
		if i > 4 {
			return errors.ErrUnsupported
		}
		return nil
	})
	if ran.Load() != 9 || !strings.Contains(err.Error(), "a bug") {
		t.Errorf("ran %d, and got %v", ran.Load(), err)
	}
}

func TestFeedKeepsItsWindowAndStopsWhenDone(t *testing.T) {
	const workers, wanted = 3, 50
	issued, merged, widest := 0, 0, 0
	next := func() Step {
		issued++
		widest = max(widest, issued-merged)
		return func(*Session) (func(), error) { return func() { merged++ }, nil }
	}
	err := Start(t.Context(), nil, workers, 600).Feed(next, func() bool { return merged == wanted })
	if err != nil || merged != wanted || widest != 2*workers {
		t.Errorf("merged %d with up to %d under way: %v", merged, widest, err)
	}
}
