// Package kept holds results that took long, so that they are computed once. No choice may depend on whether one was there,
// so using it counts the same work as computing it.
package kept

import (
	"fmt"

	"github.com/ruin-calculator/ruin/core/internal/budget"
)

// mostFloats bounds what one model keeps at 4 MB. Beyond that, results are computed each time.
const mostFloats = 1 << 19

// Results holds those of one model, for one goroutine at a time. Its zero value keeps nothing.
type Results struct {
	store  *store
	prefix string
}

type store struct {
	entries map[string]entry
	floats  int
}

type entry struct {
	// value is nil if the computation ran out of work, and work is then the least that it needs.
	value any
	work  int64
}

// New returns an empty store.
func New() Results { return Results{store: &store{entries: map[string]entry{}}} }

// Part is for a model that is derived from this one, as the key says.
func (r Results) Part(key ...any) Results { return Results{r.store, r.prefix + fmt.Sprintln(key...)} }

// Result returns what compute gives, which has to follow from the model and the key of the part alone. compute also
// returns about how many floats its result holds. Like it, Result unwinds when the clock runs out.
func Result[T any](r Results, clock *budget.Clock, compute func() (result T, floats int)) T {
	if r.store == nil {
		result, _ := compute()
		return result
	}
	start := clock.Work()
	if known := r.store.entries[r.prefix]; known.value != nil || !clock.Affords(known.work) {
		clock.Tick(int(known.work))
		clock.Poll()
		return known.value.(T)
	}
	var known entry
	defer func() {
		known.work = clock.Work() - start
		r.store.entries[r.prefix] = known
	}()
	result, floats := compute()
	if r.store.floats+floats <= mostFloats {
		known.value, r.store.floats = result, r.store.floats+floats
	}
	clock.Poll()
	return result
}
