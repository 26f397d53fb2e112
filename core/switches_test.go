package core_test

import (
	"encoding/json"
	"maps"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// change is an object before and after one key or choice of the catalogue is switched.
type change struct {
	key           string
	before, after object
}

// exampleOf moves a parameter's example, so that it equals no other and is not far out in a tail.
func exampleOf(param fields.Param) (value any) {
	must(json.Unmarshal(marshal(param.Example), &value))
	moved := func(x float64) float64 { return 0.85 * min(x, 2) }
	switch example := value.(type) {
	case float64:
		if !param.Range.Whole {
			return moved(example)
		}
	case object:
		for key, member := range example {
			if x, isNumber := member.(float64); isNumber {
				example[key] = moved(x)
			}
		}
	}
	return value
}

// cutOf is an amount within the body of a distribution.
func cutOf(law object) float64 {
	unshifted := maps.Clone(law)
	delete(unshifted, "shift")
	checked, err := scenario.Tables.Check(unshifted, "law")
	if err != nil || law["law"] == "compound" {
		return 1
	}
	built, err := laws.Build(format.ReadLaw(checked), "")
	if err != nil {
		return 1
	}
	return 0.9*built.Quantile(0.7) + 0.1*built.Low
}

// leastOf is an entry with the examples of what it needs.
func leastOf(table fields.Table, entry fields.Entry) object {
	o, params := object{table.Key: entry.Name}, slices.Concat(entry.Params, table.Common)
	for _, param := range params {
		replaceable := slices.ContainsFunc(params, func(other fields.Param) bool { return other.Instead == param.Key })
		if (!param.Optional || replaceable) && (entry.Ways == nil || slices.Contains(entry.Ways[0], param.Key) || !slices.ContainsFunc(entry.Params, func(own fields.Param) bool { return own.Key == param.Key })) {
			o[param.Key] = exampleOf(param)
		}
	}
	return o
}

func entryOf(table fields.Table, o object) fields.Entry {
	return table.Entries[slices.IndexFunc(table.Entries, func(entry fields.Entry) bool { return entry.Name == o[table.Key] })]
}

// nudged is another value of a parameter, or nil if it has no simple one.
func nudged(param fields.Param, value any) any {
	switch value := value.(type) {
	case nil:
		if param.Kind == fields.Choice {
			return param.Choices[len(param.Choices)-1]
		}
		return exampleOf(param)
	case float64:
		if param.Range.Whole {
			return value + 1
		}
		return 0.9 * value
	case string:
		if param.Kind == fields.Choice {
			return param.Choices[(slices.Index(param.Choices, value)+1)%len(param.Choices)]
		}
		return exampleOf(param)
	case []any:
		reversed := slices.Clone(value)
		slices.Reverse(reversed)
		return reversed
	}
	return nil
}

// changesOf switches each key of an object, each key within those, and each of their choices. Of distributions and copulas it
// takes only the families that are there, since methods see all families through one interface.
func changesOf(o object, tableName string) (changes []change) {
	table := scenario.Tables[tableName]
	for _, param := range slices.Concat(entryOf(table, o).Params, table.Common) {
		value := o[param.Key]
		other := nudged(param, value)
		if tableName == "law" && value == nil && param.Key != "factor" {
			other = cutOf(o)
		}
		if other != nil && other != any(0.0) && len(param.Choices) != 1 {
			after := with(o, param.Key, other)
			delete(after, param.Instead)
			changes = append(changes, change{param.Key, o, after})
		}
		if param.Kind != fields.Nested {
			continue
		}
		inner, _ := value.(object)
		starts := []object{inner}
		if inner == nil {
			starts[0] = exampleOf(param).(object)
		}
		if choices := scenario.Tables[param.Table]; choices.Key != "law" {
			for _, entry := range choices.Entries {
				if least := leastOf(choices, entry); entry.Name != starts[0][choices.Key] && (choices.Key != "copula" || entry.Name == "sarmanov") {
					if entry.Name == "sarmanov" {
						least["theta"] = 0.01
					}
					changes, starts = append(changes, change{param.Key + "=" + entry.Name, o, with(o, param.Key, least)}), append(starts, least)
				}
			}
		}
		for _, start := range starts {
			for _, c := range changesOf(start, param.Table) {
				if param.Table != "law" || tableName == "model" || start[c.key] != nil {
					changes = append(changes, change{param.Key + "." + c.key, with(o, param.Key, c.before), with(o, param.Key, c.after)})
				}
			}
		}
	}
	return changes
}

// keysOf adds the keys and the choices that an object uses, each with the name of its table.
func keysOf(o object, tableName string, keys map[string]bool) {
	table := scenario.Tables[tableName]
	entry := entryOf(table, o)
	if tableName == "law" { // the generator knows the ranges of each family, and a test of the laws takes every one
		return
	}
	keys[tableName+"="+entry.Name] = true
	for _, param := range slices.Concat(entry.Params, table.Common) {
		if value, given := o[param.Key]; given {
			keys[tableName+"."+param.Key] = true
			if inner, isObject := value.(object); isObject {
				keysOf(inner, param.Table, keys)
			}
		}
	}
}

// withUndrawnKeys switches on, now and then, a key or a choice that the generator does not know. So a new one joins the studies unasked.
func (g generator) withUndrawnKeys(s object, drawn map[string]bool) object {
	for _, c := range changesOf(s, "model") {
		used := map[string]bool{}
		keysOf(c.after, "model", used)
		if maps.DeleteFunc(used, func(key string, _ bool) bool { return drawn[key] || key == "model.version" }); len(used) > 0 && g.IntN(3) == 0 {
			return c.after
		}
	}
	return s
}
