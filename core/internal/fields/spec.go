// Package fields checks input against declared parameters. The same declarations generate the page's form.
package fields

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/feature"
)

// Kind says what a parameter holds, and so which control edits it.
type Kind string

// The kinds of parameter.
const (
	Number    Kind = "number"
	Numbers   Kind = "numbers"
	Matrix    Kind = "matrix"
	Horizon   Kind = "horizon"
	Choice    Kind = "choice"
	Nested    Kind = "nested"    // an object from another table
	Several   Kind = "several"   // a list of such objects
	Flags     Kind = "flags"     // a list of true or false
	Intervals Kind = "intervals" // a list of pairs, where null stands for an unknown pair or an open upper end
)

// Largest bounds every number, so that products and squares of inputs stay finite.
const Largest = 1e100

// Range is the set of values that a number may take.
type Range struct {
	Min     float64 `json:"min"`
	Max     float64 `json:"max"`
	OpenMin bool    `json:"openMin,omitempty"`
	OpenMax bool    `json:"openMax,omitempty"`
	Whole   bool    `json:"whole,omitempty"`
}

// The usual ranges.
var (
	Any         = Range{Min: -Largest, Max: Largest}
	Positive    = Range{Max: Largest, OpenMin: true}
	NonNegative = Range{Max: Largest}
)

// Between is a closed range.
func Between(low, high float64) Range { return Range{Min: low, Max: high} }

// Count is a closed range of whole numbers.
func Count(low, high float64) Range { return Range{Min: low, Max: high, Whole: true} }

// Holds reports whether x is in the range.
func (r Range) Holds(x float64) bool {
	above := x > r.Min || (x == r.Min && !r.OpenMin)
	below := x < r.Max || (x == r.Max && !r.OpenMax)
	return above && below && (!r.Whole || x == math.Trunc(x))
}

// Param declares one key of an object.
type Param struct {
	Key      string   `json:"key"`
	Label    string   `json:"label"`
	Help     string   `json:"help,omitempty"`
	Kind     Kind     `json:"kind"`
	Range    Range    `json:"range"`
	Table    string   `json:"table,omitempty"`
	Choices  []string `json:"choices,omitempty"`
	Example  any      `json:"example"`
	Optional bool     `json:"optional,omitempty"`
	Advanced bool     `json:"advanced,omitempty"`
	// Instead names the key that this one may stand in for.
	Instead string `json:"instead,omitempty"`
	// Listable says that a list of such objects may stand in for a nested one.
	Listable bool `json:"listable,omitempty"`
	// Word may stand in for a number.
	Word string `json:"-"`
	// Nullable says that null is the same as leaving it out, as where one call's result is another's option.
	Nullable bool `json:"-"`
	// Limit is the most items of a list.
	Limit int `json:"-"`
	// Feature is what a value other than 0 switches on. A Choice has one for each of its choices instead.
	Feature        feature.Set   `json:"-"`
	ChoiceFeatures []feature.Set `json:"-"`
}

// Num declares a number.
func Num(key, label string, allowed Range, example float64) Param {
	return Param{Key: key, Label: label, Kind: Number, Range: allowed, Example: example}
}

// List declares a list of at most limit numbers.
func List(key, label string, allowed Range, limit int, example ...float64) Param {
	return Param{Key: key, Label: label, Kind: Numbers, Range: allowed, Limit: limit, Example: example}
}

// OneOf declares a choice between words; the first is the example.
func OneOf(key, label string, choices ...string) Param {
	return Param{Key: key, Label: label, Kind: Choice, Choices: choices, Example: choices[0]}
}

// From declares an object from the named table.
func From(key, label, table string, example JSON) Param {
	return Param{Key: key, Label: label, Kind: Nested, Table: table, Example: example}
}

// Opt marks a parameter as one that may be left out.
func (p Param) Opt() Param {
	p.Optional = true
	return p
}

// OrNull marks a parameter as one that may be left out, or be null.
func (p Param) OrNull() Param {
	p.Nullable = true
	return p.Opt()
}

// Folded marks a parameter as optional, and folded away in the form.
func (p Param) Folded() Param {
	p.Advanced = true
	return p.Opt()
}

// Replaces marks a parameter as another way to give the one with the key. Exactly one of the two is then needed.
func (p Param) Replaces(key string) Param {
	p.Instead = key
	return p.Opt()
}

// Or lets a word stand in for a number.
func (p Param) Or(word string) Param {
	p.Word = word
	return p
}

// OrList lets a list of at most limit objects stand in for one.
func (p Param) OrList(limit int) Param {
	p.Listable, p.Limit = true, limit
	return p
}

// Means adds a line of help.
func (p Param) Means(help string) Param {
	p.Help = help
	return p
}

// Admits reports whether a number passes the check of this parameter.
func (p Param) Admits(x float64) bool { return supported(x) && p.Range.Holds(x) }

// Entry describes one member of a table, such as one law.
type Entry struct {
	Name   string  `json:"name"`
	Title  string  `json:"title"`
	Help   string  `json:"help,omitempty"`
	TeX    string  `json:"tex,omitempty"`
	Params []Param `json:"params"`
	// Ways, unless nil, lists the sets of keys of which exactly one is to be given. The first is the entry's own.
	Ways [][]string `json:"ways,omitempty"`
	// Feature is what choosing it switches on.
	Feature feature.Set `json:"-"`
}

// Or adds another way to give the entry, and the parameters that it lacks for that.
func (e Entry) Or(keys []string, params ...Param) Entry {
	if e.Ways == nil {
		e.Ways = [][]string{nil}
		for _, param := range e.Params {
			e.Ways[0] = append(e.Ways[0], param.Key)
		}
	}
	e.Ways, e.Params = append(slices.Clone(e.Ways), keys), slices.Clone(e.Params)
	for _, param := range params {
		if !slices.ContainsFunc(e.Params, func(own Param) bool { return own.Key == param.Key }) {
			e.Params = append(e.Params, param)
		}
	}
	return e
}

// Describe returns the entry, for types that embed one.
func (e Entry) Describe() Entry { return e }

// Table lists the alternatives that one key selects.
type Table struct {
	Key     string  `json:"key"`
	Entries []Entry `json:"entries"`
	Common  []Param `json:"common"`
}

// NewTable collects the entries of a list of families.
func NewTable[F interface{ Describe() Entry }](key string, families []F, common ...Param) Table {
	table := Table{Key: key, Common: append([]Param{}, common...)}
	for _, family := range families {
		table.Entries = append(table.Entries, family.Describe())
	}
	return table
}
