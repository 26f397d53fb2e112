// Package testkit holds what the tests of several packages share.
package testkit

import (
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/budget"
)

// Must returns the value, and panics on an error that a test does not expect.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Near checks a value to a relative tolerance.
func Near(t testing.TB, what string, got, want, relative float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s: got %.15g, want %.15g to a relative %g", what, got, want, relative)
	}
}

// Clock has so much time that a slow machine cannot turn a test of accuracy into one of speed.
func Clock(t testing.TB) *budget.Clock { return budget.Start(t.Context(), 3600) }
