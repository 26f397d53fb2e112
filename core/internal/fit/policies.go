package fit

import (
	"cmp"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/model"
)

// Policy is the terms under which a share of the claims came.
type Policy struct {
	// Limit caps the loss before the deductible is taken off. It is 0 where there is none.
	Deductible, Limit float64
	Share             float64
}

// A law of payments has a part for each policy, and the solvers' time grows with those. Where there are more than so
// many, they are merged into so many classes of deductible, each with so many of limit.
const mostPolicies, deductibleClasses, limitClasses = 12, 4, 3

// Policies takes one entry for each claim, and merges equal ones, and similar ones if they are many.
func Policies(each []Policy) (policies []Policy, approximated bool) {
	byLimit := func(a, b Policy) int { return cmp.Compare(cmp.Or(a.Limit, Unbounded), cmp.Or(b.Limit, Unbounded)) }
	slices.SortFunc(each, func(a, b Policy) int { return cmp.Or(cmp.Compare(a.Deductible, b.Deductible), byLimit(a, b)) })
	add := func(p Policy, count int) {
		p.Share = float64(count) / float64(len(each))
		if last := len(policies) - 1; last >= 0 && policies[last].Deductible == p.Deductible && policies[last].Limit == p.Limit {
			policies[last].Share += p.Share
		} else {
			policies = append(policies, p)
		}
	}
	for _, p := range each {
		if add(p, 1); len(policies) > mostPolicies {
			approximated = true
			break
		}
	}
	if !approximated {
		return policies, false
	}
	policies = nil
	for class := range slices.Chunk(each, (len(each)+deductibleClasses-1)/deductibleClasses) {
		slices.SortStableFunc(class, byLimit)
		for part := range slices.Chunk(class, (len(class)+limitClasses-1)/limitClasses) {
			add(meanPolicy(part), len(part))
		}
	}
	return policies, true
}

// meanPolicy has no limit if one of them has none, which errs on the side of more capital.
func meanPolicy(policies []Policy) (mean Policy) {
	for _, p := range policies {
		mean.Deductible, mean.Limit = mean.Deductible+p.Deductible, mean.Limit+p.Limit
	}
	mean.Deductible, mean.Limit = mean.Deductible/float64(len(policies)), mean.Limit/float64(len(policies))*numerics.Indicator(policies[len(policies)-1].Limit > 0)
	return mean
}

// Payments is the law of what is paid for a claim on record, under the policies, from the law of the loss. The loss's
// own limit holds too.
func Payments(loss model.Law, policies []Policy) model.Law {
	var parts []model.Law
	var weights []float64
	for _, p := range policies {
		part := loss
		if p.Deductible > 0 {
			part = part.Exceeding(p.Deductible).Deducted(p.Deductible)
		}
		if p.Limit > 0 && (part.Limit == nil || p.Limit < *part.Limit) {
			part = part.Limited(p.Limit)
		}
		parts, weights = append(parts, part), append(weights, p.Share)
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return model.Mixture(weights, parts...)
}

// Loss is the first part of a law of payments, which has the form of the loss. It returns any other law as it is.
func Loss(payments model.Law) model.Law {
	if isByPolicy(payments) {
		return payments.Parts["of"][0]
	}
	return payments
}

// WithLoss is the law of payments with another loss, under the same terms.
func WithLoss(payments, loss model.Law) model.Law {
	under := func(terms model.Law) model.Law {
		law := loss
		if law.Limit, law.Deductible = terms.Limit, terms.Deductible; terms.Deductible != nil && terms.Above != nil {
			return law.Exceeding(*terms.Above)
		}
		return law
	}
	if !isByPolicy(payments) {
		return under(payments)
	}
	parts := slices.Clone(payments.Parts["of"])
	for i, part := range parts {
		parts[i] = under(part)
	}
	payments.Parts = map[string][]model.Law{"of": parts}
	return payments
}

func isByPolicy(law model.Law) bool {
	return slices.ContainsFunc(law.Parts["of"], func(part model.Law) bool { return part.Deductible != nil || part.Limit != nil })
}
