package scenario

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Inexactness is the error that tabulated laws bring into a probability. It is nil if there are none.
func (s *Scenario) Inexactness() laws.Inexactness {
	var used []*laws.Law
	terms := s.Horizon
	switch m := s.Continuous; {
	case s.Discrete != nil:
		for _, stage := range s.Discrete.Distinct() {
			used = append(used, stage.Loss, stage.Discount)
		}
	case m != nil:
		used, terms = []*laws.Law{m.Claims, m.Arrivals.Gap, m.Arrivals.FirstGap, m.Arrivals.Mixing, m.Premium.Size}, terms*m.Arrivals.Rate
	default:
		used = []*laws.Law{s.Classical.Law}
	}
	used = slices.DeleteFunc(used, func(law *laws.Law) bool { return law == nil || law.Inexact == nil })
	if len(used) == 0 {
		return nil
	}
	// Each term may add its error. A table's errors change sign and keep its moments, so those of a long path do not add up.
	const mostTerms = 20
	return func(probability float64) (largest float64) {
		for _, law := range used {
			largest = max(largest, law.Inexact(probability))
		}
		return largest * numerics.Clamp(terms, 1, mostTerms)
	}
}
