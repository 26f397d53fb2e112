package main

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/ruin-calculator/ruin/core"
)

func catalogue() []byte { return core.Exchange(context.Background(), "catalogue", nil) }

type lawParam struct {
	Key, Kind string
	Optional  bool
}

var typesOfKinds = map[string]string{
	"number": "number", "numbers": "number | number[]", "matrix": "number[][]", "nested": "KnownLaw", "several": "KnownLaw[]",
}

// declarations is ruin.d.ts: the written types, and one for each law of the catalogue.
func declarations() string {
	var all struct {
		Tables map[string]struct {
			Entries []struct {
				Name   string
				Params []lawParam
			}
			Common []lawParam
		}
	}
	check(json.Unmarshal(catalogue(), &all))
	var text strings.Builder
	text.Write(read("site", "src", "ruin.ts"))
	text.WriteString("\n/** Each law with its own parameters. Law admits any name, so write `satisfies KnownLaw` to have one checked. */\nexport type KnownLaw =")
	for _, law := range all.Tables["law"].Entries {
		fmt.Fprintf(&text, "\n  | { law: %q", law.Name)
		for _, param := range append(law.Params, all.Tables["law"].Common...) {
			fmt.Fprintf(&text, "; %s%s: %s", param.Key, map[bool]string{true: "?"}[param.Optional], typesOfKinds[param.Kind])
		}
		text.WriteString(" }")
	}
	return text.String() + ";\n"
}
