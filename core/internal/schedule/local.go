package schedule

import (
	"context"
	"time"

	"github.com/ruin-calculator/ruin/core/internal/budget"
)

// Local is the Host that works on at most so many goroutines at a time.
func Local(workers int) Host {
	return &local{slots: make(chan struct{}, workers), shelf: shelf{size: 2 * workers}}
}

// residents serves every call of the program.
var residents = shelf{size: residentDocuments}

type local struct {
	slots chan struct{}
	shelf shelf
}

func (l *local) carryOut(ctx context.Context, j job) (any, error) {
	shelf, key := &l.shelf, any(j.doc)
	if j.kind.resident {
		doc, err := j.doc.encoded()
		if err != nil {
			return nil, err
		}
		shelf, key = &residents, doc.key
	}
	select {
	case l.slots <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	var result any
	finished := make(chan error, 1)
	go func() {
		var err error
		source := func() (any, error) { return j.doc.source, nil }
		result, err = shelf.work(j.kind, key, source, j.args, budget.Start(ctx, time.Until(j.deadline).Seconds()))
		finished <- err
		<-l.slots
	}()
	select {
	case err := <-finished:
		return result, err
	case <-ctx.Done(): // the task notices too, at its next check
		return nil, ctx.Err()
	}
}
