package fields

import (
	"fmt"
	"math"
	"strings"
)

// checkNumber returns the number, or what is wrong with the value.
func checkNumber(value any, allowed Range) (x float64, problem string) {
	x, isNumber := value.(float64)
	switch {
	case !isNumber || math.IsNaN(x):
		return 0, "must be a number, not " + describe(value)
	case !supported(x):
		return 0, fmt.Sprintf("is %g, and sizes from 1e-100 to 1e100 are supported", x)
	case !allowed.Holds(x):
		return 0, fmt.Sprintf("must be %s, not %g", allowed, x)
	}
	return x, ""
}

func supported(x float64) bool { return x == 0 || (math.Abs(x) >= 1/Largest && math.Abs(x) <= Largest) }

func (r Range) String() string {
	var parts []string
	if r.Min > -Largest {
		parts = append(parts, fmt.Sprintf("%s %g", map[bool]string{true: "greater than", false: "at least"}[r.OpenMin], r.Min))
	}
	if r.Max < Largest {
		parts = append(parts, fmt.Sprintf("%s %g", map[bool]string{true: "less than", false: "at most"}[r.OpenMax], r.Max))
	}
	if r.Whole {
		return "a whole number, " + strings.Join(parts, " and ")
	}
	return strings.Join(parts, " and ")
}

func describe(value any) string {
	switch v := value.(type) {
	case nil:
		return "empty"
	case string:
		if strings.TrimSpace(v) == "" {
			return "empty"
		}
		return fmt.Sprintf("%q", clip(v))
	case []any, []float64:
		return "a list"
	case JSON:
		return "an object"
	}
	return fmt.Sprint(value)
}

func clip(text string) string {
	const longest = 40
	if letters := []rune(text); len(letters) > longest {
		return string(letters[:longest]) + "…"
	}
	return text
}

// nearest is the known word that takes the fewest edits to reach.
func nearest(word string, known []string) string {
	typed := strings.ToLower(clip(word))
	best, fewest := "", math.MaxInt
	for _, candidate := range known {
		lower := strings.ToLower(candidate)
		edits := 2 * editDistance(typed, lower)
		if len(lower) > 2 && len(typed) > 2 && (strings.HasPrefix(typed, lower) || strings.HasPrefix(lower, typed)) {
			edits = min(edits, 3) // "exponential" for "exp"
		}
		if edits < fewest {
			best, fewest = candidate, edits
		}
	}
	return best
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
