package laws

import (
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/model"
)

var empiricalFamily = Family{
	Entry: fields.Entry{
		Name: "empirical", Title: "Empirical", TeX: `P(X=\text{values}_i)=1/n`,
		Help:   "Each observed value is equally likely. Nothing larger than the largest can happen.",
		Params: []fields.Param{fields.List("values", "Values", fields.Any, MaxValues, 0.2, 0.4, 0.5, 0.9, 3)},
	},
	like: func(mean, sd float64, positive bool) (model.Law, bool) {
		return model.Empirical(mean-sd, mean+sd), !positive || sd <= mean
	},
	build: func(p parameters) (shape, error) {
		values := p.Lists["values"]
		atoms := make([]Atom, len(values))
		for i, value := range values {
			atoms[i] = Atom{value, 1 / float64(len(values))}
		}
		return newDiscrete(atoms), nil
	},
}
