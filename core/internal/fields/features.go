package fields

import (
	"cmp"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/feature"
)

// Is names the feature that a parameter switches on, or that of each of its choices.
func (p Param) Is(features ...feature.Set) Param {
	if p.Kind == Choice {
		p.ChoiceFeatures = features
	} else {
		p.Feature = features[0]
	}
	return p
}

// Neutral says that a parameter needs no feature of its own.
func (p Param) Neutral() Param {
	return p.Is(slices.Repeat([]feature.Set{feature.Neutral}, max(1, len(p.Choices)))...)
}

// NeutralEntries lets a table's entries and their parameters go without features, because methods see them all through one interface.
func (t Table) NeutralEntries() Table {
	t.Entries = slices.Clone(t.Entries)
	for i, entry := range t.Entries {
		t.Entries[i].Feature, t.Entries[i].Params = feature.Neutral, AllNeutral(entry.Params...)
	}
	return t
}

// AllNeutral is Neutral for each parameter.
func AllNeutral(params ...Param) (neutral []Param) {
	for _, param := range params {
		neutral = append(neutral, param.Neutral())
	}
	return neutral
}

// Features collects those that a valid object of the named table switches on.
func (c Catalogue) Features(values JSON, name string) feature.Set {
	table := c[name]
	entry := table.Entries[slices.IndexFunc(table.Entries, func(e Entry) bool { return e.Name == values[table.Key] })]
	found := cmp.Or(entry.Feature, feature.Undeclared)
	for _, param := range slices.Concat(entry.Params, table.Common) {
		if value := values[param.Key]; value != nil && (param.Kind != Number || value != 0.0) {
			found |= cmp.Or(param.featureOf(value), feature.Undeclared) | c.nestedFeatures(value, param.Table)
		}
	}
	return found &^ feature.Neutral
}

func (p Param) featureOf(value any) feature.Set {
	word, isWord := value.(string)
	switch i := slices.Index(p.Choices, word); {
	case p.Kind == Horizon && isWord:
		return feature.InfiniteHorizon
	case p.Kind == Horizon:
		return feature.FiniteHorizon
	case i >= 0 && i < len(p.ChoiceFeatures):
		return p.ChoiceFeatures[i]
	}
	return p.Feature
}

func (c Catalogue) nestedFeatures(value any, table string) (found feature.Set) {
	switch value := value.(type) {
	case JSON:
		return c.Features(value, table)
	case []any:
		for i := 0; i < len(value) && table != ""; i++ {
			found |= c.nestedFeatures(value[i], table)
		}
	}
	return found
}
