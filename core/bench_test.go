package core_test

import (
	_ "embed"
	"encoding/json"
	"strconv"
	"testing"

	"github.com/ruin-calculator/ruin/core"
)

//go:embed testdata/bench.json
var benchJSON []byte

// BenchmarkCrude gives the time per path of the models that make bench compares.
func BenchmarkCrude(b *testing.B) {
	var models []struct{ Scenario json.RawMessage }
	must(json.Unmarshal(benchJSON, &models))
	for i, m := range models {
		b.Run(strconv.Itoa(i), func(b *testing.B) {
			run(b, m.Scenario, core.Options{Method: "crude", Paths: int64(b.N), Workers: 1})
		})
	}
}
