package core

import (
	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/engine"
	"github.com/ruin-calculator/ruin/core/internal/fields"
	"github.com/ruin-calculator/ruin/core/internal/lundberg"
	"github.com/ruin-calculator/ruin/core/internal/numerics"
	"github.com/ruin-calculator/ruin/core/internal/schedule"
)

// sides holds the two sides of Lundberg's equation at rising values of r. It is empty where there is no root.
type sides struct {
	At    []float64 `json:"at"`
	Left  []float64 `json:"left"`
	Right []float64 `json:"right"`
}

// sidesCall is the page's alone.
var sidesCall = call[*Problem, sides]{
	do: func(e engine.Engine, p *Problem, _ fields.Object, _ func(*sides)) (*sides, error) {
		return sidesTask.Ask(e.Session, engine.NewDocument(p.stated), struct{}{})
	},
}

var sidesTask = schedule.Define[engine.Source]("sides", func(l *engine.Loaded, _ struct{}, clock *budget.Clock) (*sides, error) {
	return budget.Guarded(func() *sides { return aroundRoot(lundberg.Of(l.Scenario, clock)) })
})

// aroundRoot goes from 0 to half as far again as the root, unless the left side soars before that.
func aroundRoot(c lundberg.Coefficient) *sides {
	const stepsToRoot, steps, soaring = 24, 36, 4
	s := &sides{[]float64{}, []float64{}, []float64{}}
	for i := 0.0; i <= steps && c.Sides != nil; i++ {
		r := c.Value * i / stepsToRoot
		left, right := c.Sides(r)
		if !numerics.Finite(left+right) || (i > stepsToRoot && left > soaring*s.Left[stepsToRoot]) {
			break
		}
		s.At, s.Left, s.Right = append(s.At, r), append(s.Left, left), append(s.Right, right)
	}
	return s
}
