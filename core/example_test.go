package core_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/ruin-calculator/ruin/core"
	"github.com/ruin-calculator/ruin/core/model"
)

const yang = `{
	"version": 1, "model": "continuous", "capital": 500, "horizon": 10, "interest": 0.02,
	"claims": {"law": "pareto", "shape": 2, "scale": 1},
	"claimDependence": {"copula": "frank", "theta": 1, "structure": "pairs"},
	"arrivals": {"process": "poisson", "rate": 0.1},
	"premium": {"process": "linear", "rate": 500}
}`

func ExampleRun() {
	result, err := core.Run(context.Background(), []byte(yang), core.Options{RelativeError: 0.001})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2e by %s\n", result.Points[0].Probability, result.Points[0].Method)
	// Output: 3.48e-07 by exact
}

func ExampleNewProblem() {
	problem, err := core.NewProblem(model.Scenario{
		Capitals: []float64{10},
		Horizon:  model.Infinite(),
		Model: model.Continuous{
			Claims:   model.Exponential(1),
			Arrivals: model.Poisson{Rate: 1},
			Premium:  model.LoadedPremium{Loading: 0.25},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := problem.Run(context.Background(), core.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f\n", result.Points[0].Probability)
	// Output: 0.108268
}

func ExampleAsymptote() {
	result, err := core.Asymptote(context.Background(), []byte(yang), core.Options{})
	if err != nil {
		log.Fatal(err)
	}
	formula := result.Formulas[0]
	fmt.Printf("%s %.4e %v\n", formula.ID, *formula.Values[0], formula.Applies)
	// Output: tail-integral 3.2848e-06 true
}

func ExampleSolveCapital() {
	classical := `{"model": "continuous", "capital": 0, "horizon": "infinite", "claims": {"law": "exp", "rate": 1},
		"arrivals": {"process": "poisson", "rate": 1}, "premium": {"process": "linear", "loading": 0.25}}`
	solution, err := core.SolveCapital(context.Background(), []byte(classical), 1e-4, core.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", solution.Value)
	// Output: 44.94
}

func ExampleError() {
	_, err := core.Run(context.Background(), []byte(`{"model": "continuous", "capitol": 10}`), core.Options{})
	var failure *core.Error
	if errors.As(err, &failure) {
		fmt.Println(failure.Code, failure.Field)
	}
	// Output: invalid capitol
}
