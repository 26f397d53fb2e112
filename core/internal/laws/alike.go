package laws

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/model"
)

// Alike returns, for each family that can have it, a law with the mean of the given one. It has the same deviation
// too where it can, and is never negative if the given one is not. Thresholds, a limit, a deductible, a factor and a shift are left aside.
// In place of an infinite mean it keeps the median.
func Alike(stated model.Law) map[string]model.Law {
	stated.Above, stated.Below, stated.Limit, stated.Deductible, stated.Factor, stated.Shift = nil, nil, nil, nil, 0, 0
	law, err := Build(stated, "")
	if err != nil {
		return nil
	}
	mean, deviation := law.Mean(), law.Deviation()
	if math.IsInf(mean, 1) {
		mean = law.Quantile(math.Ln2)
	}
	// Every family of two parameters has one of these: Pareto the second, the normal law the fourth, and counts the last two.
	size := math.Abs(mean)
	deviations := []float64{deviation, 2 * size, size / 2, size / 7, math.Sqrt(2 * size), math.Sqrt(size * (1 - size/math.Ceil(2*size+1)))}
	alike := map[string]model.Law{}
	for _, family := range Families {
		for _, sd := range deviations {
			if other, exists := family.withMoments(mean, sd, law.CDF(-math.SmallestNonzeroFloat64) < mostNegative); exists {
				alike[family.Name] = other
				break
			}
		}
	}
	return alike
}

func (f Family) withMoments(mean, sd float64, positive bool) (model.Law, bool) {
	if !deviationParam.Admits(sd) {
		return model.Law{}, false
	}
	if f.like != nil {
		return f.like(mean, sd, positive)
	}
	law := model.ByMoments(f.Name, mean, sd)
	if !slices.ContainsFunc(f.ways, func(w way) bool { return slices.Contains(w.keys, "sd") }) {
		delete(law.Numbers, "sd")
	}
	own, err := parameters{Law: law}.own(f)
	return law, f.ways != nil && err == nil && !(positive && own["min"] < 0)
}
