package spec

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"harqlab/internal/study/metric"
	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
	"harqlab/internal/text/textfile"
)

// checkKeys says which of the keys that only some checks take go with each.
var checkKeys = map[plan.Check][]string{
	plan.Ordered: {"compare"},
	plan.Close:   {"compare"},
	plan.Near:    {"value", "change"},
	plan.Bounded: {"at_least", "at_most", "change"},
}

func (d *draft) readClaim(n *node) {
	before := d.count
	f := d.fields(claimObject, n)
	c := plan.Claim{
		ID:        d.readID(f["id"], d.claimIDs),
		Statement: d.text("statement", f["statement"], maxTextLength),
		Source:    d.text("source", f["source"], maxLabelLength),
		Headline:  d.flag("headline", f["headline"]),
		Check:     plan.Check(d.choice("check", f["check"], checks)),
		Metric:    d.metric("metric", f["metric"]),
		Where:     d.filter(f["where"]),
		Compare:   d.comparison(f["compare"]),
		Target:    d.operand("value", f["value"]),
		AtLeast:   d.operand("at_least", f["at_least"]),
		AtMost:    d.operand("at_most", f["at_most"]),
		Change:    d.flag("change", f["change"]),
		Expect:    d.expectations(f["expect"]),
	}
	c.Origin = originOf(c.Source)
	if f["metric"] == nil {
		c.Metric = d.plottedMetric(n)
	}
	d.readTolerance(&c, n, f)
	if c.Check != "" {
		d.checkOperands(&c, n, f)
	}
	if d.sound && d.count == before {
		if why := d.mismatch(&c); why != "" && d.Overrides != nil {
			d.warn("with --set, claim %s is left out: %s", c.ID, why)
			return
		} else if why != "" {
			d.fail(n, "claim %s: %s", c.ID, why)
		}
	}
	d.Claims = append(d.Claims, c)
}

var originWord = regexp.MustCompile(`(?i)^(paper|stricter|ours) *($|[,;:(])`)

// originOf returns the origin that a claim's source starts with, alone or
// before a punctuation mark. Any other source only names a place.
func originOf(source string) plan.Origin {
	if m := originWord.FindStringSubmatch(source); m != nil {
		return plan.Origin(strings.ToLower(m[1]))
	}
	return ""
}

// plottedMetric returns what the first panel shows.
func (d *draft) plottedMetric(claim *node) *metric.Metric {
	if len(d.Panels) == 0 {
		return nil
	}
	m := d.Panels[0].Shown()
	if m != nil && m.Kind == metric.PerRound {
		d.fail(claim, "the claim needs a metric with one value for each point")
	}
	return m
}

func (d *draft) comparison(n *node) *plan.Condition {
	var c *plan.Condition
	d.parameters("compare", n, func(k param.Key, value *node) {
		c = &plan.Condition{Param: k.ID, Round: k.Round, Values: d.values(k, value)}
	})
	if n != nil && n.kind == mapping && (len(n.entries) != 1 || len(n.entries[0].value.items) < 2) {
		d.fail(n, "compare takes one parameter with two or more values, such as {scheme: [ir, cc]}")
	}
	return c
}

// parseShare reads 0.05 or 5%.
func parseShare(text string) (float64, error) {
	number, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	x, err := textfile.ParseNumber(number)
	if percent {
		x = param.Round(x/100, 15)
	}
	return x, err
}

func (d *draft) readTolerance(c *plan.Claim, n *node, f map[string]*node) {
	relative, absolute := f["tolerance"], f["absolute_tolerance"]
	c.Tolerance = plan.RoundingTolerance
	switch {
	case relative != nil && absolute != nil:
		d.fail(absolute, "give tolerance or absolute_tolerance, not both")
	case relative != nil:
		percent := strings.Contains(relative.text, "%")
		if c.Tolerance, _ = d.numberBy(parseShare, "tolerance", relative); c.Tolerance >= 1 && !percent {
			d.fail(relative, "tolerance is a share; for a percentage write %s%%", relative.text)
		}
		if percent {
			relative.text = param.Format(param.Round(100*c.Tolerance, 15)) + "%"
		}
	case absolute != nil:
		c.Tolerance, _ = d.number("absolute_tolerance", absolute)
		c.Absolute = true
	case c.Check == plan.Near || c.Check == plan.Close:
		d.fail(n, "check %s needs tolerance or absolute_tolerance", c.Check)
	}
	if c.Tolerance < 0 {
		d.fail(n, "a tolerance cannot be negative")
	}
}

func (d *draft) checkOperands(c *plan.Claim, n *node, f map[string]*node) {
	for _, key := range []string{"compare", "value", "at_least", "at_most", "change"} {
		if f[key] != nil && !slices.Contains(checkKeys[c.Check], key) {
			d.fail(f[key], "%s does not go with check %s", key, c.Check)
		}
	}
	switch {
	case (c.Check == plan.Ordered || c.Check == plan.Close) && f["compare"] == nil:
		d.fail(n, "check %s needs compare", c.Check)
	case c.Check == plan.Close && c.Compare != nil && len(c.Compare.Values) > 2:
		d.fail(f["compare"], "check close compares two values")
	case c.Check == plan.Near && c.Target == nil:
		d.fail(n, "check near needs value")
	case c.Check == plan.Bounded && c.AtLeast == nil && c.AtMost == nil:
		d.fail(n, "check bounded needs at_least or at_most")
	}
}

// expectations reads one verdict, or one for each model or model/score.
func (d *draft) expectations(n *node) map[string]plan.Verdict {
	switch {
	case n == nil:
		return map[string]plan.Verdict{"": plan.Holds}
	case n.kind != mapping:
		return map[string]plan.Verdict{"": plan.Verdict(d.choice("expect", n, verdicts))}
	}
	expect := map[string]plan.Verdict{}
	for _, e := range n.entries {
		read := func(name string) string {
			return d.choice("expect", &node{kind: scalar, at: e.key.at, text: name}, param.Model.Def().Choices)
		}
		model, score, scored := strings.Cut(e.key.text, "/")
		if !scored {
			score = model
		}
		if e.key.text = plan.CaseKey(read(model), read(score)); expect[e.key.text] != "" && e.key.text != "" {
			d.fail(e.key, "expect names %s twice", e.key.text)
		}
		expect[e.key.text] = plan.Verdict(d.choice("expect", e.value, verdicts))
	}
	return expect
}

// mismatch says why a claim would check nothing, or why its expected verdicts
// are not for the models that it covers. It returns "" if all is well.
func (d *draft) mismatch(c *plan.Claim) string {
	cases := d.Cases(c)
	if len(cases) == 0 {
		return "it covers no point; check where and compare against the sweep and series"
	}
	var keys []string
	for _, k := range cases {
		keys = append(keys, k.Key())
		if c.Expected(k.Key()) == "" {
			return "it covers " + k.Key() + ", for which expect has no verdict"
		}
		if c.AlongSweep() && slices.ContainsFunc(k.Sets, func(set []int) bool { return len(set) < 2 }) {
			return "it follows the sweep, so it needs at least two points of each series"
		}
	}
	for _, key := range slices.Sorted(maps.Keys(c.Expect)) {
		if key != "" && !slices.Contains(keys, key) {
			return "expect names " + key + ", but it covers only " + strings.Join(keys, " and ")
		}
	}
	return ""
}
