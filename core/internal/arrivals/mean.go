package arrivals

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
)

// Integrand is a falling function of time that is zero after End.
type Integrand struct {
	At    func(t float64) float64
	End   float64
	Marks []float64 // where it is not smooth
}

// Mean integrates against λ(dt), where λ(t) = E N(t). The error is 0 unless λ had to be simulated.
type Mean func(Integrand) (value, standardError float64)

const (
	// After this many claims a renewal or seasonal process is taken to run at its long-run rate.
	settledClaims  = 20_000
	settledSeasons = 20_000
	solverWork     = 20_000_000
)

// Mean returns the mean function up to the horizon: exact, from the renewal equation, or else simulated.
func (p *Process) Mean(horizon float64, clock *budget.Clock) Mean {
	if p.Gap == nil {
		return func(f Integrand) (float64, float64) { return p.poissonIntegral(f), 0 }
	}
	if solved := p.solvedMean(horizon, clock); solved != nil {
		return solved
	}
	return p.simulatedMean(horizon, clock)
}

// solvedMean is nil where the renewal equation does not hold, or takes too long.
func (p *Process) solvedMean(horizon float64, clock *budget.Clock) Mean {
	var renewals func(Integrand) float64
	if p.Dependence.Independent() {
		clock.Within(solverWork, func() { renewals = p.renewalMeasure(horizon, clock) })
	}
	if renewals == nil {
		return nil
	}
	return func(f Integrand) (float64, float64) {
		if p.Ordinary() {
			return renewals(f) - f.At(0), 0
		}
		return p.delayed(f, renewals, clock), 0
	}
}

func (f Integrand) integrate(weight func(float64) float64, from, to float64, marks []float64) float64 {
	if to = min(to, f.End); to <= from {
		return 0
	}
	edges := numerics.Edges(from, to, f.Marks, marks, numerics.Graded(from, (to-from)*1e-12, 16, to-from))
	return numerics.Integrate(func(t float64) float64 { return f.At(t) * weight(t) }, edges)
}

func (p *Process) steady(f Integrand, from float64) float64 {
	return f.integrate(func(float64) float64 { return p.Rate }, from, f.End, nil)
}

func (p *Process) poissonIntegral(f Integrand) float64 {
	if !p.Seasonal() {
		return p.steady(f, 0)
	}
	seasons := len(p.elapsed) - 1
	length := p.period / float64(seasons)
	settled := length * float64(settledSeasons/seasons*seasons)
	var changes []float64
	for i := 1.0; i*length < min(settled, f.End); i++ {
		changes = append(changes, i*length)
	}
	return p.steady(f, settled) + f.integrate(func(t float64) float64 {
		i := int(t/length) % seasons
		return p.Rate * float64(seasons) * (p.elapsed[i+1] - p.elapsed[i])
	}, 0, settled, changes)
}

// renewalMeasure integrates against the renewals of the ordinary process, with one counted at time 0.
// It returns nil for gaps that mix atoms with a density.
func (p *Process) renewalMeasure(horizon float64, clock *budget.Clock) func(Integrand) float64 {
	switch {
	case p.Gap.Continuous == 0:
		return p.latticeMeasure(horizon, clock)
	case len(p.Gap.Atoms) > 0:
		return nil
	}
	settled := min(horizon, settledClaims/p.Rate)
	march := numerics.Volterra{Kernel: p.Gap.DensityKernel(1), Constant: 1}.Start(1, clock)
	for march.Solution.End() < settled {
		march.Step()
	}
	edges, repeats := march.Solution.Edges(), 1/(1-march.MassAtZero())
	return func(f Integrand) float64 {
		return repeats*(f.At(0)+f.integrate(march.Solution.At, 0, settled, edges)) + p.steady(f, settled)
	}
}

func (p *Process) latticeMeasure(horizon float64, clock *budget.Clock) func(Integrand) float64 {
	horizon = Reach(horizon)
	grain := min(horizon, 1/p.Rate) * 1e-9
	all, latest := map[int64]laws.Atom{}, map[int64]laws.Atom{0: {Mass: 1}}
	add := func(to map[int64]laws.Atom, at, mass float64) {
		key := int64(math.Round(at / grain))
		to[key] = laws.Atom{At: at, Mass: to[key].Mass + mass}
	}
	for len(latest) > 0 {
		next := map[int64]laws.Atom{}
		for _, key := range slices.Sorted(maps.Keys(latest)) {
			renewal := latest[key]
			add(all, renewal.At, renewal.Mass)
			for _, gap := range p.Gap.AtomsIn(-1, horizon-renewal.At) {
				if mass := renewal.Mass * gap.Mass; mass > 1e-18 {
					add(next, renewal.At+gap.At, mass)
				}
				clock.Tick(20)
			}
		}
		latest = next
	}
	var points []laws.Atom
	for _, key := range slices.Sorted(maps.Keys(all)) {
		points = append(points, all[key])
	}
	return func(f Integrand) float64 { return sumOver(points, f) }
}

func sumOver(points []laws.Atom, f Integrand) (sum float64) {
	for _, point := range points {
		if point.Mass > 0 && point.At <= Reach(f.End) {
			sum += point.Mass * f.At(point.At)
		}
	}
	return sum
}

// delayed averages the ordinary measure over the time of the first claim.
func (p *Process) delayed(f Integrand, renewals func(Integrand) float64, clock *budget.Clock) (sum float64) {
	rule := numerics.Gauss(5)
	edges := numerics.Edges(0, Reach(f.End), numerics.Graded(0, f.End/4096, 2, f.End), numerics.Graded(f.End, -f.End/16, 2, f.End),
		f.Marks[:min(len(f.Marks), 20)])
	edges[0] = -1
	for i := 1; i < len(edges); i++ {
		p.FirstGap.Nodes(rule, edges[i-1], edges[i], func(start, weight float64) {
			if weight*f.At(start)*(1+p.Rate*f.End) <= 1e-12*sum {
				return
			}
			later := Integrand{At: func(t float64) float64 { return f.At(start + t) }, End: max(0, f.End-start)}
			for _, mark := range f.Marks {
				later.Marks = append(later.Marks, mark-start)
			}
			sum += weight * renewals(later)
			clock.Tick(1)
		})
	}
	return sum
}

// simulatedMean bins simulated claim times, in groups whose spread gives the error.
func (p *Process) simulatedMean(horizon float64, clock *budget.Clock) Mean {
	const groups, bins, claimsPerGroup, followedClaims = 24, 1024, 30_000, 300
	followed := min(horizon, followedClaims/p.Rate+p.FirstGap.Quantile(5))
	paths := int(claimsPerGroup / (1 + min(followed*p.Rate, followedClaims)))
	stream := random.New(1)
	var points [groups][bins]laws.Atom
	var times []float64
	for g := range points {
		for range paths {
			times = p.Draw(times[:0], stream, 0, followed, 1000*followedClaims, clock)
			clock.Tick(len(times) + 1)
			for _, t := range times {
				bin := &points[g][min(int(math.Sqrt(t/followed)*bins), bins-1)]
				bin.Mass += 1 / float64(paths)
				bin.At += (t - bin.At) / (bin.Mass * float64(paths))
			}
		}
	}
	return func(f Integrand) (float64, float64) {
		values := make([]float64, groups)
		for g := range points {
			values[g] = sumOver(points[g][:], f)
		}
		mean, deviation := stat.MeanStdDev(values, nil)
		return mean + p.steady(f, followed), deviation / math.Sqrt(groups)
	}
}
