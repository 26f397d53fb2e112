package core

import (
	"github.com/ruin-calculator/ruin/core/internal/asymptote"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/fit"
	"github.com/ruin-calculator/ruin/core/internal/simulate"
)

// The results. Each marshals to the JSON that the browser's API returns, whose fields docs/api.md lists.
type (
	// Error has a Code (invalid, unsupported, limit, aborted or internal), a Message and perhaps a Field.
	Error = fault.Error

	// Result holds one Point per capital.
	Result = engine.Result
	// Point is a Probability with its Error and its 95% interval, from Lower to Upper.
	Point = engine.Point

	// Formulas holds each Formula.
	Formulas = engine.Formulas
	// Formula has one of its Values per capital, and says whether its theorem Applies.
	Formula = asymptote.Formula
	// Condition is one hypothesis of a theorem.
	Condition = asymptote.Condition
	// Quantity is an intermediate result of a formula.
	Quantity = asymptote.Quantity

	// Solution is a capital or a premium, with its error.
	Solution = engine.Solution
	// RetentionCurve holds each RetentionPoint, and the best.
	RetentionCurve = engine.RetentionCurve
	// RetentionPoint is a Point at one retention.
	RetentionPoint = engine.RetentionPoint

	// Ruins holds a Distribution for the time and for the deficit, and each sampled Path.
	Ruins = engine.Ruins
	// Distribution has quantiles and a mean.
	Distribution = engine.Distribution
	// Path is the reserve over time.
	Path = simulate.Path

	// Fits holds each Fit, the best first.
	Fits = engine.Fits
	// Fit is one fitted law, with each Parameter.
	Fit = fit.Fit
	// Parameter is an estimate with its standard error.
	Parameter = fit.Parameter
	// Plots holds the data of the tail, QQ, mean-excess and Hill plots.
	Plots = fit.Plots
	// Uncertainty holds one Interval per capital.
	Uncertainty = engine.Uncertainty
	// Interval is a bootstrap percentile interval.
	Interval = engine.Interval
)
