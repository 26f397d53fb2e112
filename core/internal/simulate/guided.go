package simulate

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/recursion"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// guide tilts each period of the discrete model by a rough ψ of the reserve that it would lead to.
//
// For a light tail that is exponential tilting, at the rate that suits the reserve and the time left. For a heavy
// one it conditions on the one ruinous loss, or on the run of bad discount factors. The weights are exact, so
// errors in the rough ψ cost variance and no bias.
type guide struct {
	sim       *Simulator
	model     *scenario.Discrete
	curves    []recursion.Curve // by periods left, less one; the last serves for all longer times
	unsettled float64
	natural   float64 // the share of untilted draws

	factors, innovations *cells
	// For each cell of Y, or for all under independence: the loss at the centre and at the top of each cell of
	// the innovation, and the log of the dependence's weight.
	centres, tops, logWeights [][]float64
	tables                    map[guideKey]*cellTable
}

type guideKey struct{ left, reserve, factor int }

const (
	mostGuidePeriods = 3000
	mostGuideTables  = 12_000
	forFactor        = -1
)

func (sim *Simulator) guidance() *guide {
	if sim.guide != nil {
		return sim.guide
	}
	s, m := sim.scenario, sim.scenario.Discrete
	g := &guide{sim: sim, model: m, tables: map[guideKey]*cellTable{}}
	r := recursion.New(m, slices.Max(s.Capitals), s.Horizon, 0, sim.clock)
	_, g.unsettled = r.Advance(min(s.Horizon, mostGuidePeriods), 1e-4, func() []float64 {
		g.curves = append(g.curves, r.Curve())
		return []float64{r.At(slices.Min(s.Capitals)), r.At(slices.Max(s.Capitals))}
	})
	if s.Infinite() && r.Periods == mostGuidePeriods {
		g.unsettled = 1
	}
	g.natural = min(0.1, 0.3/min(s.Horizon, float64(len(g.curves))))
	g.factors = newCells(m.Discount, 48, 60, m.Joint == nil)
	g.innovations = newCells(m.Loss, 144, laws.MaxHazard-80, m.Joint == nil)
	for i := range g.factors.values {
		if i == 0 || m.Joint != nil {
			g.tabulateLosses(i)
		}
	}
	sim.guide = g
	return g
}

func (g *guide) tabulateLosses(factor int) {
	n := len(g.innovations.values)
	centres, tops, logWeights := make([]float64, n), make([]float64, n), make([]float64, n)
	for k, centre := range g.innovations.centres {
		hazard, value := g.factors.centres[factor], g.factors.values[factor]
		var weight float64
		centres[k], weight = g.loss(centre, hazard, value)
		tops[k] = centres[k]
		for _, edge := range g.factors.edges[factor : factor+2] {
			top, _ := g.loss(min(g.innovations.edges[k+1]*(1-1e-9), centre+20), numerics.Clamp(edge, hazard/4, hazard+5), value)
			tops[k] = max(tops[k], top)
		}
		logWeights[k] = math.Log(max(weight, 1e-3))
	}
	g.centres, g.tops, g.logWeights = append(g.centres, centres), append(g.tops, tops), append(g.logWeights, logWeights)
	g.sim.clock.Tick(4 * n)
}

func (g *guide) loss(innovation, factorHazard, factor float64) (loss, weight float64) {
	if g.model.Joint == nil {
		return g.model.Loss.At(innovation), 1
	}
	loss = g.model.Loss.At(g.model.Joint.LossHazard(innovation, factorHazard))
	return loss, g.model.Joint.Weight(loss, factor)
}

// logChance is the rough log ψ of a reserve with so many periods left.
func (g *guide) logChance(reserve float64, left int) float64 {
	if left > 0 && (reserve >= 0 || g.model.Terminal) {
		return g.curves[left-1].GenerousLog(reserve)
	}
	return recursion.LogZero * numerics.Indicator(reserve >= 0)
}

