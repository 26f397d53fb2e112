package random

import "math/bits"

// Alias draws an index in constant time, by Walker's method.
type Alias []aliasCell

type aliasCell struct {
	keep  float64
	other int32
}

// NewAlias prepares a table for probabilities that sum to 1.
func NewAlias(probabilities []float64) Alias {
	table := make(Alias, len(probabilities))
	var small, large []int32
	for i, p := range probabilities {
		table[i] = aliasCell{p * float64(len(table)), int32(i)}
		if table[i].keep < 1 {
			small = append(small, int32(i))
		} else {
			large = append(large, int32(i))
		}
	}
	for len(small) > 0 && len(large) > 0 {
		short, tall := small[len(small)-1], large[len(large)-1]
		small = small[:len(small)-1]
		table[short].other = tall
		if table[tall].keep -= 1 - table[short].keep; table[tall].keep < 1 {
			small, large = append(small, tall), large[:len(large)-1]
		}
	}
	return table
}

// RunningTotals draws an index for each total, adds the offset, and keeps the running sum.
func (table Alias) RunningTotals(s *Stream, offset int32, totals []int32) {
	a, b, c, d := s.a, s.b, s.c, s.d
	sum, unit := 0, float64(len(table))/(1<<52)
	for k := range totals {
		word := bits.RotateLeft64(a+d, 23) + a
		c, d = c^a, d^b
		a, b, c, d = a^d, b^c, c^b<<17, bits.RotateLeft64(d, 45)
		position := float64(int64(word>>12)) * unit
		i := int(position)
		cell := table[i]
		other := int(cell.other)
		if position-float64(i) >= cell.keep { // compiles to a select, not a branch
			i = other
		}
		sum += i + int(offset)
		totals[k] = int32(sum)
	}
	s.a, s.b, s.c, s.d = a, b, c, d
}

// Draw picks an index.
func (table Alias) Draw(s *Stream) int {
	position := s.Uniform() * float64(len(table))
	i := int(position)
	if position-float64(i) < table[i].keep {
		return i
	}
	return int(table[i].other)
}
