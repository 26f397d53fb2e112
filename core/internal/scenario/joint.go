package scenario

import (
	"math"

	"github.com/ruin-calculator/ruin/core/internal/copulas"
	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/feature"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/laws"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/model"
)

// Band is a value of Y with the survival values, from Low to High, that give it.
type Band struct{ Value, Low, High float64 }

// Joint is the dependence between a period's loss X and discount factor Y.
type Joint interface {
	// Density is the joint density over the independent one, at a loss with the given survival value.
	Density(loss, survival float64, discount Band) float64
	// LossHazard turns an exponential innovation into the hazard of a loss that goes with a discount factor.
	// The pair has the joint law once it is weighted by Weight.
	LossHazard(innovation, discountHazard float64) float64
	// LossHazards is LossHazard for many pairs, from uniform innovations and the discount factors' survival values.
	// It overwrites both lists, and leaves the results in the first.
	LossHazards(innovations, discountSurvivals []float64)
	Weight(loss, discount float64) float64
	// MaxWeight bounds Weight.
	MaxWeight() float64
	// Settles reports whether Density has a limit as the loss grows, with a bounded ratio to it.
	Settles() bool
}

var jointTable = func() fields.Table {
	table := fields.NewTable("copula", copulas.Families).NeutralEntries()
	table.Entries = append(table.Entries, fields.Entry{
		Name: "sarmanov", Title: "Sarmanov", Feature: feature.Sarmanov, TeX: `1+\theta\,(e^{-x}-Ee^{-X})(e^{-y}-Ee^{-Y})`,
		Help:   "Multiplies the independent density. The range of θ depends on the two distributions.",
		Params: fields.AllNeutral(fields.Num("theta", "θ", fields.Any, 0)),
	})
	return table
}()

func buildJoint(stated model.Dependence, loss, discount *laws.Law) (joint Joint, err error) {
	if stated.Copula == model.Sarmanov {
		joint, err = buildSarmanov(stated.Theta, loss, discount)
	} else if copula := copulas.Build(stated); copula != nil {
		joint = byCopula{copula}
	}
	if loss.Low == loss.High || discount.Low == discount.High {
		return nil, err
	}
	return joint, err
}

type byCopula struct{ copula copulas.Copula }

func (c byCopula) Density(_, survival float64, y Band) float64 {
	return max(0, copulas.Exceed(c.copula, y.High, survival)-copulas.Exceed(c.copula, y.Low, survival)) / (y.High - y.Low)
}

func (c byCopula) LossHazard(innovation, discountHazard float64) float64 {
	return copulas.NextHazard(c.copula, innovation, discountHazard)
}

func (c byCopula) LossHazards(innovations, discountSurvivals []float64) {
	copulas.HazardsFromUniforms(c.copula, innovations, discountSurvivals)
}

func (byCopula) Weight(_, _ float64) float64 { return 1 }
func (byCopula) MaxWeight() float64          { return 1 }
func (c byCopula) Settles() bool             { return c.copula.Facts().ExtremeSettles }

type sarmanov struct{ theta, lossCentre, discountCentre, most float64 }

func buildSarmanov(theta float64, loss, discount *laws.Law) (Joint, error) {
	s := sarmanov{theta: theta, lossCentre: loss.MGF(-1), discountCentre: discount.MGF(-1)}
	if s.theta == 0 {
		return nil, nil
	}
	if loss.Low < -laws.MaxHazard {
		return nil, fault.Invalid("dependence.copula", "the kernel e^(−x) overflows for losses as low as %g. Use a larger unit of money.", loss.Low)
	}
	least, most := 0.0, 0.0 // the product of the kernels is extreme at a corner of the support
	for _, x := range []float64{loss.Low, loss.High} {
		for _, y := range []float64{discount.Low, discount.High} {
			least, most = min(least, s.kernels(x, y)), max(most, s.kernels(x, y))
		}
	}
	if 1+min(s.theta*least, s.theta*most) < -1e-12 {
		return nil, fault.Invalid("dependence.theta", "must be between %.6g and %.6g for these two distributions, not %g.", -1/most, -1/least, s.theta)
	}
	s.most = 1 + max(s.theta*least, s.theta*most)
	return s, nil
}

func (s sarmanov) kernels(x, y float64) float64 {
	return (numerics.Exp(-x) - s.lossCentre) * (numerics.Exp(-y) - s.discountCentre)
}

func (s sarmanov) Density(loss, _ float64, y Band) float64 { return s.Weight(loss, y.Value) }
func (sarmanov) LossHazard(innovation, _ float64) float64  { return innovation }
func (sarmanov) LossHazards(innovations, _ []float64)      { numerics.LogAll(innovations, -1) }
func (s sarmanov) Weight(loss, discount float64) float64 {
	return math.Max(0, 1+s.theta*s.kernels(loss, discount))
}
func (s sarmanov) MaxWeight() float64 { return s.most }
func (sarmanov) Settles() bool        { return true }
