// Package dense holds small matrices, for the solvers' inner loops.
//
// gonum's have assembly only on real processors. Under wasm each turn of a loop goes through a jump table, so these
// unrolled ones are several times faster: see the benchmark.
package dense

// Matrix is stored by rows. A vector is a matrix with one column.
type Matrix struct {
	Rows, Cols int
	Data       []float64
}

// New returns a matrix of zeros.
func New(rows, cols int) Matrix { return Matrix{rows, cols, make([]float64, rows*cols)} }

// Column views a list as a matrix.
func Column(values []float64) Matrix { return Matrix{len(values), 1, values} }

// Identity returns the identity matrix.
func Identity(n int) Matrix {
	m := New(n, n)
	for i := range n {
		m.Data[i*n+i] = 1
	}
	return m
}

// Row views one row.
func (m Matrix) Row(i int) []float64 { return m.Data[i*m.Cols:][:m.Cols] }

// Slice views so many rows.
func (m Matrix) Slice(first, count int) Matrix {
	return Matrix{count, m.Cols, m.Data[first*m.Cols:][:count*m.Cols]}
}

// At reads an entry.
func (m Matrix) At(i, j int) float64 { return m.Data[i*m.Cols+j] }

// Add adds to an entry.
func (m Matrix) Add(i, j int, value float64) { m.Data[i*m.Cols+j] += value }

// AddBlock adds factor·block, with its first entry at the row and column.
func (m Matrix) AddBlock(row, col int, factor float64, block Matrix) {
	for i := range block.Rows {
		AddScaled(m.Row(row + i)[col:], factor, block.Row(i))
	}
}

// Columns copies so many columns.
func (m Matrix) Columns(first, count int) Matrix {
	part := New(m.Rows, count)
	for i := range m.Rows {
		copy(part.Row(i), m.Row(i)[first:])
	}
	return part
}

// AddProduct adds factor·a·b.
func (m Matrix) AddProduct(factor float64, a, b Matrix) {
	if b.Cols == 1 {
		a.AddApplied(m.Data, factor, b.Data)
		return
	}
	i := 0
	for ; i+1 < a.Rows; i += 2 {
		addTwoCombinations(m.Row(i), m.Row(i+1), factor, a.Row(i), a.Row(i+1), b.Data, b.Cols)
	}
	if i < a.Rows {
		addCombination(m.Row(i), factor, a.Row(i), b.Data, b.Cols)
	}
}

// addTwoCombinations is addCombination for two sums, which share the loads of the rows.
func addTwoCombinations(first, second []float64, factor float64, firstWeights, secondWeights, data []float64, stride int) {
	n, k := len(first), 0
	second = second[:n]
	for ; k+4 <= len(firstWeights); k += 4 {
		v, w := (*[4]float64)(firstWeights[k:]), (*[4]float64)(secondWeights[k:])
		v0, v1, v2, v3, w0, w1, w2, w3 := factor*v[0], factor*v[1], factor*v[2], factor*v[3], factor*w[0], factor*w[1], factor*w[2], factor*w[3]
		if v0 == 0 && v1 == 0 && v2 == 0 && v3 == 0 && w0 == 0 && w1 == 0 && w2 == 0 && w3 == 0 {
			continue
		}
		a, b, c, d := data[k*stride:][:n], data[(k+1)*stride:][:n], data[(k+2)*stride:][:n], data[(k+3)*stride:][:n]
		j := 1
		for ; j < n; j += 2 {
			p, q, r, s := a[j-1], b[j-1], c[j-1], d[j-1]
			first[j-1] += v0*p + v1*q + (v2*r + v3*s)
			second[j-1] += w0*p + w1*q + (w2*r + w3*s)
			p, q, r, s = a[j], b[j], c[j], d[j]
			first[j] += v0*p + v1*q + (v2*r + v3*s)
			second[j] += w0*p + w1*q + (w2*r + w3*s)
		}
		if j--; j < n {
			first[j] += v0*a[j] + v1*b[j] + (v2*c[j] + v3*d[j])
			second[j] += w0*a[j] + w1*b[j] + (w2*c[j] + w3*d[j])
		}
	}
	for ; k < len(firstWeights); k++ {
		v, w := factor*firstWeights[k], factor*secondWeights[k]
		for j, x := range data[k*stride:][:n] {
			first[j] += v * x
			second[j] += w * x
		}
	}
}

