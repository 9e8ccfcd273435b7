package sqp

import (
	"math"
	"slices"

	"harqlab/model/internal/dense"
)

// qp is the strictly convex quadratic programme
//
//	minimise gᵀd + ½·dᵀHd  such that  A·d ≤ room  and  lower ≤ d ≤ upper.
//
// With H = F·Fᵀ and y = Fᵀd, that is to find the feasible y nearest to −F⁻¹g. The
// dual active-set method of Goldfarb and Idnani starts there, and adds violated
// constraints one at a time. For m rows and n variables, constraint m + v is the
// upper bound of variable v, and m + n + v its lower bound.
type qp struct {
	// factor is F, a lower triangle, and rows is A.
	factor, rows                 dense.Matrix
	gradient, room, lower, upper []float64

	// step is the solution, and multipliers has an entry for each constraint.
	step, multipliers []float64

	// active lists the constraints that hold with equality. Row j of normals is
	// the unit normal in y of active[j], which had the length norms[j], and
	// duals[j] is its multiplier. The normals are triangle·basis, with orthonormal
	// rows in basis. The row after the last is for the constraint being added.
	active                   []int
	normals, basis, triangle dense.Matrix
	norms, duals, y, shift   []float64
}

func newQP(rows dense.Matrix, space *workspace) qp {
	m, n := rows.Rows, rows.Cols
	return qp{
		factor: space.matrix(n, n), rows: rows,
		gradient: space.vector(n), room: space.vector(m), lower: space.vector(n), upper: space.vector(n),
		step: space.vector(n), multipliers: space.vector(m + 2*n), active: make([]int, 0, n+1),
		normals: space.matrix(n+1, n), basis: space.matrix(n+1, n), triangle: space.matrix(n+1, n+1),
		norms: space.vector(n + 1), duals: space.vector(n + 1), y: space.vector(n), shift: space.vector(n + 1),
	}
}

// solve reports whether the constraints can be met.
func (q *qp) solve() bool {
	q.active = q.active[:0]
	for v, g := range q.gradient {
		q.y[v] = -g
	}
	solveLower(q.factor, q.y)
	for range 10 * (1 + len(q.multipliers)) {
		copy(q.step, q.y)
		solveUpper(q.factor, q.step)
		worst, excess := q.mostViolated()
		if worst < 0 {
			clear(q.multipliers)
			for j, i := range q.active {
				q.multipliers[i] = q.duals[j] / q.norms[j]
			}
			return !math.IsNaN(dot(q.step, q.step))
		}
		if !q.activate(worst, excess) {
			break
		}
	}
	return false
}

// mostViolated returns a constraint that the step breaks and by how much, or −1.
// Rows come before bounds, since meeting them changes the step most.
func (q *qp) mostViolated() (worst int, excess float64) {
	const rounding = 1e-13
	worst, excess = -1, rounding
	consider := func(i int, by float64) {
		if by > excess && !slices.Contains(q.active, i) {
			worst, excess = i, by
		}
	}
	for i, room := range q.room {
		consider(i, dot(q.rows.Row(i), q.step)-room)
	}
	if worst < 0 {
		for v, d := range q.step {
			consider(len(q.room)+v, d-q.upper[v])
			consider(len(q.room)+len(q.step)+v, q.lower[v]-d)
		}
	}
	return worst, excess
}

// activate moves y onto constraint i, and releases on the way each active
// constraint whose multiplier falls to 0. It reports whether that can be done.
func (q *qp) activate(i int, excess float64) bool {
	const dependent = 1e-11 // the sine below which a normal lies in the span of others
	k := len(q.active)
	q.setNormal(k, i)
	excess /= q.norms[k]
	for {
		sine := q.orthogonalise(k)
		full := math.Inf(1)
		if sine > dependent && k < len(q.y) {
			full = excess / (sine * sine)
		}
		t, blocking := q.dualStep(k, full)
		if !(t < math.Inf(1)) {
			return false
		}
		addScaled(q.duals[:k], -t, q.shift)
		q.duals[k] += t
		if !math.IsInf(full, 1) {
			addScaled(q.y, -t*sine, q.basis.Row(k))
			excess -= t * sine * sine
		}
		if blocking < 0 {
			q.active = append(q.active, i)
			return true
		}
		q.release(blocking)
		k--
	}
}

// setNormal puts constraint i in row k.
func (q *qp) setNormal(k, i int) {
	normal, m, n := q.normals.Row(k), len(q.room), len(q.y)
	clear(normal)
	switch {
	case i < m:
		copy(normal, q.rows.Row(i))
	case i < m+n:
		normal[i-m] = 1
	default:
		normal[i-m-n] = -1
	}
	solveLower(q.factor, normal)
	q.norms[k], q.duals[k] = normalise(normal), 0
}

// orthogonalise extends the basis by normal k, by the Gram–Schmidt process run
// twice, and returns the length of its part outside the span of those before it.
func (q *qp) orthogonalise(k int) float64 {
	rest, coefficients := q.basis.Row(k), q.triangle.Row(k)
	copy(rest, q.normals.Row(k))
	clear(coefficients)
	for range 2 {
		for j := range k {
			along := dot(q.basis.Row(j), rest)
			coefficients[j] += along
			addScaled(rest, -along, q.basis.Row(j))
		}
	}
	coefficients[k] = normalise(rest)
	return coefficients[k]
}

// dualStep sets shift to how fast each active multiplier falls as that of row k
// rises. It returns the rise, up to most, and the row that stops it or −1.
func (q *qp) dualStep(k int, most float64) (rise float64, blocking int) {
	copy(q.shift, q.triangle.Row(k)[:k])
	solveUpper(q.triangle, q.shift[:k])
	rise, blocking = most, -1
	for j, speed := range q.shift[:k] {
		if speed > 0 && q.duals[j] < rise*speed {
			rise, blocking = q.duals[j]/speed, j
		}
	}
	return rise, blocking
}

// release takes row j out of the active set.
func (q *qp) release(j int) {
	q.active = slices.Delete(q.active, j, j+1)
	for ; j <= len(q.active); j++ {
		copy(q.normals.Row(j), q.normals.Row(j+1))
		q.norms[j], q.duals[j] = q.norms[j+1], q.duals[j+1]
		if j < len(q.active) {
			q.orthogonalise(j)
		}
	}
}
