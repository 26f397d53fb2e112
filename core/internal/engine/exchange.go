package engine

import (
	"context"
	"strings"
	"sync"
	"time"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
)

// Send passes a message to the page: a "task", whose reply it returns, or a "progress" report.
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
		return sharedWorkshop.Work(ctx, []byte(body))
	case "shared-task":
		return sharedWorkshop.Work(budget.WithPause(ctx, yieldToPage()), []byte(body))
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

var lastYield struct {
	sync.Mutex
	at time.Time
}

// yieldToPage sleeps after each slice of work. Under wasm a sleep returns to the browser's event loop.
func yieldToPage() func() {
	const slice = 25 * time.Millisecond
	return func() {
		lastYield.Lock()
		defer lastYield.Unlock()
		if time.Since(lastYield.at) > slice {
			time.Sleep(2 * time.Millisecond)
			lastYield.at = time.Now()
		}
	}
}
