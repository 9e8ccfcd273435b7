package markov

import "harqlab/model/internal/dense"

// chain is the fading of a link on grids. It computes means of the form
//
//	M_l = E[f_0(a_0)·f_1(a_1)···f_l(a_l)],
//
// one round after another, for several complex factors f at once.
type chain struct {
	link
	scope
	grids []*grid
	// forward[l] leads from round l − 1 to round l, and backward[l] returns.
	forward, backward []kernel
	// entries counts those of the kernels.
	entries int
}

// scope says which paths of the fades count in a chain. The rest are negligible.
type scope struct {
	// bounds hold every round's amplitude.
	bounds span
	// depth is −ln of the probability of the least likely step.
	depth float64
	// from is the first round whose outage is wanted.
	from int
	// falling says that no factor grows in size with the amplitude.
	falling bool
	// information is the most that two rounds have together. A step need not
	// be accurate beyond it.
	information float64
}

// integrand is what a chain averages. Its matrices are complex, with a row for
// each node of a grid and a column for each of its products.
type integrand interface {
	// columns returns the number of complex columns, a multiple of 4.
	columns() int
	// factor returns f_l on the grid.
	factor(l int, g *grid) dense.Matrix
	// slopes returns the derivatives of f_l, given f_l.
	slopes(l int, g *grid, factor dense.Matrix) slopes
	// reading returns how the outage after round l follows from M_l.
	reading(l int) reading
}

// reading holds complex vectors whose dot products with M_l, taken as real
// vectors, are parts of the outage. The zero reading says that this integrand
// is not for that round.
type reading struct {
	value []float64
	// byRate and byRateTwice give the derivatives by ln Nats that the factors do
	// not carry. They may be nil.
	byRate, byRateTwice []float64
}

// connect builds the kernels that are missing: the forward ones, and the
// backward ones too if asked.
func (c *chain) connect(backward bool) (err error) {
	if c.forward == nil {
		c.forward, err = c.kernels(c.stepForward)
	}
	if backward && c.backward == nil && err == nil {
		c.backward, err = c.kernels(c.stepBack)
	}
	return err
}

func (c *chain) kernels(build func(l int, earlier []kernel) (kernel, error)) (all []kernel, err error) {
	all = make([]kernel, len(c.rounds))
	for l := 1; l < len(all) && err == nil; l++ {
		all[l], err = build(l, all)
	}
	return all, err
}

// stepForward returns the kernel into round l. On a shared grid, equal steps share one.
func (c *chain) stepForward(l int, earlier []kernel) (kernel, error) {
	s := c.rounds[l].step
	if terms := c.terms(l); terms > 0 {
		return c.newSeries(s, terms, c.grids[l], c.grids[l-1]), nil
	}
	for j := 1; j < l; j++ {
		if c.grids[j] == c.grids[l] && c.rounds[j].step == s {
			return earlier[j], nil
		}
	}
	return c.newBanded(s, c.grids[l], c.grids[l-1])
}

// stepBack returns the kernel from round l to the round before.
func (c *chain) stepBack(l int, _ []kernel) (kernel, error) {
	if s, isSeries := c.forward[l].(*series); isSeries {
		return s.reversed(), nil
	}
	if c.grids[l] == c.grids[l-1] {
		return c.forward[l], nil
	}
	return c.newBanded(c.rounds[l].step, c.grids[l-1], c.grids[l])
}

// average adds the integrand's share to the outage p and, unless x is nil, to
// its derivatives.
func (c *chain) average(f integrand, p []float64, x *expansion) error {
	if x == nil {
		return c.addOutage(f, p)
	}
	return c.addDerivatives(f, p, x)
}

// addOutage adds to p what the integrand gives of each round's outage.
func (c *chain) addOutage(f integrand, p []float64) error {
	if err := c.connect(false); err != nil {
		return err
	}
	defer c.arena.Release(c.arena.Mark())
	state, spare := c.newState(f), c.newState(f)
	for l, g := range c.grids {
		mark := c.arena.Mark()
		state, spare = c.advance(l, spare, state), state
		dense.MulElements(state, state, f.factor(l, g))
		if r := f.reading(l); r.value != nil {
			p[l] += dense.Dot(r.value, c.mean(g, state))
		}
		c.arena.Release(mark)
	}
	return c.ctx.Err()
}

// newState returns room for the integrand's functions on any of the grids.
func (c *chain) newState(f integrand) dense.Matrix {
	rows := 0
	for _, g := range c.grids {
		rows = max(rows, len(g.nodes))
	}
	return c.arena.Matrix(rows, 2*f.columns())
}

// advance returns, in the storage of room, the mean of round l − 1's state
// given round l's amplitude. Before the first round the state is 1.
func (c *chain) advance(l int, room, state dense.Matrix) dense.Matrix {
	next := room.Slice(0, len(c.grids[l].nodes))
	if l > 0 {
		c.forward[l].apply(next, state)
		return next
	}
	one := c.arena.Ones(next.Cols)
	clear(one[next.Cols/2:])
	c.grids[0].constant(next, one)
	return next
}

// constant sets each column of m to a constant function on the grid.
func (g *grid) constant(m dense.Matrix, values []float64) {
	dense.Mul(m, dense.Matrix{Rows: len(g.roots), Cols: 1, Data: g.roots}, dense.RowOf(values))
}

// mean returns the mean of each function in state.
func (c *chain) mean(g *grid, state dense.Matrix) []float64 {
	means := c.arena.Matrix(1, state.Cols)
	dense.Mul(means, dense.RowOf(g.roots), state)
	return means.Data
}
