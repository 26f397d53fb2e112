package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// Solution is the least capital or premium that brings the ruin probability down to a target.
type Solution struct {
	Version int     `json:"version"`
	For     string  `json:"for"`
	Target  float64 `json:"target"`
	Value   float64 `json:"value"`
	// Error is the numerical error of the probability, carried over to the value. Lower and Upper are a 95% interval.
	Error     float64  `json:"error"`
	Lower     float64  `json:"lower"`
	Upper     float64  `json:"upper"`
	Method    string   `json:"method"`
	Converged bool     `json:"converged"`
	Warnings  []string `json:"warnings"`
}

var targetParams = []fields.Param{
	fields.Num("target", "Target", fields.Range{Min: 1e-100, Max: 1, OpenMax: true}, 0.005),
	fields.OneOf("for", "Solve for", "capital", "premium"),
}

type probe struct {
	value float64
	Point
}

// search closes in on the value at which a falling probability passes the target.
type search struct {
	*session
	goal         float64
	least, guess float64
	evaluate     func(values []float64) []Point
	probes       []probe
}

func (s *session) target(input []byte, o fields.Object) any {
	parsed, spec := parse(input)
	solution := &Solution{Version: scenario.Version, For: o.ChoiceOr("for", "capital"), Target: o.Number("target"), Warnings: []string{}}
	se := &search{session: s.quiet(), goal: solution.Target}
	if solution.For == "capital" {
		se.varyCapital(parsed, spec)
	} else {
		se.varyPremium(parsed, with(spec, "capital", parsed.Capitals[0]))
	}
	if se.bracket(solution.For) {
		se.narrow(solution)
		return solution
	}
	solution.Value, solution.Lower, solution.Upper = se.least, se.least, se.least
	solution.Method, solution.Converged = se.probes[0].Method, se.probes[0].Upper <= se.goal
	solution.Warnings = append(solution.Warnings, "The target is met even with the least possible "+solution.For+".")
	return solution
}

func (se *search) varyCapital(parsed *scenario.Scenario, spec fields.JSON) {
	switch hazard := -math.Log(se.goal); {
	case parsed.Discrete != nil:
		se.guess = math.Abs(parsed.Discrete.Loss.Quantile(hazard))
	case parsed.Continuous != nil:
		se.guess = parsed.Continuous.Claims.Quantile(hazard + math.Log1p(min(parsed.Continuous.Arrivals.Rate*parsed.Horizon, 100)))
	default:
		se.guess = parsed.Classical.Law.Quantile(hazard)
	}
	se.evaluate = func(values []float64) []Point { return se.run(encode(with(spec, "capital", values))).Points }
}

// varyPremium varies the steady premium. In the discrete model that is an amount taken off each period's loss.
func (se *search) varyPremium(parsed *scenario.Scenario, spec fields.JSON) {
	vary := func(rate float64) fields.JSON {
		return with(spec, "premium", fields.JSON{"process": "linear", "rate": rate})
	}
	switch m := parsed.Continuous; {
	case parsed.Discrete != nil:
		shift, _ := spec["loss"].(fields.JSON)["shift"].(float64)
		vary = func(amount float64) fields.JSON { return with(spec, "loss", with(spec["loss"], "shift", shift-amount)) }
		se.guess = parsed.Discrete.Loss.Scale()
	case m == nil:
		se.guess = 1.5 * parsed.Classical.ExpectedClaims
	default:
		se.guess = 1.5 * m.Arrivals.Rate * m.GrossClaims.Limited(1, 1e3*m.GrossClaims.Typical())
		se.least = max(0, m.ReinsuranceCost-(m.Premium.Mean()-m.Premium.Linear)) * (1 + 1e-12)
		if m.Premium.Size != nil {
			vary = func(base float64) fields.JSON { return with(spec, "premium", with(spec["premium"], "base", base)) }
		}
	}
	se.evaluate = func(values []float64) []Point {
		points := make([]Point, len(values))
		se.each(len(values), func(i int) { points[i] = se.run(encode(vary(values[i]))).Points[0] })
		return points
	}
}

