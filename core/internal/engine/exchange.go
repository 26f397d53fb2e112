package engine

import (
	"context"
	"strings"

	"time"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
)

// Send passes a message to the page: a "task", whose reply it returns, a "progress" report, or "alive".
type Send func(ctx context.Context, kind string, workers int, message []byte) []byte

var sharedWorkshop = &Workshop{Kept: 6}

// Exchange answers one message from the page. A message is a line with its kind, and then its JSON:
//
//	task, or shared-task where the page's own thread has to do the work
//	catalogue
//	a call's name, then a line with the number of cores, a line with the options, and the input
func Exchange(ctx context.Context, message string, send Send) []byte {
	kind, body, _ := strings.Cut(message, "\n")
	switch kind {
	case "task":
		return sharedWorkshop.Work(budget.WithPause(ctx, every(signOfLife, func() { send(ctx, "alive", 0, nil) })), []byte(body))
	case "shared-task":
		return sharedWorkshop.Work(budget.WithPause(ctx, yieldToPage), []byte(body))
	case "catalogue":
		return Catalogue()
	}
	var answer []byte
	err := fault.Catch(func() {
		lines := strings.SplitN(body, "\n", 3)
		result, err := Do(ctx, Request{
			Call: kind, Cores: decode[int]([]byte(lines[0])), Options: []byte(lines[1]), Input: []byte(lines[2]),
			Host: func(workers int) Host {
				return func(ctx context.Context, task []byte) []byte { return send(ctx, "task", workers, task) }
			},
			Progress: func(partial any) { send(ctx, "progress", 0, encode(partial)) },
		})
		if err != nil {
			panic(err)
		}
		answer = encode(fields.JSON{"value": result})
	})
	if err != nil {
		return encode(fields.JSON{"error": err})
	}
	return answer
}

const (
	signOfLife = 400 * time.Millisecond
	workSlice  = 25 * time.Millisecond
)

// Under wasm a sleep returns to the browser's event loop. The slice runs on from one task into the next.
var yieldToPage = every(workSlice, func() { time.Sleep(2 * time.Millisecond) })

func every(interval time.Duration, act func()) func() {
	last := time.Now()
	return func() {
		if time.Since(last) > interval {
			act()
			last = time.Now()
		}
	}
}
