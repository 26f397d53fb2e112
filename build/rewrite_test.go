package main

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

func TestRewrittenProgramPrintsWhatTheNativeOneDoes(t *testing.T) {
	file := filepath.Join(t.TempDir(), "control.wasm")
	output(goForWasm("build", "-o", file, "./testdata/control"))
	linked := read(file)
	shortened := shortenJumps(linked)
	if len(shortened) >= len(linked) {
		t.Error("no jump was shortened: has Go's code changed its shape?")
	}
	joined := joinDataSegments(shortened)
	rewriteSections(joined, func(id byte, content []byte) []byte {
		if segments := (wasmReader{rest: content}); id == dataSection && segments.number() != 1 {
			t.Error("the data segments were not joined")
		}
		return content
	})
	write(joined, file)
	if got, want := output(underNode(file)), output(exec.Command("go", "run", "./testdata/control")); !bytes.Equal(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
}

// resumable is a function whose jump table has two entries, the first of which leads to the given code.
func resumable(code ...byte) []byte {
	start := []byte{0, opLoop, noResult, opBlock, noResult, opBlock, noResult, opLocalGet, 0, opBrTable, 1, 0, 1, opEnd}
	return slices.Concat(start, code, []byte{opEnd, opEnd, opEnd})
}

func TestOnlyProvableJumpsAreShortened(t *testing.T) {
	const opDrop, opUnknown = 0x1a, 0xfd
	forward := []byte{opI32Const, 1, opLocalSet, 0, opBr, 1}
	borrowing := []byte{opI32Const, 7, opLocalSet, 0, opLocalGet, 0, opDrop}
	for name, c := range map[string]struct{ code, want []byte }{
		"forward": {forward, []byte{opBr, 0}},
		"out of an if": {
			[]byte{opI32Const, 1, opIf, noResult, opI32Const, 1, opLocalSet, 0, opBr, 2, opEnd},
			[]byte{opI32Const, 1, opIf, noResult, opBr, 1, opEnd},
		},
		"after the local was borrowed":  {slices.Concat(borrowing, forward), slices.Concat(borrowing, []byte{opBr, 0})},
		"backward":                      {code: []byte{opI32Const, 0, opLocalSet, 0, opBr, 1}},
		"another reader of the target":  {code: slices.Concat([]byte{opLocalGet, 0, opDrop}, forward)},
		"a branch that sets no target":  {code: slices.Concat([]byte{opI32Const, 0, opBrIf, 1}, forward)},
		"an instruction of a later Go":  {code: slices.Concat(forward, []byte{opUnknown})},
		"a target beyond the last case": {code: []byte{opI32Const, 2, opLocalSet, 0, opBr, 1}},
	} {
		want := c.want
		if want == nil {
			want = c.code
		}
		if got := withShortJumps(resumable(c.code...)); !bytes.Equal(got, resumable(want...)) {
			t.Errorf("%s: got % x, want % x", name, got, resumable(want...))
		}
	}
}
