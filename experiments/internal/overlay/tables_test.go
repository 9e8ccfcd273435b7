package overlay_test

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"testing"

	"harqlab/experiments/internal/overlay"
)

// Files in the layouts that other programs write, with numbers of our own.
const (
	engauge          = "x,Chase\n0,0.8\n10,0.05\nx,Plain\n12,0.9\n20,0.2\n"
	engaugeGnuplot   = "# x,Chase\n0,0.8\n10,0.05\n\n\n# x,Plain\n1,0.9\n20,0.2\n"
	engaugeOneHeader = "x,Chase,Plain\n0,0.8,0.9\n1,,0.7\n4,0.6,\n5,0.5,\n6,,0.3\n8,0.2,\n"
	webPlotDigitizer = "Chase,,Plain,\nX,Y,X,Y\n0,0.8,1,0.9\n10,0.05,20,0.2\n"
	gnuplot          = "\n# Curve 0 of 2, 2 points\n# Curve title: \"chase\"\n# x y type\n 0  0.8  i\n 10  0.05  i\n\n\n" +
		"# Curve 1 of 2, 2 points\n# Curve title: \"plain\"\n# x y type\n 1  0.9  i\n 20  0.2  i\n\n"
	octave = "# Created by Octave 9.4.0\n# name: chase\n# type: matrix\n# rows: 2\n# columns: 2\n 0 0.8\n 10 0.05\n\n\n" +
		"# name: n\n# type: scalar\n4\n\n\n" +
		"# name: plain\n# type: matrix\n# rows: 2\n# columns: 2\n 12 0.9\n 20 0.2\n\n\n"
	aff3ct = `# * Frame size (N) = 64
# -----------------||---------------------||----------
#  Noise           ||  Error rates        ||  Speed
# --------|--------||----------|----------||----------
#   Es/N0 |  Eb/N0 ||      FRA |      FER ||    ET/RT
#    (dB) |   (dB) ||          |          || (hhmmss)
# --------|--------||----------|----------||----------
    -3.01 |   0.00 ||      125 | 8.00e-01 || 00h00'00
     6.99 |  10.00 ||     2000 | 5.00e-02 || 00h00'02
# End of the simulation.
`
	markdown = "# Chase\n\n| snr | bler |\n|---|---|\n| 0 | 0.8 |\n| 10 | 0.05 |\n\n# Plain\n\n| snr | bler |\n|---|---|\n| 12 | 0.9 |\n| 20 | 0.2 |\n"
	sections = "snr,bler\n# chase\n0,0.8\n10,0.05\n# plain\n0,0.9\n20,0.2\n"
	guarded  = "series,x,y\n'-3 dB,0,0.8\n'-3 dB,10,0.05\n'+3 dB,0,0.9\n"
	long     = "scheme,L,snr,bler,lo,hi\ncc,2,0,0.8,0.7,0.9\ncc,2,10,0.05,,0.06\ntype1,2,0,0.9,,\ntype1,4.0,20,0.2,,\n"

	chase = "[0 10] [0.8 0.05]"
)

type query = overlay.Query

func is(column string, values ...string) []overlay.Condition {
	return []overlay.Condition{{Column: column, Values: values}}
}

// outcome describes the curves and the start of each warning, or else the error.
func outcome(text string, q query) string {
	curves, warnings, err := overlay.Read("f", text, q)
	if err != nil {
		return err.Error()
	}
	var parts []string
	for _, c := range curves {
		part := strings.TrimSpace(fmt.Sprint(c.Group, " ", c.X, c.Y))
		if c.Low != nil {
			part += fmt.Sprint(" ", c.Low, c.High)
		}
		parts = append(parts, part)
	}
	for _, warning := range warnings {
		head, _, _ := strings.Cut(warning, ";")
		parts = append(parts, head)
	}
	return strings.Join(parts, "; ")
}

type reading struct {
	text string
	q    query
	want string
}

