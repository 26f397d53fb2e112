package refine

import (
	"math"
	"testing"
)

func after(s Sequence, values ...float64) Answer {
	s.Solver, s.Target, s.Answers = "test", FourDigits, make([]Answer, 1)
	for _, value := range values {
		s.Add([]float64{value}, 0)
	}
	return s.Answers[0]
}

func TestTheErrorCoversASequenceThatHalvesItsDistance(t *testing.T) {
	values := []float64{0.2}
	for distance := 0.05; distance > 1e-7; distance /= 2 {
		values = append(values, 0.1+distance)
		if a := after(Sequence{}, values...); math.Abs(a.Value-0.1) > a.Error || a.Accurate != (distance < 4e-6) {
			t.Errorf("at a distance of %g: %+v", distance, a)
		}
	}
}

func TestTwoSolutionsThatAgreeByLuckAreNotAccurate(t *testing.T) {
	if a := after(Sequence{Luck: 0.1}, 0.2, 0.11, 0.11); a.Accurate || a.Error < 0.01 {
		t.Errorf("got %+v", a)
	}
}

func TestAWarySequenceWithholdsNoise(t *testing.T) {
	for _, values := range [][]float64{{0.1, 0.1}, {1e-9, -1e-9, 1e-10}, {0.1, 0.1, math.NaN()}} {
		if a := after(Sequence{Wary: true}, values...); a != (Answer{}) {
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
