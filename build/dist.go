package main

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// Neither policy lets the page reach another host. The single file has to allow its own inline script.
const (
	sitePolicy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:; connect-src 'self'; " +
		"style-src 'self'; img-src 'self' data:; manifest-src 'self'; base-uri 'none'; form-action 'none'"
	filePolicy = "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; worker-src blob:; " +
		"style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'"
)

var calls = "run, asymptote, solve, retention, ruins, fit, bootstrap"

func page(policy, head string) string {
	return strings.NewReplacer("{{policy}}", policy, "<!--head-->", head).Replace(string(read("site", "static", "page.html")))
}

func withScript(page, script string) string {
	return strings.NewReplacer("<!--start-->", "", "<!--script-->", script).Replace(page)
}

func hashed[T string | []byte](name string, content T) string {
	sum := sha256.Sum256([]byte(content))
	return strings.Replace(name, ".", fmt.Sprintf(".%x.", sum[:6]), 1)
}

func buildWasm() []byte {
	folder := must(os.MkdirTemp("", "ruin-wasm"))
	defer func() { check(os.RemoveAll(folder)) }()
	output(goForWasm("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", filepath.Join(folder, "ruin.wasm"), "./wasm"))
	return read(folder, "ruin.wasm")
}

func buildDist() {
	wasm, style, icon := buildWasm(), read("site", "static", "page.css"), read("site", "static", "icon.svg")
	filePage := page(filePolicy, fmt.Sprintf(`<link rel="icon" href="data:image/svg+xml;base64,%s"><style>%s</style>`,
		base64.StdEncoding.EncodeToString(icon), style))
	goroot := strings.TrimSpace(string(output(exec.Command("go", "env", "GOROOT"))))
	b := newBundler(goroot, filePage)
	b.function("index", "") // a first pass finds the packages whose licences the second one carries
	notices := licenceNotices(goroot, b.packages)
	b.modules["notices"] = exportJSON(notices)
	bundle := "function ruinBundle(engine){" + b.function("index", "start(engine,ruinBundle)") + "}"

	started := fmt.Sprintf(`(%s)({packed:"%s"})`, bundle, pack(wasm))
	script, single := started+";\n", withScript(filePage, "<script>"+started+";</script>")
	check(os.RemoveAll(filepath.Join(out, "site")))
	write(single, out, "ruin.html")
	write(script, out, "ruin.js")
	write(fmt.Sprintf("const ruin=%s;\nexport const {%s}=ruin;\nexport default ruin;\n", started, calls), out, "ruin.mjs")
	write(read("site", "src", "ruin.ts"), out, "ruin.d.ts")
	write(notices, out, "LICENSES.txt")

	wasmName, styleName := hashed("ruin.wasm", wasm), hashed("page.css", style)
	app := fmt.Sprintf("(function(){%s})()(%s,%q);\n", b.function("hosted/boot", "boot"), bundle, wasmName)
	appName := hashed("app.js", app)
	index := withScript(page(sitePolicy, fmt.Sprintf(
		`<link rel="icon" href="icon.svg"><link rel="manifest" href="manifest.webmanifest"><link rel="stylesheet" href="%s">`, styleName)),
		fmt.Sprintf(`<script src="%s"></script>`, appName))
	kept := must(json.Marshal([]string{appName, wasmName, styleName, "icon.svg", "manifest.webmanifest"}))
	for name, content := range map[string]string{
		"index.html": index, appName: app, wasmName: string(wasm), styleName: string(style), "icon.svg": string(icon),
		"manifest.webmanifest": string(read("site", "static", "manifest.webmanifest")),
		"service-worker.js":    fmt.Sprintf("const RELEASE=%q,FILES=%s;\n%s", hashed("site.", index), kept, b.bundle("hosted/service-worker", "")),
		"ruin.html":            single, "ruin.js": script, "LICENSES.txt": notices,
	} {
		write(content, out, "site", name)
	}
	fmt.Printf("Built %s: ruin.html is %.2f MB.\n", out, float64(len(single))/1e6)
}
