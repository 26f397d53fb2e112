// Package schedule has tasks carried out by workers: goroutines natively, and Web Workers in the browser.
// It knows nothing of what they compute.
//
// A task depends on nothing but its document and its arguments, so it can be redone anywhere with the same result.
package schedule

import (
	"encoding/json"
	"sync"

	"github.com/ruin-calculator/ruin/core/internal/budget"
)

// Source is an input that tasks share. A worker loads it once, and lends the result to one task at a time.
// Between instances of the wasm it travels as JSON, as do arguments and results.
type Source[Loaded any] interface {
	Load(clock *budget.Clock) (Loaded, error)
}

// Document is a Source that workers can recognise.
type Document[S any] struct{ shared *document }

// NewDocument wraps a source, which must not change afterwards.
func NewDocument[S any](source S) Document[S] {
	encode := func() (encoded, error) { return encodeSource(source) }
	return Document[S]{&document{source: source, encoded: sync.OnceValues(encode)}}
}

type document struct {
	source  any
	encoded func() (encoded, error)
}

// Task is a kind of work, with the types of its source, its arguments and its result.
type Task[S, Args, Result any] struct{ kind *kind }

// kind is a Task without its types.
type kind struct {
	name string
	// resident says that a worker keeps what such tasks leave in a document from one call to the next, so they seek that worker again.
	resident                               bool
	load                                   func(source any, clock *budget.Clock) (any, error)
	work                                   func(loaded, args any, clock *budget.Clock) (any, error)
	decodeSource, decodeArgs, decodeResult func([]byte) (any, error)
}

var kinds = map[string]*kind{}

// Define declares a kind of task, when the program starts.
func Define[S Source[Loaded], Loaded, Args, Result any](name string, work func(Loaded, Args, *budget.Clock) (Result, error)) Task[S, Args, Result] {
	kinds[name] = &kind{
		name: name,
		load: func(source any, clock *budget.Clock) (any, error) { return source.(S).Load(clock) },
		work: func(loaded, args any, clock *budget.Clock) (any, error) {
			return work(loaded.(Loaded), args.(Args), clock)
		},
		decodeSource: decode[S], decodeArgs: decode[Args], decodeResult: decode[Result],
	}
	return Task[S, Args, Result]{kinds[name]}
}

// Resident marks a kind of task as one whose work on a document serves later calls.
func (t Task[S, Args, Result]) Resident() Task[S, Args, Result] {
	t.kind.resident = true
	return t
}

func decode[T any](text []byte) (any, error) {
	var value T
	err := json.Unmarshal(text, &value)
	return value, err
}

// Ask has the task carried out. Its error is budget.ErrTimeUp if the session's time ran out first.
func (t Task[S, Args, Result]) Ask(s *Session, doc Document[S], args Args) (result Result, err error) {
	value, err := s.ask(job{kind: t.kind, doc: doc.shared, args: args, deadline: s.deadline})
	if err != nil {
		return result, err
	}
	return value.(Result), nil
}

// AskAll is Ask of every worker at once, for a task whose tables each of them will need.
func (t Task[S, Args, Result]) AskAll(s *Session, doc Document[S], args Args) (Result, error) {
	results := make([]Result, s.workers)
	err := s.Each(len(results), func(i int) (err error) {
		results[i], err = t.Ask(s, doc, args)
		return err
	})
	return results[0], err
}
