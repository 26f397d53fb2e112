package schedule

import (
	"slices"
	"sync"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
)

// shelf keeps the last few loaded documents, so that their tables are built once.
type shelf struct {
	mutex sync.Mutex
	size  int
	idle  []shelved
}

// residentDocuments is how many models a worker keeps for resident tasks: the page's own, a pinned one, and the one before.
const residentDocuments = 3

type shelved struct{ key, loaded any }

// take lends out a loaded document, or returns nil.
func (s *shelf) take(key any) any {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	i := slices.IndexFunc(s.idle, func(item shelved) bool { return item.key == key })
	if i < 0 {
		return nil
	}
	loaded := s.idle[i].loaded
	s.idle = slices.Delete(s.idle, i, i+1)
	return loaded
}

func (s *shelf) put(key, loaded any) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.idle = slices.Insert(s.idle, 0, shelved{key, loaded})
	s.idle = slices.Delete(s.idle, min(len(s.idle), s.size), len(s.idle))
}

// work does a task on the document with the key, which is loaded from its source unless it is on the shelf.
// After an error it is not put back, since its tables may be half built.
func (s *shelf) work(k *kind, key any, source func() (any, error), args any, clock *budget.Clock) (result any, err error) {
	err = fault.Contain(func() (err error) {
		loaded := s.take(key)
		if loaded == nil {
			if loaded, err = source(); err != nil {
				return err
			}
			if loaded, err = k.load(loaded, clock); err != nil {
				return err
			}
		}
		if result, err = k.work(loaded, args, clock); err == nil {
			s.put(key, loaded)
		}
		return err
	})
	return result, err
}
