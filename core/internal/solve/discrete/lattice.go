package discrete

import (
	"fmt"
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/dense"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/solve/refine"
)

// HasNoLoss holds where every period's values are profits. Theory does not settle that for a list which leaves out its rarest values.
func HasNoLoss(s *scenario.Scenario) bool {
	return !slices.ContainsFunc(s.Discrete.Distinct(), func(stage *scenario.Discrete) bool { return stage.Loss.High > 0 })
}

// NoLoss gives 0, to which the error of the list is added later.
func NoLoss(_ *scenario.Scenario, _ refine.Goal, answers []refine.Answer, _ *budget.Clock) {
	for i := range answers {
		answers[i] = refine.Answer{Error: refine.Smallest, Solver: "enumeration", Accurate: true}
	}
}

// HasOnePeriod holds for a single period with a known discount factor.
func HasOnePeriod(s *scenario.Scenario) bool {
	m := s.Discrete
	return s.Horizon == 1 && m.Discount.Low == m.Discount.High
}

// OnePeriod reads the loss's survival function.
func OnePeriod(s *scenario.Scenario, _ refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	const ofTheLaw = 1e-10
	m := s.Discrete
	for i, capital := range s.Capitals {
		reserve := capital / m.Discount.Low
		if len(m.Loss.Atoms) > 0 {
			reserve += tieAfterPeriods * (reserve + math.Abs(m.Loss.Low))
		}
		value, miss := m.Loss.Read(reserve, refine.FourDigits, clock)
		answers[i] = refine.Answer{Value: value, Error: max(ofTheLaw*value, refine.Smallest), Solver: "one period", Accurate: true}.Widened(miss)
		answers[i].ReadOffTable = m.Loss.Inexact != nil
	}
}

const (
	// With fewer values than this, enumeration is as quick.
	manyValues = 20
	// mostSteps limits the points of the lattice that a loss or a reserve spans.
	mostSteps = 1 << 19
)

// latticeSpan is the step by which the values of every period's loss differ, or 0.
func latticeSpan(m *scenario.Discrete) float64 {
	var steps []float64
	for _, stage := range m.Distinct() {
		if !stage.Loss.Listed() || stage.Discount.Low != 1 || stage.Discount.High != 1 {
			return 0
		}
		for i := 1; i < len(stage.Loss.Atoms); i++ {
			steps = append(steps, stage.Loss.Atoms[i].At-stage.Loss.Atoms[i-1].At)
		}
	}
	if len(steps) == 0 {
		return 0
	}
	// Differences carry the rounding of far larger values, which ten digits leave out.
	for i, step := range steps {
		unit := math.Pow(10, math.Floor(math.Log10(step))-9)
		steps[i] = unit * math.Round(step/unit)
	}
	width := m.Loss.High - m.Loss.Low
	span := numerics.CommonSpan(steps, width/mostSteps)
	if span == 0 || width == 0 {
		return span
	}
	return width / math.Round(width/span) // with all its digits again
}

// HasLattice holds for undiscounted losses with many values on one lattice, as the totals of listed claims have.
func HasLattice(s *scenario.Scenario) bool {
	m := s.Discrete
	return (m.Stages != nil || len(m.Loss.Atoms) > manyValues) && latticeSpan(m) > 0
}

// Lattice goes back through the periods, on the number of whole steps that the reserve could pay.
// The premium need not lie on the lattice: it decides how many steps each period adds, and capitals that agree on that share a pass.
func Lattice(s *scenario.Scenario, _ refine.Goal, answers []refine.Answer, clock *budget.Clock) {
	const tie = 1e-11
	m, periods := s.Discrete, int(s.Horizon)
	span, passes := latticeSpan(m), map[string][]float64{}
	whole := func(amount float64) float64 {
		return math.Floor((amount + tie*(math.Abs(amount)+math.Abs(m.Loss.Low))) / span)
	}
	reach := 1.0 // no reserve beyond this can be used up
	for period := range periods {
		reach += max(0, whole(m.Stage(period).Loss.High)) + 1
	}
	top := int(min(whole(slices.Max(s.Capitals)), reach, mostSteps))
	for i, capital := range s.Capitals {
		gains, reserve := make([]int, periods), capital
		for period := range gains {
			next := reserve - m.Stage(period).Loss.Low
			gains[period], reserve = int(whole(next)-whole(reserve)), next
		}
		key := fmt.Sprint(gains)
		if passes[key] == nil {
			passes[key] = latticePass(m, span, gains, top, int(min(reach, mostSteps)), clock)
		}
		if steps := min(whole(capital), reach); steps <= float64(top) {
			value := passes[key][int(steps)]
			answers[i] = refine.Answer{Value: value, Error: max(value*1e-10*s.Horizon, refine.Smallest), Solver: "lattice recursion", Accurate: true}
		}
	}
}

// latticePass returns ψ for each number of steps up to the top. From reach on it is 0.
func latticePass(m *scenario.Discrete, span float64, gains []int, top, reach int, clock *budget.Clock) (psi []float64) {
	tops := []int{top}
	for _, gain := range gains {
		tops = append(tops, max(0, tops[len(tops)-1]+gain))
	}
	masses := map[*laws.Law][]float64{}
	for period := len(gains) - 1; period >= 0; period-- {
		loss := m.Stage(period).Loss
		if masses[loss] == nil {
			masses[loss] = reversedMasses(loss, span)
		}
		if reach == mostSteps {
			clock.Reserve(tops[period])
		} else {
			tops[period] = min(tops[period], reach)
		}
		reversed, earlier := masses[loss], make([]float64, tops[period]+1)
		for steps := range earlier {
			payable := steps + gains[period]
			// A loss of j steps leaves payable − j, and lies at len − 1 − j of the reversed masses.
			from, to := max(0, payable-len(reversed)+1), min(payable+1, len(psi))
			if earlier[steps] = loss.Survival(loss.Low + (float64(payable)+0.5)*span); from < to {
				earlier[steps] += dense.Dot(psi[from:to], reversed[len(reversed)-1-payable+from:])
				clock.TickProducts(to - from)
			}
			clock.Tick(1)
		}
		psi = earlier
	}
	return psi
}

func reversedMasses(loss *laws.Law, span float64) []float64 {
	masses := make([]float64, int(math.Round((loss.High-loss.Low)/span))+1)
	for _, atom := range loss.Atoms {
		masses[int(math.Round((loss.High-atom.At)/span))] += atom.Mass
	}
	return masses
}
