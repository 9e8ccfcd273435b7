package spec

import (
	"math"

	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
)

// parameters calls visit for each entry of a mapping whose key is a parameter
// or one round of it, and reports the others.
func (p *problems) parameters(name string, n *node, visit func(k param.Key, value *node)) {
	if !p.is(mapping, name, n) {
		return
	}
	var seen layer
	for _, e := range n.entries {
		switch k, err := param.LookupKey(e.key.text); {
		case err != nil:
			p.add(e.key.at, err.Error())
		case k.Round > 0 && seen.has(k, same):
			p.fail(e.key, "%s sets a round that is already given; keep one of them", k)
		default:
			seen = append(seen, given{key: k})
			visit(k, e.value)
		}
	}
}

func (p *problems) layer(name string, n *node) layer {
	var l layer
	p.parameters(name, n, func(k param.Key, value *node) { l = append(l, given{k, p.value(k, value), value.at}) })
	return l
}

// value reads one value of a parameter, or returns the zero Value.
func (p *problems) value(k param.Key, n *node) param.Value {
	def := k.Def()
	if n.kind == list && def.List {
		return p.perRound(def, n)
	}
	if n.kind == list {
		p.fail(n, "%s takes one value here; put several under sweep or series", k)
		return param.Value{}
	}
	if !p.unambiguous(def.Name, n) {
		return param.Value{}
	}
	v, err := def.ParseScalar(n.text)
	if err != nil {
		p.fail(n, "%s: %v", k, err)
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
		numbers[i], _ = p.numberBy(def.ParseEntry, def.Name, item)
		item.text = param.Number(numbers[i]).String()
	}
	if p.count > before {
		return param.Value{}
	}
	return param.Value{Numbers: numbers}
}

// values reads one value of a parameter, or a list of them.
func (p *problems) values(k param.Key, n *node) []param.Value {
	var values []param.Value
	for _, item := range p.items(k.String(), n, maxSeries) {
		values = append(values, p.value(k, item))
	}
	return values
}

// filter reads a where clause.
func (p *problems) filter(n *node) plan.Filter {
	var filter plan.Filter
	p.parameters("where", n, func(k param.Key, value *node) {
		c := plan.Condition{Param: k.ID, Round: k.Round}
		if value.kind == mapping {
			c.From, c.To = p.interval(value)
		} else {
			c.Values = p.values(k, value)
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
