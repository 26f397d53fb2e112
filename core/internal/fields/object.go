package fields

// Object is a checked object: each value has the type that its parameter declares, and is in its range.
// An absent key reads as a zero value.
type Object map[string]any

// Has reports whether the key is present.
func (o Object) Has(key string) bool {
	_, present := o[key]
	return present
}

func valueAt[T any](o Object, key string) T {
	value, _ := o[key].(T)
	return value
}

// Number reads a number.
func (o Object) Number(key string) float64 { return valueAt[float64](o, key) }

// NumberOr reads a number that may be absent.
func (o Object) NumberOr(key string, fallback float64) float64 {
	if !o.Has(key) {
		return fallback
	}
	return o.Number(key)
}

// Word reads a choice, or the word that stands in for a number.
func (o Object) Word(key string) string { return valueAt[string](o, key) }

// Numbers reads a list of numbers.
func (o Object) Numbers(key string) []float64 { return valueAt[[]float64](o, key) }

// Flags reads a list of true or false.
func (o Object) Flags(key string) []bool { return valueAt[[]bool](o, key) }

// Rows reads a matrix, or a list of intervals.
func (o Object) Rows(key string) [][]float64 { return valueAt[[][]float64](o, key) }

// Object reads a nested object.
func (o Object) Object(key string) Object { return valueAt[Object](o, key) }

// Objects reads a list of objects, or a lone one as a list.
func (o Object) Objects(key string) []Object {
	if lone := o.Object(key); lone != nil {
		return []Object{lone}
	}
	return valueAt[[]Object](o, key)
}

// Join is the full name of a key within the object at a path.
func Join(path, key string) string {
	if path == "" {
		return key
	}
	return path + "." + key
}
