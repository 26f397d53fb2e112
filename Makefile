ADDR ?= 127.0.0.1:8080
LINT_VERSION := v2.15.0
APIDIFF := golang.org/x/exp/cmd/apidiff@v0.0.0-20260811152304-ee035b5b010f
# The commit of each release from 1.1 on. That holds all of 1.0, whose types were aliases, which apidiff cannot follow.
RELEASES := d8907cf
LINT := .cache/golangci-lint-$(LINT_VERSION)/golangci-lint
# Releases are built with it, and tests that differ would compile everything a second time.
export GOFLAGS += -trimpath
# The tests' wasm gets the same rewrites as the engine's.
UNDER_WASM = go build -o .cache/build ./build && GOOS=js GOARCH=wasm go test -exec "'$(abspath .cache/build)' -run"

.PHONY: build serve package test test-go test-browser units linter lint compatible validate studies bench clean

build:
	go run ./build

serve: build
	go run . -addr $(ADDR) -dir dist/site

package:
	go run ./build -package

test: test-go test-browser

test-go:
	go test -short ./...
	$(UNDER_WASM) -short ./core/internal/...
	$(UNDER_WASM) -short -run 'ReferenceProbabilities$$|ReferenceFormulas|IntervalsCover|Digits' ./core

units:
	go run github.com/evanw/esbuild/cmd/esbuild site/test/units.ts --bundle --format=esm --outfile=.cache/units.mjs --log-level=warning

TOOLS := site/test/tools

$(TOOLS)/node_modules: $(TOOLS)/package-lock.json
	cd $(TOOLS) && npm ci --ignore-scripts
	touch $@

test-browser: package $(TOOLS)/node_modules
	$(MAKE) units
	node site/test/chromium.mjs
	node --test --test-concurrency=1 --test-timeout=400000 --test-reporter=spec site/test/*.test.mjs

$(LINT):
	GOBIN=$(abspath $(@D)) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

linter: $(LINT)

lint: linter
	test -d site/node_modules || go run ./build
	$(LINT) run ./...
	GOOS=js GOARCH=wasm $(LINT) run ./wasm/...
	cd site && npx biome ci --error-on-warnings && npx tsc
	cd site && npx tsc --ignoreConfig --noEmit --strict --checkJs --module nodenext --types node --skipLibCheck typeset.mjs xz.mjs
	luacheck --quiet --read-globals pandoc quarto FORMAT PANDOC_SCRIPT_FILE -- site/hosts
	flake8 --max-line-length 120 site/hosts
	mypy --strict --ignore-missing-imports --follow-imports=silent --cache-dir .cache/mypy site/hosts
	cc -Wall -Wextra -Werror -fsyntax-only site/bench/plain.c

compatible:
	GOBIN=$(abspath .cache) go install $(APIDIFF)
	.ci/apidiff $(RELEASES)

validate: test-browser studies

studies:
	go test ./...
	go test ./core -v -timeout 3h -run 'MissNoWay|IntervalsCover|MethodsAgreeOnRandom|WholeCatalogue' -validate
	go test ./core -v -timeout 3h -run 'SolvesItsEquation|MatchExactSums|MatchesExactSums|MeetsItsTarget|NoBetterRetention|FailsOrOverruns' -validate
	go test ./core/internal/solve -v -timeout 3h -run ErrorsCover -validate

bench: build
	node site/test/chromium.mjs
	node site/bench/run.mjs

clean:
	rm -rf dist .cache site/node_modules $(TOOLS)/node_modules
