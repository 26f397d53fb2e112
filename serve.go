// Command ruin serves the calculator on this machine.
//
// It serves the folder that -dir names, or else the site that a packaged binary holds. Failing both, as after
// go install, it builds the site once into the user's cache, which needs Go, Node and npm.
package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"embed"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// The file is empty in the source, since go:embed needs one. For ruin-server, make package overlays it with the built site.
//
//go:embed build/held-site.zip
var heldSite []byte

//go:embed LICENSE go.mod go.sum build/*.go wasm core/*.go core/internal core/model
//go:embed site/package.json site/package-lock.json site/tsconfig.json site/*.mjs site/src site/static site/hosts/*
var sources embed.FS

// The system's own table may lack these, or have them wrong.
var mimeTypes = map[string]string{
	".html": "text/html; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8",
	".wasm": "application/wasm", ".svg": "image/svg+xml", ".webmanifest": "application/manifest+json", ".txt": "text/plain; charset=utf-8",
}

// windowsAddressInUse is WSAEADDRINUSE. On Windows, syscall.EADDRINUSE is a made-up number that no call returns.
const windowsAddressInUse = syscall.Errno(10048)

func main() {
	address := flag.String("addr", "127.0.0.1:8080", "where to listen; port 0 takes any free one")
	folder := flag.String("dir", "", "a built site to serve, such as dist/site")
	flag.Parse()
	if err := serve(*address, *folder); err != nil {
		fmt.Fprintln(os.Stderr, "ruin:", err)
		os.Exit(1)
	}
}

func serve(address, folder string) error {
	if strings.HasPrefix(address, ":") { // other machines get in only if an address asks for that by name
		address = "127.0.0.1" + address
	}
	listener, err := net.Listen("tcp", address)
	if errors.Is(err, syscall.EADDRINUSE) || errors.Is(err, windowsAddressInUse) {
		return fmt.Errorf("the port of %s is already in use. Choose another with -addr 127.0.0.1:8081, or make serve ADDR=127.0.0.1:8081", address)
	}
	if err != nil {
		return fmt.Errorf("cannot listen on %s: %w", address, err)
	}
	site, err := openSite(folder)
	if err != nil {
		return err
	}
	fmt.Printf("Ruin is at http://%s/\n", listener.Addr())
	return (&http.Server{Handler: handler(site), ReadHeaderTimeout: 10 * time.Second}).Serve(listener)
}

func openSite(folder string) (site fs.FS, err error) {
	if folder == "" && len(heldSite) > 0 {
		return zip.NewReader(bytes.NewReader(heldSite), int64(len(heldSite)))
	}
	if folder == "" {
		if folder, err = buildInCache(); err != nil {
			return nil, err
		}
	}
	if _, err := os.Stat(filepath.Join(folder, "index.html")); err != nil {
		return nil, fmt.Errorf("%s holds no built site. Run make first", folder)
	}
	return rooted(folder), nil
}

// rooted is a folder that no link leads out of. It is opened for each file, so a rebuild shows at once.
type rooted string

func (folder rooted) Open(name string) (fs.File, error) { return os.OpenInRoot(string(folder), name) }

func handler(site fs.FS) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet && r.Method != http.MethodHead {
			http.Error(w, "Only GET and HEAD are served.", http.StatusMethodNotAllowed)
			return
		}
		name := strings.TrimPrefix(r.URL.Path, "/")
		if name == "" {
			name = "index.html"
		}
		mimeType, known := mimeTypes[path.Ext(name)]
		if !known || !fs.ValidPath(name) {
			http.NotFound(w, r)
			return
		}
		content, err := fs.ReadFile(site, name)
		if err != nil {
			http.NotFound(w, r)
			return
		}
		w.Header().Set("Content-Type", mimeType)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-cache")
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
	}
}

// buildInCache builds the sources that this binary holds, once for each version of them.
func buildInCache() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	if err := fs.WalkDir(sources, ".", func(name string, _ fs.DirEntry, err error) error {
		content, _ := sources.ReadFile(name) // a folder has none
		hash.Write(append([]byte(name), content...))
		return err
	}); err != nil {
		return "", err
	}
	site := filepath.Join(cache, "ruin", fmt.Sprintf("site-%x", hash.Sum(nil)[:8]))
	if _, err := os.Stat(site); err == nil {
		return site, nil
	}
	fmt.Printf("First start: building the site into %s. This needs Go, Node and npm, and their package registries.\n", site)
	for _, tool := range []string{"go", "node", "npm"} {
		if _, err := exec.LookPath(tool); err != nil {
			return "", fmt.Errorf("%s is not on the PATH. Install it, or use a packaged ruin-server, which needs nothing", tool)
		}
	}
	return site, buildInto(site)
}

func buildInto(site string) (err error) {
	if err := os.MkdirAll(filepath.Dir(site), 0o755); err != nil {
		return err
	}
	work, err := os.MkdirTemp(filepath.Dir(site), "build")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(work)) }()
	if err := os.CopyFS(work, sources); err != nil {
		return err
	}
	build := exec.Command("go", "run", "./build")
	build.Dir, build.Stderr, build.Env = work, os.Stderr, append(os.Environ(), "GOWORK=off")
	if err := build.Run(); err != nil {
		return fmt.Errorf("the site could not be built: %w", err)
	}
	return os.Rename(filepath.Join(work, "dist", "site"), site)
}
