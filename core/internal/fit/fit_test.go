package fit

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/random"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
	"github.com/ruin-calculator/ruin/core/model"
)

// The logarithms are −1, 0, 0, 1 and 5.
var five = sampleOf([]float64{1 / math.E, 1, 1, math.E, math.Exp(5)}, 0)

func TestTheLognormalFitIsItsClosedForm(t *testing.T) {
	e := testkit.Must(One(named("lnorm"), five, map[string]float64{"meanlog": 0, "sdlog": 1}, nil))
	testkit.Near(t, "meanlog", e.Law.Numbers["meanlog"], 1, 1e-5)
	testkit.Near(t, "sdlog", e.Law.Numbers["sdlog"], math.Sqrt(4.4), 1e-5)
	testkit.Near(t, "error of meanlog", e.Errors["meanlog"], math.Sqrt(4.4/5), 1e-4)
}

func TestAFamilyThatCannotProduceTheClaims(t *testing.T) {
	if e, err := One(named("lgamma"), five, nil, nil); e != nil || err != nil {
		t.Errorf("got %+v, %v", e, err)
	}
}

// The first evaluation is on the caller's goroutine, the tenth on the optimiser's, and the last in the Hessian.
func TestABugInALikelihoodIsReported(t *testing.T) {
	failingAt := func(evaluation int) (evaluations int, err error) {
		l := newLikelihood(named("gamma"), five, nil, nil)
		l.build = func(stated model.Law, path string) (*laws.Law, error) {
			if evaluations++; evaluations == evaluation {
				panic("a bug")
			}
			return laws.Build(stated, path)
		}
		_, err = l.maximise()
		return evaluations, err
	}
	for _, at := range []int{1, 10, testkit.Must(failingAt(0))} {
		if evaluations, err := failingAt(at); !fault.Is(err, fault.CodeInternal) || evaluations != at {
			t.Errorf("a bug at evaluation %d gave %v after %d", at, err, evaluations)
		}
	}
}

func TestCancellingStopsTheOptimiser(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	amounts, checks := make([]float64, 2000), 0
	random.New(1).Exponentials(amounts)
	slices.Sort(amounts)
	clock := budget.Start(budget.WithPause(ctx, func() {
		if checks++; checks == 2 {
			cancel()
		}
	}), 600)
	if _, err := One(named("burr"), sampleOf(amounts, 0), nil, clock); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestGroupingKeepsTheCountTheMeanAndTheLeast(t *testing.T) {
	amounts := make([]float64, 10_001)
	for i := range amounts {
		amounts[i] = float64(100 + i)
	}
	s := sampleOf(amounts, 0).Grouped()
	if len(s.Claims) > maxGroups+2 || s.Size() != 10_001 || s.Claims[0].At != 100 || s.Resample(random.New(1)).Size() != 10_001 {
		t.Errorf("%d groups of %g claims from %g", len(s.Claims), s.Size(), s.Claims[0].At)
	}
	testkit.Near(t, "mean", s.summary().Mean, 5100, 1e-12)
}
