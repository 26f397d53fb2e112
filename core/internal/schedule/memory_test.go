package schedule

import (
	"sync/atomic"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
)

var measured atomic.Int64

var lengthTask = Define[text]("length", func(_, word string, _ *budget.Clock) (int, error) {
	if measured.Add(1); word == "" {
		return 0, fault.Invalid("word", "is empty.")
	}
	return len(word), nil
})

func TestMemoryKeepsTheLatestResultsThatFit(t *testing.T) {
	s, doc := Start(t.Context(), Local(2), 2, 600), NewDocument(text("any"))
	memory := NewMemory(lengthTask, 10, func(length int) int { return length })
	for i, step := range []struct {
		word          string
		serves, takes bool
	}{
		{"four", true, true}, {"five.", true, true}, {"four", true, false}, {"two", true, true}, // which drops "five."
		{"four", true, false}, {"five.", true, true}, {"five.", false, true}, {"", true, true}, {"", true, true},
	} {
		before := measured.Load()
		length, err := memory.Ask(s, doc, step.word, step.word, func(int) bool { return step.serves })
		if took := measured.Load() > before; length != len(step.word) || (err != nil) != (step.word == "") || took != step.takes {
			t.Errorf("step %d gave %d and %v, and took a task: %v", i, length, err, took)
		}
	}
}

func TestCallsAtOneTimeShareOneTask(t *testing.T) {
	s, doc, before := Start(t.Context(), Local(4), 4, 600), NewDocument(text("any")), measured.Load()
	memory := NewMemory(lengthTask, 10, func(length int) int { return length })
	err := s.Each(20, func(int) error {
		_, err := memory.Ask(s, doc, "name", "word", func(int) bool { return true })
		return err
	})
	if tasks := measured.Load() - before; err != nil || tasks != 1 {
		t.Errorf("got %v after %d tasks", err, tasks)
	}
}
