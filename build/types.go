package main

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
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
				Ways   [][]string
			}
			Common []lawParam
		}
	}
	check(json.Unmarshal(catalogue(), &all))
	var text strings.Builder
	text.Write(read("site", "src", "ruin.ts"))
	text.WriteString("\n/** Each way to state each law. Law admits any name, so write `satisfies KnownLaw` to have one checked. */\nexport type KnownLaw =")
	for _, law := range all.Tables["law"].Entries {
		if law.Ways == nil {
			text.WriteString(lawType(law.Name, law.Params, all.Tables["law"].Common))
		}
		for _, way := range law.Ways {
			given := slices.DeleteFunc(slices.Clone(law.Params), func(p lawParam) bool { return !slices.Contains(way, p.Key) })
			text.WriteString(lawType(law.Name, given, all.Tables["law"].Common))
		}
	}
	return text.String() + ";\n"
}

func lawType(name string, own, common []lawParam) string {
	members := []string{fmt.Sprintf("law: %q", name)}
	for _, param := range slices.Concat(own, common) {
		members = append(members, fmt.Sprintf("%s%s: %s", param.Key, map[bool]string{true: "?"}[param.Optional], typesOfKinds[param.Kind]))
	}
	return "\n  | { " + strings.Join(members, "; ") + " }"
}
