package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// runWasm rewrites a program in place as buildWasm does the engine, runs it, and returns its exit code.
func runWasm(programAndArgs []string) int {
	write(rewritten(read(programAndArgs[0])), programAndArgs[0])
	node := underNode(programAndArgs...)
	node.Stdout, node.Stderr = os.Stdout, os.Stderr
	err := node.Run()
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		return failed.ExitCode()
	}
	check(err)
	return 0
}

func underNode(programAndArgs ...string) *exec.Cmd {
	node := exec.Command("node", append([]string{"--stack-size=8192", filepath.Join(goroot(), "lib", "wasm", "wasm_exec_node.js")}, programAndArgs...)...)
	node.Env = []string{"PATH=" + os.Getenv("PATH")} // Go's runner has little room for the environment
	return node
}

func goroot() string { return strings.TrimSpace(string(output(exec.Command("go", "env", "GOROOT")))) }
