package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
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
	if len(files) > 0 {
		return strings.TrimSpace(strings.ReplaceAll(string(read(files[0])), "\r", ""))
	}
	if _, err := os.Stat(filepath.Join(folder, "package.json")); err == nil {
		return declaredLicence(folder)
	}
	return "See the licence that comes with this software." // some distributions move Go's own licence out of its root
}

var legalComment = regexp.MustCompile(`(?s)/\*!.*?\*/`)

// declaredLicence is the notice of an npm package that ships no licence file: its author, and its script's credits.
func declaredLicence(folder string) string {
	var manifest struct{ Author, License, Main string }
	check(json.Unmarshal(read(folder, "package.json"), &manifest))
	if manifest.License != "MIT" {
		check(fmt.Errorf("%s has no licence file, and the notices lack the terms of %q", folder, manifest.License))
	}
	author, _, _ := strings.Cut(manifest.Author, " <")
	return fmt.Sprintf("Copyright (c) %s. Under the MIT License, whose terms are at the top of these notices.\n\n%s",
		author, legalComment.Find(read(folder, manifest.Main)))
}
