package simulate

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/random"
)

// Ruin is one ruined path. Weighted, such paths have the law conditional on ruin.
type Ruin struct{ Time, Deficit, Weight float64 }

// Witnesses is a weighted sample of ruins at one capital.
type Witnesses struct {
	Ruins []Ruin
	// Paths are drawn from the sample in proportion to weight.
	Paths []Path
}

func (sim *Simulator) replay(t trail, stream *random.Stream, capital float64) Path {
	if sim.scenario.Continuous == nil {
		return t.replay(stream, capital, sim.scenario.Discrete.Terminal, false)
	}
	return t.replay(stream, capital, false, true)
}

// Witness draws a batch for a plan with one capital, and keeps one whole path if it saw any ruin.
func (sim *Simulator) Witness(batch Batch) (Witnesses, error) {
	return budget.Guarded(func() Witnesses { return sim.witnesses(batch) })
}

func (sim *Simulator) witnesses(batch Batch) (w Witnesses) {
	e, stream, capital := sim.estimator(batch.Plan), random.New(batch.Stream[:]...), batch.Plan.Capitals[0]
	var t trail
	total := 0.0
	for range batch.Paths {
		t = t[:0]
		weight := e.witness(stream, &t)
		if !(weight > 0) {
			continue
		}
		path := sim.replay(t, stream, capital)
		if last := len(path.Times) - 1; path.Ruined {
			w.Ruins = append(w.Ruins, Ruin{path.Times[last], max(0, -path.Reserves[last]), weight})
			if total += weight; stream.Uniform()*total <= weight {
				w.Paths = []Path{path}
			}
		}
	}
	for i := range w.Paths {
		w.Paths[i] = thinned(w.Paths[i])
	}
	return w
}

// Typical draws paths from the model itself, up to a finite horizon.
func (sim *Simulator) Typical(capital, horizon float64, count int, seed uint64) ([]Path, error) {
	return budget.Guarded(func() []Path { return sim.typicalPaths(capital, horizon, count, seed) })
}

func (sim *Simulator) typicalPaths(capital, horizon float64, count int, seed uint64) []Path {
	stream, paths := random.New(seed), make([]Path, count)
	for i := range paths {
		var t trail
		if sim.scenario.Continuous == nil {
			(&periodCounter{sim: sim, model: sim.scenario.Discrete}).block(stream, 1, int(horizon), &t)
		} else {
			c := newCounter(sim, []float64{capital}, horizon)
			if c.watch = horizon; c.model.Volatility > 0 || c.model.Interest > 0 { // enough points to draw the curve
				c.fineStep = min(c.fineStep, horizon/200)
			}
			c.witness(stream, &t)
		}
		paths[i] = thinned(sim.replay(t, stream, capital))
	}
	return paths
}

// thinned keeps the ends, and the highest and lowest points of each stretch, of a path too long to draw.
func thinned(path Path) Path {
	const stretches = 400
	n := len(path.Times)
	if n <= 3*stretches {
		return path
	}
	kept := []int{0, n - 2, n - 1}
	for s := range stretches {
		from := s * n / stretches
		part := path.Reserves[from : (s+1)*n/stretches]
		kept = append(kept, from+slices.Index(part, slices.Min(part)), from+slices.Index(part, slices.Max(part)))
	}
	slices.Sort(kept)
	thin := Path{Ruined: path.Ruined}
	for _, i := range slices.Compact(kept) {
		thin.Times, thin.Reserves = append(thin.Times, path.Times[i]), append(thin.Reserves, path.Reserves[i])
	}
	return thin
}
