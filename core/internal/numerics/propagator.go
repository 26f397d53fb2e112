package numerics

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// Propagator applies e^(Qt) to row vectors, for the sub-generator Q of a Markov chain.
//
// It adds and multiplies non-negative numbers only, so tiny entries keep their digits; the Padé quotient
// of mat.Dense.Exp has an absolute error.
type Propagator struct {
	speed  float64
	jump   *mat.Dense   // I + Q/speed
	powers []*mat.Dense // e^(Q·2^k/speed), grown on demand
}

// NewPropagator prepares the powers of q.
func NewPropagator(q *mat.Dense) *Propagator {
	n, _ := q.Dims()
	p := &Propagator{jump: mat.NewDense(n, n, nil)}
	for i := range n {
		p.speed = max(p.speed, -q.At(i, i))
	}
	p.jump.Apply(func(i, j int, rate float64) float64 { return max(0, Indicator(i == j)+rate/p.speed) }, q)
	first := mat.NewDense(n, n, nil)
	for i := range n {
		unit := make([]float64, n)
		unit[i] = 1
		first.SetRow(i, p.short(unit, 1))
	}
	p.powers = []*mat.Dense{first}
	return p
}

// Speed is the largest rate of leaving a state.
func (p *Propagator) Speed() float64 { return p.speed }

// short is the uniformisation series, for at most one expected jump.
func (p *Propagator) short(row []float64, jumps float64) []float64 {
	sum, term, next := make([]float64, len(row)), append([]float64(nil), row...), make([]float64, len(row))
	weight := math.Exp(-jumps)
	for k := 1; ; k++ {
		for i, x := range term {
			sum[i] += weight * x
		}
		if weight *= jumps / float64(k); weight < 1e-18 && k >= len(row) {
			return sum
		}
		multiply(next, term, p.jump)
		term, next = next, term
	}
}

func multiply(dst, row []float64, m *mat.Dense) {
	clear(dst)
	for i, x := range row {
		if x != 0 {
			for j, entry := range m.RawRowView(i) {
				dst[j] += x * entry
			}
		}
	}
}

// Apply returns row·e^(Qt).
func (p *Propagator) Apply(row []float64, t float64) []float64 {
	whole, fraction := math.Modf(min(t*p.speed, 1<<62))
	result, next := p.short(row, fraction), make([]float64, len(row))
	for k, bits := 0, uint64(whole); bits > 0; k, bits = k+1, bits>>1 {
		if k == len(p.powers) {
			var square mat.Dense
			square.Mul(p.powers[k-1], p.powers[k-1])
			p.powers = append(p.powers, &square)
		}
		if bits&1 == 1 {
			multiply(next, result, p.powers[k])
			result, next = next, result
		}
	}
	return result
}
