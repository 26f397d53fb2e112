package arrivals

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/model"
)

var seasons = model.SeasonalPoisson{Rates: []float64{6, 0, 3}, Period: 3}

func TestAPoissonProcessIsKnownHoweverItIsStated(t *testing.T) {
	for _, stated := range []model.Arrivals{
		model.Poisson{Rate: 2}, model.Renewal{Gap: model.Gamma(1, 2)}, model.MixedPoisson{Rate: model.Empirical(2)},
		model.SeasonalPoisson{Rates: []float64{2, 2}, Period: 1},
	} {
		if p := testkit.Must(Build(stated, laws.Builder{})); !p.Poisson() || p.Rate != 2 {
			t.Errorf("%+v became %+v", stated, p)
		}
	}
}

func TestOperationalTime(t *testing.T) {
	p := testkit.Must(Build(seasons, laws.Builder{}))
	testkit.Near(t, "in the empty season", p.Operational(4.5), 5, 1e-14)
	testkit.Near(t, "and back", p.Calendar(p.Operational(5.5)), 5.5, 1e-14)
	testkit.Near(t, "the lead", p.Lead(), 1, 1e-14)
}

func TestTheMeanCountIsComputedAndDrawn(t *testing.T) {
	const horizon, paths = 3.5, 20_000
	for _, c := range []struct {
		stated model.Arrivals
		want   float64
	}{
		{seasons, 12}, {model.MixedPoisson{Rate: model.Gamma(4, 2)}, 7},
		{model.Renewal{Gap: model.Gamma(2, 2)}, horizon - (1-math.Exp(-4*horizon))/4},
		{model.Renewal{Gap: model.Exponential(2), FirstGap: new(model.Empirical(1))}, 6},
	} {
		p, stream, counts := testkit.Must(Build(c.stated, laws.Builder{})), random.New(4), make([]float64, paths)
		computed, _ := p.Mean(horizon, testkit.Clock(t))(Integrand{At: func(float64) float64 { return 1 }, End: horizon})
		testkit.Near(t, "computed", computed, c.want, 1e-6)
		for i := range counts {
			counts[i] = float64(len(p.Draw(nil, stream, p.DrawRate(stream), horizon, 1000, nil)))
		}
		mean, deviation := stat.MeanStdDev(counts, nil)
		testkit.Near(t, "drawn", mean, c.want, 4*deviation/math.Sqrt(paths)/c.want)
	}
}
