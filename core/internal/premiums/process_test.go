package premiums

import (
	"math"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/model"
)

func TestTheMeanIncome(t *testing.T) {
	for want, stated := range map[float64]model.Premium{
		7: model.LinearPremium{Rate: 7}, 5: model.LoadedPremium{Loading: 0.25},
		2: model.CompoundPoissonPremium{Rate: 3, Size: model.Exponential(2), Base: 0.5},
	} {
		testkit.Near(t, "mean", testkit.Must(Build(stated, 4, laws.Builder{})).Mean(), want, 1e-14)
	}
	if testkit.Must(Build(model.LoadedPremium{Loading: 1e-30}, 4, laws.Builder{})).Linear <= 4 {
		t.Error("a positive loading was rounded away")
	}
}

func TestAnInfiniteMeanIsRefused(t *testing.T) {
	for field, stated := range map[string]model.Premium{
		"premium.loading": model.LoadedPremium{}, "premium.size": model.CompoundPoissonPremium{Rate: 1, Size: model.Pareto(1, 1)},
	} {
		if _, err := Build(stated, math.Inf(1), laws.Builder{}); !fault.Is(err, fault.CodeInvalid) || fault.Of(err).Field != field {
			t.Errorf("%s: got %v", field, err)
		}
	}
}
