package model

// Arrivals is a Poisson, a Renewal, a MixedPoisson or a SeasonalPoisson.
type Arrivals interface{ isArrivals() }

// Poisson brings claims at a constant rate.
type Poisson struct{ Rate float64 }

// Renewal draws the gaps between claims from a law.
type Renewal struct {
	Gap Law
	// FirstGap is nil unless the first gap has a law of its own.
	FirstGap *Law
	// Dependence is nil for independent gaps.
	Dependence *Dependence
}

// MixedPoisson draws the rate once, at the start.
type MixedPoisson struct{ Rate Law }

// SeasonalPoisson cuts a period into equal seasons, each with its rate.
type SeasonalPoisson struct {
	Rates  []float64
	Period float64
}

func (Poisson) isArrivals()         {}
func (Renewal) isArrivals()         {}
func (MixedPoisson) isArrivals()    {}
func (SeasonalPoisson) isArrivals() {}

// Premium is a LinearPremium, a LoadedPremium or a CompoundPoissonPremium.
type Premium interface{ isPremium() }

// LinearPremium is a steady income per unit of time.
type LinearPremium struct{ Rate float64 }

// LoadedPremium is a steady income of 1 + Loading times the long-run expected claims.
type LoadedPremium struct{ Loading float64 }

// CompoundPoissonPremium brings payments of a random Size at a Rate, on top of a steady Base.
type CompoundPoissonPremium struct {
	Rate float64
	Size Law
	Base float64
}

func (LinearPremium) isPremium()          {}
func (LoadedPremium) isPremium()          {}
func (CompoundPoissonPremium) isPremium() {}
