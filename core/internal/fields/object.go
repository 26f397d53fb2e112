package fields

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ruin-calculator/ruin/core/internal/fault"
)

// JSON is a decoded object.
type JSON = map[string]any

// MaxBytes limits one JSON document.
const MaxBytes = 48 << 20

// Object is a decoded object that knows its place in the document. Its methods raise a fault that names the field.
type Object struct {
	Path   string
	Values JSON
	params []Param
}

// Decode reads a document, which must be an object; what names it in messages.
func Decode(data []byte, what string) Object {
	if len(data) > MaxBytes {
		panic(fault.Limit("", "The %s is larger than %d MB.", what, MaxBytes>>20))
	}
	var value any
	if err := json.Unmarshal(data, &value); err != nil {
		panic(fault.Invalid("", "The %s is not valid JSON: %v.", what, err))
	}
	values, ok := value.(JSON)
	if !ok {
		panic(fault.Invalid("", "The %s must be a JSON object, in braces.", what))
	}
	return Object{Values: values}
}

// Field is the full name of a key.
func (o Object) Field(key string) string {
	if o.Path == "" {
		return key
	}
	return o.Path + "." + key
}

// Has reports whether the key is present.
func (o Object) Has(key string) bool {
	_, present := o.Values[key]
	return present
}

// Reject raises an invalid fault at a key.
func (o Object) Reject(key, format string, args ...any) {
	panic(fault.Invalid(o.Field(key), format, args...))
}

// Declare rejects keys other than those of params, and returns the object ready to read them.
func (o Object) Declare(params ...Param) Object {
	known := make([]string, len(params))
	for i, param := range params {
		known[i] = param.Key
	}
	for _, key := range slices.Sorted(maps.Keys(o.Values)) {
		if !slices.Contains(known, key) {
			o.Reject(clip(key), "unknown key. Did you mean %q? The keys here are %s.", nearest(key, known), strings.Join(known, ", "))
		}
	}
	o.params = params
	return o
}

// Select finds the table entry that the object names, and declares its parameters.
func (o Object) Select(table Table) (int, Object) {
	var names []string
	var anyEntry []Param
	for _, entry := range table.Entries {
		names, anyEntry = append(names, entry.Name), append(anyEntry, entry.Params...)
	}
	selector := []Param{OneOf(table.Key, table.Key, names...)}
	if !o.Has(table.Key) { // a misspelt selector is reported as such
		o.Declare(slices.Concat(selector, anyEntry, table.Common)...)
	}
	o.params = selector
	index := slices.Index(names, o.Choice(table.Key))
	return index, o.Declare(slices.Concat(selector, table.Entries[index].Params, table.Common)...)
}

func (o Object) lookup(key string) (any, Param) {
	param := o.params[slices.IndexFunc(o.params, func(p Param) bool { return p.Key == key })]
	value, present := o.Values[key]
	if !present {
		o.Reject(key, "this is missing.")
	}
	return value, param
}

// Number reads a number in its declared range.
func (o Object) Number(key string) float64 {
	value, param := o.lookup(key)
	x, problem := checkNumber(value, param.Range)
	if problem != "" {
		o.Reject(key, "%s.", problem)
	}
	return x
}

// NumberOr reads a number that may be absent.
func (o Object) NumberOr(key string, fallback float64) float64 {
	if !o.Has(key) {
		return fallback
	}
	return o.Number(key)
}

// Horizon reads a number or the word "infinite".
func (o Object) Horizon(key string) float64 {
	if word, isText := o.Values[key].(string); isText {
		if word != "infinite" {
			o.Reject(key, "must be a number or \"infinite\", not %s.", describe(word))
		}
		return math.Inf(1)
	}
	return o.Number(key)
}

func (o Object) list(key string, value any, limit int) []any {
	items, isList := value.([]any)
	switch {
	case !isList:
		o.Reject(key, "must be a list, not %s.", describe(value))
	case len(items) == 0:
		o.Reject(key, "needs at least one value.")
	case len(items) > limit:
		panic(fault.Limit(o.Field(key), "has %d values, and the limit is %d.", len(items), limit))
	}
	return items
}

func (o Object) numbers(key string, value any, allowed Range, limit int) []float64 {
	items := o.list(key, value, limit)
	result := make([]float64, len(items))
	for i, item := range items {
		x, problem := checkNumber(item, allowed)
		if problem != "" {
			o.Reject(key, "value %d %s.", i+1, problem)
		}
		result[i] = x
	}
	return result
}

// Numbers reads a list of at most limit numbers. A lone number counts as a list of one.
func (o Object) Numbers(key string, limit int) []float64 {
	value, param := o.lookup(key)
	if _, isList := value.([]any); !isList {
		return []float64{o.Number(key)}
	}
	return o.numbers(key, value, param.Range, limit)
}

// Rows reads a list of lists of numbers.
func (o Object) Rows(key string, limit int) [][]float64 {
	value, param := o.lookup(key)
	var rows [][]float64
	for _, row := range o.list(key, value, limit) {
		rows = append(rows, o.numbers(key, row, param.Range, limit))
	}
	return rows
}

// Choice reads one of the declared words.
func (o Object) Choice(key string) string {
	value, param := o.lookup(key)
	word, _ := value.(string)
	if !slices.Contains(param.Choices, word) {
		o.Reject(key, "%s is not known. Did you mean %q? The choices are %s.",
			describe(value), nearest(word, param.Choices), strings.Join(param.Choices, ", "))
	}
	return word
}

// ChoiceOr reads a word that may be absent.
func (o Object) ChoiceOr(key, fallback string) string {
	if !o.Has(key) {
		return fallback
	}
	return o.Choice(key)
}

// Object reads a nested object.
func (o Object) Object(key string) Object {
	value, _ := o.lookup(key)
	return nested(o.Field(key), value)
}

// Objects reads a list of at most limit objects.
func (o Object) Objects(key string, limit int) []Object {
	value, _ := o.lookup(key)
	var objects []Object
	for i, item := range o.list(key, value, limit) {
		objects = append(objects, nested(fmt.Sprintf("%s.%d", o.Field(key), i), item))
	}
	return objects
}

func nested(path string, value any) Object {
	values, isObject := value.(JSON)
	if !isObject {
		panic(fault.Invalid(path, "must be an object in braces, not %s.", describe(value)))
	}
	return Object{Path: path, Values: values}
}
