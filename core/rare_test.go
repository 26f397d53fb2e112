package core_test

import (
	"flag"
	"fmt"
	"math"
	"os"
	"sync"
	"testing"

	"github.com/ruin-calculator/ruin/core"
)

var keepTraps = flag.String("keep", "", "a file for the scenarios and truths of the study of rare events")

// rareCounts is a row of the study.
type rareCounts struct{ scenarios, converged, covered, wrong int }

func (c *rareCounts) add(p core.Point, truth, truthError float64) (wrong bool) {
	const mostErrors = 4.5
	holds := p.Lower-truthError <= truth && truth <= p.Upper+truthError
	wrong = math.Abs(p.Probability-truth) > mostErrors*p.Error+truthError && (p.Converged || !holds)
	for counter, counts := range map[*int]bool{&c.scenarios: true, &c.converged: p.Converged, &c.covered: p.Converged && holds, &c.wrong: wrong} {
		if counts {
			*counter++
		}
	}
	return wrong
}

func (c rareCounts) String() string {
	return fmt.Sprintf("%d | %d | %.1f%% | %d", c.scenarios, c.converged, 100*float64(c.covered)/float64(c.converged), c.wrong)
}

// Rare-event simulation is held against the solvers, where there is more than one way to ruin.
func TestRareEventsMissNoWayToRuin(t *testing.T) {
	wanted := 40
	if testing.Short() {
		wanted = 10
	}
	if *validate {
		wanted = 4 * *scenarios
	}
	var (
		mutex  sync.Mutex
		group  sync.WaitGroup
		all    rareCounts
		kept   []trap
		byKind = map[string]*rareCounts{}
	)
	study := func(seed uint64) (enough bool) {
		c, solved := drawTrap(seed)
		if !solved {
			return false
		}
		p := run(t, marshal(c.Scenario), core.Options{Method: "rare-event", RelativeError: 0.02, MaxSeconds: 3, Seed: int64(seed), Workers: 1})[0]
		mutex.Lock()
		defer mutex.Unlock()
		c.ID = fmt.Sprint(seed)
		if kept = append(kept, c); all.add(p, c.Truth[0], c.TruthError[0]) {
			t.Errorf("seed %d, %s:\n%+v, want %g ± %g", seed, marshal(c.Scenario), p, c.Truth[0], c.TruthError[0])
		}
		byKind[c.kind].add(p, c.Truth[0], c.TruthError[0])
		return all.scenarios >= wanted
	}
	for _, kind := range trapKinds {
		byKind[kind.name] = &rareCounts{}
	}
	seeds := make(chan uint64, 1)
	seeds <- *firstSeed
	for range 2 {
		group.Go(func() {
			for enough := false; !enough; {
				seed := <-seeds
				seeds <- seed + 1
				enough = study(seed)
			}
		})
	}
	group.Wait()
	for _, kind := range trapKinds {
		t.Logf("| %s | %v |", kind.name, *byKind[kind.name])
	}
	t.Logf("| all | %v |", all)
	if n := float64(all.converged); n < 0.7*float64(all.scenarios) || float64(all.covered) < 0.95*n-3.5*math.Sqrt(0.0475*n) {
		t.Errorf("too few converge, or cover the truth: %v", all)
	}
	if *keepTraps != "" {
		must(os.WriteFile(*keepTraps, marshal(kept), 0o600))
	}
}
