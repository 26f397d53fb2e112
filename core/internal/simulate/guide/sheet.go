package guide

import (
	"math"
	"sort"
)

// sheet is log ψ at one time, over the reserves and the states. Between two nodes it is a parabola.
type sheet struct {
	states int
	// The nodes from first to last have values. Outside them the nearest stands in.
	first, last int
	pieces      []piece // by node, then state
}

type piece struct{ value, slope, bend float64 }

func (p *piece) at(share float64) float64 { return p.value + share*(p.slope+share*p.bend) }

func newSheet(nodes, states int) *sheet {
	return &sheet{states: states, last: nodes - 1, pieces: make([]piece, nodes*states)}
}

// Place is a point of a rising list: a node, and a share of the way to the next.
type Place struct {
	Node  int
	Share float64
}

// Locate finds a value among the nodes, walking from a node near it.
func Locate(nodes []float64, value float64, near int) Place {
	last := len(nodes) - 1
	if !(value < nodes[last]) {
		return Place{Node: last}
	}
	if value <= nodes[0] {
		return Place{}
	}
	for nodes[near] > value {
		near--
	}
	for nodes[near+1] <= value {
		near++
	}
	return Place{near, (value - nodes[near]) / (nodes[near+1] - nodes[near])}
}

func nodeBelow(nodes []float64, value float64) int {
	return max(0, sort.SearchFloat64s(nodes, value)-1)
}

// row returns the pieces of all states at a place, and the share at which to take them.
func (s *sheet) row(p Place) ([]piece, float64) {
	if p.Node < s.first {
		p = Place{Node: s.first}
	} else if p.Node >= s.last {
		p = Place{Node: s.last}
	}
	return s.pieces[p.Node*s.states:][:s.states], p.Share
}

func (s *sheet) at(p Place, state int) float64 {
	pieces, share := s.row(p)
	return pieces[state].at(share)
}

// Where a law has atoms or an end, ψ has cliffs. Interpolating across one would hide the ruin that lies just before it.
// So a fall that is cliffRatio times what the last piece led one to expect, and cliffFall more, is put at the far node.
const (
	cliffRatio = 3
	cliffFall  = 3
	// Where ψ runs down to 0 in a straight line, its logarithm starts to fall by only 1 a piece. No piece starts more steeply
	// than that, beyond this many times the slope before. Each node would otherwise drag the one below it down.
	onsetRatio = 1.5
)

// fit joins the values. Of the parabolas through either neighbour it takes the higher, since a guide does least harm by erring upward.
func (s *sheet) fit(nodes []float64) {
	n := s.states
	for node := s.first; node < s.last; node++ {
		width, before, after := nodes[node+1]-nodes[node], 0.0, 0.0
		if node > s.first {
			before = nodes[node] - nodes[node-1]
		}
		if node+1 < s.last {
			after = nodes[node+2] - nodes[node+1]
		}
		for i := node * n; i < (node+1)*n; i++ {
			p := &s.pieces[i]
			change, expected, bend := s.pieces[i+n].value-p.value, 0.0, 0.0
			if before > 0 {
				expected = (p.value - s.pieces[i-n].value) * width / before
			}
			if before > 0 && after > 0 {
				onward := (s.pieces[i+2*n].value - s.pieces[i+n].value) * width / after
				bend = monotone(min((change-expected)*width/(before+width), (onward-change)*width/(width+after)), change)
			}
			if change < cliffRatio*expected-cliffFall && before > 0 {
				change, bend = cliffRatio*expected-cliffFall, 0
			}
			if before > 0 {
				bend = min(bend, change-(onsetRatio*expected-1))
			}
			p.slope, p.bend = change-bend, bend
		}
	}
}

// monotone limits a parabola's bend to what keeps it between its ends.
func monotone(bend, change float64) float64 {
	return math.Copysign(min(math.Abs(bend), math.Abs(change)), bend)
}
