package arrivals

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/model"
)

// EstimateOverTruth draws the ratio to the true rate of one that is estimated from so many claims. Of a mixed rate it
// draws only the noise of the count.
func (p *Process) EstimateOverTruth(claims float64, stream *random.Stream) float64 {
	if p.Gap == nil { // the square root of a Poisson count is nearly normal, with variance 1/4
		root := 1 + stream.Normal()/2/math.Sqrt(claims)
		return root * root
	}
	// The error of more claims than this is that of these, shrunk as the central limit theorem says.
	const mostDrawn = 5000
	drawn, ordinary := min(claims, mostDrawn), *p
	ordinary.FirstGap = p.Gap
	times := ordinary.Draw(nil, stream, 0, math.Inf(1), int(drawn), nil)
	return math.Pow(drawn/(p.Rate*times[len(times)-1]), math.Sqrt(drawn/claims))
}

// Faster is the process with its rate multiplied by a factor. The seasons keep their times.
func Faster(stated model.Arrivals, factor float64) model.Arrivals {
	switch p := stated.(type) {
	case model.Renewal:
		if p.Gap = p.Gap.Scaled(1 / factor); p.FirstGap != nil {
			p.FirstGap = new(p.FirstGap.Scaled(1 / factor))
		}
		return p
	case model.MixedPoisson:
		return model.MixedPoisson{Rate: p.Rate.Scaled(factor)}
	case model.SeasonalPoisson:
		p.Rates = floats.ScaleTo(make([]float64, len(p.Rates)), factor, p.Rates)
		return p
	}
	return model.Poisson{Rate: factor * stated.(model.Poisson).Rate}
}
