// Package engine coordinates a call. It cuts the work into tasks, hands them to a Host, merges the replies in
// order and decides when to stop. The Host is goroutines natively, and Web Workers in the browser.
package engine

import (
	"context"
	"encoding/hex"
	"hash/fnv"
	"sync"
	"time"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// Host has a task carried out by some Workshop, and returns the reply. It returns nil if the context ends first.
type Host func(ctx context.Context, task []byte) []byte

// Local is the Host that works on at most so many goroutines at a time.
func Local(workers int) Host {
	slots, workshop := make(chan struct{}, workers), &Workshop{Kept: 2 * workers}
	return func(ctx context.Context, task []byte) []byte {
		select {
		case slots <- struct{}{}:
		case <-ctx.Done():
			return nil
		}
		replied := make(chan []byte, 1)
		go func() {
			replied <- workshop.Work(ctx, task)
			<-slots
		}()
		select {
		case reply := <-replied:
			return reply
		case <-ctx.Done(): // the task notices too, at its next check
			return nil
		}
	}
}

// session is one call in progress.
type session struct {
	ctx               context.Context
	host              Host
	options           options
	started, deadline time.Time
	progress          func(any)
}

// grace is how long after the deadline a task may still bring its best so far.
const grace = 150 * time.Millisecond

// document is a scenario or other input that several tasks share.
type document struct {
	key   string
	bytes []byte
}

func newDocument(bytes []byte) document {
	hash := fnv.New128a()
	_, _ = hash.Write(bytes) // a hash never fails
	return document{hex.EncodeToString(hash.Sum(nil)), bytes}
}

// ask has a task carried out. It reports false if time ran out, and raises the task's fault.
func (k kind[Args, Result]) ask(s *session, doc document, args Args) (result Result, inTime bool) {
	const smallDocument = 8 << 10
	ctx, cancel := context.WithDeadline(s.ctx, s.deadline.Add(grace))
	defer cancel()
	t := task{Kind: string(k), Key: doc.key, Args: encode(args)}
	if len(doc.bytes) <= smallDocument {
		t.Document = doc.bytes
	}
	for {
		t.Seconds = time.Until(s.deadline).Seconds()
		message := s.host(ctx, encode(t))
		if s.ctx.Err() != nil {
			panic(fault.Aborted())
		}
		if message == nil {
			return result, false
		}
		switch r := decode[reply](message); {
		case r.TimeUp || (r.Error != nil && r.Error.Code == fault.CodeAborted):
			return result, false
		case r.Error != nil:
			panic(r.Error)
		case !r.Missing:
			return decode[Result](r.Value), true
		}
		t.Document = doc.bytes
	}
}

// need is ask for a task that has no partial result.
func (k kind[Args, Result]) need(s *session, doc document, args Args) Result {
	result, inTime := k.ask(s, doc, args)
	if !inTime {
		panic(s.outOfTime())
	}
	return result
}

func (s *session) outOfTime() *fault.Error {
	return fault.Limit("maxSeconds", "this did not finish within %g seconds. Allow more time.", s.options.maxSeconds)
}

func (s *session) expired() bool { return !time.Now().Before(s.deadline) }

// quiet is the same session without progress reports, for the runs inside an analysis.
func (s *session) quiet() *session {
	inner := *s
	inner.progress = nil
	return &inner
}

// each runs work(0) … work(n−1), a few at a time, and raises the fault of the first that failed.
func (s *session) each(n int, work func(i int)) {
	faults, slots := make([]*fault.Error, n), make(chan struct{}, s.options.workers+1)
	var group sync.WaitGroup
	for i := range n {
		slots <- struct{}{}
		group.Go(func() {
			defer func() { <-slots }()
			faults[i] = fault.Catch(func() { work(i) })
		})
	}
	group.Wait()
	for _, err := range faults {
		if err != nil {
			panic(err)
		}
	}
}

// Request is a call by name, on JSON.
type Request struct {
	Call           string
	Input, Options []byte
	// Cores is the default number of workers.
	Cores int
	// Host returns the Host for a number of workers.
	Host func(workers int) Host
	// Progress, if set, receives partial results.
	Progress func(any)
}

type operation struct {
	options []fields.Param
	run     func(s *session, input []byte, o fields.Object) any
}

var operations = map[string]operation{
	"run":       {nil, func(s *session, input []byte, _ fields.Object) any { return s.run(input) }},
	"asymptote": {formulaParams, (*session).formulas},
	"describe":  {nil, (*session).describe},
	"solve":     {targetParams, (*session).target},
	"retention": {nil, (*session).retention},
	"ruins":     {nil, (*session).ruins},
	"fit":       {fitParams, (*session).fit},
	"bootstrap": {bootstrapParams, (*session).bootstrap},
}

// Do carries out a request.
func Do(ctx context.Context, request Request) (result any, err *fault.Error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	err = fault.Catch(func() {
		op, known := operations[request.Call]
		if !known {
			panic(fault.Invalid("", "There is no call named %q.", request.Call))
		}
		if ctx.Err() != nil {
			panic(fault.Aborted())
		}
		o := fields.Decode(request.Options, "set of options").Declare(append(commonParams[:], op.options...)...)
		s := &session{ctx: ctx, options: readOptions(o, request.Cores), started: time.Now(), progress: request.Progress}
		s.host, s.deadline = request.Host(s.options.workers), s.started.Add(time.Duration(s.options.maxSeconds*float64(time.Second)))
		result = op.run(s, request.Input, o)
	})
	return result, err
}

// parse checks a scenario, and returns it decoded too, for analyses that vary it.
func parse(input []byte) (*scenario.Scenario, fields.JSON) {
	o := fields.Decode(input, "scenario")
	return scenario.Read(o), o.Values
}
