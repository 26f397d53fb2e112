//go:build js && wasm

// Command wasm is the bridge between JavaScript and core: text in, text out.
//
// It calls globalThis.ruinEngineReady(exchange, reply, cancel) once. exchange(id, message, send, answer) works on a
// message and calls answer(text). Meanwhile it may call send(kind, workers, text, ticket), and wait for reply(ticket, text).
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"runtime/debug"

	"github.com/hack-pad/safejs"

	"github.com/ruin-calculator/ruin/core"
)

var (
	cancels = map[int]context.CancelFunc{}
	// One callback takes every reply, so that no function is made, or left unreleased, per task.
	awaited   = map[int]chan []byte{}
	lastAwait int
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func exchange(_ safejs.Value, args []safejs.Value) any {
	// A callback must not block, and a panic outside this goroutine's recover would end the instance.
	go func() {
		answer := args[len(args)-1]
		defer func() {
			if raised := recover(); raised != nil {
				failure := core.Error{Code: "internal", Message: fmt.Sprint("The engine failed: ", raised)}
				_, _ = answer.Invoke(string(must(json.Marshal(map[string]any{"error": failure})))) // nobody else is left to tell
			}
		}()
		id := must(args[0].Int())
		ctx, cancel := context.WithCancel(context.Background())
		cancels[id] = cancel
		defer delete(cancels, id)
		defer cancel()
		must(answer.Invoke(string(core.Exchange(ctx, must(args[1].String()), sendThrough(args[2])))))
	}()
	return nil
}

func sendThrough(send safejs.Value) func(context.Context, string, int, []byte) []byte {
	return func(ctx context.Context, kind string, workers int, message []byte) []byte {
		lastAwait++
		ticket, replied := lastAwait, make(chan []byte, 1)
		awaited[ticket] = replied
		defer delete(awaited, ticket)
		if must(send.Invoke(kind, workers, string(message), ticket)); kind != "task" {
			return nil
		}
		select {
		case reply := <-replied:
			return reply
		case <-ctx.Done():
			return nil
		}
	}
}

func reply(_ safejs.Value, args []safejs.Value) any {
	ticket, _ := args[0].Int() // a wrong ticket finds no channel
	if text, err := args[1].String(); err == nil && awaited[ticket] != nil {
		awaited[ticket] <- []byte(text)
		delete(awaited, ticket)
	}
	return nil
}

func cancel(_ safejs.Value, args []safejs.Value) any {
	if id, err := args[0].Int(); err == nil && cancels[id] != nil {
		cancels[id]()
	}
	return nil
}

// softMemoryLimit makes the collector run early beside a solver's large tables, since wasm never returns memory.
const softMemoryLimit = 140 << 20

func main() {
	debug.SetMemoryLimit(softMemoryLimit)
	must(safejs.Global().Call("ruinEngineReady", must(safejs.FuncOf(exchange)), must(safejs.FuncOf(reply)), must(safejs.FuncOf(cancel))))
	select {}
}
