package engine

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/fit"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// Uncertainty is how much the ruin probability moves when the claims are resampled and the law is fitted again.
type Uncertainty struct {
	Version    int        `json:"version"`
	Replicates int        `json:"replicates"`
	Points     []Interval `json:"points"`
	Warnings   []string   `json:"warnings"`
	Progress   float64    `json:"progress"`
}

// Interval is a 95% percentile interval at one capital. It is apart from the numerical error.
type Interval struct {
	Capital float64 `json:"capital"`
	Lower   float64 `json:"lower"`
	Median  float64 `json:"median"`
	Upper   float64 `json:"upper"`
}

var bootstrapParams = []fields.Param{
	claimsParam, thresholdParam, fields.Num("replicates", "Replicates", fields.Count(leastReplicates, 10_000), 100),
	fields.OneOf("rate", "Claim rate", "fixed", "estimated"),
}

const (
	leastReplicates = 20
	// Replicates are solved to this relative error, which is small beside their spread.
	replicateError = 0.04
)

type refitArgs struct {
	Law    fields.JSON
	Stream [2]uint64
}

var refitTask = define("refit", func(l *loaded, args refitArgs) fields.JSON {
	sample := decode[fit.Sample](l.document).Resample(random.New(args.Stream[:]...))
	family, fitted := fittedFamily(args.Law)
	if !fitted {
		floats.Scale(1/sample.Size(), sample.Counts)
		return fields.JSON{"law": "discrete", "values": sample.Values, "probs": sample.Counts}
	}
	var from []fit.Parameter
	for _, param := range family.Params {
		from = append(from, fit.Parameter{Value: args.Law[param.Key].(float64)})
	}
	result, _ := fit.One(family, sample, from, l.clock)
	return result.Law
})

func fittedFamily(law fields.JSON) (family laws.Family, found bool) {
	for _, family = range fit.Families() {
		if family.Name == law["law"] {
			return family, true
		}
	}
	return family, false
}

func (s *session) bootstrap(input []byte, o fields.Object) any {
	parsed, spec := parse(input)
	law, _ := spec["claims"].(fields.JSON)
	if _, fitted := fittedFamily(law); (!fitted && law["law"] != "empirical") || law["shift"] != nil {
		panic(fault.Unsupported("claims", "the bootstrap needs a continuous model whose claims have a fitted or the empirical law, with no shift."))
	}
	sorted, threshold := readClaims(o, o)
	doc, m := newDocument(encode(fit.Group(sorted, threshold))), parsed.Continuous
	if m.Premium.Size == nil { // the premium is set before the truth is known, so it stays what it is in money
		spec = with(spec, "premium", fields.JSON{"process": "linear", "rate": m.Premium.Linear + m.ReinsuranceCost})
	}
	varyRate := o.ChoiceOr("rate", "fixed") == "estimated" && m.Arrivals.Poisson()
	inner, wanted := s.quiet(), int(o.NumberOr("replicates", 100))
	inner.options.relativeError = max(s.options.relativeError, replicateError)
	if inner.options.method == auto && !parsed.Infinite() { // a rough simulation is quicker than four digits
		inner.options.method = rareEvent
	}
	var mutex sync.Mutex
	var replicates [][]Point
	s.each(wanted, func(i int) {
		if s.expired() {
			return
		}
		refitted, _ := refitTask.ask(inner, doc, refitArgs{law, [2]uint64{s.options.seed, uint64(i)}})
		varied := with(spec, "claims", refitted)
		if varyRate { // the square root of a Poisson count is nearly normal, with variance 1/4
			factor := 1 + random.New(s.options.seed, uint64(i), 1).Normal()/2/math.Sqrt(float64(len(sorted)))
			varied["arrivals"] = fields.JSON{"process": "poisson", "rate": m.Arrivals.Rate * factor * factor}
		}
		var points []Point
		if err := fault.Catch(func() { points = inner.run(encode(varied)).Points }); err != nil && err.Code != fault.CodeInvalid {
			panic(err)
		}
		mutex.Lock()
		defer mutex.Unlock()
		if points != nil && !slices.ContainsFunc(points, func(p Point) bool { return !p.Converged }) {
			replicates = append(replicates, points)
			if s.progress != nil {
				s.progress(percentiles(replicates, wanted))
			}
		}
	})
	if len(replicates) < leastReplicates {
		panic(s.outOfTime())
	}
	result := percentiles(replicates, wanted)
	if result.Progress = 1; len(replicates) < wanted {
		result.Warnings = append(result.Warnings, fmt.Sprintf("Only %d of %d replicates gave a result in time, so the interval may be too narrow.", len(replicates), wanted))
	}
	return result
}

func percentiles(replicates [][]Point, wanted int) *Uncertainty {
	u := &Uncertainty{Version: scenario.Version, Replicates: len(replicates), Warnings: []string{}, Progress: float64(len(replicates)) / float64(wanted)}
	for i, point := range replicates[0] {
		var values []float64
		for _, replicate := range replicates {
			values = append(values, replicate[i].Probability)
		}
		slices.Sort(values)
		at := func(level float64) float64 { return stat.Quantile(level, stat.Empirical, values, nil) }
		u.Points = append(u.Points, Interval{point.Capital, at(0.025), at(0.5), at(0.975)})
	}
	return u
}
