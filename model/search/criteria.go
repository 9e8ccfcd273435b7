package search

import (
	"cmp"
	"math"

	"harqlab/model"
	"harqlab/model/internal/autodiff"
	"harqlab/model/internal/formula"
)

// quantity is a metric that can be optimised or limited.
type quantity struct {
	// name is the metric's name in a spec.
	name   string
	metric autodiff.Node
	// better is +1 if more of it is better, and −1 if less is.
	better float64
	// badness falls as the metric gets better, and is nearly linear in the
	// logarithms of the powers: ∓ln of the metric, or the log odds of the outage.
	badness autodiff.Node
}

// criterion is the objective, or a limit other than max_power, which is a bound
// on the variables. The search minimises badness − offset for the objective, and
// keeps it at or below 0 for a limit.
type criterion struct {
	quantity
	offset float64
	// limit and bound are zero for the objective.
	limit model.Limit
	bound float64
}

// formulas holds a problem's criteria as functions of a design and its outage.
type formulas struct {
	tape autodiff.Tape
	// inputs holds the nodes of the design and its outage.
	inputs    formula.Packet[autodiff.Node]
	objective criterion
	// limits has the resources first and the demands last.
	limits []criterion
}

// record makes these the formulas of p, and reuses their memory.
func (f *formulas) record(p *model.Problem) {
	t := &f.tape
	t.Reset(6*p.Rounds + 3*len(p.Lengths) + 30)
	f.limits = f.limits[:0]
	f.recordInputs(p)
	m := formula.Compute(t, f.inputs)

	raised := func(name string, metric autodiff.Node) quantity {
		return quantity{name, metric, +1, t.Sub(t.Const(0), t.Log(metric))}
	}
	lowered := func(name string, metric autodiff.Node) quantity { return quantity{name, metric, -1, t.Log(metric)} }
	last := f.inputs.Outage[p.Rounds-1]
	outage := quantity{"outage", last, -1, t.Sub(t.Log(last), t.Log(t.Sub(t.Const(1), last)))}

	switch name := p.Objective.String(); p.Objective {
	case model.EnergyEfficiency:
		f.objective.quantity = raised(name, m.EnergyEfficiency)
	case model.SpectralEfficiency:
		f.objective.quantity = raised(name, m.SpectralEfficiency)
	case model.LeastOutage:
		f.objective.quantity = outage
	case model.LeastConsumedPower:
		f.objective.quantity = lowered(name, m.ConsumedPower)
	}

	limit := func(name model.Limit, bound float64, q quantity) {
		f.limits = append(f.limits, criterion{q, -q.better * math.Log(bound), name, bound})
	}
	if p.MaxLength != 0 {
		total := t.Const(0)
		for _, length := range f.inputs.Lengths {
			total = t.Add(total, length)
		}
		limit(model.LimitLength, p.MaxLength, lowered("total length", total))
	}
	if p.MaxAveragePower != 0 {
		limit(model.LimitAveragePower, p.MaxAveragePower, lowered("average_power", m.AveragePower))
	}
	if p.MaxLongTermPower != 0 {
		limit(model.LimitLongTermPower, p.MaxLongTermPower, lowered("long_term_power", m.LongTermPower))
	}
	switch {
	case p.MinGoodput != 0 && p.Rate == 0:
		limit(model.LimitGoodput, p.MinGoodput, raised("goodput", m.Goodput))
	case p.MinGoodput != 0:
		// At a fixed rate this limits the outage to 1 − T₀/R, which may be tiny.
		goodput := quantity{"goodput", m.Goodput, +1, outage.badness}
		f.limits = append(f.limits, criterion{goodput, math.Log((p.Rate - p.MinGoodput) / p.MinGoodput), model.LimitGoodput, p.MinGoodput})
	}
	if p.MaxOutage < 1 {
		f.limits = append(f.limits, criterion{outage, logit(p.MaxOutage), model.LimitOutage, p.MaxOutage})
	}
}

func (f *formulas) recordInputs(p *model.Problem) {
	t, rounds := &f.tape, p.Rounds
	nodes, one := make([]autodiff.Node, 3*rounds), t.Const(1)
	for i := range nodes {
		if nodes[i] = one; i < 2*rounds || p.Lengths != nil {
			nodes[i] = t.Input()
		}
	}
	f.inputs = formula.Packet[autodiff.Node]{
		Rate: t.Input(), Powers: nodes[:rounds], Outage: nodes[rounds : 2*rounds], Lengths: nodes[2*rounds:],
		CircuitPower: p.Radio.CircuitPower, AmplifierEfficiency: cmp.Or(p.Radio.AmplifierEfficiency, 1),
	}
}

// leastOutage stands for any lower outage, whose logarithm would lose its digits.
const leastOutage = 1e-300

// load evaluates the formulas for a design and its outage.
func (f *formulas) load(d model.Design, outage []float64) {
	t := &f.tape
	t.Set(f.inputs.Rate, d.Rate)
	for l, power := range d.Powers {
		t.Set(f.inputs.Powers[l], power)
		t.Set(f.inputs.Outage[l], max(outage[l], leastOutage))
	}
	for l, length := range d.Lengths {
		t.Set(f.inputs.Lengths[l], length)
	}
	t.Evaluate()
}

// value returns what the search minimises or keeps from being positive, for the
// design that is loaded.
func (f *formulas) value(c *criterion) float64 { return f.tape.Value(c.badness) - c.offset }

// breaks reports whether the loaded design passes a limit by more than a share of it.
func (f *formulas) breaks(c criterion, share float64) bool {
	return !(c.better*(f.tape.Value(c.metric)-c.bound) >= -share*c.bound)
}

// values returns the value of the objective and of each limit for a design and
// its outage, or nil if one of them is not finite.
func (t *task) values(d model.Design, outage []float64) []float64 {
	t.formulas.load(d, outage)
	values := make([]float64, 1+len(t.limits))
	for i := range values {
		if values[i] = t.formulas.value(t.criterion(i)); !finite(values[i]) {
			return nil
		}
	}
	return values
}

// criterion returns the objective for i = 0, and otherwise limit i − 1.
func (t *task) criterion(i int) *criterion {
	if i == 0 {
		return &t.objective
	}
	return &t.limits[i-1]
}

// logit returns the log odds ln(p/(1 − p)), and +∞ for p ≥ 1.
func logit(p float64) float64 { return math.Log(p) - math.Log1p(-min(p, 1)) }

func finite(x float64) bool { return x-x == 0 }
