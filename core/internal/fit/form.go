package fit

import (
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/model"
)

// The parts of a form that are no ordinary family.
const (
	// Empirical, as a body, is the claims themselves.
	Empirical = "empirical"
	// ParetoTail has the survival function (splice/x)^shape.
	ParetoTail = "pareto1"
	// GeneralisedTail gives the excesses a scale of their own: the generalised Pareto law with ξ = 1/shape.
	GeneralisedTail = "pareto"
)

// The families that a splice is tried with.
var (
	Bodies = []string{"lnorm", "gamma", "weibull", "pareto1"}
	Tails  = []string{ParetoTail, GeneralisedTail}
)

// Form is what is fitted: one family, or a body up to the splice and a tail above it.
type Form struct {
	Body, Tail string
	Splice     float64
	// From, unless nil, is where the search for the body's parameters starts.
	From map[string]float64
}

// ID names the form, whatever its splice.
func (f Form) ID() string {
	if f.Tail == "" {
		return f.Body
	}
	return f.Body + "+" + f.Tail
}

// Title names the form for a reader.
func (f Form) Title() string {
	body := "The claims"
	if f.Body != Empirical {
		body = named(f.Body).Title
	}
	return body + map[string]string{ParetoTail: " with a Pareto tail", GeneralisedTail: " with a generalised Pareto tail"}[f.Tail]
}

// TailOf is the part of a fitted law that shapes its tail.
func (f Form) TailOf(law model.Law) model.Law {
	if f.Tail == "" {
		return law
	}
	return law.Parts["of"][1]
}

func named(name string) laws.Family {
	family, _ := laws.Named(name)
	return family
}

// FormOf recognises a law that Fit could have given.
func FormOf(law model.Law) (form Form, fitted bool) {
	body := law
	if parts := law.Parts["of"]; len(parts) == 2 && slices.Contains(Tails, parts[1].Name) {
		body = parts[0]
		form.Tail = parts[1].Name
		form.Splice = parts[1].Shift + parts[1].Numbers["min"]
	}
	if law.Shift != 0 || law.Factor != 0 || law.Below != nil || body.Shift != 0 || (form.Tail != "" && form.Splice <= 0) {
		return Form{}, false
	}
	if body.Name == Empirical || body.Lists["probs"] != nil {
		form.Body = Empirical
		return form, true
	}
	own, err := laws.OwnParameters(body, "claims")
	form.Body, form.From = body.Name, own
	return form, err == nil && named(body.Name).Start != nil
}

// bodyGroups keeps a law that holds the claims short enough for a link. Each group stands at its mean, and claims
// that spread over four powers of ten lose under 0.05% of their mean square.
const bodyGroups = 150

// Fit returns nil if the form cannot produce these claims.
func (f Form) Fit(sample Sample, clock *budget.Clock) (*Estimate, error) {
	switch {
	case f.Tail != "":
		return f.spliced(sample, clock)
	case f.Body == Empirical:
		return &Estimate{Law: sample.Curve().Law(maxGroups)}, nil
	}
	return One(named(f.Body), sample, f.From, clock)
}

// spliced fits the two parts apart, with the share of the tail from the product-limit estimate. For complete claims that
// is the maximum, since the likelihood is then a product. The errors are those of the tail.
func (f Form) spliced(sample Sample, clock *budget.Clock) (*Estimate, error) {
	curve, above := sample.Curve(), sample.above(f.Splice)
	share := curve.Survival(f.Splice)
	if share == 1 || above.Count(Claim.Censored) == above.Size() {
		return nil, nil
	}
	body, err := &Estimate{Law: curve.upTo(f.Splice).Law(bodyGroups)}, error(nil)
	if f.Body != Empirical {
		below := sample.upTo(f.Splice)
		below.Ceiling, below.Beyond = f.Splice, share
		if body, err = One(named(f.Body), below, f.From, clock); body == nil {
			return nil, err
		}
	}
	tail, err := f.fitTail(above, clock)
	if tail == nil {
		return nil, err
	}
	const weightAndSplice = 2
	e := &Estimate{Law: model.Mixture([]float64{1 - share, share}, body.Law, tail.Law), Parameters: tail.Parameters + weightAndSplice, Errors: tail.Errors}
	if f.Body != Empirical {
		e.LogLikelihood = body.LogLikelihood + tail.LogLikelihood
		e.AIC = 2*float64(body.Parameters+e.Parameters) - 2*e.LogLikelihood
	}
	return e, nil
}

func (f Form) fitTail(above Sample, clock *budget.Clock) (*Estimate, error) {
	if f.Tail == ParetoTail {
		return One(named(f.Tail), above, nil, clock)
	}
	tail, err := One(named(f.Tail), above.excesses(), nil, clock)
	if tail != nil {
		tail.Law = tail.Law.Shifted(f.Splice)
	}
	return tail, err
}
