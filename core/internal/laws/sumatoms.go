package laws

import (
	"math"
	"slices"

	"github.com/ruin-calculator/ruin/core/internal/aggregate"
)

// The atoms of a size give a sum atoms too. Off a lattice the table smooths them, so they are listed or else allowed for.

// mostListedSums keeps the listing to some tens of milliseconds.
const mostListedSums = 1e5

// mostTerms is the count beyond which the table's depth is passed, or +Inf if that is beyond a limit.
func mostTerms(count aggregate.Count, limit float64) (most float64) {
	const margin = 10
	switch count := count.(type) {
	case aggregate.Listed: // its chances need not fall
		most = count.Most()
	case aggregate.Mixed:
		for _, part := range count.Parts {
			most = max(most, mostTerms(part, limit))
		}
	default:
		for most = math.Ceil(count.Cumulants()[0]); most <= limit && count.LogMass(most+1) >= -aggregate.Depth-margin; {
			most++
		}
	}
	if most > limit {
		return infinity
	}
	return most
}

// listedTerms is the most terms of a sum whose values are few enough to list, and otherwise 0.
func (s sum) listedTerms() float64 {
	terms, ways := mostTerms(s.Count, math.Sqrt(2*mostListedSums)), 1.0
	for k := range s.size.Atoms {
		ways *= (terms + float64(k+1)) / float64(k+1)
	}
	if !s.size.Listed() || s.Variance > 0 || ways > mostListedSums || terms == infinity {
		return 0
	}
	return terms
}

// listed returns every value of a sum of listed sizes, or nil if they are too many.
func (s sum) listed() (atoms []Atom) {
	terms := s.listedTerms()
	if terms == 0 {
		return nil
	}
	var extend func(sizes []Atom, n, total, logChance float64)
	extend = func(sizes []Atom, n, total, logChance float64) {
		if len(sizes) == 0 {
			atoms = append(atoms, Atom{total, math.Exp(s.Count.LogMass(n) + logChance)})
			return
		}
		for k := 0.0; n+k <= terms; k++ {
			extend(sizes[1:], n+k, total+k*sizes[0].At, logChance)
			logChance += math.Log(sizes[0].Mass * (n + k + 1) / (k + 1)) // the multinomial law
		}
	}
	extend(s.size.Atoms, 0, 0, 0)
	return mergeAtoms(slices.DeleteFunc(atoms, func(a Atom) bool { return a.Mass == 0 }))
}

// smoothedAtoms estimates the heaviest atom that the table smooths, and the largest share that one has of the tail. For each count
// it tries the likeliest choice of atoms, and the largest atom throughout. At such an atom the table is off by half its mass.
func (s sum) smoothedAtoms(survival func(float64) float64) (heaviest, share float64) {
	const mostSteps = 2e6 // beyond that the atoms are too many to be notable
	sizes := s.size.Atoms
	if len(sizes) == 0 || s.Variance > 0 || s.Apart.Value > 0 {
		return 0, 0
	}
	note := func(total, logMass float64) {
		if mass := math.Exp(logMass); logMass > -aggregate.Depth {
			heaviest, share = max(heaviest, mass), max(share, mass/max(mass, survival(total)))
		}
	}
	picked, largest, total, logChance := make([]float64, len(sizes)), sizes[len(sizes)-1], 0.0, 0.0
	for n, terms := 1.0, mostTerms(s.Count, mostSteps/float64(len(sizes))); n <= terms && terms < infinity; n++ {
		next := 0
		for i, size := range sizes {
			if size.Mass/(picked[i]+1) > sizes[next].Mass/(picked[next]+1) {
				next = i
			}
		}
		picked[next]++
		total, logChance = total+sizes[next].At, logChance+math.Log(sizes[next].Mass*n/picked[next])
		if n > 1 {
			note(total, s.Count.LogMass(n)+logChance)
			note(n*largest.At, s.Count.LogMass(n)+n*math.Log(largest.Mass))
		}
	}
	return heaviest, share
}
