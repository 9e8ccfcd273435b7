package spec

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"harqlab/internal/study/metric"
	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
	"harqlab/internal/study/scenario"
)

// draft is an experiment while it is read, with the place of each value.
type draft struct {
	*loader
	*plan.Experiment
	node *node

	fixed, swept, overrides layer
	curves                  []curve
	baseline                *layer
	// sound is set once every point is known to be a scenario.
	sound bool
}

func (l *loader) readExperiment(n *node, inherited inheritance) *plan.Experiment {
	d := &draft{loader: l, Experiment: &plan.Experiment{}, node: n, fixed: inherited.defaults}
	d.File, d.Path = l.relative(n.at.file), l.files.absolute(n.at.file)
	f := d.fields(experimentObject, n)
	if n.kind != mapping {
		return d.Experiment
	}
	d.ID = d.readID(f["id"], l.experimentIDs)
	d.Skipped = l.options.Only != nil && !slices.Contains(l.options.Only, d.ID)
	if !d.Skipped {
		d.overrides, d.Overrides = l.override, l.override.values.Pairs()
	}
	d.Title = d.text("title", f["title"], maxLabelLength)
	d.Caption = d.text("caption", f["caption"], maxTextLength)
	d.Notes = d.texts("notes", f["notes"])
	inherited = d.inherit(inherited, f)
	d.Topic, d.Acknowledge = inherited.topic, inherited.acknowledge

	d.readSweeps(f["sweep"])
	d.readSeries(f["series"])
	d.readFixed(f["set"], f["series"] != nil && f["series"].kind == mapping)
	if f["baseline"] != nil {
		baseline := d.layer("baseline", f["baseline"])
		d.baseline, d.Baseline = &baseline, &baseline.values
	}
	d.expand()

	d.readPanels(f["plot"], f["sweep"] != nil)
	d.readOverlays(f["overlay"])
	for _, item := range d.items("key_values", f["key_values"], maxPanels) {
		d.KeyValues = append(d.KeyValues, d.metric("key_values", item))
	}
	for _, item := range d.items("claims", f["claims"], maxEntries) {
		d.readClaim(item)
	}
	d.checkComparisons()
	if d.count == 0 {
		d.Source = d.source()
	}
	return d.Experiment
}

// warn records a doubt about the experiment, unless the spec acknowledges it.
func (d *draft) warn(format string, args ...any) {
	warning := d.ID + ": " + fmt.Sprintf(format, args...)
	if !d.Skipped && !d.Acknowledges(warning) && !slices.Contains(d.plan.Warnings, warning) {
		d.plan.Warnings = append(d.plan.Warnings, warning)
	}
}

var (
	validID = regexp.MustCompile(idPattern)
	// claims.csv is the run's own table, and the others are devices on Windows.
	reservedID = regexp.MustCompile(`^(claims$|(con|prn|aux|nul|com\d|lpt\d)($|\.))`)
)

const idPattern = `^[A-Za-z0-9][A-Za-z0-9_.-]{0,79}$`

// readID reads a name that is safe as a file name, and unique even where file
// names ignore case.
func (d *draft) readID(n *node, taken map[string]position) string {
	id := d.verbatim("id", n)
	folded := strings.ToLower(id)
	switch first, repeated := taken[folded]; {
	case id == "":
	case !validID.MatchString(id) || strings.Contains(id, ".."):
		d.fail(n, "id %.100q must start with a letter or digit, and have up to 80 letters, digits, '-', '_' or single dots", id)
	case reservedID.MatchString(folded):
		d.fail(n, "id %q is a reserved file name; choose another", id)
	case repeated:
		d.fail(n, "duplicate id %q; it is first used at %s:%d", id, first.file, first.line)
	default:
		taken[folded] = n.at
	}
	return id
}

// readFixed lays set and the overrides over the defaults. It refuses a
// parameter that stands in two places where one would have no effect; only a
// list of cases may depart from set.
func (d *draft) readFixed(n *node, combinations bool) {
	set := d.layer("set", n)
	d.fixed.apply(&set)
	d.fixed.apply(&d.overrides)
	for id := range param.All() {
		swept, varied := d.swept.mentions(id), false
		for i := range d.curves {
			c := &d.curves[i]
			varied = varied || c.mentions(id)
			if swept {
				d.refuseTwice(id, c.at, "sweep", "series")
			}
		}
		switch {
		case swept:
			d.refuseTwice(id, set.at, "sweep", "set")
			d.fixed.drop(id)
		case varied && combinations:
			d.refuseTwice(id, set.at, "series", "set")
			d.fixed.drop(id)
		}
		if (swept || varied) && (d.overrides.mentions(id) || d.overrides.mentions(id.Twin())) {
			d.warn("--set does not change the values of %s under sweep or series", id)
		}
	}
	d.Fixed = d.fixed.values
}

func (d *draft) refuseTwice(id param.ID, at [param.Count]position, first, second string) {
	for _, other := range []param.ID{id, id.Twin()} {
		if at[other].file != "" {
			d.add(at[other], fmt.Sprintf("%s under %s clashes with %s under %s; keep one of them", other, second, id, first))
		}
	}
}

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
		origin := d.fixed
		origin.apply(&d.curves[k].layer)
		origin.apply(&d.swept)
		d.checkSeries(k, origin, nil)
		if d.baseline != nil {
			origin.apply(d.baseline)
			d.checkSeries(k, origin, d.Baseline)
		}
	}
	if d.sound {
		d.labelSeries()
	}
}

// checkSeries reports the conflicts of the first point of a series that has any.
func (d *draft) checkSeries(k int, origin layer, top *param.Settings) {
	for id := range param.All() {
		d.sound = d.sound && !origin.refused(id)
	}
	for i := k * d.SeriesLength(); i < (k+1)*d.SeriesLength(); i++ {
		settings := d.Settings(i)
		if top != nil {
			settings.Apply(top)
		}
		if _, conflicts := scenario.Resolve(&settings); conflicts != nil {
			d.sound = false
			for _, c := range conflicts {
				d.reportConflict(c, &origin)
			}
			return
		}
	}
}

// reportConflict blames the likeliest value, or else the experiment. It is
// silent if the conflict may only follow from a value that was refused.
func (d *draft) reportConflict(c *scenario.Conflict, origin *layer) {
	at := d.node.at
	for i := len(c.Blame) - 1; i >= 0; i-- {
		if origin.refused(c.Blame[i]) {
			return
		}
		if origin.mentions(c.Blame[i]) {
			at = origin.at[c.Blame[i]]
		}
	}
	cause := c.Cause
	if at.line == 0 {
		cause += " (experiment " + d.ID + ")"
	}
	d.add(at, cause)
}

func (d *draft) checkComparisons() {
	for _, m := range d.Metrics() {
		if m.Kind == metric.Comparison && d.Baseline == nil {
			d.fail(d.node, "%s needs a baseline to compare with, such as baseline: {model: exact}", m.Name)
		}
	}
}