func (g *guide) lossScores(reserve float64, factor, left int) []float64 {
	factor %= len(g.centres)
	scores := slices.Clone(g.logWeights[factor])
	for k, loss := range g.centres[factor] {
		// The top of a cell may ruin where its centre does not.
		scores[k] += max(g.logChance(reserve-loss, left), g.logChance(reserve-g.tops[factor][k], left)-1.2)
	}
	g.sim.clock.Tick(len(scores) / 2)
	return scores
}

// table returns the tilted cells of Y (for forFactor) or of the innovation, shared by all reserves close to this one.
func (g *guide) table(reserve float64, factor, left int) *cellTable {
	parts := 8.0
	if factor == forFactor {
		parts = 1
	} else {
		factor %= len(g.centres)
	}
	place := math.Floor(numerics.Clamp(g.curves[0].Index(reserve), -50, 5000) * parts)
	key := guideKey{left, int(place), factor}
	if known := g.tables[key]; known != nil {
		return known
	}
	if len(g.tables) >= mostGuideTables {
		clear(g.tables)
	}
	if factor != forFactor {
		g.tables[key] = g.innovations.reweighted(g.lossScores(g.curves[0].Reserve(place/parts), factor, left), g.natural)
		return g.tables[key]
	}
	scores := make([]float64, len(g.factors.values))
	for i, value := range g.factors.values {
		scores[i] = g.innovations.logMean(g.lossScores(g.curves[0].Reserve(place+0.25)/value, i, left))
	}
	g.tables[key] = g.factors.reweighted(scores, g.natural)
	return g.tables[key]
}

// guided runs a path of its own for each capital, since the tilt depends on the reserve.
type guided struct {
	*guide
	capitals []float64
	periods  float64
	bias     float64
}

func newGuided(sim *Simulator, capitals []float64) *guided {
	g := &guided{guide: sim.guidance(), capitals: capitals, periods: sim.scenario.Horizon}
	if sim.scenario.Infinite() && g.model.Terminal {
		g.periods, g.bias = float64(len(g.curves)), g.unsettled
	}
	return g
}

func (g *guided) run(stream *random.Stream, paths int, tallies []Tally) {
	for range paths {
		for i, capital := range g.capitals {
			weight := g.follow(stream, capital, nil)
			tallies[i].add(weight)
			tallies[i].Bias += weight * g.bias
		}
	}
}

func (g *guided) witness(stream *random.Stream, path *trail) float64 {
	return g.follow(stream, g.capitals[0], path)
}

func (g *guided) follow(stream *random.Stream, capital float64, path *trail) float64 {
	m := g.model
	reserve, discount, logWeight := capital, 1.0, 0.0
	negligible := g.logChance(capital, len(g.curves)) - 8
	rounding := 1e-12 * -min(m.Loss.Low, 0)
	for period := 1.0; period <= g.periods; period++ {
		left := int(min(g.periods-period, float64(len(g.curves))))
		factors := g.table(reserve, forFactor, left)
		cell, factorHazard := factors.drawCell(stream)
		factor := max(m.Discount.At(factorHazard), 1e-300)
		reserve, discount = numerics.Clamp(reserve/factor, -1e290, 1e290), discount*factor
		innovation, innovationWeight := g.table(reserve, cell, left).draw(stream)
		loss, jointWeight := g.loss(innovation, factorHazard, factor)
		logWeight += factors.logWeights[cell] + innovationWeight + numerics.Log(jointWeight)
		reserve -= loss
		if path != nil {
			path.addClaim(period, discount, 0, loss*discount)
		}
		g.sim.clock.Tick(4)
		if reserve < -rounding && (!m.Terminal || left == 0) {
			return numerics.Exp(logWeight)
		}
		// Russian roulette ends, without bias, a path that has little left to give.
		if left > 0 && (logWeight+g.logChance(reserve, left) < negligible || reserve > 1e280) {
			if stream.Uint64()&1 == 0 {
				return 0
			}
			logWeight += math.Ln2
		}
	}
	return 0
}
