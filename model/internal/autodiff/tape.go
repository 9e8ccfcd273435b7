// Package autodiff records a formula once, and then gives its value, gradient
// and Hessian at any inputs, by automatic differentiation.
package autodiff

import (
	"math"
	"slices"
)

// Node is an input, a constant or the result of an operation on a [Tape].
type Node int32

type operator uint8

const (
	input operator = iota
	constant
	add
	sub
	mul
	div
	log
)

type operation struct {
	operator operator
	a, b     Node
}

// Tape is a list of operations, each on earlier nodes, with the value of each.
// The zero Tape is empty and ready for use.
type Tape struct {
	operations []operation
	values     []float64
}

// Len returns the number of nodes.
func (t *Tape) Len() int { return len(t.values) }

// Reset empties the tape, and makes room for n nodes.
func (t *Tape) Reset(n int) {
	t.operations, t.values = slices.Grow(t.operations[:0], n), slices.Grow(t.values[:0], n)
}

func (t *Tape) record(op operator, a, b Node, value float64) Node {
	t.operations, t.values = append(t.operations, operation{op, a, b}), append(t.values, value)
	return Node(len(t.values) - 1)
}

// is reports whether the node is that constant. Adding 0 and multiplying by 1
// are not recorded, so that a general formula costs no more than its special case.
func (t *Tape) is(n Node, x float64) bool {
	return t.operations[n].operator == constant && t.values[n] == x
}

// Input returns a node whose value is given by [Tape.Set].
func (t *Tape) Input() Node { return t.record(input, 0, 0, 0) }

// Const returns a node with the value x.
func (t *Tape) Const(x float64) Node { return t.record(constant, 0, 0, x) }

// Add returns a + b.
func (t *Tape) Add(a, b Node) Node {
	switch {
	case t.is(a, 0):
		return b
	case t.is(b, 0):
		return a
	}
	return t.record(add, a, b, 0)
}

// Sub returns a − b.
func (t *Tape) Sub(a, b Node) Node { return t.record(sub, a, b, 0) }

// Mul returns a·b.
func (t *Tape) Mul(a, b Node) Node {
	switch {
	case t.is(a, 1) || t.is(b, 0):
		return b
	case t.is(b, 1) || t.is(a, 0):
		return a
	}
	return t.record(mul, a, b, 0)
}

// Div returns a/b.
func (t *Tape) Div(a, b Node) Node {
	if t.is(b, 1) {
		return a
	}
	return t.record(div, a, b, 0)
}

// Log returns ln a.
func (t *Tape) Log(a Node) Node { return t.record(log, a, a, 0) }

// Set gives an input its value.
func (t *Tape) Set(n Node, x float64) { t.values[n] = x }

// Value returns a node's value, as of the last [Tape.Evaluate].
func (t *Tape) Value(n Node) float64 { return t.values[n] }

// Evaluate computes every node from the inputs.
func (t *Tape) Evaluate() {
	v := t.values
	for n, op := range t.operations {
		switch op.operator {
		case add:
			v[n] = v[op.a] + v[op.b]
		case sub:
			v[n] = v[op.a] - v[op.b]
		case mul:
			v[n] = v[op.a] * v[op.b]
		case div:
			v[n] = v[op.a] / v[op.b]
		case log:
			v[n] = math.Log(v[op.a])
		}
	}
}
