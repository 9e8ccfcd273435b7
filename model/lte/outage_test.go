package lte

import (
	"bytes"
	"context"
	"errors"
	"math"
	"os"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"harqlab/model"
)

// Second differences in ln P at a step of 1e-4 would show any jump above 1e-7.
func TestModelIsSmooth(t *testing.T) {
	for _, s := range schemes {
		m := calibrated(t, shortLink, s, 4)
		for _, rho := range []float64{0.5, 1} {
			at := func(x float64) float64 {
				return math.Log(outage(t, m, shortLink, s, model.Channel{Rho: rho}, 5, 4*math.Exp(x), 9*math.Exp(-x), 20).Rounds[3])
			}
			for x := -2.0; x < 2; x += 0.2 {
				if bend := at(x-1e-4) - 2*at(x) + at(x+1e-4); !(math.Abs(bend) < 1e-6) {
					t.Errorf("%v, rho %g: second difference %g at %g", s, rho, bend, x)
				}
			}
		}
	}
}

func TestExtremePowers(t *testing.T) {
	for _, s := range schemes {
		for _, m := range []model.OutageModel{calibrated(t, shortLink, s, 4), Direct{Config: shortLink, Samples: 64}} {
			for _, powers := range [][]float64{{0, 0}, {5e-324, 1e-20, 1e-3}, {math.MaxFloat64, 1e-300, 1e25}, {0, 10, 0, 1e12}} {
				o, before := outage(t, m, shortLink, s, model.Channel{Rho: 0.999, Gains: []float64{2}}, powers...), 1.0
				for l, p := range o.Rounds {
					if !(p >= 0 && p <= before*(1+1e-12)) || powers[l] == 0 && p != before ||
						slices.Max(powers) < 1 && p < 1-1e-6 || o.Low != nil && !(o.Low[l] <= p && p <= o.High[l]) {
						t.Errorf("%T, %v, powers %v: got %+v", m, s, powers, o)
					}
					before = p
				}
			}
		}
	}
}

func TestUndecodableRoundsHaveOutage1(t *testing.T) {
	parityFirst := Config{TBS: 408, Modulation: QPSK, CodedBits: 540, RV: []int{2, 0}, Iterations: 6}
	for _, m := range []model.OutageModel{calibrated(t, parityFirst, model.IR, 2), Direct{Config: parityFirst, Samples: 500}} {
		if o := outage(t, m, parityFirst, model.IR, paperChannel, 1e6, 100); o.Rounds[0] != 1 || o.Rounds[1] > 0.01 {
			t.Errorf("%T: got %v, want 1 and then a small outage", m, o.Rounds)
		}
	}
	if o := outage(t, calibrated(t, parityFirst, model.IR, 1), parityFirst, model.IR, paperChannel, 1e6); o.Rounds[0] != 1 {
		t.Errorf("one round: got %v, want 1", o.Rounds)
	}
}

func TestModelsRefuseOtherDesigns(t *testing.T) {
	ir := calibrated(t, shortLink, model.IR, 4)
	for _, c := range []struct {
		model  model.OutageModel
		scheme model.Scheme
		rounds int
		rate   float64
		words  string
	}{
		{ir, model.IR, 4, 2.1, "rate 2.1 differs"},
		{Direct{Config: shortLink}, model.IR, 4, 2.1, "rate 2.1 differs"},
		{ir, model.CC, 4, 2, "not calibrated for scheme cc"},
		{ir, model.IR, 5, 2, "calibrated for up to 4"},
		{new(Model), model.IR, 1, 2, "not calibrated"},
		{Direct{Config: shortLink}, model.CC, 17, 2, "takes up to 16"},
		{Direct{Config: shortLink, Samples: -1}, model.CC, 1, 2, "samples -1"},
	} {
		_, err := c.model.Outage(t.Context(), c.scheme, paperChannel, model.Design{Powers: equalSNR(c.rounds, 10), Rate: c.rate})
		wantError(t, err, c.words)
	}
}

func stored(t *testing.T, m *Model) []byte {
	data, err := m.MarshalBinary()
	check(t, err)
	return data
}

func TestStorage(t *testing.T) {
	for _, s := range schemes {
		m := calibrated(t, shortLink, s, 4)
		data, restored := stored(t, m), new(Model)
		check(t, restored.UnmarshalBinary(data))
		if !reflect.DeepEqual(m, restored) {
			t.Errorf("%v: the restored model differs", s)
		}
		for i := 0; i < len(data); i += 7 {
			damaged := slices.Clone(data)
			damaged[i] ^= 1
			wantError(t, restored.UnmarshalBinary(damaged), "damaged")
			wantError(t, restored.UnmarshalBinary(data[:i]), "damaged")
		}
	}
}

