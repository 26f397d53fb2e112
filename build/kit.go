package main

import (
	"bytes"
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// notesFolder holds what the tools for lecture notes need, where Quarto looks for an extension.
const notesFolder = "_extensions/ruin/"

// kit holds the files that embeds need, by name, with a mark in place of each piece of the single file. So the single
// file can carry them all, and site/src/embed/kit.ts fills them in as this file does.
type kit map[string]string

var kitMark = regexp.MustCompile(`__ruin_(text|code|file)_(\w+?)__`)

func (b *bundler) newKit() kit {
	whole := maps.Clone(b.modules)
	defer func() { b.modules = whole }()
	for _, name := range pieceOrder {
		b.modules["text/"+name] = "export default __ruin_text_" + name + "__"
		b.modules["code/"+name] = "export default __ruin_code_" + name + "__"
	}
	b.modules["catalogue"] = "export default " + plainJSON(withoutProse(whole["catalogue"]))
	const library = "__ruin_file_library__;\n"
	k := kit{
		"library":                           "(function(){" + b.bundle("entries/library", "bundled", api.FormatIIFE) + "return bundled.ruin})()",
		"ruin.js":                           library,
		"ruin-widget.mjs":                   library + b.bundle("entries/widget", "", api.FormatESModule),
		notesFolder + "ruin.js":             library,
		notesFolder + "ruin-calculator.mjs": "#!/usr/bin/env node\n" + b.bundle("entries/command", "", api.FormatESModule),
		notesFolder + "ruin-marp.mjs":       b.bundle("entries/marp", "", api.FormatESModule),
	}
	for _, file := range must(os.ReadDir(filepath.Join("site", "hosts"))) {
		if !file.IsDir() {
			k[notesFolder+file.Name()] = strings.ReplaceAll(string(read("site", "hosts", file.Name())), "__ruin_release__", release)
		}
	}
	return k
}

// withoutProse is the catalogue without what only the page shows.
func withoutProse(module string) (bare any) {
	check(json.Unmarshal([]byte(strings.TrimPrefix(module, "export default ")), &bare))
	var strip func(any)
	strip = func(value any) {
		switch value := value.(type) {
		case map[string]any:
			for _, key := range []string{"formulas", "mathml", "help"} {
				delete(value, key)
			}
			strip(slices.Collect(maps.Values(value)))
		case []any:
			for _, item := range value {
				strip(item)
			}
		}
	}
	strip(bare)
	return bare
}

// plainJSON writes what JSON.stringify would.
func plainJSON(value any) string {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	check(encoder.Encode(value))
	return strings.TrimSpace(text.String())
}

func (b *bundler) filled(k kit, name string) string {
	return kitMark.ReplaceAllStringFunc(k[name], func(mark string) string {
		switch found := kitMark.FindStringSubmatch(mark); found[1] {
		case "file":
			return b.filled(k, found[2])
		case "code":
			return b.codes[found[2]]
		default:
			return plainJSON(b.texts[found[2]])
		}
	})
}
