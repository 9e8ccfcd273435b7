package param

import (
	"strings"
	"testing"
)

func settingsOf(t *testing.T, pairs string) *Settings {
	t.Helper()
	s := new(Settings)
	for pair := range strings.FieldsSeq(pairs) {
		name, text, _ := strings.Cut(pair, "=")
		key, err := LookupKey(name)
		if err != nil {
			t.Fatal(err)
		}
		value, err := key.Def().Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		s.Put(key, value)
	}
	return s
}

func TestEveryParameterIsDeclaredUnderItsOwnName(t *testing.T) {
	for id := range All() {
		if found, err := Lookup(id.String()); id.String() == "" || err != nil || found != id {
			t.Errorf("parameter %d, %q, is found as %d (%v)", int(id), id, int(found), err)
		}
	}
}

func TestLayers(t *testing.T) {
	for _, c := range [][3]string{
		{"powers=1,2", "snr_db=3", "snr_db=3"},
		{"powers=1,2", "power_2=5", "powers=1,2 power_2=5"},
		{"snr_db=3 power_2=5", "power_1=optimized", "power_1=optimised power_2=5 snr_db=3"},
		{"power_1=5 power_2=6", "power_db_1=7", "power_2=6 power_db_1=7"},
		{"power_1=5 length_2=3", "snr_db=optimised", "snr_db=optimised length_2=3"},
		{"channel=markov antennas=2", "channel=paper", "antennas=2"},
	} {
		below := settingsOf(t, c[0])
		before, laid := below.Text(), *below
		laid.Apply(settingsOf(t, c[1]))
		if got := laid.Text(); got != c[2] || below.Text() != before {
			t.Errorf("%s over %s gives %s, want %s; below is now %s", c[1], c[0], got, c[2], below.Pairs())
		}
	}
}

func TestKeysAndValuesThatAreRefused(t *testing.T) {
	for _, name := range []string{"power_0", "power_65", "power_x", "gains_1"} {
		if key, err := LookupKey(name); err == nil {
			t.Errorf("%s is taken as %v", name, key)
		}
	}
	for id, text := range map[ID]string{Gains: "1,optimised", Lengths: "0", NakagamiM: "0.49", Antennas: "1.5", LogTerm: "maybe", AmplifierEfficiency: "35"} {
		if v, err := id.Def().Parse(text); err == nil {
			t.Errorf("%s = %s is taken as %v", id, text, v)
		}
	}
}
