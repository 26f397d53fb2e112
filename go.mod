module github.com/ruin-calculator/ruin

go 1.26

ignore (
	./dist
	./site/node_modules
)

require (
	github.com/evanw/esbuild v0.28.2
	github.com/hack-pad/safejs v0.1.0
	gonum.org/v1/gonum v0.17.0
)

require (
	golang.org/x/sys v0.30.0 // indirect
	golang.org/x/tools v0.30.0 // indirect
)

tool github.com/evanw/esbuild/cmd/esbuild
