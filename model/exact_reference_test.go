package model_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"harqlab/model"
)

// outageCase is an entry of a file in testdata.
type outageCase struct {
	Given struct {
		Scheme                 string
		Rate, Blocklength      float64
		Powers, Gains, Lengths []float64
		LogTerm                bool `json:"log_term"`
		Channel                model.Process
		Rho, Doppler           float64
		Delay, Antennas        int
		NakagamiM              float64 `json:"nakagami_m"`
		RicianK                float64 `json:"rician_k"`
	}
	Want struct {
		Outage []float64 `json:"round_outage"`
	}
	Tolerance float64
}

func TestExactMatchesReference(t *testing.T) {
	for _, file := range []string{"exact-outage", "exact-outage-hard", "channels", "channels-hard", "short-packets"} {
		data, err := os.ReadFile("testdata/" + file + ".json")
		if err != nil {
			t.Fatal(err)
		}
		var cases []outageCase
		decoder := json.NewDecoder(bytes.NewReader(data))
		decoder.DisallowUnknownFields()
		if err := decoder.Decode(&cases); err != nil || len(cases) == 0 {
			t.Fatalf("%s: %d cases: %v", file, len(cases), err)
		}
		for i, c := range cases {
			t.Run(fmt.Sprint(file, "/", i), func(t *testing.T) {
				g := c.Given
				got := exactOutage(t, schemeByName[g.Scheme], model.Channel{
					Rho: g.Rho, Gains: g.Gains, Delay: g.Delay, Process: g.Channel, Doppler: g.Doppler,
					NakagamiM: g.NakagamiM, RicianK: g.RicianK, Antennas: g.Antennas,
				}, model.Design{Powers: g.Powers, Rate: g.Rate, Lengths: g.Lengths, Blocklength: g.Blocklength, LogTerm: g.LogTerm})
				for l, want := range c.Want.Outage {
					wantRelative(t, fmt.Sprintf("%+v, round %d", g, l+1), got[l], want, cmp.Or(c.Tolerance, 1e-8))
				}
			})
		}
	}
}
