package engine

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/simulate"
	"github.com/ruin-calculator/ruin/core/internal/theory"
)

// Ruins describes how ruin happens at the first capital.
type Ruins struct {
	Version int     `json:"version"`
	Capital float64 `json:"capital"`
	// Time and Deficit are laws given ruin, or nil if no ruin was drawn.
	Time    *Distribution `json:"time"`
	Deficit *Distribution `json:"deficit"`
	// EffectivePaths is the number of equally weighted ruins that the weighted sample is worth.
	EffectivePaths float64 `json:"effectivePaths"`
	// Typical paths are drawn from the model, and Ruined ones from the model given ruin.
	Typical  []simulate.Path `json:"typical"`
	Ruined   []simulate.Path `json:"ruined"`
	Warnings []string        `json:"warnings"`
}

// Distribution is an estimated law.
type Distribution struct {
	// Quantiles holds the values at Levels.
	Levels    []float64 `json:"levels"`
	Quantiles []float64 `json:"quantiles"`
	// Mean is nil where it is infinite, and MeanError is nil where the variance is.
	Mean      *float64 `json:"mean"`
	MeanError *float64 `json:"meanError"`
}

type typicalArgs struct {
	Capital, Horizon float64
	Seed             uint64
}

const (
	typicalPaths = 12
	ruinedPaths  = 5
	ruinBatches  = 24
	wantedRuins  = 10_000
)

var (
	witnessTask = define("witness", func(l *loaded, batch simulate.Batch) simulate.Witnesses { return l.simulate().Witness(batch) })
	typicalTask = define("typical", func(l *loaded, args typicalArgs) []simulate.Path {
		return l.simulate().Typical(args.Capital, args.Horizon, typicalPaths, args.Seed)
	})
)

func (s *session) ruins(input []byte, _ fields.Object) any {
	parsed, spec := parse(input)
	if parsed.Continuous == nil && parsed.Discrete == nil {
		panic(fault.Unsupported("model", "the equilibrium model gives no claim sizes or times, so it has no paths."))
	}
	result := &Ruins{Version: scenario.Version, Capital: parsed.Capitals[0], Ruined: []simulate.Path{}, Warnings: []string{}}
	doc := newDocument(encode(with(spec, "capital", result.Capital)))
	certain, err := theory.Certain(parsed, result.Capital)
	if err != nil {
		panic(err)
	}
	if certain != nil && (certain.Probability == 0 || parsed.Infinite()) {
		result.Warnings = append(result.Warnings, certain.Reason+" Ruins are not sampled in this case; try a finite horizon or another capital.")
	} else if plans := planTask.need(s, doc, planArgs{rareEvent, []float64{result.Capital}}).Plans; len(plans) > 0 {
		result.summarise(parsed, s.witnesses(doc, plans[0]), s.options.seed)
	}
	horizon := parsed.Horizon
	if parsed.Infinite() {
		rate := 1.0
		if parsed.Continuous != nil {
			rate = parsed.Continuous.Arrivals.Rate
		}
		horizon = 30 / rate
		for _, path := range result.Ruined {
			horizon = min(max(horizon, 1.1*slices.Max(path.Times)), 1e4/rate)
		}
	}
	if len(result.Ruined) == 0 && len(result.Warnings) == 0 {
		result.Warnings = append(result.Warnings, "No ruined path could be drawn.")
	}
	late := *s // the paths are quick, and wanted even if the ruins used up the time
	late.deadline = s.deadline.Add(10 * grace)
	result.Typical = typicalTask.need(&late, doc, typicalArgs{result.Capital, horizon, s.options.seed})
	return result
}

func (s *session) witnesses(doc document, plan simulate.Plan) (batches []simulate.Witnesses) {
	size := max(1, min(plan.BatchSize(4), 1500))
	for round := 0; round < 12 && !s.expired() && effectiveSize(weightsOf(batches)) < wantedRuins; round++ {
		drawn := make([]simulate.Witnesses, ruinBatches)
		s.each(ruinBatches, func(i int) {
			drawn[i], _ = witnessTask.ask(s, doc, simulate.Batch{Plan: plan, Paths: size, Stream: [3]uint64{s.options.seed, uint64(round), uint64(i)}})
		})
		batches = append(batches, drawn...)
	}
	return batches
}

func weightsOf(batches []simulate.Witnesses) (weights []float64) {
	for _, batch := range batches {
		for _, ruin := range batch.Ruins {
			weights = append(weights, ruin.Weight)
		}
	}
	if len(weights) > 0 {
		floats.Scale(1/floats.Sum(weights), weights)
	}
	return weights
}

func effectiveSize(weights []float64) float64 {
	if len(weights) == 0 {
		return 0
	}
	return 1 / floats.Dot(weights, weights)
}

func (r *Ruins) summarise(parsed *scenario.Scenario, batches []simulate.Witnesses, seed uint64) {
	weights := weightsOf(batches)
	if r.EffectivePaths = effectiveSize(weights); r.EffectivePaths == 0 {
		return
	}
	var times, deficits []float64
	keys, stream := map[*simulate.Path]float64{}, random.New(seed)
	var candidates []*simulate.Path
	for _, batch := range batches {
		total := 0.0
		for _, ruin := range batch.Ruins {
			total += weights[len(times)]
			times, deficits = append(times, ruin.Time), append(deficits, ruin.Deficit)
		}
		for i := range batch.Paths { // exponential clocks pick batches in proportion to their weight
			candidates, keys[&batch.Paths[i]] = append(candidates, &batch.Paths[i]), stream.Exponential()/total
		}
	}
	slices.SortFunc(candidates, func(a, b *simulate.Path) int { return cmp.Compare(keys[a], keys[b]) })
	for _, path := range candidates[:min(len(candidates), ruinedPaths)] {
		r.Ruined = append(r.Ruined, *path)
	}
	timeOrder, deficitOrder := parsed.MomentsGivenRuin()
	r.Time, r.Deficit = distribution(times, weights, timeOrder), distribution(deficits, weights, deficitOrder)
	if r.Deficit.Mean == nil {
		r.Warnings = append(r.Warnings, "The mean deficit is infinite, because the tail is so heavy. Its quantiles are finite.")
	}
	if r.Time.Mean == nil {
		r.Warnings = append(r.Warnings, "The mean time of ruin is infinite.")
	}
	if numerics.Finite(timeOrder) {
		r.Warnings = append(r.Warnings, "Paths are followed for at most half a million claims, so the latest ruins are missing.")
	}
	if r.EffectivePaths < 300 {
		r.Warnings = append(r.Warnings, "Few paths carry these distributions, so they are rough.")
	}
}

// distribution summarises a weighted sample of a law whose moments are finite below the given order.
func distribution(values, weights []float64, order float64) *Distribution {
	weights = slices.Clone(weights)
	stat.SortWeighted(values, weights)
	d := &Distribution{}
	for percent := 1.0; percent < 100; percent++ {
		d.Levels, d.Quantiles = append(d.Levels, percent/100), append(d.Quantiles, stat.Quantile(percent/100, stat.Empirical, values, weights))
	}
	mean, deviation := floats.Dot(values, weights), 0.0
	for i, value := range values {
		deviation = math.Hypot(deviation, weights[i]*(value-mean))
	}
	if order > 1 {
		d.Mean = &mean
	}
	if order > 2 && numerics.Finite(deviation) {
		d.MeanError = &deviation
	}
	return d
}
