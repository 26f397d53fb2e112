package core

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/format"
	"github.com/ruin-calculator/ruin/core/internal/givenruin"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
	"github.com/ruin-calculator/ruin/core/internal/simulate"
	"github.com/ruin-calculator/ruin/core/internal/simulate/path"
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
	Typical []Path `json:"typical"`
	Ruined  []Path `json:"ruined"`
	// Checks lists the times along the paths at which ruin is looked for, unless that is always, or they are too many to draw.
	Checks   []float64 `json:"checks,omitempty"`
	Warnings []string  `json:"warnings"`
}

// Distribution is an estimated law.
type Distribution struct {
	// Quantiles holds the values at Levels.
	Levels    []float64 `json:"levels"`
	Quantiles []float64 `json:"quantiles"`
	// Mean is nil where it is infinite, and MeanError is nil where the variance is, or the latest ruins could not be followed.
	Mean      *float64 `json:"mean"`
	MeanError *float64 `json:"meanError"`
}

// Path is the reserve over time.
type Path struct {
	Times    []float64 `json:"times"`
	Reserves []float64 `json:"reserves"`
	Ruined   bool      `json:"ruined"`
}

// SampleRuins is Problem.SampleRuins for a scenario in JSON.
func SampleRuins(ctx context.Context, scenario []byte, options Options) (*Ruins, error) {
	return onJSON(ctx, scenario, options, (*Problem).SampleRuins)
}

// SampleRuins returns the laws of the time of ruin and of the deficit at the first capital, and some paths.
func (p *Problem) SampleRuins(ctx context.Context, options Options) (*Ruins, error) {
	return ruinsCall.fromGo(ctx, p, options, fields.JSON{})
}

var (
	ruinsCall = ruinsFrom(drawRuins)
	// pathsCall is the page's alone: the same from a few ruins, which give the paths at once and the distributions only roughly.
	pathsCall = forScreen(ruinsFrom(drawFewRuins))
)

type ruinDrawer func(engine.Engine, engine.Document, ruinsPlanArgs) (givenruin.Sample, error)

func ruinsFrom(draw ruinDrawer) call[*Problem, Ruins] {
	return call[*Problem, Ruins]{
		analysis: &simulate.SteeringMethod,
		do: func(e engine.Engine, p *Problem, _ fields.Object, _ func(*Ruins)) (*Ruins, error) {
			return ruins(e, p, draw)
		},
	}
}

// forScreen keeps no more points and digits of the paths than a screen shows, since writing them is slow.
func forScreen(c call[*Problem, Ruins]) call[*Problem, Ruins] {
	const stretches, steps = 150, 1e4
	rounded := func(values []float64) {
		unit := math.Pow(10, -math.Floor(math.Log10(max(slices.Max(values), -slices.Min(values))/steps)))
		for i := 0; i < len(values) && unit >= 1 && numerics.Finite(unit); i++ {
			values[i] = math.Round(values[i]*unit) / unit
		}
	}
	draw := c.do
	c.do = func(e engine.Engine, p *Problem, options fields.Object, report func(*Ruins)) (*Ruins, error) {
		r, err := draw(e, p, options, report)
		if err != nil {
			return nil, err
		}
		for _, paths := range [][]Path{r.Typical, r.Ruined} {
			for i := range paths {
				paths[i] = Path((*path.Path)(&paths[i]).ThinnedTo(stretches))
				rounded(paths[i].Times)
				rounded(paths[i].Reserves)
			}
		}
		return r, nil
	}
	return c
}

const (
	typicalPaths    = 12
	ruinedPaths     = 5
	mostShownChecks = 120
	// With fewer effective ruins than this, the distributions are rough.
	roughRuins = 300
	// Beyond these shares of ruins that come too late to follow, there is a warning, and then no answer.
	negligiblyCensored, mostCensored = 1e-4, 0.4
	// On an endless horizon, typical paths show at least and at most about this many claims.
	fewestShownClaims, mostShownClaims = 30, 1e4
	// A deficit that grows by e to this power between two checks still has a finite square.
	mostGrowth = 100
	// Typical paths are quick, and wanted even if the ruins used up the time.
	timeForTypicalPaths = 1500 * time.Millisecond
)