var readings = map[string]reading{
	"Engauge, first curve":   {engauge, query{X: "x", Y: "chase"}, chase},
	"Engauge, second curve":  {engauge, query{X: "x", Y: "plain"}, "[12 20] [0.9 0.2]"},
	"Engauge for gnuplot":    {engaugeGnuplot, query{X: "x", Y: "Plain"}, "[1 20] [0.9 0.2]"},
	"Engauge, one header":    {engaugeOneHeader, query{X: "x", Y: "Chase"}, "[0 4 5 8] [0.8 0.6 0.5 0.2]"},
	"WebPlotDigitizer":       {webPlotDigitizer, query{X: "Plain X", Y: "Plain Y"}, "[1 20] [0.9 0.2]"},
	"gnuplot, by title":      {gnuplot, query{X: "x", Y: "y", Table: "Chase"}, chase},
	"gnuplot, by number":     {gnuplot, query{X: "1", Y: "2", Table: "2"}, "[1 20] [0.9 0.2]"},
	"Octave":                 {octave, query{X: "1", Y: "2", Table: "plain"}, "[12 20] [0.9 0.2]"},
	"AFF3CT":                 {aff3ct, query{X: "Eb/N0", Y: "FER"}, chase},
	"AFF3CT, with the unit":  {aff3ct, query{X: "Eb/N0 (dB)", Y: "FER"}, chase},
	"markdown":               {markdown, query{X: "snr", Y: "bler", Table: "chase"}, chase},
	"tables of two widths":   {"a,b,c\n1,2,3\n4,5,6\n7,8,9\nsnr,bler\n0,0.8\n10,0.05\n", query{X: "snr", Y: "bler"}, chase},
	"other names, commented": {"# a,b\n0,2\n4,5\n# snr,bler\n0,0.8\n10,0.05\n", query{X: "snr", Y: "bler"}, chase},
	"a fault in another":     {"x,a\n1,2\n3,oops\nx,b\n0,0.8\n10,0.05\n", query{X: "x", Y: "b"}, chase},
	"one section":            {sections, query{X: "snr", Y: "bler", Table: "plain"}, "[0 20] [0.9 0.2]"},
	"all sections":           {sections, query{X: "snr", Y: "bler"}, "[0 10 NaN 0 20] [0.8 0.05 NaN 0.9 0.2]; f:6: x starts again here"},
	"a remark of two words":  {"# x y\n0 1\n5 2\n# second run\n0 3\n5 4\n", query{X: "x", Y: "y"}, "[0 5 NaN 0 5] [1 2 NaN 3 4]; f:5: x starts again here"},
	"one blank line":         {"0 1\n5 2\n\n0 3\n5 4\n", query{X: "1", Y: "2"}, "[0 5 NaN 0 5] [1 2 NaN 3 4]; f:4: x starts again here"},
	"a remark after a blank": {"0 0.8\n\n# high SNR\n10 0.05\n", query{X: "1", Y: "2"}, chase},
	"a label without values": {"s,x,y\na,0,1\na,5,2\nb,NA,NA\nb,0,3\nb,5,4\n", query{X: "x", Y: "y", Where: is("s", "b")}, "[NaN 0 5] [NaN 3 4]"},
	"R's row names":          {"\"snr\" \"bler\"\n\"1\" 0 0.8\n\"2\" 10 0.05\n", query{X: "snr", Y: "3"}, chase},
	"row names by mistake":   {"\"snr\" \"bler\"\n\"1\" 0 0.8\n\"2\" 10 0.05\n", query{X: "1", Y: "2"}, "[1 2] [0 10]; f:1: column 1 holds the rows' names"},
	"a remark set off":       {"x,y\n0,0.8\n\n\n# more frames\n10,0.05\n", query{X: "x", Y: "y"}, chase + "; f:5: the rows from here on are drawn with those above"},
	"doubtful row names": {"snr bler\n1 0 0.8\n2 10 0.05\n", query{X: "snr", Y: "bler"},
		chase + "; f:1: the header is one name short, so the first column is taken for the rows' names"},

	"a gap in a full table": {"x,y,z\n1,2,3\n2,3,4\n3,,5\n4,5,6\n", query{X: "x", Y: "y"}, "[1 2 3 4] [2 3 NaN 5]"},
	"a sparse column":       {"x,y,z\n1,2,3\n2,NA,4\n3,4,5\n4,NA,6\n5,6,7\n", query{X: "x", Y: "y"}, "[1 3 5] [2 4 6]"},
	"one gap, two points":   {"x,y,z\n1,2,3\n2,,4\n3,4,5\n", query{X: "x", Y: "y"}, "[1 2 3] [2 NaN 4]"},
	"gaps, no other curve":  {"x,y\n1,2\n2,\n3,4\n4,\n5,6\n", query{X: "x", Y: "y"}, "[1 2 3 4 5] [2 NaN 4 NaN 6]"},
	"a gap in all curves":   {"x,y,z\n1,2,\n2,,4\n3,,\n4,5,\n", query{X: "x", Y: "y"}, "[1 3 4] [2 NaN 5]"},

	"where":                 {long, query{X: "snr", Y: "bler", Where: is("scheme", "CC")}, chase},
	"where, by value":       {long, query{X: "snr", Y: "bler", Where: is("L", "4")}, "[20] [0.2]"},
	"where, interval":       {long, query{X: "snr", Y: "bler", Where: []overlay.Condition{{Column: "snr", From: 10, To: 20}}}, "[10 20] [0.05 0.2]"},
	"group":                 {long, query{X: "snr", Y: "bler", Group: []string{"scheme"}}, "cc " + chase + "; type1 [0 20] [0.9 0.2]"},
	"group, in any case":    {"```csv\ns,x,y\ncc,0,0.8\nCC,10,0.05\n```\n", query{X: "x", Y: "y", Group: []string{"s"}}, "cc " + chase},
	"group, by value":       {"L,x,y\n1,0,0.8\n1.0,10,0.05\n", query{X: "x", Y: "y", Group: []string{"L"}}, "L = 1 " + chase},
	"group, guarded":        {guarded, query{X: "x", Y: "y", Group: []string{"series"}}, "-3 dB " + chase + "; +3 dB [0] [0.9]"},
	"where, guarded":        {guarded, query{X: "x", Y: "y", Where: is("series", "-3 dB")}, chase},
	"merged cells":          {"s,x,y\ncc,0,0.8\n,10,0.05\nir,0,0.7\n,10,0.04\n", query{X: "x", Y: "y", Where: is("s", "cc")}, `[0] [0.8]; f:3: column "s" is empty here`},
	"a value for some rows": {"s,x,y\ncc,0,0.8\ncc,10,0.05\n,0,0.7\n", query{X: "x", Y: "y", Where: is("s", "cc")}, chase},
	"group by two":          {long, query{X: "snr", Y: "bler", Group: []string{"scheme", "L"}}, "cc, L = 2 " + chase + "; type1, L = 2 [0] [0.9]; type1, L = 4.0 [20] [0.2]"},
	"a group without y":     {long, query{X: "snr", Y: "hi", Group: []string{"scheme"}}, `cc [0 10] [0.9 0.06]; f:4: the group "type1" has no y, and is left out`},
	"error bars": {long, query{X: "snr", Y: "bler", Low: "lo", High: "hi", Group: []string{"scheme"}},
		"cc " + chase + " [0.7 0.05] [0.9 0.06]; type1 [0 20] [0.9 0.2] [NaN NaN] [NaN NaN]"},
	"broken bars, one end": {long, query{X: "snr", Y: "bler", High: "hi"},
		"[0 10 NaN 0 20] [0.8 0.05 NaN 0.9 0.2] [0.8 0.05 NaN 0.9 0.2] [0.9 0.06 NaN 0.9 0.2]; f:4: x starts again here"},
	"curves that take turns": {"x,y\n0,1\n0,2\n5,3\n5,4\n", query{X: "x", Y: "y"}, "[0 0 5 5] [1 2 3 4]; f:3: x repeats here and in most rows"},
}

