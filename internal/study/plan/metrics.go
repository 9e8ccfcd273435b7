package plan

import (
	"harqlab/internal/study/metric"
	"harqlab/internal/study/param"
)

// Def returns a parameter's declaration, in the experiment's unit of power.
func (e *Experiment) Def(k param.Key) *param.Parameter {
	if e.InWatts {
		return k.Def().InWatts()
	}
	return k.Def()
}

// LabelUnits gives each of the experiment's metrics its unit of power.
func (e *Experiment) LabelUnits() {
	for _, m := range e.metricFields() {
		if *m != nil && e.InWatts {
			*m = (*m).InWatts()
		}
	}
}

// Metrics returns every metric that the figure, the key values or a claim uses.
func (e *Experiment) Metrics() []*metric.Metric {
	var all []*metric.Metric
	for _, m := range e.metricFields() {
		all = append(all, *m)
	}
	return metric.Distinct(all)
}

// metricFields returns the address of every field that may hold a metric.
func (e *Experiment) metricFields() []**metric.Metric {
	var fields []**metric.Metric
	for i := range e.KeyValues {
		fields = append(fields, &e.KeyValues[i])
	}
	for i := range e.Panels {
		p := &e.Panels[i]
		fields = append(fields, &p.X.Metric, &p.Y.Metric, &p.Z.Metric)
		for j := range p.References {
			fields = append(fields, &p.References[j].At.Metric)
		}
	}
	for i := range e.Claims {
		c := &e.Claims[i]
		fields = append(fields, &c.Metric)
		for _, o := range []*Operand{c.Target, c.AtLeast, c.AtMost} {
			if o != nil {
				fields = append(fields, &o.Metric)
			}
		}
	}
	return fields
}
