package core_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/ruin-calculator/ruin/core"
)

// No path can be followed from such a capital, so all rests on the allowance for the risk that is left.
const (
	farCapital, farDrift = 1e12, 0.5
	// byOneClaim is the asymptote for the common claims, which are Pareto(2, 1).
	byOneClaim = 1 / farCapital / farDrift
)

// withFarAtom has an atom at a share of the capital. The odds are those of its causing a ladder height.
func withFarAtom(share, odds float64) object {
	s := object{
		"model": "continuous", "capital": farCapital, "horizon": "infinite", "claims": object{"law": "pareto", "shape": 2, "scale": 1},
		"arrivals": object{"process": "poisson", "rate": 1}, "premium": object{"process": "linear", "rate": 1 + farDrift*(1+odds)},
	}
	return mixedIn(s, "claims", pointAt(share*farCapital))(odds * farDrift / (share * farCapital))
}

// byAtoms is Pollaczek and Khinchine's sum for the atom alone, whose ladder heights are uniform, with Irwin and Hall's law.
func byAtoms(share, odds float64) (psi float64) {
	const mostClaims = 20
	for n := 1; n <= mostClaims; n++ {
		beyond := 0.0
		for k, left := 0, float64(n)-1/share; float64(k) < left; k++ {
			beyond += math.Pow(-1, float64(k)) * float64(combin.Binomial(n, k)) * math.Pow(left-float64(k), float64(n)) / math.Gamma(float64(n+1))
		}
		psi += math.Pow(odds/(1+odds), float64(n)) / (1 + odds) * beyond
	}
	return psi
}

func TestIntervalsAllowForSeveralFarClaims(t *testing.T) {
	erlang := object{"process": "renewal", "gap": object{"law": "gamma", "shape": 2, "rate": 2}}
	for _, c := range []struct {
		method      string
		share, odds float64
		arrivals    any
	}{
		{"rare-event", 0.51, 1e-4, nil},
		{"rare-event", 0.5005, 3e-3, nil},
		{"rare-event", 0.67, 1e-6, erlang},
		{"rare-event", 0.35, 1e-3, nil},
		{"rare-event", 0.27, 1e-2, erlang},
		{"crude", 0.51, 0.3, nil},
	} {
		t.Run(fmt.Sprint(c.method, c.share), func(t *testing.T) {
			s, truth := withFarAtom(c.share, c.odds), byOneClaim+byAtoms(c.share, c.odds)
			if c.arrivals != nil { // claims so rare come as a Poisson process all the same
				s["arrivals"] = c.arrivals
			}
			p := run(t, marshal(s), core.Options{Method: c.method, Paths: 2000})[0]
			if !(p.Lower <= truth && truth <= p.Upper && p.Upper < 1) {
				t.Errorf("got %+v, want %g", p, truth)
			}
		})
	}
}

// Under Gumbel's copula with θ = 2, a far claim is followed by another with the chance 2 − √2.
func TestIntervalsAllowForARunOfFarClaims(t *testing.T) {
	const share, odds = 0.6, 1e-7
	least := odds / share / 2 * (2 - math.Sqrt2) * (2*share - 1)
	s := with(withFarAtom(share, odds), "claimDependence", object{"copula": "gumbel", "theta": 2, "structure": "chain"})
	if p := run(t, marshal(s), core.Options{Method: "rare-event", Paths: 1000})[0]; p.Upper < least {
		t.Errorf("got %+v, want at least %g", p, least)
	}
}
