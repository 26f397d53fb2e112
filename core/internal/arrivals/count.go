package arrivals

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
)

// Count is the law of the number of claims in an operational time from 0, or nil where it has no simple one.
func (p *Process) Count(time float64) aggregate.Count {
	const mostRates = 200
	switch rate := p.Mixing; {
	case p.Gap != nil && p.Gap.Low == p.Gap.High && p.FirstGap.Low == p.FirstGap.High:
		return aggregate.Fixed(max(0, 1+math.Floor((Reach(time)-p.FirstGap.Low)/p.Gap.Low)))
	case p.Gap != nil:
		return p.gammaRenewals(time)
	case rate == nil:
		return aggregate.Poisson(p.Rate * time)
	case rate.GammaShape() > 0:
		return aggregate.NegativeBinomial(rate.GammaShape(), p.Rate*time)
	case rate.Listed() && len(rate.Atoms) <= mostRates:
		var mixed aggregate.Mixed
		for _, atom := range rate.Atoms {
			mixed.Weights, mixed.Parts = append(mixed.Weights, atom.Mass), append(mixed.Parts, aggregate.Poisson(atom.At*time))
		}
		return mixed
	}
	return nil
}

// gammaRenewals is the count of an ordinary renewal process with gamma gaps, whose n-th claim comes at a gamma time.
func (p *Process) gammaRenewals(time float64) aggregate.Count {
	const mostClaims, negligible = 2000, 1e-40
	shape := p.Gap.GammaShape()
	if shape == 0 || !p.Ordinary() || numerics.GammaLower(mostClaims*shape, shape*p.Rate*time) > negligible {
		return nil
	}
	var values, weights []float64
	for n, atLeast, fewer := 0.0, 1.0, 0.0; atLeast > negligible; n++ {
		more, atMost := numerics.GammaLower((n+1)*shape, shape*p.Rate*time), numerics.GammaUpper((n+1)*shape, shape*p.Rate*time)
		mass := atLeast - more
		if atMost < more {
			mass = atMost - fewer
		}
		if atLeast, fewer = more, atMost; mass > negligible {
			values, weights = append(values, n), append(weights, mass)
		}
	}
	return aggregate.NewListed(values, weights)
}

// CountCumulants are those of the number of claims by a horizon, as far as they can be computed, and otherwise NaN.
// The relative error is that of the mean.
func (p *Process) CountCumulants(horizon float64, clock *budget.Clock) (c [3]float64, miss float64) {
	const ofRenewalEquation = 1e-6
	time := p.Operational(horizon)
	if count := p.Count(time); count != nil {
		return count.Cumulants(), 0
	}
	if p.Mixing != nil {
		rate := p.Mixing.Affine(time, 0).Cumulants()
		return [3]float64{rate[0], rate[0] + rate[1], rate[0] + 3*rate[1] + rate[2]}, p.Mixing.MomentError()
	}
	c = [3]float64{math.NaN(), math.NaN(), math.NaN()}
	if mean := p.solvedMean(horizon, clock); mean != nil && p.Rate*horizon <= settledClaims {
		c[0], _ = mean(Integrand{At: func(float64) float64 { return 1 }, End: horizon})
	}
	return c, ofRenewalEquation
}

// CountMoments gives the verdicts on E(1+η)^N(T) < ∞ for some η > 0, and on E N(T)^p < ∞ for some p above order.
func (p *Process) CountMoments(order float64) (exponential, power copulas.Verdict) {
	switch {
	case p.Mixing != nil:
		return copulas.If(!p.Mixing.Tail.Heavy()), copulas.If(!p.Mixing.Tail.Dominated() || p.Mixing.Tail.Index > order)
	case p.Dependence.Chain && p.Gap.Low == 0 && !p.Dependence.Copula.Facts().BoundedDensity:
		return copulas.Unknown, copulas.Unknown // short gaps may come in long bursts
	}
	return copulas.Yes, copulas.Yes
}
