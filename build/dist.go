package main

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// Neither policy lets the page reach another host. The single file has to allow its own inline script.
const (
	sitePolicy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:; connect-src 'self'; " +
		"style-src 'self'; img-src 'self' data:; manifest-src 'self'; base-uri 'none'; form-action 'none'"
	filePolicy = "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; worker-src blob:; " +
		"style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'"
)

var calls = "run, asymptote, solve, retention, ruins, adjustment, totals, causes, fit, bootstrap, readClaims"

func page(policy, head, scripts string) string {
	return strings.NewReplacer("{{policy}}", policy, "<!--head-->", head, "<!--scripts-->", scripts).
		Replace(string(read("site", "static", "page.html")))
}

func hashed[T string | []byte](name string, content T) string {
	sum := sha256.Sum256([]byte(content))
	return strings.Replace(name, ".", fmt.Sprintf(".%x.", sum[:6]), 1)
}

func buildWasm() []byte {
	folder := must(os.MkdirTemp("", "ruin-wasm"))
	defer func() { check(os.RemoveAll(folder)) }()
	output(goForWasm("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", filepath.Join(folder, "ruin.wasm"), "./wasm"))
	return rewritten(read(folder, "ruin.wasm"))
}

func rewritten(linked []byte) []byte { return joinDataSegments(shortenJumps(linked)) }

func buildDist() {
	wasm := buildWasm()
	packedEngine := make(chan string)
	go func() { packedEngine <- packEngine(wasm) }() // this takes longer than all the bundling

	filePage := page(filePolicy, fmt.Sprintf(`<link rel="icon" href="data:image/svg+xml;base64,%s"><style>%s</style>`,
		base64.StdEncoding.EncodeToString(read("site", "static", "icon.svg")), read("site", "static", "page.css")), pieceMarks())
	b := newBundler(goroot(), filePage)
	b.addText("starter", b.bundle("entries/starter", "", api.FormatIIFE))
	for name := range partEntries {
		b.addPart(name)
	}
	files := b.newKit()
	b.addText("kit", packScript(plainJSON(files)))
	// The element shows the licences, which are known only now that everything has been bundled once.
	notices := licenceNotices(goroot(), b.packages)
	b.modules["notices"] = exportJSON(notices)
	b.addPart("element")
	b.addText("engine", <-packedEngine)

	library := b.filled(files, "library")
	shared := map[string]string{"ruin.html": b.withPieces(filePage), "ruin.js": b.filled(files, "ruin.js"), "LICENSES.txt": notices}
	check(os.RemoveAll(filepath.Join(out, "site")))
	for name, content := range shared {
		write(content, out, name)
		write(content, out, "site", name)
	}
	write(fmt.Sprintf("const ruin=%s;\nexport const {%s}=ruin;\nexport default ruin;\n", library, calls), out, "ruin.mjs")
	write(b.filled(files, "ruin-widget.mjs"), out, "ruin-widget.mjs")
	for name := range files {
		if strings.HasPrefix(name, notesFolder) {
			write(b.filled(files, name), out, name)
		}
	}
	write(declarations(), out, "ruin.d.ts")
	buildHostedSite(b, wasm, shared["ruin.html"])
	fmt.Printf("Built %s: ruin.html is %.2f MB.\n", out, float64(len(shared["ruin.html"]))/1e6)
}

func buildHostedSite(b *bundler, wasm []byte, singleFile string) {
	style := read("site", "static", "page.css")
	wasmName, styleName := hashed("ruin.wasm", wasm), hashed("page.css", style)
	b.addText("wasm-name", wasmName)
	app := b.bundle("entries/hosted", "", api.FormatIIFE)
	appName := hashed("app.js", app)
	index := page(sitePolicy,
		fmt.Sprintf(`<link rel="icon" href="icon.svg"><link rel="manifest" href="manifest.webmanifest"><link rel="stylesheet" href="%s">`, styleName),
		fmt.Sprintf(`<script src="%s"></script>`, appName))
	kept := must(json.Marshal([]string{appName, wasmName, styleName, "icon.svg", "manifest.webmanifest", "ruin.html"}))
	for name, content := range map[string]string{
		"index.html": index, appName: app, wasmName: string(wasm), styleName: string(style),
		"icon.svg":             string(read("site", "static", "icon.svg")),
		"manifest.webmanifest": string(read("site", "static", "manifest.webmanifest")),
		"service-worker.js": fmt.Sprintf("const RELEASE=%q,FILES=%s;\n%s",
			hashed("site.", index+singleFile), kept, b.bundle("hosted/service-worker", "", api.FormatIIFE)),
	} {
		write(content, out, "site", name)
	}
}
