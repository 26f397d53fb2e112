package main

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestRewrittenProgramPrintsWhatTheNativeOneDoes(t *testing.T) {
	file := filepath.Join(t.TempDir(), "control.wasm")
	output(goForWasm("build", "-o", file, "./testdata/control"))
	joined := joinDataSegments(read(file))
	rewriteSections(joined, func(id byte, content []byte) []byte {
		if segments := (wasmReader{rest: content}); id == dataSection && segments.number() != 1 {
			t.Error("the data segments were not joined")
		}
		return content
	})
	write(joined, file)
	goroot := strings.TrimSpace(string(output(exec.Command("go", "env", "GOROOT"))))
	node := exec.Command("node", "--stack-size=8192", filepath.Join(goroot, "lib", "wasm", "wasm_exec_node.js"), file)
	node.Env = []string{}
	if got, want := output(node), output(exec.Command("go", "run", "./testdata/control")); !bytes.Equal(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
}
