module github.com/ruin-calculator/ruin

go 1.26

ignore (
	./dist
	./site/node_modules
)

require gonum.org/v1/gonum v0.17.0

require golang.org/x/tools v0.30.0 // indirect
