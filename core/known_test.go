package core_test

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/ruin-calculator/ruin/core"
)

//go:embed testdata/calls.json
var callsJSON []byte

// knownCall is a call whose results are known from elsewhere. Expect maps a path in the result to false, to null, or to a
// value with its relative tolerance. A third entry is the path of a stated error, which may cover the miss instead.
type knownCall struct {
	ID, Call string
	Scenario any
	Options  object
	Expect   object
}

// asThePage makes a call through the page's own entrance.
func asThePage(t *testing.T, call string, input any, options object) any {
	t.Helper()
	var send func(context.Context, string, int, []byte) []byte
	send = func(ctx context.Context, kind string, _ int, message []byte) []byte {
		if kind != "task" {
			return nil
		}
		return core.Exchange(ctx, "task\n"+string(message), send)
	}
	var answer struct{ Value, Error any }
	must(json.Unmarshal(core.Exchange(t.Context(), fmt.Sprintf("%s\n1\n%s\n%s", call, marshal(options), marshal(input)), send), &answer))
	if answer.Error != nil {
		t.Fatal(answer.Error)
	}
	return answer.Value
}

// at follows a path, in which an item of a list is named by its place or its id.
func at(value any, path string) any {
	for key := range strings.SplitSeq(path, ".") {
		members, _ := value.(object)
		items, _ := value.([]any)
		value = members[key]
		for i, item := range items {
			if named, _ := item.(object); strconv.Itoa(i) == key || named["id"] == key {
				value = item
			}
		}
	}
	return value
}

func TestCallsWithKnownResults(t *testing.T) {
	var cases []knownCall
	must(json.Unmarshal(callsJSON, &cases))
	for _, c := range cases {
		t.Run(c.ID, func(t *testing.T) {
			if c.Options["maxSeconds"] = patient; c.Call == "fit" {
				c.Scenario = object{"claims": c.Scenario}
			}
			result := asThePage(t, c.Call, c.Scenario, c.Options)
			for path, expected := range c.Expect {
				if got := at(result, path); !holds(result, got, expected) {
					t.Errorf("%s is %v, want %v", path, got, expected)
				}
			}
		})
	}
}

func holds(result, got, expected any) bool {
	const standardErrors = 4
	entries, isNumber := expected.([]any)
	if !isNumber {
		return got == expected
	}
	want := entries[0].(float64)
	allowed := entries[1].(float64) * math.Abs(want)
	if len(entries) > 2 {
		path := entries[2].(string)
		stated := at(result, path).(float64)
		if method := at(result, strings.TrimSuffix(path, "error")+"method"); method != "exact" && at(result, "method") != "exact" {
			stated *= standardErrors
		}
		allowed = max(allowed, stated)
	}
	value, isNumber := got.(float64)
	return isNumber && math.Abs(value-want) <= allowed
}
