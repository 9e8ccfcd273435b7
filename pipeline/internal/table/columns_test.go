package table

import (
	"strings"
	"testing"
	"testing/fstest"

	"harqlab/experiments"
)

// header returns that of the table of a one-experiment spec.
func header(t *testing.T, experiment string) string {
	t.Helper()
	spec := "version: 1\ndefaults: {scheme: ir, rounds: 2, rate: 1}\nexperiments: [{id: a, " + experiment + "}]"
	p, err := experiments.Load("spec.yaml", experiments.Options{FS: fstest.MapFS{"spec.yaml": {Data: []byte(spec)}}})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := New(p.Experiments[0]).WriteCSV(t.Context(), &text); err != nil {
		t.Fatal(err)
	}
	first, _, _ := strings.Cut(text.String(), "\n")
	return first
}

// Scripts may count these columns, so a spec of the paper's parameters keeps them for good.
const plainHeader = "experiment,series,scheme,rounds,rho,gains,delay,max_outage,min_goodput,snr_db,allocation,model,score," +
	"tbs,modulation,coded_bits,rv,iterations,samples,seed,rate,energy_efficiency,spectral_efficiency,average_power,goodput," +
	"outage,outage_low,outage_high,power_1,power_2,round_outage_1,round_outage_2,status,warnings"

func TestATableHasAnOptionalColumnOnlyIfItIsUsed(t *testing.T) {
	if got := header(t, "sweep: {rho: [0, 0.5]}"); got != plainHeader {
		t.Errorf("got  %s\nwant %s", got, plainHeader)
	}
	for experiment, want := range map[string]string{
		"sweep: {rounds: [1, 3]}":                           "power_3 round_outage_3",
		"sweep: {circuit_power: [0, 1]}":                    "circuit_power consumed_power",
		"sweep: {rho: [0]}, series: {antennas: [1, 2]}":     "antennas",
		"sweep: {rho: [0]}, set: {lengths: [1, 2]}":         "mean_length length_1 length_2",
		"sweep: {max_power: [5, 50]}":                       "max_power active_limits",
		"sweep: {rho: [0]}, key_values: [ebn0_db, doppler]": "ebn0_db doppler",
	} {
		var added []string
		for name := range strings.SplitSeq(header(t, experiment), ",") {
			if !strings.Contains(","+plainHeader+",", ","+name+",") {
				added = append(added, name)
			}
		}
		if got := strings.Join(added, " "); got != want {
			t.Errorf("%s adds the columns %q, want %q", experiment, got, want)
		}
	}
}