// addCombination adds the rows that start at each stride of data, with the weights. Four at a time share one pass over the sum.
func addCombination(sum []float64, factor float64, weights, data []float64, stride int) {
	n, k := len(sum), 0
	for ; k+4 <= len(weights); k += 4 {
		p, q, r, s := factor*weights[k], factor*weights[k+1], factor*weights[k+2], factor*weights[k+3]
		if p == 0 && q == 0 && r == 0 && s == 0 {
			continue
		}
		a, b, c, d := data[k*stride:][:n], data[(k+1)*stride:][:n], data[(k+2)*stride:][:n], data[(k+3)*stride:][:n]
		j := 1
		for ; j < n; j += 2 {
			sum[j-1] += p*a[j-1] + q*b[j-1] + (r*c[j-1] + s*d[j-1])
			sum[j] += p*a[j] + q*b[j] + (r*c[j] + s*d[j])
		}
		if j--; j < n {
			sum[j] += p*a[j] + q*b[j] + (r*c[j] + s*d[j])
		}
	}
	for ; k < len(weights); k++ {
		if weights[k] != 0 {
			AddScaled(sum, factor*weights[k], data[k*stride:][:n])
		}
	}
}

// AddApplied adds factor·m·x to the sum. Rows go in pairs, which share the loads of x.
func (m Matrix) AddApplied(sum []float64, factor float64, x []float64) {
	n, i := m.Cols, 0
	x = x[:n]
	for ; i+1 < m.Rows; i += 2 {
		a, b := m.Data[i*n:][:n], m.Data[i*n+n:][:n]
		var first, second float64
		j := 0
		for ; j+12 <= n; j += 12 {
			v, p, q := (*[12]float64)(x[j:]), (*[12]float64)(a[j:]), (*[12]float64)(b[j:])
			first += p[0]*v[0] + p[1]*v[1] + (p[2]*v[2] + p[3]*v[3]) + (p[4]*v[4] + p[5]*v[5] + (p[6]*v[6] + p[7]*v[7])) + (p[8]*v[8] + p[9]*v[9] + (p[10]*v[10] + p[11]*v[11]))
			second += q[0]*v[0] + q[1]*v[1] + (q[2]*v[2] + q[3]*v[3]) + (q[4]*v[4] + q[5]*v[5] + (q[6]*v[6] + q[7]*v[7])) + (q[8]*v[8] + q[9]*v[9] + (q[10]*v[10] + q[11]*v[11]))
		}
		for ; j+4 <= n; j += 4 {
			v, p, q := (*[4]float64)(x[j:]), (*[4]float64)(a[j:]), (*[4]float64)(b[j:])
			first += p[0]*v[0] + p[1]*v[1] + (p[2]*v[2] + p[3]*v[3])
			second += q[0]*v[0] + q[1]*v[1] + (q[2]*v[2] + q[3]*v[3])
		}
		for ; j < n; j++ {
			first += a[j] * x[j]
			second += b[j] * x[j]
		}
		sum[i] += factor * first
		sum[i+1] += factor * second
	}
	if i < m.Rows {
		sum[i] += factor * Dot(m.Row(i), x)
	}
}

// Dot is the scalar product, over the length of a.
func Dot(a, b []float64) float64 {
	var even, odd float64
	b = b[:len(a)]
	for len(a) >= 8 && len(b) >= 8 {
		even += a[0]*b[0] + a[2]*b[2] + (a[4]*b[4] + a[6]*b[6])
		odd += a[1]*b[1] + a[3]*b[3] + (a[5]*b[5] + a[7]*b[7])
		a, b = a[8:], b[8:]
	}
	for i, x := range a {
		even += x * b[i]
	}
	return even + odd
}

// AddScaled adds factor·x to the sum, over the length of x.
func AddScaled(sum []float64, factor float64, x []float64) {
	sum = sum[:len(x)]
	for len(x) >= 4 && len(sum) >= 4 {
		sum[0] += factor * x[0]
		sum[1] += factor * x[1]
		sum[2] += factor * x[2]
		sum[3] += factor * x[3]
		sum, x = sum[4:], x[4:]
	}
	for i, value := range x {
		sum[i] += factor * value
	}
}
