// Command build turns core, wasm and site into dist. Run it from the top of the project, as make does.
//
//	go run ./build           the single file, the scripts and the static site
//	go run ./build -package  those, and then the packages in dist/packages
//	go run ./build -run FILE  only runs a wasm program as the engine runs, for go test -exec
package main

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// release is the version that the page, the exports and the packages show.
const release = "1.1.0"

const out = "dist"

func main() {
	packaging := flag.Bool("package", false, "also write the packages")
	listing := flag.Bool("catalogue", false, "only print the engine's catalogue, as JSON")
	running := flag.Bool("run", false, "only run a wasm program, with its arguments, after the engine's rewrites")
	flag.Parse()
	if *running {
		os.Exit(runWasm(flag.Args()))
	}
	if *listing {
		must(os.Stdout.Write(catalogue()))
		return
	}
	installSitePackages()
	buildDist()
	if *packaging {
		buildPackages()
	}
}

// check ends the build: no step can go on after a failure.
func check(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "build:", err)
		os.Exit(1)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func read(path ...string) []byte { return must(os.ReadFile(filepath.Join(path...))) }

func write[T string | []byte](content T, path ...string) {
	name := filepath.Join(path...)
	check(os.MkdirAll(filepath.Dir(name), 0o755))
	check(os.WriteFile(name, []byte(content), 0o644))
}

func output(command *exec.Cmd) []byte {
	command.Stderr = os.Stderr
	printed, err := command.Output()
	if err != nil {
		check(fmt.Errorf("%s failed: %w. The build needs Go, Node and npm on the PATH", command, err))
	}
	return printed
}

func inSite(name string, args ...string) *exec.Cmd {
	command := exec.Command(name, args...)
	command.Dir = "site"
	return command
}

func goForWasm(args ...string) *exec.Cmd {
	command := exec.Command("go", args...)
	command.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	return command
}

func installSitePackages() {
	lock, stamp := read("site", "package-lock.json"), filepath.Join("site", "node_modules", ".installed")
	if installed, _ := os.ReadFile(stamp); !bytes.Equal(installed, lock) { // a missing stamp differs too
		// The one install script would compile a native xz, and the build uses the wasm one.
		output(inSite("npm", "ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"))
		write(lock, stamp)
	}
}
