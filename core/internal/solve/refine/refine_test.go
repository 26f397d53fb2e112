package refine

import (
	"math"
	"testing"
)

func after(class Smoothness, values ...float64) Answer {
	s := Sequence{Solver: "test", Target: FourDigits, Answers: make([]Answer, 1)}
	for _, value := range values {
		s.Add(func(int) Reading { return Reading{Value: value, Class: class} })
	}
	return s.Answers[0]
}

func TestTheErrorCoversASequenceThatHalvesItsDistance(t *testing.T) {
	for _, class := range []Smoothness{Analytic, Smooth, Kinked} {
		values := []float64{0.102}
		for distance := 0.001; distance > 1e-8; distance /= 2 {
			values = append(values, 0.1+distance)
			if a := after(class, values...); math.Abs(a.Value-0.1) > a.Error || (distance < 1e-7 && !a.Accurate) {
				t.Errorf("at a distance of %g: %+v", distance, a)
			}
		}
	}
}

func TestTwoSolutionsThatAgreeByChanceAreNotAccurate(t *testing.T) {
	if a := after(Smooth, 0.2, 0.11, 0.11); a.Accurate || a.Error < 0.001 {
		t.Errorf("got %+v", a)
	}
	if a := after(Smooth, 0.1, 0.1); a.Error < 0.01 {
		t.Errorf("got %+v", a)
	}
}

func TestNoiseIsWithheld(t *testing.T) {
	for _, values := range [][]float64{{0.1}, {1e-9, -1e-9, 1e-10}, {0.1, 0.1, math.NaN()}, {0.1, 0.1, math.NaN(), 0.1}} {
		if a := after(Smooth, values...); a != (Answer{}) {
			t.Errorf("%v gave %+v", values, a)
		}
	}
}

func TestTheRelativeErrorIsEnoughOnlyOncePatienceRunsOut(t *testing.T) {
	goal, rough := Goal{RelativeError: 0.01, Patience: 1000}, []Answer{{Value: 1e-6, Error: 1e-9, Solver: "test"}}
	if goal.Met(rough, 10) || !goal.Met(rough, 1000) || goal.Met([]Answer{{}}, 1e9) {
		t.Error("wrong verdict")
	}
}

func TestATidiedAnswerIsAProbability(t *testing.T) {
	if a := (Answer{Value: 1.01, Error: 3, Solver: "test"}).Tidied(); a.Value != 1 || a.Error != 1 {
		t.Errorf("got %+v", a)
	}
	if a := (Answer{Value: math.NaN(), Solver: "test", Accurate: true}).Tidied(); a != (Answer{}) {
		t.Errorf("got %+v", a)
	}
}
