package fields

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ruin-calculator/ruin/core/internal/fault"
)

// JSON is an object that is not yet checked. Its lists may be []any, as when decoded, or typed.
type JSON = map[string]any

const (
	// MaxBytes limits one JSON document.
	MaxBytes = 48 << 20
	// maxNesting limits objects within objects. It is far beyond any model, and keeps the stack and the paths short.
	maxNesting = 32
)

// Decode reads a document, which must be an object; what names it in messages.
func Decode(data []byte, what string) (JSON, error) {
	if len(data) > MaxBytes {
		return nil, fault.Limit("", "The %s is larger than %d MB.", what, MaxBytes>>20)
	}
	var value any
	if err := json.Unmarshal(data, &value); err != nil {
		return nil, fault.Invalid("", "The %s is not valid JSON: %v.", what, err)
	}
	values, ok := value.(JSON)
	if !ok {
		return nil, fault.Invalid("", "The %s must be a JSON object, in braces.", what)
	}
	return values, nil
}

// Catalogue holds tables, by the names that parameters refer to.
type Catalogue map[string]Table

// Check holds an object against the entry of the named table that it selects. The result shares no memory with it.
func (c Catalogue) Check(values JSON, table string) (Object, error) {
	return place{catalogue: c}.entry(values, c[table])
}

// Check holds a flat object against its parameters.
func Check(values JSON, params ...Param) (Object, error) { return place{}.object(values, params) }

// place is where in a document a check has got to.
type place struct {
	catalogue Catalogue
	path      string
	depth     int
}

func (p place) at(key string) place {
	p.path = Join(p.path, key)
	return p
}

func (p place) invalid(format string, args ...any) error {
	return fault.Invalid(p.path, format, args...)
}

func (p place) entry(values JSON, table Table) (Object, error) {
	var names []string
	var anyEntry []Param
	for _, entry := range table.Entries {
		names = append(names, entry.Name)
		anyEntry = append(anyEntry, entry.Params...)
	}
	selector := []Param{OneOf(table.Key, table.Key, names...)}
	given, present := values[table.Key]
	if !present { // a misspelt selector is reported as such, and otherwise a missing one
		return p.object(values, slices.Concat(selector, anyEntry, table.Common))
	}
	name, err := p.at(table.Key).choice(given, names)
	if err != nil {
		return nil, err
	}
	entry := table.Entries[slices.Index(names, name)]
	if err := p.knownKeys(values, slices.Concat(selector, entry.Params, table.Common)); err != nil {
		return nil, err
	}
	params, err := p.wayOf(entry, values)
	if err != nil {
		return nil, err
	}
	return p.object(values, slices.Concat(selector, params, table.Common))
}

// wayOf returns the parameters of the way in which the values give an entry: the first that holds most of their keys.
func (p place) wayOf(entry Entry, values JSON) ([]Param, error) {
	if entry.Ways == nil {
		return entry.Params, nil
	}
	given := func(keys []string) (count int) {
		for _, key := range keys {
			if _, present := values[key]; present {
				count++
			}
		}
		return count
	}
	way := slices.MaxFunc(entry.Ways, func(a, b []string) int { return given(a) - given(b) })
	var params []Param
	for _, param := range entry.Params {
		if slices.Contains(way, param.Key) {
			params = append(params, param)
		} else if given([]string{param.Key}) > 0 {
			var ways []string
			for _, keys := range entry.Ways {
				ways = append(ways, strings.Join(keys, " and "))
			}
			return nil, p.at(param.Key).invalid("this does not go with the other keys. Give just %s.", strings.Join(ways, ", or "))
		}
	}
	return params, nil
}