func (se *search) try(values ...float64) {
	points := se.evaluate(values)
	if se.expired() && len(se.probes) == 0 {
		panic(se.outOfTime())
	}
	for i, point := range points {
		if point.Upper-point.Lower < 1 {
			se.probes = append(se.probes, probe{values[i], point})
		}
	}
	slices.SortFunc(se.probes, func(a, b probe) int { return cmp.Compare(a.value, b.value) })
}

// firstSafe is the index of the first probe that meets the target, or −1.
func (se *search) firstSafe() int {
	return slices.IndexFunc(se.probes, func(p probe) bool { return p.Probability <= se.goal })
}

// bracket finds probes on both sides of the target. It reports false if the least value meets it already.
func (se *search) bracket(name string) bool {
	if !(se.guess > 0) {
		se.guess = 1
	}
	step := min(se.guess, 1e60)
	se.try(se.least+step/2, se.least+step, se.least+1.6*step)
	for factor := 2.0; se.firstSafe() < 0; factor *= 1.5 {
		if se.expired() {
			panic(se.outOfTime())
		}
		if step *= factor; step > 1e90 || step > 1e24*se.guess {
			if len(se.probes) == 0 {
				panic(fault.Unsupported("target", "the ruin probability of this model could not be computed reliably."))
			}
			last := se.probes[len(se.probes)-1]
			panic(fault.Unsupported("target", "no %s reaches it: even at %.3g the ruin probability is %.4g.", name, last.value, last.Probability))
		}
		se.try(se.least+1.6*step, se.least+1.6*step*math.Sqrt(factor))
	}
	if se.firstSafe() == 0 {
		se.try(se.least + step/8)
	}
	if se.firstSafe() == 0 {
		se.try(se.least)
	}
	if se.firstSafe() == 0 && se.probes[0].value > se.least {
		panic(se.outOfTime())
	}
	return se.firstSafe() > 0
}

// narrow interpolates log ψ, until the bracket is so tight that noise would hide the slope.
func (se *search) narrow(solution *Solution) {
	for slope := 0.0; ; {
		safe := se.firstSafe()
		low, high := se.probes[safe-1], se.probes[safe]
		width, fall := high.value-low.value, math.Log(low.Probability/high.Probability)
		noise := low.Error / low.Probability
		share, curvature := 0.5, 0.5
		if numerics.Finite(fall) {
			share, noise = math.Log(low.Probability/se.goal)/fall, max(noise, high.Error/high.Probability)
			curvature = min(0.5, max(fall, width/high.value)/4)
		}
		if fall > 8*noise || slope == 0 {
			slope = fall / width
		}
		value := low.value + share*width
		jump := width <= 1e-7*high.value
		if tight := fall <= max(0.02, 30*noise); tight || jump || se.expired() {
			if jump {
				value, curvature = high.value, 1
			}
			solution.Value, solution.Error = value, math.Hypot(noise/slope, curvature*width*numerics.Indicator(noise < 1e-4 || !tight))
			solution.Lower, solution.Upper = max(se.least, value-numerics.Z95*solution.Error), value+numerics.Z95*solution.Error
			solution.Method, solution.Converged = low.Method, (tight || jump) && low.Converged && high.Converged
			if !solution.Converged {
				solution.Warnings = append(solution.Warnings, "The search did not reach its accuracy, so the value is only rough.")
			}
			return
		}
		reach := max(width*numerics.Clamp(curvature/2, 0.02, 0.17), 6*noise/slope)
		se.try(slices.DeleteFunc([]float64{value - reach, value + reach, low.value + width/2}, func(v float64) bool {
			return !(v > low.value && v < high.value)
		})...)
		if now := se.firstSafe(); se.probes[now].value-se.probes[now-1].value == width && !se.expired() {
			panic(fault.Unsupported("target", "the ruin probability near this target could not be computed reliably."))
		}
	}
}
