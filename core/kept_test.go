package core_test

import (
	"context"
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/ruin-calculator/ruin/core"
)

// page makes calls as the browser does, and counts the solves that the general solver begins.
type page struct {
	*testing.T
	oneWorker   sync.Mutex
	firstLevels int
}

func (p *page) send(ctx context.Context, kind string, _ int, message []byte) []byte {
	if kind != "task" {
		return nil
	}
	p.oneWorker.Lock()
	defer p.oneWorker.Unlock()
	if text := string(message); strings.Contains(text, `"Kind":"piece"`) && strings.Contains(text, `"Level":0,`) {
		p.firstLevels++
	}
	return core.Exchange(ctx, "task\n"+string(message), p.send)
}

func (p *page) call(name string, scenario []byte, options string) {
	var answer struct{ Error *core.Error }
	must(json.Unmarshal(core.Exchange(p.Context(), fmt.Sprintf("%s\n1\n{\"maxSeconds\":%d%s}\n%s", name, patient, options, scenario), p.send), &answer))
	if answer.Error != nil {
		p.Fatal(answer.Error)
	}
}

func TestOneSolveServesEveryCapitalTargetAndEarlierHorizon(t *testing.T) {
	p, model := &page{T: t}, pareto+`,"interest":0.0271`
	p.call("run", textbook(model, `"capital":10`), "")
	solved := p.firstLevels
	if solved == 0 {
		t.Fatal("no solve was seen")
	}
	p.call("run", textbook(model, `"capital":[0,37.5]`), "")
	p.call("chart", textbook(model, `"capital":[1,2,4,8,16,32,64]`), "")
	p.call("chart", textbook(model, `"capital":10`), `,"horizons":[2,4,6,8,10]`)
	p.call("solve", textbook(model), `,"target":0.005`)
	p.call("solve", textbook(model), `,"target":0.001`)
	if p.firstLevels != solved {
		t.Errorf("%d more coarse rounds were solved", p.firstLevels-solved)
	}
}

// A rate and a scale state one model in two ways, which are kept apart. So one has a history, and the other none.
func TestDigitsDoNotDependOnEarlierCalls(t *testing.T) {
	const byRate, byScale = `{"law":"gamma","shape":2.5,"rate":2%s}`, `{"law":"gamma","shape":2.5,"scale":0.5%s}`
	continuous := func(changes ...string) func(law, capitals string) []byte {
		return func(law, capitals string) []byte {
			return textbook(append(changes, `"claims":`+fmt.Sprintf(law, ""), premium(1.61), capitals)...)
		}
	}
	for name, state := range map[string]func(law, capitals string) []byte{
		"the general solver": continuous(), "the integral equation": continuous(endless, `"interest":0.02`), "observation dates": continuous(`"checkEvery":5`),
		"discrete time": func(law, capitals string) []byte {
			return periods(`"loss":`+fmt.Sprintf(law, `,"shift":-1.5`), capitals)
		},
	} {
		t.Run(name, func(t *testing.T) {
			const asked = `"capital":[1,4]`
			run(t, state(byRate, `"capital":[0.5,12]`), core.Options{Method: "exact"})
			run(t, state(byRate, `"capital":40`), core.Options{RelativeError: 0.3})
			if later, first := run(t, state(byRate, asked), core.Options{}), run(t, state(byScale, asked), core.Options{}); !reflect.DeepEqual(later, first) {
				t.Errorf("got %+v after other calls, and %+v without", later, first)
			}
		})
	}
}
