package format_test

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
)

// byWay has an entry for each way of giving one.
func byWay(entries []fields.Entry) (all []fields.Entry) {
	for _, entry := range entries {
		if entry.Ways == nil {
			all = append(all, entry)
		}
		for _, keys := range entry.Ways {
			way := entry
			way.Params = slices.DeleteFunc(slices.Clone(entry.Params), func(p fields.Param) bool { return !slices.Contains(keys, p.Key) })
			all = append(all, way)
		}
	}
	return all
}

// examples lists objects of a table that between them use every entry, key and choice, down to the given depth.
func examples(table fields.Table, depth int) (all []fields.JSON) {
	for _, entry := range byWay(table.Entries) {
		params := slices.Concat(entry.Params, table.Common)
		base := fields.JSON{table.Key: entry.Name}
		for _, param := range params {
			if param.Instead == "" {
				base[param.Key] = param.Example
			}
		}
		all = append(all, base)
		for _, param := range params {
			for _, value := range alternatives(param, depth) {
				varied := maps.Clone(base)
				varied[param.Key] = value
				delete(varied, param.Instead)
				all = append(all, varied)
			}
		}
	}
	return all
}

func alternatives(param fields.Param, depth int) (values []any) {
	for _, word := range param.Choices {
		values = append(values, word)
	}
	switch {
	case param.Word != "":
		return []any{param.Word}
	case param.Instead != "":
		return []any{param.Example}
	case param.Kind == fields.Nested && depth > 0:
		for _, example := range examples(scenario.Tables[param.Table], depth-1) {
			if values = append(values, example); param.Listable {
				values = append(values, []any{example, example})
			}
		}
	}
	return values
}

// withoutDefaults drops what the writer leaves unsaid.
func withoutDefaults(o fields.Object) fields.Object {
	for key, value := range o {
		if inner, nested := value.(fields.Object); nested {
			withoutDefaults(inner)
		} else if (key == "shift" && value == 0.0) || (key == "event" && value == "ruin") {
			delete(o, key)
		}
	}
	return o
}

// A key that the catalogue gains fails here until the typed scenario holds it.
func TestEveryKeyOfTheCatalogueSurvivesTheTypedScenario(t *testing.T) {
	all := examples(scenario.Tables["model"], 2)
	if len(all) < 100 {
		t.Fatalf("only %d examples", len(all))
	}
	for _, example := range all {
		text := testkit.Must(json.Marshal(example))
		checked := testkit.Must(scenario.Tables.Check(testkit.Must(fields.Decode(text, "example")), "model"))
		again := testkit.Must(scenario.Tables.Check(format.WriteScenario(format.ReadScenario(checked)), "model"))
		if !reflect.DeepEqual(withoutDefaults(checked), again) {
			t.Errorf("%s became %v", text, again)
		}
	}
}
