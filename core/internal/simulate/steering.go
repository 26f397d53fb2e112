package simulate

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/scenario"
)

// steering picks the tilt for a state: the one with the least Chernoff bound from that reserve in the time left.
// A fixed tilt aims at ruin only on average, and most of its paths miss the narrow window that matters.
type steering struct {
	sim                     *Simulator
	model                   *scenario.Continuous
	typical                 float64 // claim
	claims, gaps, firstGaps *sequence
	payments                *cells
	capped                  bool
	finestStep              int
	families                map[int]*tiltFamily // by the place of the reserve, if capped
	charts                  map[int]*chart
	shortTime               float64 // times left below this are much alike
	gapTilts                map[int]float64
}

// Reserves, times left and random rates share a tilt when their logarithms are this close.
const (
	reserveStep = 0.05
	timeStep    = 0.15
	rateStep    = 0.2
)

func (sim *Simulator) steer() *steering {
	if sim.steering != nil {
		return sim.steering
	}
	m := sim.scenario.Continuous
	s := &steering{
		sim: sim, model: m, typical: m.Claims.Typical(), capped: m.Claims.Tail.Heavy() || m.Dependence.Chain, finestStep: 2,
		shortTime: min(0.3/m.Arrivals.Rate, sim.scenario.Horizon/16),
		families:  map[int]*tiltFamily{}, charts: map[int]*chart{}, gapTilts: map[int]float64{},
	}
	top, farthest := laws.MaxHazard-80.0, 0.0
	if s.capped {
		for _, capital := range sim.scenario.Capitals {
			farthest = max(farthest, m.Claims.Hazard(capital))
		}
		top = numerics.Clamp(1.5*farthest+12, 20, top)
	}
	if sim.scenario.Infinite() && !s.capped {
		s.finestStep = 1
	} else if s.capped && !m.Dependence.Independent() {
		s.finestStep = 4
	}
	fineness := 50.0 // few cells keep the many tables in the cache, but their error adds up along a path
	if m.Arrivals.Rate*sim.scenario.Horizon > 300 {
		fineness = 120
	}
	s.claims = newSequence(m.Claims, m.Dependence, top, fineness)
	if gap := m.Arrivals.Gap; gap != nil {
		s.gaps = newSequence(gap, m.Arrivals.Dependence, 20, fineness)
		if m.Arrivals.FirstGap != gap {
			s.firstGaps = newSequence(m.Arrivals.FirstGap, copulas.Sequence{}, 20, fineness)
		}
	}
	if m.Premium.Size != nil {
		s.payments = newCells(m.Premium.Size, 96, 20, true)
	}
	sim.steering = s
	return s
}

func (s *steering) place(reserve float64) int {
	return int(numerics.Log(1+numerics.Clamp(reserve/s.typical, 0, 1e200)) / reserveStep)
}

func (s *steering) reserveAt(place float64) float64 { return s.typical * math.Expm1(place*reserveStep) }

func (s *steering) family(place int) *tiltFamily {
	// The cap is the reserve that the next claim, or pair of claims, is likely to meet.
	wait := min((0.5+numerics.Indicator(s.model.Dependence.Paired()))/s.model.Arrivals.Rate, s.sim.scenario.Horizon/2)
	limit := s.model.ClaimFreeReserve(s.reserveAt(float64(place)+1), min(wait, 0.05/s.model.Interest))
	if !s.capped {
		place, limit = 0, math.Inf(1)
	} else if limit < 3*s.typical {
		place, limit = 0, 3*s.typical
	}
	if s.families[place] == nil {
		s.families[place] = &tiltFamily{s, limit, map[int]*rung{}}
	}
	return s.families[place]
}