func TestReadings(t *testing.T) {
	for name, c := range readings {
		if got := outcome(c.text, c.q); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
	}
}

func TestRefusedQueries(t *testing.T) {
	byNumber := query{X: "1", Y: "2"}
	for name, c := range map[string]reading{
		"Engauge":             {engauge, byNumber, "f:4:1: another table with these columns starts here; choose one with `table: 1`, `table: 2`"},
		"gnuplot":             {gnuplot, query{X: "x", Y: "y"}, "f:9:3: another table"},
		"bare data sets":      {"0 1\n5 2\n\n\n0 3\n5 4\n", byNumber, "f:5:1: another table"},
		"sets under a header": {"# x y\n5 1\n0 2\n\n\n5 3\n0 4\n", query{X: "x", Y: "y"}, "f:6:1: another table"},
		"Octave":              {octave, byNumber, "f:15:3: another table with these columns starts here; choose one with `table: 1`, `table: 3`"},
		"a run set off":       {"x,y\n0,1\n5,2\n\n\n# again\n0,3\n5,4\n", byNumber, "f:6:3: another table"},
		"sets that go on":     {"# x y\n0 1\n5 2\n\n\n# other\n6 3\n7 4\n", byNumber, "f:6:3: another table"},
		"old Octave":          {"# name: a\n 0 1\n 5 2\n# name: b\n 6 1\n 7 2\n", byNumber, "f:4:3: another table"},
		"markdown":            {markdown, query{X: "snr", Y: "bler"}, "f:8:3: another table"},
		"two tables' columns": {engauge, query{X: "Chase", Y: "Plain"}, `the column "Plain" is in another table`},
		"a later misspelling": {engauge, query{X: "x", Y: "plian"}, `did you mean "Plain"?`},
		"no such table":       {octave, query{X: "1", Y: "2", Table: "cha"}, "number from 1 to 3"},
		"a row of words":      {"x,y\n1,2\nfailed,failed\n3,4\n", query{X: "x", Y: "y"}, `f:3:1: "failed" is not`},
		"a short row":         {"x,y\n1,2\n# note\n3\n5,6\n7,8\n", query{X: "x", Y: "y"}, "f:4:1: expected 2 cells"},
		"a missing name":      {"snr bler\n0 0.8 100\n5 0.1 100\n", query{X: "snr", Y: "bler"}, "the header has 2 cells but the rows below have 3"},
		"repeated row names":  {"scheme snr\ncc 0 0.8\ncc 5 0.1\n", query{X: "snr", Y: "3"}, "the header has 2 cells"},
		"a misspelt value":    {long, query{X: "snr", Y: "bler", Where: is("scheme", "cc", "typ1")}, `no row has "typ1" in column "scheme", which holds "cc", "type1"; did you mean "type1"?`},
		"no row":              {long, query{X: "snr", Y: "bler", Where: append(is("scheme", "cc"), is("L", "4")...)}, "where selects no row"},
		"bars the wrong way":  {long, query{X: "snr", Y: "bler", Low: "hi"}, "f:2:1: the error bar from 0.9 to 0.8 misses y = 0.8"},
		"a length for an end": {long, query{X: "snr", Y: "bler", High: "lo"}, "its ends, not its lengths"},
	} {
		if got := outcome(c.text, c.q); !strings.Contains(got, c.want) {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
	}
}

func TestXStartsAgain(t *testing.T) {
	for xs, want := range map[string]int{
		"0 5 10 0 5 10 0 5":       2,
		"10 5 0 10 5 0":           1,
		"0 5 10 15 20 12 18 30":   1, // overlaps only a little
		"1e-6 1e-3 1 1e-6 1e-3":   1,
		"0 2 4 5 4.5 3 1":         0, // turns round
		"0 4 4.01 3.99 4.2 8 10":  0, // a slip of the hand
		"0 5 10 4 2 1":            0, // turns round sharply
		"0 10 8 20":               0, // two neighbours swapped
		"0 5 10 NaN 0 5 10 15 20": 1,
	} {
		curves, warnings, err := overlay.Read("f", "x y\n"+strings.ReplaceAll(xs, " ", " 1\n")+" 1\n", query{X: "x", Y: "y"})
		if err != nil {
			t.Fatal(err)
		}
		breaks := 0
		for _, y := range curves[0].Y {
			if math.IsNaN(y) {
				breaks++
			}
		}
		if breaks != want || len(warnings) != min(want, 1) {
			t.Errorf("%s: %d breaks and the warnings %q, want %d", xs, breaks, warnings, want)
		}
	}
}

// No text and no query may crash the reader, or give columns of unequal length.
func FuzzQuery(f *testing.F) {
	for _, c := range readings {
		f.Add(c.text, c.q.X, c.q.Y, c.q.Table, c.q.High, strings.Join(c.q.Group, " "))
	}
	f.Fuzz(func(t *testing.T, text, x, y, table, high, group string) {
		curves, _, err := overlay.Read("f", text, query{X: cmp.Or(x, "1"), Y: cmp.Or(y, "2"), Table: table, High: high, Group: strings.Fields(group)})
		if (err == nil) == (curves == nil) {
			t.Fatalf("%d curves and the error %v", len(curves), err)
		}
		for _, c := range curves {
			if len(c.X) != len(c.Y) || len(c.Low) != len(c.High) || (c.Low != nil && len(c.Low) != len(c.Y)) {
				t.Fatalf("got %v", c)
			}
		}
	})
}
