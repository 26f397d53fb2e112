package core

import (
	"context"
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ruin-calculator/ruin/core/internal/asymptote"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
)

// sender passes a message to the page: a "task", whose reply it returns, a "progress" report, or "alive".
type sender = func(ctx context.Context, kind string, workers int, message []byte) []byte

// Exchange is the line between the WebAssembly bridge and its page, and of no use to other programs.
// The messages are private to one release.
func Exchange(ctx context.Context, message string, send func(ctx context.Context, kind string, workers int, message []byte) []byte) []byte {
	// A message is a line with its kind, and then its JSON. A shared task is one that the page's own thread has to do.
	kind, body, _ := strings.Cut(message, "\n")
	reportingIn := budget.WithPause(ctx, every(signOfLife, func() { send(ctx, "alive", 0, nil) }))
	host := func(workers int) schedule.Host {
		return schedule.Remote(func(ctx context.Context, task []byte) []byte { return send(ctx, "task", workers, task) })
	}
	switch kind {
	case "task":
		return pageWorker.Answer(reportingIn, []byte(body))
	case "alone": // a whole call, whose tasks this worker does itself
		kind, body, _ = strings.Cut(body, "\n")
		ctx, host = reportingIn, schedule.Local
	case "shared-task":
		return pageWorker.Answer(budget.WithPause(ctx, yieldToPage), []byte(body))
	}
	answer, err := atTheDoor(func() (*[]byte, error) {
		value, err := answerPage(ctx, kind, body, host, send)
		if err != nil {
			return nil, err
		}
		text, err := json.Marshal(value)
		return &text, err
	})
	if err != nil {
		text, _ := json.Marshal(fields.JSON{"error": err}) // it holds only text
		return text
	}
	return *answer
}

// The page's views keep about this many scenarios in use at once.
const documentsPerWorker = 6

var pageWorker = schedule.NewWorker(documentsPerWorker)

// pageCall makes a call on JSON.
type pageCall struct {
	params []fields.Param
	do     func(ctx context.Context, at venue, input []byte, options fields.JSON, report func(any)) (any, error)
}

var pageCalls = map[string]pageCall{
	"run":        forPage(runCall, parseForCall),
	"asymptote":  forPage(asymptoteCall, parseForCall),
	"chart":      forPage(chartCall, parseForCall),
	"formulas":   forPage(chartFormulasCall, parseForCall),
	"preview":    forPage(previewCall, parseForCall),
	"alike":      forPage(alikeCall, parseForCall),
	"describe":   forPage(describeCall, parseForCall),
	"solve":      forPage(solveCall, parseForCall),
	"retention":  forPage(retentionCall, parseForCall),
	"ruins":      forPage(ruinsCall, parseForCall),
	"paths":      forPage(pathsCall, parseForCall),
	"adjustment": forPage(adjustmentCall, parseForCall),
	"sides":      forPage(sidesCall, parseForCall),
	"totals":     forPage(totalsCall, parseForCall),
	"causes":     forPage(causesCall, parseForCall),
	"bootstrap":  forPage(bootstrapCall, parseForCall),
	"fit":        forPage(fitCall, func(text []byte) (fields.JSON, error) { return fields.Decode(text, "list of claims") }),
}

func forPage[Input, Output any](c call[Input, Output], read func([]byte) (Input, error)) pageCall {
	return pageCall{c.params, func(ctx context.Context, at venue, text []byte, options fields.JSON, report func(any)) (any, error) {
		input, err := read(text)
		if err != nil {
			return nil, err
		}
		return c.make(ctx, at, input, options, func(partial *Output) { report(partial) })
	}}
}

// optionLabels lets the page name any call's option in a message.
func optionLabels() map[string]string {
	labels := map[string]string{}
	for _, call := range pageCalls {
		for _, param := range slices.Concat(commonParams, call.params) {
			labels[param.Key] = param.Label
		}
	}
	return labels
}

// answerPage gives the catalogue, or makes a call. Its body is a line with the number of cores, a line with the options, and the input.
func answerPage(ctx context.Context, kind, body string, host func(workers int) schedule.Host, send sender) (any, error) {
	if kind == "catalogue" {
		return fields.JSON{"tables": scenario.Tables, "options": commonParams, "optionLabels": optionLabels(), "formulas": asymptote.Statements()}, nil
	}
	call, known := pageCalls[kind]
	if !known {
		return nil, fault.Invalid("", "There is no call named %q.", kind)
	}
	lines := strings.SplitN(body, "\n", 3)
	cores, err := strconv.Atoi(lines[0])
	if err != nil {
		return nil, err
	}
	options, err := fields.Decode([]byte(lines[1]), "set of options")
	if err != nil {
		return nil, err
	}
	value, err := call.do(ctx, venue{cores, host}, []byte(lines[2]), options, func(partial any) {
		if text, err := json.Marshal(partial); err == nil { // the final result reports what cannot be written
			send(ctx, "progress", 0, text)
		}
	})
	return fields.JSON{"value": value}, err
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
