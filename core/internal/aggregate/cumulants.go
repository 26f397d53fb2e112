package aggregate

import "math"

// Cumulants are the mean, the variance and the third central moment of a sum of independent terms, from those of their
// count and of one term. An infinite one stays so.
func Cumulants(count, term [3]float64) [3]float64 {
	mean := term[0]
	all := [3]float64{count[0] * mean, count[0]*term[1] + count[1]*mean*mean, count[0]*term[2] + 3*count[1]*mean*term[1] + count[2]*mean*mean*mean}
	for k := range all {
		if count[0] == 0 {
			all[k] = 0
		} else if math.IsInf(term[k], 1) || math.IsInf(count[k], 1) {
			all[k] = math.Inf(1)
		}
	}
	return all
}

// Pooled are the cumulants of a mixture, from the weights and the cumulants of its parts.
func Pooled(weights []float64, of func(i int) [3]float64) (all [3]float64) {
	parts := make([][3]float64, len(weights))
	for i, weight := range weights {
		parts[i] = of(i)
		all[0] += weight * parts[i][0]
	}
	for i, own := range parts {
		off := own[0] - all[0]
		all[1] += weights[i] * (own[1] + off*off)
		all[2] += weights[i] * (own[2] + 3*own[1]*off + off*off*off)
	}
	return all
}
