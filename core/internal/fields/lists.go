package fields

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/fault"
)

func length(value any) (n int, isList bool) {
	switch list := value.(type) {
	case []any:
		return len(list), true
	case []float64:
		return len(list), true
	}
	return 0, false
}

// each checks the items of a list.
func each[T any](p place, value any, limit int, check func(i int, item any) (T, error)) (checked []T, err error) {
	n, isList := length(value)
	switch {
	case !isList:
		return nil, p.invalid("must be a list, not %s.", describe(value))
	case n == 0:
		return nil, p.invalid("needs at least one value.")
	case n > limit:
		return nil, fault.Limit(p.path, "has %d values, and the limit is %d.", n, limit)
	}
	checked = make([]T, n)
	for i := 0; i < n && err == nil; i++ {
		if numbers, typed := value.([]float64); typed {
			checked[i], err = check(i, numbers[i])
		} else {
			checked[i], err = check(i, value.([]any)[i])
		}
	}
	return checked, err
}

func (p place) flag(i int, item any) (bool, error) {
	switch item {
	case true, 1.0:
		return true, nil
	case false, 0.0, nil:
		return false, nil
	}
	return false, p.invalid("value %d must be true or false, not %s.", i+1, describe(item))
}

// interval is nil for null, and has +Inf for an open upper end.
func (p place) interval(i int, item any, allowed Range) ([]float64, error) {
	ends, _ := item.([]any)
	if item == nil {
		return nil, nil
	}
	if len(ends) != 2 {
		return nil, p.invalid("value %d must be a pair such as [1000, 5000], or [5000, null] for no upper end.", i+1)
	}
	low, problem := checkNumber(ends[0], allowed)
	high := math.Inf(1)
	if problem == "" && ends[1] != nil {
		high, problem = checkNumber(ends[1], Range{Min: low, Max: allowed.Max})
	}
	if problem != "" {
		return nil, p.invalid("an end of interval %d %s.", i+1, problem)
	}
	return []float64{low, high}, nil
}