func ruins(e engine.Engine, p *Problem, draw ruinDrawer) (*Ruins, error) {
	stated := p.stated
	stated.Capitals = stated.Capitals[:1]
	built, err := e.Build(stated)
	if err != nil {
		return nil, err
	}
	if err = givenruin.Method.Refusal(built); err != nil {
		return nil, err
	}
	if m := built.Continuous; built.Checked() && m.Interest*min(m.CheckEvery, built.Horizon) > mostGrowth {
		return nil, fault.Limit("checkEvery", "is so long that a deficit would grow past any number before it is seen.")
	}
	r, doc := &Ruins{Version: format.Version, Capital: stated.Capitals[0], Ruined: []Path{}, Warnings: []string{}}, engine.NewDocument(stated)
	certain, err := theory.Certain(built, r.Capital)
	if err != nil {
		return nil, err
	}
	if certain != nil {
		r.Warnings = append(r.Warnings, certain.Reason)
	}
	if certain == nil || certain.Probability == 1 {
		sample, err := draw(e, doc, ruinsPlanArgs{r.Capital, certain != nil})
		if err != nil {
			return nil, err
		}
		r.summarise(givenruin.MomentsOf(built), sample, e.Seed)
	}
	typical, err := typicalTask.Ask(e.Extended(timeForTypicalPaths), doc, typicalArgs{r.Capital, r.shownHorizon(built), e.Seed})
	r.Typical = publicPaths(typical)
	if m, end := built.Continuous, r.shownHorizon(built); built.Checked() && m.ChecksBefore(end) < mostShownChecks {
		for i := range int(m.ChecksBefore(end)) + 1 {
			r.Checks = append(r.Checks, min(float64(i+1)*m.CheckEvery, built.Horizon))
		}
	}
	return r, err
}

func (r *Ruins) summarise(moments givenruin.Moments, sample givenruin.Sample, seed uint64) {
	r.EffectivePaths = sample.EffectiveSize()
	censored := sample.Censored()
	if r.EffectivePaths == 0 || censored > mostCensored {
		r.EffectivePaths, r.Warnings = 0, append(r.Warnings, "Too few paths could be followed to ruin to say how it happens.")
		return
	}
	r.Ruined = publicPaths(sample.Paths(ruinedPaths, random.New(seed)))
	r.Time, r.Deficit = new(Distribution(sample.Time(moments.Time))), new(Distribution(sample.Deficit(moments)))
	if r.Deficit.Mean == nil {
		r.Warnings = append(r.Warnings, "The mean deficit is infinite, because the tail is so heavy. Its quantiles are finite.")
	}
	if r.Time.Mean == nil {
		r.Warnings = append(r.Warnings, "The mean time of ruin is infinite, because "+moments.WhyLate+". Its quantiles are finite.")
	}
	for name, law := range map[string]*Distribution{"time of ruin": r.Time, "deficit": r.Deficit} {
		if law.Mean != nil && law.MeanError == nil {
			r.Warnings = append(r.Warnings, "The mean "+name+" is finite, but its variance is not. A sample's mean is then usually far too low: go by the quantiles.")
		}
	}
	slices.Sort(r.Warnings)
	if censored > negligiblyCensored {
		r.Time.MeanError = nil
		r.Warnings = append(r.Warnings, fmt.Sprintf("%.2g%% of the ruins come later than a path can be followed. They count at the time when "+
			"it was given up, so the highest quantiles of the time, and any mean, are too low.", 100*censored))
	}
	if r.EffectivePaths < roughRuins {
		r.Warnings = append(r.Warnings, "Few paths carry these distributions, so they are rough.")
	}
}

// shownHorizon ends the typical paths a little after the last ruined one.
func (r *Ruins) shownHorizon(built *scenario.Scenario) float64 {
	if !built.Infinite() {
		return built.Horizon
	}
	rate := 1.0
	if built.Continuous != nil {
		rate = built.Continuous.Arrivals.Rate
	}
	horizon := fewestShownClaims / rate
	for _, ruined := range r.Ruined {
		horizon = max(horizon, 1.1*slices.Max(ruined.Times))
	}
	if horizon = min(horizon, mostShownClaims/rate); built.Checked() { // a path that ends between checks would be judged there
		horizon = built.Continuous.NextCheck(horizon, built.Horizon)
	}
	return horizon
}

func publicPaths(paths []path.Path) []Path {
	public := make([]Path, len(paths))
	for i, drawn := range paths {
		public[i] = Path(drawn)
	}
	return public
}

type typicalArgs struct {
	Capital, Horizon float64
	Seed             uint64
}

var typicalTask = schedule.Define[engine.Source]("typical", func(l *engine.Loaded, args typicalArgs, clock *budget.Clock) ([]path.Path, error) {
	simulator, err := l.Simulator(clock)
	if err != nil {
		return nil, err
	}
	return simulator.Typical(args.Capital, args.Horizon, typicalPaths, args.Seed)
})
