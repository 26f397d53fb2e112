package main

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// licenceNotices gathers the licence of everything that is compiled or bundled into the product.
func licenceNotices(goroot string, npmPackages map[string]bool) string {
	folders := map[string]string{"Go": goroot}
	listing := output(goForWasm("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}{{end}}{{end}}", "./wasm"))
	for line := range strings.Lines(string(listing)) {
		if name, folder, found := strings.Cut(strings.TrimSpace(line), "\t"); found {
			folders[name] = folder
		}
	}
	for name := range npmPackages {
		folders[name] = filepath.Join("site", "node_modules", name)
	}
	var texts []string
	users := map[string][]string{}
	for _, name := range slices.Sorted(maps.Keys(folders)) {
		text := licenceIn(folders[name])
		if users[text] == nil {
			texts = append(texts, text)
		}
		users[text] = append(users[text], name)
	}
	notices := "Ruin\n\n" + string(read("LICENSE"))
	for _, text := range texts {
		notices += fmt.Sprintf("\n----\n\n%s\n\n%s\n", strings.Join(users[text], ", "), text)
	}
	return notices
}

func licenceIn(folder string) string {
	files := must(filepath.Glob(filepath.Join(folder, "[Ll][Ii][Cc][Ee][Nn]*")))
	if len(files) == 0 { // some distributions move Go's own licence out of its root
		return "See the licence that comes with this software."
	}
	return strings.TrimSpace(strings.ReplaceAll(string(read(files[0])), "\r", ""))
}
