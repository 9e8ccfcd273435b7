package spec

import (
	"fmt"
	"slices"
	"testing"
)

func TestOverlayKeys(t *testing.T) {
	const runs = "series,P,p,snr,bler,lo,hi\n" +
		"\"CC, exact\",1,2,0,0.8,0.7,0.9\n\"CC, exact\",1,2,10,0.2,0.1,0.3\na_{b,2,1,0,0.5,,\na_{b,2,1,10,0.4,,\n"
	for keys, want := range map[string][]string{
		"group: series":                 {"runs, CC, exact [0.8 0.2] [] []", "runs, a_(b [0.5 0.4] [] []"},
		"group: P, label: Mine":         {"Mine, P = 1 [0.8 0.2] [] []", "Mine, P = 2 [0.5 0.4] [] []"},
		"where: {P: 2, snr: {from: 5}}": {"runs [0.4] [] []"},
		"where: {series: ['CC, exact']}, y_low: lo, y_high: hi, table: 1": {"runs [0.8 0.2] [0.7 0.1] [0.9 0.3]"},
		"label: All": {"All [0.8 0.2 NaN 0.5 0.4] [] []",
			"a: runs.csv:4: x starts again here; if the rows hold several curves, add group or where to the overlay"},
	} {
		spec := tidySpec + "    overlay: {file: runs.csv, x: snr, y: bler, " + keys + "}"
		if err := validate(t, []byte(spec)); err != nil {
			t.Errorf("%s: %v", keys, err)
		}
		first := mustLoad(t, Options{}, "top/spec.yaml", spec, "top/runs.csv", runs)
		p := mustLoad(t, Options{}, "top/spec.yaml", first.Experiments[0].Source, "top/runs.csv", runs)
		var got []string
		for _, o := range p.Experiments[0].Panels[0].Overlays {
			got = append(got, fmt.Sprint(o.Label, " ", o.Y, o.Low, o.High))
		}
		if got = append(got, p.Warnings...); !slices.Equal(got, want) {
			t.Errorf("%s:\n got %q\nwant %q", keys, got, want)
		}
	}
}
