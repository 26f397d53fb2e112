package main

import (
	"fmt"
	"strings"
)

// partEntries are the bundles that are loaded only when needed. site/src/parts/delivery.ts has their types.
var partEntries = map[string]string{
	"element": "element/element", "instance": "engine/instance", "reader": "reader/reader",
}

// pieceOrder is that of the single file. The workers' script is ahead of the starter, which launches them at once.
var pieceOrder = []string{"instance", "starter", "engine", "element", "reader", "kit"}

// addPart supplies the part as code and as text. The instance's text is plain, since it is what unpacks the engine.
func (b *bundler) addPart(name string) {
	code := b.part(partEntries[name])
	b.codes[name] = code
	b.modules["code/"+name] = "export default " + strings.TrimSuffix(strings.TrimPrefix(code, "("), ")")
	if name != "instance" {
		code = packScript(code)
	}
	b.addText(name, code)
}

// pieceMarks is the single file's scripts, with a mark in place of each one's text.
func pieceMarks() string {
	var marks strings.Builder
	for _, name := range pieceOrder {
		kind := ` type="text/plain"`
		if name == "starter" {
			kind = ""
		}
		fmt.Fprintf(&marks, `<script id="ruin-%s"%s>{{%[1]s}}</script>`, name, kind)
	}
	return marks.String()
}

// withPieces fills in the marks, as site/src/parts/single-file.ts does for "Download for offline".
func (b *bundler) withPieces(page string) string {
	var pairs []string
	for _, name := range pieceOrder {
		pairs = append(pairs, "{{"+name+"}}", b.texts[name])
	}
	return strings.NewReplacer(pairs...).Replace(page)
}