// best returns the tilt for a state, and its bound.
func (s *steering) best(reserve, left, rate float64) (*rung, float64) {
	f, guess := s.family(s.place(reserve)), 1/(reserve+s.typical)
	if s.capped {
		guess *= numerics.Clamp(s.model.Claims.Hazard(reserve)/2, 1, 100)
	}
	if s.model.Arrivals.Seasonal() && numerics.Finite(left) {
		process, horizon := s.model.Arrivals, s.sim.scenario.Horizon
		rate *= max(0.01, (process.Operational(horizon)-process.Operational(max(0, horizon-left)))/left)
	}
	return f.best(reserve, left, rate, int(math.Log(guess)/rungStep))
}

// chart holds the tilts chosen so far at one claim rate, by the places of the time left and of the reserve.
type chart struct {
	rate  float64
	rungs [][]*rung
}

// chart rounds the rate of a mixed Poisson process. On an endless path it has to be close.
func (s *steering) chart(rate float64) *chart {
	place := 0
	if s.model.Arrivals.Mixing != nil {
		step := rateStep
		if s.sim.scenario.Infinite() {
			step /= 50
		}
		place = int(math.Round(math.Log(max(rate, 1e-6*s.model.Arrivals.Rate)) / step))
		rate = math.Exp(float64(place) * step)
	}
	if s.charts[place] == nil {
		s.charts[place] = &chart{rate: rate}
	}
	return s.charts[place]
}

// choose is best for the centre of the state's cell.
func (s *steering) choose(c *chart, reserve, left float64) *rung {
	when, where := 0, s.place(reserve)
	if !math.IsInf(left, 1) {
		when = int(numerics.Log(1+left/s.shortTime) / timeStep)
	}
	if when < len(c.rungs) && where < len(c.rungs[when]) && c.rungs[when][where] != nil {
		return c.rungs[when][where]
	}
	if !math.IsInf(left, 1) {
		left = s.shortTime * math.Expm1((float64(when)+0.5)*timeStep)
	}
	c.rungs = grown(c.rungs, when+1)
	c.rungs[when] = grown(c.rungs[when], where+1)
	c.rungs[when][where], _ = s.best(s.reserveAt(float64(where)+0.5), left, c.rate)
	s.sim.clock.Tick(50)
	return c.rungs[when][where]
}

// renewalGrowth solves E e^(−a·gap) = e^(−perClaim) for a, by interpolating the logarithms on a grid of a.
func (s *steering) renewalGrowth(perClaim float64) float64 {
	const step = 0.05
	if perClaim < 1e-9 {
		return perClaim * s.model.Arrivals.Rate
	}
	at := func(node int) float64 {
		if _, known := s.gapTilts[node]; !known {
			s.gapTilts[node] = math.Log(max(1e-300, -s.gaps.tilted(-math.Exp(float64(node)*step), math.Inf(1), s.sim.clock).growth))
		}
		return s.gapTilts[node]
	}
	target := math.Log(perClaim)
	low := int(math.Floor(math.Log(perClaim*s.model.Arrivals.Rate)/step)) - 2
	high := low + 4
	for ; at(high) < target; low, high = high, high+2*(high-low) {
		if high-low > 1000 {
			return math.Exp(float64(high) * step)
		}
	}
	for high-low > 1 {
		if middle := (low + high) >> 1; at(middle) < target {
			low = middle
		} else {
			high = middle
		}
	}
	return math.Exp(step * (float64(low) + numerics.Clamp((target-at(low))/(at(high)-at(low)+1e-300), -9, 1)))
}

// safeReserve is a reserve from which ruin is far less likely than from the capital.
func (s *steering) safeReserve(capital, rate float64) float64 {
	horizon := s.sim.scenario.Horizon
	if s.model.Interest == 0 || s.model.Interest*horizon < 2 {
		return math.Inf(1)
	}
	_, bound := s.best(capital, horizon, rate)
	reserve := capital + s.typical
	for range 100 {
		reserve *= 1.5
		if _, further := s.best(reserve, horizon, rate); further < bound-10 {
			break
		}
	}
	return reserve
}
