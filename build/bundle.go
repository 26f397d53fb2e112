package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// oldestBrowsers are those that docs/architecture.md promises. Newer syntax is rewritten for them.
var oldestBrowsers = []api.Engine{
	{Name: api.EngineChrome, Version: "111"}, {Name: api.EngineFirefox, Version: "115"}, {Name: api.EngineSafari, Version: "16.4"},
}

// bundler bundles the site's sources, and supplies the "built:" modules that site/src/built.d.ts declares.
type bundler struct {
	modules map[string]string
	// texts and codes hold the content of the "built:text/" and "built:code/" modules.
	texts, codes map[string]string
	// packages holds the npm packages that went into any bundle.
	packages map[string]bool
}

func newBundler(goroot, filePage string) *bundler {
	return &bundler{packages: map[string]bool{}, texts: map[string]string{}, codes: map[string]string{}, modules: map[string]string{
		"catalogue": "export default " + typesetCatalogue(),
		"page":      exportJSON(filePage),
		"notices":   exportJSON(""),
		"runtime":   "export const { loader, pool } = sharedRuntime",
		"go": "export default function (globalThis, setTimeout) { const fs = { writeSync: (fd, bytes) => globalThis.fs.writeSync(fd, bytes) };\n" +
			string(read(goroot, "lib", "wasm", "wasm_exec.js")) + "}",
	}}
}

func (b *bundler) addText(name, text string) {
	b.texts[name] = text
	b.modules["text/"+name] = exportJSON(text)
}

func exportJSON(value any) string { return "export default " + string(must(json.Marshal(value))) }

func typesetCatalogue() string {
	typeset := inSite("node", "typeset.mjs", release)
	typeset.Stdin = bytes.NewReader(catalogue())
	return string(output(typeset))
}

// part returns a function, in parentheses, that takes the exports of site/src/runtime.ts and returns the entry's.
func (b *bundler) part(entry string) string {
	shareRuntime := api.Plugin{Name: "runtime", Setup: func(plugin api.PluginBuild) {
		plugin.OnResolve(api.OnResolveOptions{Filter: `^\.[./]*/runtime\.ts$`}, func(api.OnResolveArgs) (api.OnResolveResult, error) {
			return api.OnResolveResult{Path: "runtime", Namespace: "built"}, nil
		})
	}}
	return "(function(sharedRuntime){" + b.bundle(entry, "bundled", api.FormatIIFE, shareRuntime) + "return bundled})"
}

var npmPackage = regexp.MustCompile(`node_modules/((?:@[^/]+/)?[^/]+)/`)

func (b *bundler) bundle(entry, name string, format api.Format, plugins ...api.Plugin) string {
	result := build(api.BuildOptions{
		EntryPoints: []string{"src/" + entry + ".ts"}, GlobalName: name, Format: format, External: []string{"node:*"},
		Metafile: true, Plugins: append(plugins, api.Plugin{Name: "built", Setup: b.supply}),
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
		source, known := b.modules[args.Path]
		if !known {
			return api.OnLoadResult{}, fmt.Errorf("built:%s is not built yet", args.Path)
		}
		return api.OnLoadResult{Contents: &source}, nil
	})
	plugin.OnLoad(api.OnLoadOptions{Filter: `\.css$`}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		sheet := string(build(api.BuildOptions{EntryPoints: []string{args.Path}}).OutputFiles[0].Contents)
		return api.OnLoadResult{Contents: &sheet, Loader: api.LoaderText}, nil
	})
}

func build(options api.BuildOptions) api.BuildResult {
	options.AbsWorkingDir = must(filepath.Abs("site"))
	options.Bundle = true
	options.Engines = oldestBrowsers
	options.LegalComments = api.LegalCommentsNone
	options.MinifyWhitespace = true
	options.MinifyIdentifiers = true
	options.MinifySyntax = true
	result := api.Build(options)
	if len(result.Errors) > 0 {
		check(errors.New(fmt.Sprint(api.FormatMessages(result.Errors, api.FormatMessagesOptions{}))))
	}
	return result
}
