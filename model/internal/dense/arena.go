package dense

// Arena hands out scratch space and takes it back in bulk, so that repeated
// evaluations allocate nothing. The zero value is ready for use.
type Arena struct {
	blocks [][]float64
	next   Mark
}

// Mark is a state of an [Arena]. The zero Mark is the empty arena.
type Mark struct{ block, used int }

// Mark returns the present state.
func (a *Arena) Mark() Mark { return a.next }

// Release takes back everything that was handed out since m.
func (a *Arena) Release(m Mark) { a.next = m }

// Vector returns n numbers of arbitrary value.
func (a *Arena) Vector(n int) []float64 {
	const firstBlock, doublings = 1 << 10, 8
	for ; ; a.next = (Mark{block: a.next.block + 1}) {
		if a.next.block == len(a.blocks) {
			a.blocks = append(a.blocks, make([]float64, max(n, firstBlock<<min(len(a.blocks), doublings))))
		}
		if free := a.blocks[a.next.block][a.next.used:]; n <= len(free) {
			a.next.used += n
			return free[:n:n]
		}
	}
}

// Matrix returns a matrix of arbitrary values.
func (a *Arena) Matrix(rows, cols int) Matrix {
	return Matrix{rows, cols, a.Vector(rows * cols)}
}

// Zeros returns a matrix of zeros.
func (a *Arena) Zeros(rows, cols int) Matrix {
	m := a.Matrix(rows, cols)
	clear(m.Data)
	return m
}

// Ones returns n ones.
func (a *Arena) Ones(n int) []float64 {
	v := a.Vector(n)
	for i := range v {
		v[i] = 1
	}
	return v
}
