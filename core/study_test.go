package core_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core"
)

// study tries a slice of its seeds, or all with -validate. Each trial returns how many figures it compared.
func study(t *testing.T, slice, whole int, trial func(t *testing.T, g generator) (compared int)) {
	trials, compared := slice, 0
	if *validate {
		trials = whole
	}
	for i := range uint64(trials) {
		seed := *firstSeed + i
		t.Run(fmt.Sprint(seed), func(t *testing.T) { compared += trial(t, newGenerator(seed, seed%3 == 2)) })
	}
	t.Logf("%d trials compared %d figures", trials, compared)
	mustHaveCompared(t, compared, trials/2)
}

func mustHaveCompared(t *testing.T, compared, least int) {
	t.Helper()
	if compared < max(least, 1) {
		t.Errorf("only %d figures were compared", compared)
	}
}

// refused reports whether a call gave an error that a user may get, and fails on a bug.
func refused(t *testing.T, scenario []byte, err error) bool {
	t.Helper()
	if failure, _ := errors.AsType[*core.Error](err); err != nil && (failure == nil || failure.Code == "internal") {
		t.Fatalf("%s: %v", scenario, err)
	}
	return err != nil
}

// spread is log-uniform between two values.
func (g generator) spread(low, high float64) float64 { return low * math.Pow(high/low, g.Float64()) }

var undiscounted = object{"law": "discrete", "values": []float64{1}, "probs": []float64{1}}
