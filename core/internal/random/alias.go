package random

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

// Draw picks an index.
func (table Alias) Draw(s *Stream) int {
	position := s.Uniform() * float64(len(table))
	i := int(position)
	if position-float64(i) < table[i].keep {
		return i
	}
	return int(table[i].other)
}
