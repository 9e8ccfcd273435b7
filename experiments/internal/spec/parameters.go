package spec

import (
	"math"

	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
)

// layer is some parameter values, and where each was given.
type layer struct {
	values param.Settings
	// at is also set for a parameter whose value was refused.
	at [param.Count]position
}

func (l *layer) mentions(id param.ID) bool { return l.at[id].file != "" }

// refused reports whether the parameter's value has been reported as wrong.
func (l *layer) refused(id param.ID) bool { return l.mentions(id) && !l.values[id].Given() }

// apply lays top over l.
func (l *layer) apply(top *layer) {
	for id := range param.All() {
		if top.mentions(id) {
			l.drop(id)
		}
	}
	for id := range param.All() {
		if top.mentions(id) {
			l.values[id], l.at[id] = top.values[id], top.at[id]
		}
	}
}

// drop forgets a parameter and its twin.
func (l *layer) drop(id param.ID) {
	for _, id := range []param.ID{id, id.Twin()} {
		l.values[id], l.at[id] = param.Value{}, position{}
	}
}

// parameters calls visit for each entry of a mapping whose key is a parameter,
// and reports the others.
func (p *problems) parameters(name string, n *node, visit func(id param.ID, value *node)) {
	if !p.is(mapping, name, n) {
		return
	}
	for _, e := range n.entries {
		if id, err := param.Lookup(e.key.text); err != nil {
			p.add(e.key.at, err.Error())
		} else {
			visit(id, e.value)
		}
	}
}

func (p *problems) layer(name string, n *node) layer {
	var l layer
	p.parameters(name, n, func(id param.ID, value *node) {
		l.values[id], l.at[id] = p.value(id, value), value.at
	})
	return l
}

// value reads one value of a parameter, or returns the zero Value.
func (p *problems) value(id param.ID, n *node) param.Value {
	def := id.Def()
	if n.kind == list && def.List {
		return p.perRound(def, n)
	}
	if n.kind == list {
		p.fail(n, "%s takes one value here; put several under sweep or series", id)
		return param.Value{}
	}
	if !p.unambiguous(def.Name, n) {
		return param.Value{}
	}
	v, err := def.ParseScalar(n.text)
	if err != nil {
		p.fail(n, "%s: %v", id, err)
		return param.Value{}
	}
	n.text = v.String()
	return v
}

func (p *problems) perRound(def *param.Parameter, n *node) param.Value {
	if err := param.CheckLength(len(n.items)); err != nil {
		p.fail(n, "%s: %v", def.Name, err)
		return param.Value{}
	}
	before := p.count
	numbers := make([]float64, len(n.items))
	for i, item := range n.items {
		numbers[i], _ = p.numberBy(def.ParseNumber, def.Name, item)
	}
	if p.count > before {
		return param.Value{}
	}
	return param.Value{Numbers: numbers}
}

// values reads one value of a parameter, or a list of them.
func (p *problems) values(id param.ID, n *node) []param.Value {
	var values []param.Value
	for _, item := range p.items(id.String(), n, maxSeries) {
		values = append(values, p.value(id, item))
	}
	return values
}

// filter reads a where clause.
func (p *problems) filter(n *node) plan.Filter {
	var filter plan.Filter
	p.parameters("where", n, func(id param.ID, value *node) {
		c := plan.Condition{Param: id}
		if value.kind == mapping {
			c.From, c.To = p.interval(value)
		} else {
			c.Values = p.values(id, value)
		}
		filter = append(filter, c)
	})
	return filter
}

// interval reads {from, to}. An end that is not given is infinite.
func (p *problems) interval(n *node) (from, to float64) {
	f := p.fields(intervalObject, n)
	from, to = math.Inf(-1), math.Inf(1)
	if x, ok := p.number("from", f["from"]); ok {
		from = x
	}
	if x, ok := p.number("to", f["to"]); ok {
		to = x
	}
	return from, to
}
