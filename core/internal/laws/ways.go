package laws

import (
	"maps"
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/model"
)

type numbers = map[string]float64

// way is another way to state a family's law, by other keys.
type way struct {
	keys []string
	// params declares those of them that the family may not have itself.
	params []fields.Param
	// convert gives the family's own parameters, or says why there are none.
	convert func(given numbers) (own numbers, problem string)
}

var (
	meanParam      = fields.Num("mean", "Mean", fields.Any, 1)
	deviationParam = fields.Num("sd", "Standard deviation", fields.Positive, 2)
)

// These problems lie with the mean.
const (
	notPositive = "this distribution has only positive values, so its mean must be positive"
	notAboveOne = "this distribution's values exceed 1, and so must its mean"
)

func byMean(convert func(mean float64) numbers) way {
	return way{[]string{"mean"}, []fields.Param{meanParam}, func(n numbers) (numbers, string) {
		if n["mean"] <= 0 {
			return nil, notPositive
		}
		return convert(n["mean"]), ""
	}}
}

// byMoments states a positive law by its mean and deviation. The variation is the variance over the squared mean.
func byMoments(convert func(mean, variation float64) (numbers, string)) way {
	return way{[]string{"mean", "sd"}, []fields.Param{meanParam, deviationParam}, func(n numbers) (numbers, string) {
		if n["mean"] <= 0 {
			return nil, notPositive
		}
		return convert(n["mean"], n["sd"]/n["mean"]*(n["sd"]/n["mean"]))
	}}
}

// byRate takes 1/scale in place of the scale, as actuar does, beside the other keys.
func byRate(others ...string) way {
	return way{append(others, "rate"), []fields.Param{fields.Num("rate", "Rate", fields.Positive, 1)}, func(n numbers) (numbers, string) {
		own := numbers{"scale": 1 / n["rate"]}
		for _, key := range others {
			own[key] = n[key]
		}
		return own, ""
	}}
}

// Describe adds the other ways to the family's entry.
func (f Family) Describe() fields.Entry {
	entry := f.Entry
	for _, w := range f.ways {
		entry = entry.Or(w.keys, w.params...)
	}
	return entry
}

// OwnParameters returns the parameters by which a family is built and fitted, from any way of stating its law.
func OwnParameters(stated model.Law, path string) (map[string]float64, error) {
	family, _ := Named(stated.Name)
	return parameters{Law: stated, path: path}.own(family)
}

// Equivalents returns the keys of every way to state a valid law, as far as they are finite.
func Equivalents(stated model.Law) map[string]float64 {
	family, _ := Named(stated.Name)
	own, err := OwnParameters(stated, "")
	if family.ways == nil || err != nil {
		return nil
	}
	all := numbers{"mu": stated.Numbers["mean"], "scale": 1 / own["rate"], "rate": 1 / own["scale"]}
	if _, byMean := stated.Numbers["mean"]; !byMean || (len(stated.Numbers) > 1 && stated.Numbers["sd"] == 0) { // else they are given
		if plain, err := Build(model.Law{Name: stated.Name, Numbers: own}, ""); err == nil {
			all["mean"], all["mu"], all["sd"] = plain.Mean(), plain.Mean(), plain.Deviation()
		}
	}
	maps.Copy(all, own)
	maps.Copy(all, stated.Numbers)
	maps.DeleteFunc(all, func(_ string, x float64) bool { return !numerics.Finite(x) })
	return all
}

func (p parameters) own(family Family) (numbers, error) {
	for _, w := range family.ways {
		if slices.ContainsFunc(w.keys, func(key string) bool { _, given := p.Numbers[key]; return !given }) {
			continue
		}
		blamed := w.keys[len(w.keys)-1]
		own, problem := w.convert(p.Numbers)
		if problem == notPositive || problem == notAboveOne {
			blamed = "mean"
		}
		if problem != "" {
			return nil, p.invalid(blamed, "%s.", problem)
		}
		for _, param := range family.Params {
			if value := own[param.Key]; math.IsNaN(value) || !param.Admits(value) {
				return nil, p.invalid(blamed, "this gives a %s of %.4g, which must be %s.", param.Key, value, param.Range)
			}
		}
		return own, nil
	}
	return p.Numbers, nil
}
