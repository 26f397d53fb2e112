package totals

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// The sample moments of a heavy-tailed total are far too low, so paths estimate only what has no formula. With m the mean claim,
// N the count and R the sum of the claims' deviations dᵢ from m, the total has the cumulants of independent claims, plus
//
//	0,   E(R² − Σdᵢ²),   3m·Cov(N, R² − Σdᵢ²) + E(R³ − Σdᵢ³).
//
// So the mean is Wald's, whatever the dependence.

// groups is the number of groups of paths that the jackknife leaves out in turn.
const groups = 20

// pathSums adds up, over some paths, 1 and the powers of the count about a centre, the two cross terms, the first of
// those times the count, and the two sums of powers.
type pathSums [9]float64

const (
	paths = iota
	count1
	count2
	count3
	cross2
	cross3
	countCross2
	own2
	own3
)

type momentSums struct {
	// claim and count are the cumulants that are known. The others of the count are NaN.
	claim, count           [3]float64
	claimError, countError float64
	dependent              bool
	centre                 float64
	sums                   [groups]pathSums
}

func newMomentSums(s *scenario.Scenario, clock *budget.Clock) *momentSums {
	m := s.Continuous
	sums := &momentSums{claim: m.Claims.Cumulants(), claimError: m.Claims.MomentError(), dependent: !m.Dependence.Independent()}
	sums.count, sums.countError = m.Arrivals.CountCumulants(s.Horizon, clock)
	return sums
}

func (m *momentSums) add(path int, claims []float64) {
	if path == 0 {
		m.centre = float64(len(claims))
	}
	n := float64(len(claims)) - m.centre
	var first, second, third float64
	if m.dependent && numerics.Finite(m.claim[1]) {
		for _, x := range claims {
			d := x - m.claim[0]
			first, second, third = first+d, second+d*d, third+d*d*d
		}
	}
	cross := first*first - second
	floats.Add(m.sums[path%groups][:], []float64{1, n, n * n, n * n * n, cross, first*first*first - third, n * cross, second, third})
}

// cumulants also returns how far the paths' own powers of the claims are from their known means. The rare claims that
// they lack have cross terms too, at least in the proportion that the others have.
func (m *momentSums) cumulants(s pathSums) (total, unseen [3]float64) {
	floats.Scale(1/s[paths], s[:])
	n := s[count1]
	count := [3]float64{m.centre + n, s[count2] - n*n, s[count3] - 3*n*s[count2] + 2*n*n*n}
	drawn := count[0]
	for k, known := range m.count {
		if !math.IsNaN(known) {
			count[k] = known
		}
	}
	total = aggregate.Cumulants(count, m.claim)
	if m.dependent && s[own2] > 0 {
		total[1] += s[cross2]
		total[2] += 3*m.claim[0]*(s[countCross2]-n*s[cross2]) + s[cross3]
		cluster := 1 + math.Abs(s[cross2])/s[own2]
		unseen[1], unseen[2] = cluster*math.Abs(drawn*m.claim[1]-s[own2]), cluster*cluster*math.Abs(drawn*m.claim[2]-s[own3])
	}
	return total, unseen
}

func (m *momentSums) estimate() Moments {
	var all pathSums
	for _, group := range m.sums {
		floats.Add(all[:], group[:])
	}
	total, unseen := m.cumulants(all)
	values, errors := standardised(total), [3]float64{}
	for _, group := range m.sums {
		var others pathSums
		floats.SubTo(others[:], all[:], group[:])
		without, _ := m.cumulants(others)
		for k, value := range standardised(without) {
			errors[k] += (value - values[k]) * (value - values[k]) * (groups - 1) / groups
		}
	}
	variance := total[1]
	errors[0] = math.Sqrt(errors[0])
	errors[1] = math.Sqrt(errors[1]) + math.Sqrt(variance+unseen[1]) - values[1]
	errors[2] = math.Sqrt(errors[2]) + unseen[2]/variance/values[1] + 1.5*math.Abs(values[2])*unseen[1]/variance
	if math.IsNaN(m.count[0]) { // as for a chance, though no path has had another count
		errors[0] = max(errors[0], m.claim[0]/all[paths])
	}
	return newMoments(values, errors, m.claimError+m.countError)
}