// The file was written by the first release, for this link and IR over two rounds.
func TestStoredCalibrationsStayReadable(t *testing.T) {
	c := Config{TBS: 16, Modulation: QPSK, CodedBits: 120, RV: []int{0, 2}, Iterations: 6}
	data, err := os.ReadFile("testdata/calibration.bin")
	check(t, err)
	var m Model
	check(t, m.UnmarshalBinary(data))
	got, want := outage(t, &m, c, model.IR, paperChannel, 3, 3), outage(t, calibrated(t, c, model.IR, 2), c, model.IR, paperChannel, 3, 3)
	if math.Abs(got.Rounds[1]/want.Rounds[1]-1) > 0.02 || !slices.Equal(got.Warnings, want.Warnings) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCalibrationKeyNamesTheCalibration(t *testing.T) {
	var keys []string
	var models [][]byte
	for _, c := range []struct {
		rv                 []int
		scheme             model.Scheme
		rounds, iterations int
	}{
		{[]int{0}, model.TypeI, 1, 6}, {[]int{2, 1}, model.CC, 5, 6}, {[]int{0}, model.CC, 1, 2},
		{[]int{0, 2}, model.IR, 1, 6}, {[]int{0, 3}, model.IR, 1, 6},
		{[]int{0}, model.IR, 2, 6}, {[]int{0, 0, 1}, model.IR, 2, 6},
	} {
		link := Config{TBS: 16, Modulation: QPSK, CodedBits: 120, RV: c.rv, Iterations: c.iterations}
		m, err := Calibrate(t.Context(), link, c.scheme, c.rounds, 1)
		check(t, err)
		key, data := CalibrationKey(link, c.scheme, c.rounds), stored(t, m)
		for i := range keys {
			if (keys[i] == key) != bytes.Equal(models[i], data) {
				t.Errorf("%q and %q: equal keys and equal models do not go together", keys[i], key)
			}
		}
		keys, models = append(keys, key), append(models, data)
	}
}

func TestResultsDoNotDependOnGoroutines(t *testing.T) {
	c := Config{TBS: 16, Modulation: QPSK, CodedBits: 120, RV: []int{0, 2}, Iterations: 6}
	run := func(goroutines int) ([]byte, model.Outage) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(goroutines))
		m, err := Calibrate(t.Context(), c, model.IR, 2, 7)
		check(t, err)
		return stored(t, m), outage(t, Direct{Config: c, Samples: 1000, Seed: 7}, c, model.IR, paperChannel, 3, 3)
	}
	model1, direct1 := run(1)
	model5, direct5 := run(5)
	if !bytes.Equal(model1, model5) || !reflect.DeepEqual(direct1, direct5) {
		t.Error("one goroutine and five give different results")
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	d := model.Design{Powers: []float64{1, 1}, Rate: 2}
	for _, s := range schemes {
		_, blocks := BlockErrors(ctx, paperLink, s, d.Powers, 1e6, 1)
		_, calibration := Calibrate(ctx, paperLink, s, 4, 1)
		_, direct := Direct{Config: paperLink}.Outage(ctx, s, paperChannel, d)
		_, smooth := calibrated(t, shortLink, s, 4).Outage(ctx, s, paperChannel, d)
		for i, err := range []error{blocks, calibration, direct, smooth} {
			if !errors.Is(err, context.Canceled) {
				t.Errorf("%v, call %d: got %v", s, i+1, err)
			}
		}
	}
}

func BenchmarkCalibrate(b *testing.B) {
	for _, s := range []model.Scheme{model.CC, model.IR} {
		b.Run(s.String(), func(b *testing.B) {
			for b.Loop() {
				_, err := Calibrate(b.Context(), paperLink, s, 4, 1)
				check(b, err)
			}
		})
	}
}

func BenchmarkOutage(b *testing.B) {
	for _, s := range schemes {
		for name, m := range map[string]model.OutageModel{"lte": calibrated(b, paperLink, s, 4), "lte-direct": Direct{Config: paperLink}} {
			b.Run(s.String()+"/"+name, func(b *testing.B) {
				for b.Loop() {
					outage(b, m, paperLink, s, paperChannel, 10, 10, 20, 40)
				}
			})
		}
	}
}
