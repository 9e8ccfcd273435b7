package spec

import (
	"slices"
	"strings"

	"harqlab/internal/study/param"
	"harqlab/internal/study/scenario"
	"harqlab/internal/text/plain"
)

// expand completes the series, and checks that every point is a scenario.
func (d *draft) expand() {
	for i := range d.curves {
		d.Series = append(d.Series, d.curves[i].series())
	}
	for i := range d.Sweeps {
		if d.Sweeps[i].Values == nil {
			return
		}
	}
	if len(d.Series) == 0 || !d.spend(&d.points, d.Len(), d.node) {
		return
	}
	d.sound = true
	for k := range d.curves {
		d.checkSeries(k, d.origin(k), nil)
		if d.Baseline != nil {
			d.checkSeries(k, d.origin(k).under(d.baseline), d.Baseline)
		}
	}
	if d.sound {
		d.checkUnits()
		d.labelSeries()
		d.warnOfUnused()
	}
}

// origin returns the values of series k, with their places.
func (d *draft) origin(k int) layer {
	below := d.fixed.under(d.curves[k].layer)
	return append(below.without(func(key param.Key) bool { return d.swept.has(key, same) }), d.swept...)
}

// checkSeries reports the conflicts of the first point of a series that has any.
// top is laid over each point, unless it is nil.
func (d *draft) checkSeries(k int, origin layer, top *param.Settings) {
	d.sound = d.sound && !slices.ContainsFunc(origin, given.refused)
	var s scenario.Scenario
	for i := k * d.SeriesLength(); i < (k+1)*d.SeriesLength(); i++ {
		settings := d.Settings(i)
		if top != nil {
			settings.Apply(top)
		}
		if conflicts := s.Set(&settings); conflicts != nil {
			d.sound = false
			for _, c := range conflicts {
				d.reportConflict(c, origin)
			}
			return
		}
	}
}

// reportConflict blames the likeliest value, or else the experiment. It is
// silent if the conflict may only follow from a value that was refused.
func (d *draft) reportConflict(c *scenario.Conflict, origin layer) {
	at := d.node.at
	for _, id := range slices.Backward(c.Blame) {
		if g, ok := origin.find(id); ok && g.refused() {
			return
		} else if ok {
			at = g.at
		}
	}
	cause := c.Cause
	if at.line == 0 {
		cause += " (experiment " + d.ID + ")"
	}
	d.add(at, cause)
}

// checkUnits notes whether powers are in watts, and refuses an experiment in
// which only some are: its axes and columns could have no one unit.
func (d *draft) checkUnits() {
	d.InWatts = d.Scenario(0).InWatts()
	for k := range d.Series {
		first := k * d.SeriesLength()
		if d.Scenario(first).InWatts() != d.InWatts || (d.Baseline != nil && d.BaselineScenario(first).InWatts() != d.InWatts) {
			d.fail(d.curves[k].source, "some points have a bandwidth, which puts powers in watts, and others have none; give it to all, or make two experiments")
			return
		}
	}
}

// unused returns those of the given parameters that have no effect on series k.
func (d *draft) unused(k int, given *param.Settings) []param.ID {
	atEnd := d.Scenario((k+1)*d.SeriesLength() - 1).Unused(given)
	return slices.DeleteFunc(d.Scenario(k*d.SeriesLength()).Unused(given), func(id param.ID) bool { return !slices.Contains(atEnd, id) })
}

// ofMethod reports whether a parameter belongs to one way of computing a point,
// as samples does. Series commonly share such a value with others that ignore it.
func ofMethod(id param.ID) bool {
	topic := id.Def().Topic
	return topic == param.Links || topic == param.OutageModels || id == param.Allocation
}

// warnOfUnused names each value that has no effect on some series. Of a
// method's parameters, it names only one that is swept in vain for all.
func (d *draft) warnOfUnused() {
	type place struct {
		id param.ID
		at position
	}
	var places []place
	series := map[place][]string{}
	for k := range d.Series {
		origin := d.origin(k)
		for _, id := range d.unused(k, origin.settings()) {
			g, _ := origin.find(id)
			p := place{id, g.at}
			if series[p] == nil {
				places = append(places, p)
			}
			series[p] = append(series[p], plain.Text(d.Series[k].Name()))
		}
	}
	for _, p := range places {
		_, swept := d.swept.find(p.id)
		switch everywhere := len(series[p]) == len(d.Series); {
		case ofMethod(p.id) && !(swept && everywhere):
		case everywhere:
			d.warn("%s: %s has no effect in this experiment", d.place(p.at), p.id)
		default:
			d.warn("%s: %s has no effect on %s", d.place(p.at), p.id, strings.Join(series[p], " or "))
		}
	}
}
