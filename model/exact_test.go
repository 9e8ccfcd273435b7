package model_test

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"harqlab/model"
)

// exactOutage returns the outage of each round, which must be confirmed.
func exactOutage(t testing.TB, s model.Scheme, c model.Channel, d model.Design) []float64 {
	t.Helper()
	out, err := model.Exact{}.Outage(t.Context(), s, c, d)
	if err != nil {
		t.Fatalf("%v %+v %+v: %v", s, c, d, err)
	}
	if hasWarning(out, "confirmed") {
		t.Fatalf("%v %+v %+v: %q", s, c, d, out.Warnings)
	}
	return out.Rounds
}

func hasWarning(out model.Outage, part string) bool {
	return slices.ContainsFunc(out.Warnings, func(w string) bool { return strings.Contains(w, part) })
}

func TestExactMatchesReference(t *testing.T) {
	for _, file := range []string{"exact-outage.json", "exact-outage-hard.json"} {
		data, err := os.ReadFile("testdata/" + file)
		if err != nil {
			t.Fatal(err)
		}
		var cases []struct {
			Given struct {
				Scheme string
				model.Channel
				model.Design
			}
			Want struct {
				Outage []float64 `json:"round_outage"`
			}
		}
		if err := json.Unmarshal(data, &cases); err != nil || len(cases) == 0 {
			t.Fatalf("%s: %d cases: %v", file, len(cases), err)
		}
		for i, c := range cases {
			got := exactOutage(t, schemeByName[c.Given.Scheme], c.Given.Channel, c.Given.Design)
			for l, want := range c.Want.Outage {
				wantRelative(t, fmt.Sprintf("%s, case %d, round %d", file, i, l+1), got[l], want, 1e-8)
			}
		}
	}
}
