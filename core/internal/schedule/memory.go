package schedule

import (
	"slices"
	"sync"
)

// Memory keeps the results of one kind of task for all calls, up to a total size, and drops the least lately used first.
// Calls that want a result at the same time share one task.
type Memory[S, Args, Result any] struct {
	task    Task[S, Args, Result]
	size    func(Result) int
	most    int
	mutex   sync.Mutex
	entries []*memorised[Result] // the latest first
}

type memorised[Result any] struct {
	key    string
	result Result
	size   int
	// done is closed once the task has ended. If that failed, the entry is gone by then.
	done chan struct{}
	ok   bool
}

// NewMemory keeps results whose sizes add up to at most so much.
func NewMemory[S, Args, Result any](task Task[S, Args, Result], most int, size func(Result) int) *Memory[S, Args, Result] {
	return &Memory[S, Args, Result]{task: task, size: size, most: most}
}

// Ask returns the result that is kept for the document and a name, if that serves, and otherwise has the task carried out.
// The result must not be changed.
func (m *Memory[S, Args, Result]) Ask(s *Session, doc Document[S], name any, args Args, serves func(Result) bool) (result Result, err error) {
	encodedDoc, err := doc.shared.encoded()
	if err != nil {
		return result, err
	}
	encodedName, err := encodeSource(name)
	if err != nil {
		return result, err
	}
	for {
		entry, isNew := m.find(encodedDoc.key + encodedName.key)
		if isNew {
			defer func() { m.settle(entry) }()
			entry.result, err = m.task.Ask(s, doc, args)
			entry.ok = err == nil
			return entry.result, err
		}
		if err := s.await(entry.done); err != nil {
			return result, err
		}
		if entry.ok && serves(entry.result) {
			return entry.result, nil
		}
		m.drop(entry)
	}
}

func (m *Memory[S, Args, Result]) find(key string) (entry *memorised[Result], isNew bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	i := slices.IndexFunc(m.entries, func(e *memorised[Result]) bool { return e.key == key })
	if i < 0 {
		entry = &memorised[Result]{key: key, done: make(chan struct{})}
	} else {
		entry = m.entries[i]
		m.entries = slices.Delete(m.entries, i, i+1)
	}
	m.entries = slices.Insert(m.entries, 0, entry)
	return entry, i < 0
}

func (m *Memory[S, Args, Result]) drop(entry *memorised[Result]) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.entries = slices.DeleteFunc(m.entries, func(e *memorised[Result]) bool { return e == entry })
}

func (m *Memory[S, Args, Result]) settle(entry *memorised[Result]) {
	defer close(entry.done)
	if !entry.ok {
		m.drop(entry)
		return
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	entry.size = m.size(entry.result)
	total := 0
	m.entries = slices.DeleteFunc(m.entries, func(e *memorised[Result]) bool {
		total += e.size
		return total > m.most
	})
}
