package guide

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Far from ruin the guide steps by blocks of claims, so that its cost does not grow with the size of the portfolio.
const (
	blockRatio = 4
	// A sum is kept in bins, which are this many to its deviation at the centre, and grow in proportion further out.
	// Each binning loses a twelfth of a squared width, or 0.2% of the variance.
	binsPerDeviation = 6
	// bodyTail is the mass that is left out of a kernel's centre and deviation, which a heavy tail would carry off.
	bodyTail = 0.005
	// bodyWidth is the number of deviations that count as the body of a sum.
	bodyWidth = 4
)

func blockLength(b int) float64 { return math.Pow(blockRatio, float64(b)) }

// block returns the kernel of blockRatio^b terms, where b is 0 or at least the base.
func (s *Sequence) block(b int, clock *budget.Clock) *kernel {
	for len(s.blocks) <= b {
		switch next := len(s.blocks); {
		case next < s.base:
			s.blocks = append(s.blocks, nil)
		case next == s.base:
			s.blocks = append(s.blocks, s.baseBlock(clock))
		default:
			half := doubled(s.blocks[next-1], clock)
			s.blocks = append(s.blocks, doubled(half, clock))
		}
	}
	return s.blocks[b]
}

// body is the mean and the deviation of a kernel's fresh row, with the largest values clipped.
func (k *kernel) body() (mean, deviation float64) {
	row, limit := k.rows[0], len(k.means)-1
	for tail := row[limit]; limit > 0 && tail < bodyTail; tail += row[limit] {
		limit--
	}
	for i, mass := range row {
		mean += mass * k.means[min(i, limit)]
	}
	for i, mass := range row {
		deviation = math.Hypot(deviation, math.Sqrt(mass)*(k.means[min(i, limit)]-mean))
	}
	return mean, deviation
}

// bins gathers the law of a sum, for each of some rows.
type bins struct {
	centre, unit    float64
	lowest          int
	masses, moments [][]float64
}

// newBins is for the sum of a term of each kernel.
func newBins(a, b *kernel, rows int) *bins {
	const leastSpread = 1e-3 // of the mean, for a sum that is nearly constant
	meanA, deviationA := a.body()
	meanB, deviationB := b.body()
	low, high := a.means[0]+b.means[0], a.means[len(a.means)-1]+b.means[len(b.means)-1]
	spread := max(math.Hypot(deviationA, deviationB), leastSpread*math.Abs(meanA+a.centre), leastSpread*leastSpread*min(high-low, 1/leastSpread))
	g := &bins{centre: meanA + meanB, unit: 2*spread + math.SmallestNonzeroFloat64}
	g.lowest = g.index(low)
	for range rows {
		g.masses, g.moments = append(g.masses, make([]float64, g.index(high)+1)), append(g.moments, make([]float64, g.index(high)+1))
	}
	return g
}

func (g *bins) index(value float64) int {
	const farthest = 1e100 // in units, so that the square is finite
	z := numerics.Clamp((value-g.centre)/g.unit, -farthest, farthest)
	place := numerics.Log(math.Abs(z)+math.Sqrt(z*z+1)) * 2 * binsPerDeviation
	return int(math.Floor(math.Copysign(place, z))) - g.lowest
}

// add puts a row of a kernel, shifted and weighted, into a row of the bins.
func (g *bins) add(row int, masses, values []float64, shift, weight float64) {
	for i, mass := range masses {
		if mass *= weight; mass > 0 {
			bin := min(max(g.index(values[i]+shift), 0), len(g.masses[row])-1)
			g.masses[row][bin] += mass
			g.moments[row][bin] += mass * (values[i] + shift - g.centre)
		}
	}
}

// kernel gives each bin the mean that it has in the first row, which holds all that the others do.
func (g *bins) kernel(centre float64) *kernel {
	k := &kernel{centre: centre + g.centre, rows: make([][]float64, len(g.masses))}
	for bin, mass := range g.masses[0] {
		if mass > leastChance {
			k.means = append(k.means, g.moments[0][bin]/mass)
			for row := range k.rows {
				k.rows[row] = append(k.rows[row], g.masses[row][bin])
			}
		}
	}
	return k
}

