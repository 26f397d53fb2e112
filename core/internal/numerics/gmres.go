package numerics

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// GMRES solves apply(x) = right, until the residual over the scales has at most the given length or the directions are
// used up. It is in the form of the generalised conjugate residual method, which needs no rotations.
// gonum's iterative solvers are still experimental, and have no scales.
func GMRES(apply func([]float64) []float64, right, scales []float64, tolerance float64, directions int) []float64 {
	n := len(right)
	x, residual := make([]float64, n), floats.DivTo(make([]float64, n), right, scales)
	var steps, images [][]float64
	for len(steps) < directions && floats.Norm(residual, 2) > tolerance {
		step := floats.MulTo(make([]float64, n), residual, scales)
		image := apply(step)
		floats.Div(image, scales)
		for k, earlier := range images {
			part := floats.Dot(image, earlier)
			floats.AddScaled(image, -part, earlier)
			floats.AddScaled(step, -part, steps[k])
		}
		length := floats.Norm(image, 2)
		if !(length > 0) || math.IsInf(length, 1) {
			break
		}
		floats.Scale(1/length, image)
		floats.Scale(1/length, step)
		part := floats.Dot(residual, image)
		floats.AddScaled(x, part, step)
		floats.AddScaled(residual, -part, image)
		steps = append(steps, step)
		images = append(images, image)
	}
	return x
}
