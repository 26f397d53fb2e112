package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/ruin-calculator/ruin/core"
)

// bundler bundles the site's sources, and supplies the "built:" modules that site/src/built.d.ts declares.
type bundler struct {
	modules map[string]string
	// packages holds the npm packages that went into any bundle.
	packages map[string]bool
}

func newBundler(goroot, filePage string) *bundler {
	b := &bundler{packages: map[string]bool{}, modules: map[string]string{
		"catalogue": "export default " + typesetCatalogue(),
		"page":      exportJSON(filePage),
		"notices":   exportJSON(""),
		"go": "export default function (globalThis, setTimeout) { const fs = { writeSync: (fd, bytes) => globalThis.fs.writeSync(fd, bytes) };\n" +
			string(read(goroot, "lib", "wasm", "wasm_exec.js")) + "}",
	}}
	for _, entry := range []string{"engine/instance", "claims/reader"} {
		b.modules[entry] = "export default function () {" + b.function(entry, "") + "}"
	}
	return b
}

func exportJSON(value any) string { return "export default " + string(must(json.Marshal(value))) }

func typesetCatalogue() string {
	typeset := inSite("node", "typeset.mjs", release)
	typeset.Stdin = strings.NewReader(string(core.Exchange(context.Background(), "catalogue", nil)))
	return string(output(typeset))
}

// function returns the body of a function that returns the entry's exports, or the given member of them.
func (b *bundler) function(entry, member string) string {
	return b.bundle(entry, "bundled") + "return " + strings.TrimSuffix("bundled."+member, ".")
}

var npmPackage = regexp.MustCompile(`node_modules/((?:@[^/]+/)?[^/]+)/`)

func (b *bundler) bundle(entry, name string) string {
	result := build(api.BuildOptions{
		EntryPoints: []string{"src/" + entry + ".ts"}, GlobalName: name, Format: api.FormatIIFE, Target: api.ES2022,
		Metafile: true, Plugins: []api.Plugin{{Name: "built", Setup: b.supply}},
	})
	var meta struct {
		Outputs map[string]struct {
			Inputs map[string]struct{ BytesInOutput int }
		}
	}
	check(json.Unmarshal([]byte(result.Metafile), &meta))
	for _, file := range meta.Outputs {
		for path, input := range file.Inputs {
			if match := npmPackage.FindStringSubmatch(path); match != nil && input.BytesInOutput > 0 {
				b.packages[match[1]] = true
			}
		}
	}
	// Inside an inline script, "<!--" changes how the HTML parser looks for the end.
	return strings.ReplaceAll(string(result.OutputFiles[0].Contents), "<!--", `<\x21--`)
}

func (b *bundler) supply(plugin api.PluginBuild) {
	plugin.OnResolve(api.OnResolveOptions{Filter: "^built:"}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
		return api.OnResolveResult{Path: strings.TrimPrefix(args.Path, "built:"), Namespace: "built"}, nil
	})
	plugin.OnLoad(api.OnLoadOptions{Filter: ".", Namespace: "built"}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		source := b.modules[args.Path]
		return api.OnLoadResult{Contents: &source}, nil
	})
	plugin.OnLoad(api.OnLoadOptions{Filter: `\.css$`}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		sheet := string(build(api.BuildOptions{EntryPoints: []string{args.Path}}).OutputFiles[0].Contents)
		return api.OnLoadResult{Contents: &sheet, Loader: api.LoaderText}, nil
	})
}

func build(options api.BuildOptions) api.BuildResult {
	options.AbsWorkingDir, options.Bundle, options.LegalComments = must(filepath.Abs("site")), true, api.LegalCommentsNone
	options.MinifyWhitespace, options.MinifyIdentifiers, options.MinifySyntax = true, true, true
	result := api.Build(options)
	if len(result.Errors) > 0 {
		check(errors.New(fmt.Sprint(api.FormatMessages(result.Errors, api.FormatMessagesOptions{}))))
	}
	return result
}
