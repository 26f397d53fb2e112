package model

import "cmp"

// Law is a probability law: a name from the catalogue in docs/models.md, and its parameters by their names there.
// The functions of this package that return a Law spell those out.
type Law struct {
	Name     string
	Numbers  map[string]float64
	Lists    map[string][]float64
	Matrices map[string][][]float64
	// Parts holds the laws that this one is made of, as a mixture's "of".
	Parts map[string][]Law
	// Above, unless nil, keeps only the values above a threshold.
	Above *float64
	// Shift is added to every value, last of all.
	Shift float64
	// Below, unless nil, keeps only the values up to a threshold. Limit, unless nil, then caps them.
	Below, Limit *float64
	// Inner holds single laws that this one is made of, as a compound's "count" and "size".
	Inner map[string]Law
	// Deductible, unless nil, is taken off each value after the limit. What is left is at least 0.
	Deductible *float64
	// Factor, unless 0, then multiplies every value, before the shift.
	Factor float64
}

// Exceeding returns the law given that it exceeds a threshold, before any shift.
func (l Law) Exceeding(threshold float64) Law {
	if l.Above == nil || !(threshold <= *l.Above) {
		l.Above = &threshold
	}
	return l
}

// UpTo returns the law given that it is at most a threshold, before any limit or shift.
func (l Law) UpTo(threshold float64) Law {
	l.Below = &threshold
	return l
}

// Limited returns the law capped at a policy limit, before any shift.
func (l Law) Limited(limit float64) Law {
	l.Limit = &limit
	return l
}

// Deducted returns the law of what is paid above a deductible, after any limit and before any shift.
func (l Law) Deducted(deductible float64) Law {
	l.Deductible = &deductible
	return l
}

// Shifted returns the law with an amount added to every value.
func (l Law) Shifted(amount float64) Law {
	l.Shift += amount
	return l
}

// Scaled returns the law with every value multiplied by a positive factor.
func (l Law) Scaled(factor float64) Law {
	l.Factor, l.Shift = factor*cmp.Or(l.Factor, 1), factor*l.Shift
	return l
}

func twoNumbers(name, firstKey string, first float64, secondKey string, second float64) Law {
	return Law{Name: name, Numbers: map[string]float64{firstKey: first, secondKey: second}}
}

// Exponential has the mean 1/rate.
func Exponential(rate float64) Law {
	return Law{Name: "exp", Numbers: map[string]float64{"rate": rate}}
}

// Gamma has the mean shape/rate.
func Gamma(shape, rate float64) Law { return twoNumbers("gamma", "shape", shape, "rate", rate) }

// Weibull has the survival function exp(−(x/scale)^shape).
func Weibull(shape, scale float64) Law { return twoNumbers("weibull", "shape", shape, "scale", scale) }

// Lognormal has a normal logarithm.
func Lognormal(meanlog, sdlog float64) Law {
	return twoNumbers("lnorm", "meanlog", meanlog, "sdlog", sdlog)
}

// Pareto has the survival function (scale/(scale + x))^shape.
func Pareto(shape, scale float64) Law { return twoNumbers("pareto", "shape", shape, "scale", scale) }

// Pareto1 has the survival function (minimum/x)^shape.
func Pareto1(shape, minimum float64) Law {
	return twoNumbers("pareto1", "shape", shape, "min", minimum)
}

// Burr has the survival function (1 + (x/scale)^shape2)^−shape1.
func Burr(shape1, shape2, scale float64) Law {
	return Law{Name: "burr", Numbers: map[string]float64{"shape1": shape1, "shape2": shape2, "scale": scale}}
}

// GeneralisedPareto is actuar's: scale times the ratio of a gamma variate of shape2 to one of shape1.
func GeneralisedPareto(shape1, shape2, scale float64) Law {
	return Law{Name: "genpareto", Numbers: map[string]float64{"shape1": shape1, "shape2": shape2, "scale": scale}}
}

// GPD is the generalised Pareto law of extreme-value theory, with the survival function (1 + shape·x/scale)^(−1/shape).
func GPD(shape, scale float64) Law { return twoNumbers("gpd", "shape", shape, "scale", scale) }

// LogLogistic has the survival function 1/(1 + (x/scale)^shape).
func LogLogistic(shape, scale float64) Law {
	return twoNumbers("llogis", "shape", shape, "scale", scale)
}

// InverseGamma is the reciprocal of Gamma(shape, scale).
func InverseGamma(shape, scale float64) Law {
	return twoNumbers("invgamma", "shape", shape, "scale", scale)
}

// LogGamma has a logarithm that is Gamma(shapelog, ratelog).
func LogGamma(shapelog, ratelog float64) Law {
	return twoNumbers("lgamma", "shapelog", shapelog, "ratelog", ratelog)
}

// Uniform is spread evenly between two values.
func Uniform(minimum, maximum float64) Law { return twoNumbers("unif", "min", minimum, "max", maximum) }

// PeterPaul has the survival function base^(−shape·⌊log_base x⌋).
func PeterPaul(shape, base float64) Law { return twoNumbers("peterpaul", "shape", shape, "base", base) }

// PhaseType is the time until a Markov chain with these starting probabilities and rates is absorbed.
func PhaseType(prob []float64, rates [][]float64) Law {
	return Law{Name: "phtype", Lists: map[string][]float64{"prob": prob}, Matrices: map[string][][]float64{"rates": rates}}
}

// Atoms takes each value with its probability. The catalogue calls it "discrete".
func Atoms(values, probs []float64) Law {
	return Law{Name: "discrete", Lists: map[string][]float64{"values": values, "probs": probs}}
}

// Empirical takes each value equally often.
func Empirical(values ...float64) Law {
	return Law{Name: "empirical", Lists: map[string][]float64{"values": values}}
}

// Mixture picks one of the laws, by their weights.
func Mixture(weights []float64, of ...Law) Law {
	return Law{Name: "mixture", Lists: map[string][]float64{"weights": weights}, Parts: map[string][]Law{"of": of}}
}

// ByMoments is the law of the named family with a mean and a standard deviation.
func ByMoments(name string, mean, sd float64) Law { return twoNumbers(name, "mean", mean, "sd", sd) }

// Normal has a mean and a standard deviation.
func Normal(mean, sd float64) Law { return ByMoments("norm", mean, sd) }

// InverseGaussian has the variance mean³/shape.
func InverseGaussian(mean, shape float64) Law {
	return twoNumbers("invgauss", "mean", mean, "shape", shape)
}

// PoissonCount has the mean lambda.
func PoissonCount(lambda float64) Law {
	return Law{Name: "pois", Numbers: map[string]float64{"lambda": lambda}}
}

// Binomial has the mean size·prob.
func Binomial(size, prob float64) Law { return twoNumbers("binom", "size", size, "prob", prob) }

// NegativeBinomial has the mean size·(1 − prob)/prob.
func NegativeBinomial(size, prob float64) Law {
	return twoNumbers("nbinom", "size", size, "prob", prob)
}

// Compound is the sum of a count of independent sizes.
func Compound(count, size Law) Law {
	return Law{Name: "compound", Inner: map[string]Law{"count": count, "size": size}}
}
