package engine

import (
	"context"
	"encoding/json"
	"slices"
	"sync"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/simulate"
)

// task is one piece of work. It depends on nothing but its own contents, so it can be redone anywhere.
type task struct {
	Kind string
	// Key names the document. A large one is sent only to a worker that asks for it.
	Key      string
	Document json.RawMessage `json:",omitempty"`
	Args     json.RawMessage
	Seconds  float64
}

type reply struct {
	Value           json.RawMessage `json:",omitempty"`
	Error           *fault.Error    `json:",omitempty"`
	Missing, TimeUp bool
}

// loaded is a document with what has been built from it.
type loaded struct {
	key       string
	document  []byte
	parsed    *scenario.Scenario
	simulator *simulate.Simulator
	clock     *budget.Clock
}

func (l *loaded) scenario() *scenario.Scenario {
	if l.parsed == nil {
		l.parsed = scenario.Parse(l.document)
	}
	return l.parsed
}

func (l *loaded) simulate() *simulate.Simulator {
	if l.simulator == nil {
		l.simulator = simulate.New(l.scenario())
	}
	l.simulator.Use(l.clock)
	return l.simulator
}

// kind is a kind of task, with the types of its arguments and its result.
type kind[Args, Result any] string

var handlers = map[string]func(*loaded, json.RawMessage) any{}

func define[Args, Result any](name string, handle func(*loaded, Args) Result) kind[Args, Result] {
	handlers[name] = func(l *loaded, encoded json.RawMessage) any { return handle(l, decode[Args](encoded)) }
	return kind[Args, Result](name)
}

func encode(value any) []byte {
	encoded, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return encoded
}

func decode[T any](encoded []byte) (value T) {
	if err := json.Unmarshal(encoded, &value); err != nil {
		panic(err)
	}
	return value
}

// Workshop carries out tasks, and keeps the last few documents ready. A task has its document to itself.
type Workshop struct {
	mutex sync.Mutex
	idle  []*loaded
	// Kept is how many documents stay loaded.
	Kept int
}

func (w *Workshop) take(t task) *loaded {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if i := slices.IndexFunc(w.idle, func(l *loaded) bool { return l.key == t.Key }); i >= 0 {
		l := w.idle[i]
		w.idle = slices.Delete(w.idle, i, i+1)
		return l
	}
	if t.Document == nil {
		return nil
	}
	return &loaded{key: t.Key, document: t.Document}
}

func (w *Workshop) release(l *loaded) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.idle = slices.Insert(w.idle, 0, l)
	w.idle = slices.Delete(w.idle, min(len(w.idle), w.Kept), len(w.idle))
}

// Work answers one encoded task.
func (w *Workshop) Work(ctx context.Context, message []byte) []byte {
	var r reply
	r.Error = fault.Catch(func() {
		t := decode[task](message)
		l := w.take(t)
		if r.Missing = l == nil; r.Missing {
			return
		}
		l.clock = budget.Start(ctx, t.Seconds)
		r.TimeUp = !l.clock.Within(0, func() { r.Value = encode(handlers[t.Kind](l, t.Args)) })
		w.release(l)
	})
	return encode(r)
}