func (p place) object(values JSON, params []Param) (Object, error) {
	if err := p.knownKeys(values, params); err != nil {
		return nil, err
	}
	checked := Object{}
	for _, param := range params {
		value, present := values[param.Key]
		if !present || (value == nil && param.Nullable) {
			if needed(param, params, values) {
				return nil, p.at(param.Key).invalid("this is missing.")
			}
			continue
		}
		if _, both := values[param.Instead]; both && param.Instead != "" {
			return nil, p.at(param.Key).invalid("give a %s or a %s, not both.", param.Instead, param.Key)
		}
		var err error
		if checked[param.Key], err = p.at(param.Key).value(value, param); err != nil {
			return nil, err
		}
	}
	return checked, nil
}

// needed reports whether an absent parameter is missed. One that has a stand-in is, unless that is there.
func needed(param Param, params []Param, values JSON) bool {
	if i := slices.IndexFunc(params, func(other Param) bool { return other.Instead == param.Key }); i >= 0 {
		_, replaced := values[params[i].Key]
		return !replaced
	}
	return !param.Optional
}

func (p place) knownKeys(values JSON, params []Param) error {
	var known []string
	for _, param := range params {
		if !slices.Contains(known, param.Key) {
			known = append(known, param.Key)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if !slices.Contains(known, key) {
			hint := fmt.Sprintf("Did you mean %q?", nearest(key, known))
			if slices.Contains(known, "law") && (key == "mean" || key == "sd") {
				hint = "This distribution is not determined by a mean and a standard deviation."
				if slices.Contains(known, "mean") {
					hint = "The mean alone determines this distribution."
				}
			}
			return p.at(clip(key)).invalid("unknown key. %s The keys here are %s.", hint, strings.Join(known, ", "))
		}
	}
	return nil
}

func (p place) value(value any, param Param) (any, error) {
	if word, isText := value.(string); isText && param.Word != "" {
		if word != param.Word {
			return nil, p.invalid("must be a number or %q, not %s.", param.Word, describe(word))
		}
		return word, nil
	}
	kind := param.Kind
	if _, isList := length(value); isList && param.Listable {
		kind = Several
	}
	switch kind {
	case Choice:
		return p.choice(value, param.Choices)
	case Numbers:
		if _, isList := length(value); !isList { // a lone number counts as a list of one
			x, err := p.number(value, param.Range)
			return []float64{x}, err
		}
		return p.numbers(value, param)
	case Flags:
		return each(p, value, param.Limit, p.flag)
	case Intervals:
		return each(p, value, param.Limit, func(i int, item any) ([]float64, error) { return p.interval(i, item, param.Range) })
	case Matrix:
		return each(p, value, param.Limit, func(_ int, row any) ([]float64, error) { return p.numbers(row, param) })
	case Nested:
		return p.nested(value, param.Table)
	case Several:
		return each(p, value, param.Limit, func(i int, item any) (Object, error) { return p.at(strconv.Itoa(i)).nested(item, param.Table) })
	}
	return p.number(value, param.Range)
}

func (p place) number(value any, allowed Range) (float64, error) {
	x, problem := checkNumber(value, allowed)
	if problem != "" {
		return 0, p.invalid("%s.", problem)
	}
	return x, nil
}

func (p place) numbers(value any, param Param) ([]float64, error) {
	return each(p, value, param.Limit, func(i int, item any) (float64, error) {
		x, problem := checkNumber(item, param.Range)
		if problem != "" && (item != nil || !param.Nullable || !param.Range.Holds(0)) {
			return 0, p.invalid("value %d %s.", i+1, problem)
		}
		return x, nil
	})
}

func (p place) choice(value any, choices []string) (string, error) {
	word, _ := value.(string)
	if !slices.Contains(choices, word) {
		return "", p.invalid("%s is not known. Did you mean %q? The choices are %s.", describe(value), nearest(word, choices), strings.Join(choices, ", "))
	}
	return word, nil
}

func (p place) nested(value any, table string) (Object, error) {
	if p.depth++; p.depth > maxNesting {
		return nil, fault.Limit(p.path, "this is nested more than %d deep.", maxNesting)
	}
	values, isObject := value.(JSON)
	if !isObject {
		return nil, p.invalid("must be an object in braces, not %s.", describe(value))
	}
	return p.entry(values, p.catalogue[table])
}
