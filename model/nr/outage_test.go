package nr

import (
	"fmt"
	"reflect"
	"testing"

	"harqlab/model"
	"harqlab/model/internal/link/linktest"
	"harqlab/model/lte"
)

func TestModelAgreesWithDirect(t *testing.T) {
	for _, s := range linktest.Schemes {
		var a linktest.Agreement
		a.Compare(t, shortLink.link(), s, linktest.PaperCases[3], 2000)
		a.Compare(t, shortLink.link(), s, linktest.ChannelCases[5], 2000)
		if widest := a.Widest(); widest > 0.15 {
			t.Errorf("%v: an interval of ±%.0f%% tests little", s, 100*widest)
		}
	}
}

// Version 2 cannot decode alone, and simulation gives an outage 1.4 times the
// model's where it is the strong round.
func TestModelWarnsOfAWideArm(t *testing.T) {
	c := shortLink.link()
	m := linktest.Calibrated(t, c, model.IR, 4)
	linktest.WantWarnings(t, linktest.Outage(t, m, c, model.IR, linktest.PaperChannel, 0.3, 100, 3, 30).Warnings, "strong rounds cannot decode alone")
	linktest.WantWarnings(t, linktest.Outage(t, m, c, model.IR, linktest.PaperChannel, 4, 4, 4, 4).Warnings)
}

func TestStorage(t *testing.T) {
	m := &Model{*linktest.Calibrated(t, shortLink.link(), model.IR, 4)}
	data, err := m.MarshalBinary()
	linktest.Check(t, err)
	restored := new(Model)
	linktest.Check(t, restored.UnmarshalBinary(data))
	if !reflect.DeepEqual(m, restored) {
		t.Error("the restored model differs")
	}
	linktest.WantError(t, new(lte.Model).UnmarshalBinary(data), "of an NR link, not of an LTE link")
}

func TestCalibrationKeyTellsCodesApart(t *testing.T) {
	c := Config{TBS: 1000, Modulation: QPSK, CodedBits: 1600, RV: usual, Iterations: 6}
	onGraph1, onGraph2 := c, c
	onGraph1.TargetRate, onGraph2.TargetRate = 0.7, 0.6
	key := func(c Config) string { return CalibrationKey(c, model.CC, 2) }
	turbo := lte.CalibrationKey(lte.Config{TBS: 1000, Modulation: lte.QPSK, CodedBits: 1600, RV: usual, Iterations: 6}, model.CC, 2)
	if key(c) != key(onGraph2) || key(c) == key(onGraph1) || key(c) == turbo {
		t.Errorf("got the keys %q", []string{key(c), key(onGraph2), key(onGraph1), turbo})
	}
}

func TestWarningsNameNR(t *testing.T) {
	c := Config{TBS: 176, Modulation: QPSK, CodedBits: 200, RV: usual, Iterations: 10}
	o := linktest.Outage(t, Direct{Config: c, Samples: 8}, c.link(), model.IR, linktest.PaperChannel, 0, 0, 0, 0, 1e3, 1e3)
	linktest.WantWarnings(t, o.Warnings, "nr-direct rests on a few blocks", "0.960 with CRCs, is above 0.95, where NR")
	linktest.WantError(t, new(Model).Check(model.CC, model.Channel{}, model.Design{Powers: []float64{1}, Blocklength: 50}), "no meaning on the NR link")
}

func BenchmarkCalibrate(b *testing.B) {
	for _, s := range []model.Scheme{model.CC, model.IR} {
		b.Run(fmt.Sprint(s), func(b *testing.B) {
			for b.Loop() {
				_, err := Calibrate(b.Context(), defaultLink, s, 4, 1)
				linktest.Check(b, err)
			}
		})
	}
}

func BenchmarkOutage(b *testing.B) {
	c := defaultLink.link()
	for name, m := range map[string]model.OutageModel{"nr": linktest.Calibrated(b, c, model.IR, 4), "nr-direct": Direct{Config: defaultLink}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				linktest.Outage(b, m, c, model.IR, linktest.PaperChannel, 10, 10, 20, 40)
			}
		})
	}
}
