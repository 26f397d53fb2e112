package scenario

import "cmp"

// Question is what is asked of a model: the expected penalty at ruin, discounted to time 0 (Gerber and Shiu, 1998).
type Question struct {
	// AtClaim is the penalty for ruin by a claim, and AtOscillation that for ruin between claims, with no deficit.
	AtClaim, AtOscillation float64
	// Discount is a force.
	Discount float64
}

// The questions that calls ask.
var (
	RuinProbability   = Question{AtClaim: 1, AtOscillation: 1}
	RuinByOscillation = Question{AtOscillation: 1}
)

// Question is the RuinProbability, unless another was asked.
func (s *Scenario) Question() Question { return cmp.Or(s.question, RuinProbability) }

// Asking returns the scenario with another question, at some capitals.
func (s *Scenario) Asking(question Question, capitals []float64) *Scenario {
	asked := *s
	if asked.question, asked.Capitals = question, capitals; question != s.Question() {
		asked.Kept = s.Kept.Part(question)
	}
	return &asked
}

// At returns the scenario at other capitals.
func (s *Scenario) At(capitals []float64) *Scenario { return s.Asking(s.Question(), capitals) }
