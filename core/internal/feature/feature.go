// Package feature names what a model can have, so that each method can list what it handles and is refused all else.
package feature

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/ruin-calculator/ruin/core/internal/fault"
)

// Set holds some features.
type Set uint64

// The features. A key of the catalogue names the one that it switches on.
var (
	// Undeclared is the feature of a key that names none. No method handles it.
	Undeclared = Define("", "an input whose effect is not declared")

	ContinuousTime = Define("model", "continuous time")
	DiscreteTime   = Define("model", "discrete time")
	Equilibrium    = Define("model", "only the equilibrium distribution of its claims")

	FiniteHorizon    = Define("horizon", "a finite horizon")
	InfiniteHorizon  = Define("horizon", "an infinite horizon")
	ObservationDates = Define("checkEvery", "observation dates")
	TerminalDeficit  = Define("event", "a deficit that counts only at the end")
	Penalty          = Define("", "a penalty or a discount at ruin")

	Interest       = Define("interest", "interest")
	Volatility     = Define("volatility", "a Brownian term")
	RandomPremiums = Define("premium", "random premiums")

	RenewalArrivals = Define("arrivals", "renewal arrivals")
	DelayedArrivals = Define("arrivals.firstGap", "a first inter-arrival time of its own")
	MixedRate       = Define("arrivals", "a random claim rate")
	Seasons         = Define("arrivals", "seasons")

	ClaimDependence = Define("claimDependence", "dependent claims")
	GapDependence   = Define("arrivals.dependence", "dependent inter-arrival times")
	MarkovChain     = Define("", "dependence in a chain")
	LossDependence  = Define("dependence", "dependence between the loss and the discount factor")
	Sarmanov        = Define("dependence.copula", "Sarmanov's dependence")
)

// Groups that many methods handle alike. Never add a new feature to one: that would claim it for all those methods unseen.
var (
	Horizons = FiniteHorizon | InfiniteHorizon
	Income   = Interest | Volatility | RandomPremiums
	Renewals = RenewalArrivals | DelayedArrivals
	Copulas  = ClaimDependence | GapDependence | MarkovChain
	// Continuous is the continuous model with all of those, and with a mixed or a seasonal rate.
	Continuous = ContinuousTime | Horizons | Income | Renewals | Copulas | MixedRate | Seasons
	// Discrete is the discrete model with either event and any dependence.
	Discrete = DiscreteTime | Horizons | TerminalDeficit | LossDependence | Sarmanov
)

// Neutral marks a key that needs no feature, because it only sets a number or a distribution that every method reads.
const Neutral Set = 1 << 63

type definition struct{ field, name string }

var definitions []definition

// Define adds a feature, when the program starts. A refusal blames the field.
func Define(field, name string) Set {
	if definitions = append(definitions, definition{field, name}); 1<<(len(definitions)-1) == Neutral {
		panic("too many features for a Set")
	}
	return 1 << (len(definitions) - 1)
}

// If is the set where a condition holds, and otherwise empty.
func (s Set) If(holds bool) Set {
	if holds {
		return s
	}
	return 0
}

// Each lists the single features.
func (s Set) Each() (all []Set) {
	for ; s != 0; s &= s - 1 {
		all = append(all, s&-s)
	}
	return all
}

func (s Set) first() definition { return definitions[bits.TrailingZeros64(uint64(s))] }

// String names the features, as in "seasons or interest".
func (s Set) String() string {
	var names []string
	for _, one := range s.Each() {
		names = append(names, one.first().name)
	}
	return strings.Join(names, " or ")
}

// Method is a solver, an estimator, a shortcut, a formula or an analysis.
type Method struct {
	// Name fits the sentence "Ruin has no … for a model with seasons."
	Name string
	// Handles lists the features that it allows for, or that provably leave its result as it is.
	Handles Set
}

// Model is what a method is applied to.
type Model interface {
	// Forms holds the features of each form in which the model can be stated. Most have one.
	Forms() []Set
}

// Forms makes a Set a Model.
func (s Set) Forms() []Set { return []Set{s} }

// Unhandled is the gate that every method passes. It returns the features that keep it from a model, in the nearest form.
func (m Method) Unhandled(model Model) (unhandled Set) {
	for i, form := range model.Forms() {
		if rest := form &^ m.Handles; i == 0 || len(rest.Each()) < len(unhandled.Each()) {
			unhandled = rest
		}
	}
	return unhandled
}

// Admits reports whether the method handles every feature of a model.
func (m Method) Admits(model Model) bool { return m.Unhandled(model) == 0 }

// Obstacle is empty if it does, and otherwise gives the reason as a clause.
func (m Method) Obstacle(model Model) string {
	if unhandled := m.Unhandled(model); unhandled != 0 {
		return fmt.Sprintf("Ruin has no %s for a model with %v", m.Name, unhandled)
	}
	return ""
}

// Refusal is that reason as an error.
func (m Method) Refusal(model Model) error {
	if unhandled := m.Unhandled(model); unhandled != 0 {
		return fault.Unsupported(unhandled.first().field, "%s.", m.Obstacle(model))
	}
	return nil
}