// spread gives each cell the values that are nearer to it than to its neighbours, but no more than a bin's width.
func (k *kernel) spread() *kernel {
	const widest = 0.25 / binsPerDeviation
	_, deviation := k.body()
	k.lows, k.highs = make([]float64, len(k.means)), make([]float64, len(k.means))
	for i, mean := range k.means {
		half := widest * math.Hypot(mean, 2*deviation)
		k.lows[i], k.highs[i] = mean-half, mean+half
	}
	return k
}

func doubled(k *kernel, clock *budget.Clock) *kernel {
	g, row := newBins(k, k, 1), k.rows[0]
	total := floats.Sum(row) // its rounding would double with the block
	for i, mass := range row {
		mass /= total * total
		g.add(0, row[:i], k.means, k.means[i], 2*mass)
		g.add(0, row[i:i+1], k.means[i:], k.means[i], mass)
	}
	clock.Tick(len(row) * len(row) / 4)
	return g.kernel(2 * k.centre).spread()
}

// baseBlock adds one term at a time to the front of a sum, which gives its law from every state.
func (s *Sequence) baseBlock(clock *budget.Clock) *kernel {
	sum := &kernel{means: []float64{0}}
	for range s.States() {
		sum.rows = append(sum.rows, []float64{1})
	}
	for range int(blockLength(s.base)) {
		sum = s.prepend(sum, clock)
	}
	if s.Dependence.Chain {
		sum.widen(s.covarianceAcrossBlocks(clock))
	}
	return sum.spread()
}

func (s *Sequence) prepend(sum *kernel, clock *budget.Clock) *kernel {
	term, n := s.single, s.Cells.Len()
	// Rows 0 … n−1 hold the sum given the new term's cell where that is forgotten, and the next n where it is remembered.
	given := newBins(term, sum, 2*n)
	for cell, value := range term.means {
		if !term.chain {
			given.add(cell, sum.rows[0], sum.means, value, 1)
		}
		if term.memory != nil {
			given.add(n+cell, sum.rows[term.memory[cell]], sum.means, value, 1)
		}
	}
	all := newBins(term, sum, s.States())
	for state, row := range term.rows {
		offset := n * int(numerics.Indicator(term.remembers(state)))
		for cell, mass := range row {
			if mass == 0 {
				continue
			}
			addScaled(all.masses[state], mass, given.masses[offset+cell])
			if state == 0 {
				addScaled(all.moments[0], mass, given.moments[offset+cell])
			}
		}
	}
	clock.Tick(n * len(sum.means))
	clock.TickProducts(n * s.States() * len(all.masses[0]))
	return all.kernel(sum.centre)
}

func addScaled(sums []float64, weight float64, terms []float64) {
	for i, term := range terms[:len(sums)] {
		sums[i] += weight * term
	}
}

// covarianceAcrossBlocks is the variance that a chain loses when it starts afresh after each base block.
func (s *Sequence) covarianceAcrossBlocks(clock *budget.Clock) (lost float64) {
	term, length := s.single, blockLength(s.base)
	mean, deviation := term.body()
	own := make([]float64, len(term.means))
	for i, value := range term.means {
		own[i] = min(value-mean, bodyWidth*deviation)
	}
	numerics.AffineAll(own, 1, -dot(term.rows[0], own))
	later := own
	for lag := 1.0; lag <= 2*length; lag++ {
		next := make([]float64, len(own))
		for i := range next {
			next[i] = dot(term.rows[1+i], later)
			lost += 2 * min(lag, length) * term.rows[0][i] * own[i] * next[i]
		}
		later = next
		clock.TickProducts(len(own) * len(own))
	}
	return lost
}

// widen adds to the variance of the body, and keeps the mean.
func (k *kernel) widen(variance float64) {
	const leastKept = 0.25
	mean, deviation := k.body()
	if deviation == 0 {
		return
	}
	gain, shifts := math.Sqrt(max(1+variance/(deviation*deviation), leastKept))-1, make([]float64, len(k.means))
	for i, value := range k.means {
		shifts[i] = gain * numerics.Clamp(value-mean, -bodyWidth*deviation, bodyWidth*deviation)
	}
	offset := dot(k.rows[0], shifts)
	for i, shift := range shifts {
		k.means[i] += shift - offset
	}
}
